package main

import (
	"fmt"
	"io"
	"strings"
)

func printOverview(w io.Writer) {
	fmt.Fprint(w, "massif makes terrain for Blender and game engines, from a seed or from a real elevation file.\n\nCommands:\n")
	for _, c := range commands() {
		fmt.Fprintf(w, "  %-20s%s\n", strings.TrimSpace(c.name+" "+c.argument), c.summary)
	}
	fmt.Fprint(w, "\nExamples:\n")
	for _, c := range commands()[:5] {
		fmt.Fprintf(w, "  %s\n", c.examples[0])
	}
	fmt.Fprint(w, "\nmassif COMMAND --help lists a command's flags, and massif --version prints the version.\n")
}

func (c command) synopsis() string {
	return strings.Join(strings.Fields("massif "+c.name+" "+c.argument), " ")
}

func (c command) printHelp(w io.Writer) {
	const width, column = 100, 25
	fmt.Fprintf(w, "Usage: %s [flags]\n\n%s\n\nExamples:\n  %s\n", c.synopsis(), wrap(c.about, 0, width), strings.Join(c.examples, "\n  "))
	for i, f := range c.flags() {
		if i == 0 {
			fmt.Fprint(w, "\nFlags:\n")
		}
		fmt.Fprintf(w, "  %-*s%s\n", column-2, f.spelled(), wrap(f.usage, column, width))
	}
}

// wrap breaks text that starts at a column into lines that start there too.
func wrap(text string, column, width int) string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && column+len(lines[last])+1+len(word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(lines, "\n"+strings.Repeat(" ", column))
}
