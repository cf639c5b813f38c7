package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"
)

// The templates from which the cli package prints help.
const (
	overviewTemplate = `{{.Name}} {{.Usage}}.

Commands:{{range .VisibleCommands}}
  {{.Name}} {{.ArgsUsage}}{{"\t"}}{{.Usage}}{{end}}

Examples:
  massif generate --seed 7 -o mountain.glb --preview mountain.jpg
  massif convert N42E001.hgt.zip --max-error 10 --texture 2048 -o pyrenees.glb
  massif level --for godot -o valley
  massif tiles --preset range --grid 4x4 --max-error 2 --lods 3 -o world
  massif scape --palette dusk --lake 0.25 --size 3840x2160 -o wallpaper.png

massif COMMAND --help lists a command's flags, and massif --version prints the version.
`
	commandTemplate = `Usage: massif {{.Name}}{{with .ArgsUsage}} {{.}}{{end}} [flags]

{{.Description}}

Examples:{{nindent 2 .UsageText}}
{{$group := ""}}{{range .VisibleFlags}}{{if .GetCategory}}{{if ne .GetCategory $group}}{{$group = .GetCategory}}
{{$group}}:
{{end}}  {{.}}
{{end}}{{end}}`
)

const helpWidth, usageColumn = 100, 25

func init() {
	cli.VersionPrinter = func(c *cli.Context) { fmt.Fprintln(c.App.Writer, c.App.Name, c.App.Version) }
	plain := cli.FlagStringer
	cli.FlagStringer = func(f cli.Flag) string {
		if generic, ours := f.(*cli.GenericFlag); ours {
			row := generic.Value.(*recorder).flag
			return fmt.Sprintf("%-*s%s", usageColumn-2, row.spelled(), wrap(row.usage, usageColumn))
		}
		return plain(f)
	}
}

// wrap breaks text that starts at a column into lines that start there too.
func wrap(text string, column int) string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && column+len(lines[last])+1+len(word) <= helpWidth {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(lines, "\n"+strings.Repeat(" ", column))
}
