package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"slices"
	"time"

	"github.com/pkg/browser"

	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/cmd/massif/internal/studio"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain"
)

// studioCommand is a function because the studio runs the other commands.
func studioCommand() command {
	return command{
		name: "studio", argument: "[INPUT...]", summary: "shape a terrain live in a browser",
		about: "Serves the editor on this machine alone, prints its address and opens it. It starts from the preset alps, " +
			"or from what you name: a preset, a recipe, an output or an elevation file. Ctrl-C stops it.",
		examples: []string{
			"massif studio", "massif studio --preset fjords --seed 4", "massif studio --recipe mountain.glb", "massif studio dem.tif",
		},
		groups: []flagGroup{
			{"The server", []flag{
				{"port", "N", "", "listen on this port (default 7330, or a free one); 0 is any"},
				{"no-open", "", "", "do not open a browser"},
			}},
			startFlags, sizeFlags, worldFlags, regionFlags, snowFlags, treeFlags, shapeFlags, inputFlags, lightFlags, exportFlags,
			{runFlags.title, runFlags.flags[:2]},
		},
		action: (*call).studio,
	}
}

// usualPort keeps the page's origin the same from run to run, so that the browser still has the edits.
const usualPort = 7330

func (c *call) studio(ctx context.Context) error {
	port, err := c.count("port", 0, 65535)
	if err != nil {
		return err
	}
	start, err := c.studioStart(ctx)
	if err != nil {
		return err
	}
	listener, err := listen(port, c.last("port") != "")
	if err != nil {
		return err
	}
	editor := studio.New(start, listener.Addr().String())
	defer editor.Close()
	server := &http.Server{Handler: editor, ReadTimeout: time.Minute, BaseContext: func(net.Listener) context.Context { return ctx }}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })() // Serve then returns
	if c.bars.stop(); !c.has("quiet") {
		defer fmt.Fprintln(c.stderr, "massif: the studio has stopped; the browser keeps your edits")
	}
	if fmt.Fprintln(c.stdout, editor.Address()); !c.has("no-open") {
		browser.Stdout, browser.Stderr = nil, nil
		go func() {
			if browser.OpenURL(editor.Address()) != nil {
				c.warn("no browser would open; open the address yourself")
			}
		}()
	}
	if err := server.Serve(listener); ctx.Err() == nil {
		return err
	}
	return nil
}

func listen(port int, chosen bool) (net.Listener, error) {
	if !chosen {
		if listener, err := listen(usualPort, true); err == nil {
			return listener, nil
		}
	}
	listener, err := net.Listen("tcp4", fmt.Sprint("127.0.0.1:", port))
	if err != nil {
		return nil, fmt.Errorf("cannot listen on port %d: %w; choose another with --port", port, errors.Unwrap(err))
	}
	return listener, nil
}

// studioStart reads what the command line names.
func (c *call) studioStart(ctx context.Context) (start studio.Start, err error) {
	given := func(name, text string) { c.settings = append(c.settings, setting{flag{name: name}, text}) }
	if len(c.arguments) == 1 {
		info, missing := os.Stat(c.argument())
		isRecipe := missing == nil && info.IsDir() || slices.Contains([]string{"toml", "glb"}, output.Extension(c.argument()))
		if isPreset := missing != nil && slices.Contains(terrain.PresetNames(), c.argument()); isPreset || isRecipe {
			given(map[bool]string{true: "preset", false: "recipe"}[isPreset], c.argument())
			c.arguments = nil
		}
	}
	if c.last("preset") == "" && c.last("recipe") == "" {
		given("preset", map[bool]string{true: "alps", false: terrain.PresetNames()[0]}[c.argument() == ""])
	}
	if start.Source, err = c.source(false); err != nil {
		return start, err
	}
	if start.Origin = []string{"--preset", c.last("preset")}; start.RecipePath != "" {
		start.Origin = []string{"--recipe", start.RecipePath}
	}
	if start.Base, err = c.startingRecipe(start.RecipePath, c.argument() != ""); err != nil {
		return start, err
	}
	if err := c.readInput(ctx, &start.Source); err != nil {
		return start, err
	}
	start.Program = studio.Program{Run: runForStudio, Open: openForStudio, Guides: guidesForStudio}
	asLevel := start.Recipe
	c.suitToWalking(&asLevel)
	start.RefusesDetail = asLevel.Detail.Amount == 0
	for _, named := range output.NamedFiles(&start.Recipe) { // the page could not mend a missing one
		for _, file := range named.Split() {
			if _, err := os.Stat(file.Find()); err != nil && !slices.Contains(shading.SkyNames(), file.Path) {
				return start, fmt.Errorf("cannot read %s: %w", file.Path, errors.Unwrap(err))
			}
		}
	}
	_, err = start.Recipe.Window(start.Input)
	return start, err
}
