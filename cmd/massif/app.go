package main

import (
	"cmp"
	"context"
	"io"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
	"github.com/massif-terrain/massif/heightmap/guide"
)

// version is set when a release is built.
var version string

type command struct {
	name     string
	argument string // "", or a placeholder, in brackets if it is optional and with dots if it may repeat
	summary  string
	about    string
	examples []string
	groups   []flagGroup
	// hints say what to do in place of a flag that the command lacks, by the flag's name.
	hints  map[string]string
	action func(*call, context.Context) error
}

func commands() []command {
	return []command{
		generateCommand, convertCommand, tilesCommand, levelCommand, studioCommand(), sectionCommand, scapeCommand,
		surfacesCommand, recipeCommand, infoCommand, completionCommand(),
	}
}

// A call is one run of the program.
type call struct {
	stdout    *checkedWriter
	stderr    io.Writer
	settings  []setting
	arguments []string
	guides    [][]guide.Feature // of each --guide that has been read
	// guidesAwaitInput keeps them out of the recipe until they have been fitted to the input.
	guidesAwaitInput bool
	chosen           []string // the keys that the writer of a recipe file chose
	bars             bars
}

// argument is the first of the arguments, or "".
func (c *call) argument() string {
	if len(c.arguments) == 0 {
		return ""
	}
	return c.arguments[0]
}

// dispatch has the cli package run the command or print the help that the arguments ask for.
func (c *call) dispatch(ctx context.Context, args []string) error {
	return c.dispatchAmong(ctx, commands(), args)
}

func (c *call) dispatchAmong(ctx context.Context, known []command, args []string) error {
	args, err := normalize(args)
	if err != nil {
		return err
	}
	app := &cli.App{
		Name: "massif", Version: versionText(), CustomAppHelpTemplate: overviewTemplate,
		Usage:  "makes terrain for Blender and game engines, from a seed or from a real elevation file",
		Writer: c.stdout, ErrWriter: io.Discard,
		HideHelpCommand: true,
		ExitErrHandler:  func(*cli.Context, error) {}, // it would else exit the process
	}
	for _, cmd := range known {
		app.Commands = append(app.Commands, c.cliCommand(cmd))
	}
	return app.RunContext(ctx, append([]string{app.Name}, args...))
}

func (c *call) cliCommand(cmd command) *cli.Command {
	made := &cli.Command{
		Name: cmd.name, ArgsUsage: cmd.argument, Usage: cmd.summary, CustomHelpTemplate: commandTemplate,
		Description: wrap(cmd.about, 0), UsageText: strings.Join(cmd.examples, "\n"),
		HideHelpCommand: true, // a file may be named help
		OnUsageError:    func(_ *cli.Context, err error, _ bool) error { return usage.Errorf("%w", err) },
		Action: func(context *cli.Context) error {
			if err := c.takeArguments(cmd, context.Args().Slice()); err != nil {
				return err
			}
			if err := c.prepare(); err != nil {
				return err
			}
			return cmd.action(c, context.Context)
		},
	}
	for _, group := range cmd.groups {
		for _, f := range group.flags {
			made.Flags = append(made.Flags, &cli.GenericFlag{Name: f.name, Category: group.title, Value: &recorder{f, c}})
		}
	}
	return made
}

// takeArguments expands wildcards on Windows, whose shells leave that to each program.
func (c *call) takeArguments(cmd command, given []string) (err error) {
	c.arguments = given
	if runtime.GOOS != "windows" {
		return nil
	}
	if c.arguments, err = expandWildcards(given); err != nil {
		return err
	}
	return cmd.checkArguments(c.arguments)
}

// A recorder is a flag's value for the cli package. It keeps the text unparsed and in
// order, since that package would read 010 as octal and accept NaN.
type recorder struct {
	flag
	call *call
}

func (r *recorder) Set(text string) error {
	r.call.settings = append(r.call.settings, setting{r.flag, text})
	return nil
}

func (r *recorder) String() string { return "" }

// prepare acts on the flags that every command has.
func (c *call) prepare() error {
	threads, err := c.count("threads", 1, 4096)
	if threads > 0 {
		runtime.GOMAXPROCS(threads)
	}
	if !c.has("quiet") {
		c.bars.start(c.stderr)
	}
	return err
}

func versionText() string {
	if info, ok := debug.ReadBuildInfo(); version == "" && ok {
		return cmp.Or(info.Main.Version, "(devel)")
	}
	return version
}
