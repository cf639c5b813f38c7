package main

import (
	"context"
	"errors"
	"strings"

	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/cmd/massif/internal/studio"
)

// The functions here are the studio's [studio.Program].

func runForStudio(ctx context.Context, args []string, progress func(stage string, done float64)) (string, error) {
	var printed strings.Builder
	c := &call{stdout: &checkedWriter{Writer: &printed}, stderr: &printed}
	c.bars.listener = progress
	if err := c.dispatch(ctx, args); err != nil {
		return "", errors.New(explain(err))
	}
	return printed.String(), nil
}

func openForStudio(ctx context.Context, args []string) (start studio.Start, err error) {
	var printed strings.Builder
	c := &call{stdout: &checkedWriter{Writer: &printed}, stderr: &printed}
	reading := studioCommand()
	reading.action = func(c *call, ctx context.Context) (err error) {
		start, err = c.studioStart(ctx)
		return err
	}
	err = c.dispatchAmong(ctx, []command{reading}, append([]string{reading.name}, args...))
	start.Warnings = warningsIn(printed.String())
	return start, err
}

func guidesForStudio(ctx context.Context, source output.Source, values []string) (features string, warnings []string, err error) {
	var printed strings.Builder
	c := &call{stderr: &printed, guidesAwaitInput: source.Input != nil}
	for _, value := range values {
		c.settings = append(c.settings, setting{flag{name: "guide"}, value})
	}
	if err := c.applyGuides(&source.Recipe); err != nil {
		return "", nil, err
	}
	err = c.fitGuides(ctx, &source)
	return source.Recipe.Guides.Features, warningsIn(printed.String()), err
}

func warningsIn(printed string) (warnings []string) {
	for line := range strings.Lines(printed) {
		if warning, is := strings.CutPrefix(line, warningMark); is {
			warnings = append(warnings, strings.TrimSpace(warning))
		}
	}
	return warnings
}
