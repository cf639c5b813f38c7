package main

import (
	"context"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/massif-terrain/massif/internal/job"
	"github.com/massif-terrain/massif/internal/suggest"
)

// version is set when a release is built.
var version string

type command struct {
	name     string
	initial  string // marks its flags in the table; x is for section, a cross-section
	argument string // "", or a placeholder, in brackets if it is optional
	summary  string
	about    string
	examples []string
	action   func(*call, context.Context) error
}

func commands() []command {
	return []command{generateCommand, convertCommand, tilesCommand, sectionCommand, scapeCommand, recipeCommand, infoCommand, completionCommand()}
}

// A call is one run of the program.
type call struct {
	stdout   *checkedWriter
	stderr   io.Writer
	settings []setting
	argument string
	bars     bars
}

func (c *call) dispatch(ctx context.Context, args []string) error {
	cmd, given, err := pickCommand(args)
	switch {
	case err != nil:
		return err
	case cmd == nil && slices.Contains(args, "--version") || len(args) == 1 && slices.Contains([]string{"version", "-v", "-V", "-version"}, args[0]):
		fmt.Fprintln(c.stdout, "massif", versionText())
		return nil
	case cmd == nil:
		printOverview(c.stdout)
		return nil
	}
	ordered, help, err := cmd.order(given)
	if help {
		cmd.printHelp(c.stdout)
		return nil
	} else if err != nil {
		return err
	}
	return c.app(*cmd).RunContext(ctx, append([]string{"massif"}, ordered...))
}

func (c *call) app(cmd command) *cli.App {
	app := &cli.App{
		HideHelp: true, HideVersion: true, Writer: io.Discard, ErrWriter: io.Discard,
		ExitErrHandler: func(*cli.Context, error) {},
		OnUsageError:   func(_ *cli.Context, err error, _ bool) error { return job.Misuse("%w", err) },
		Action: func(context *cli.Context) error {
			c.argument = context.Args().First()
			if err := c.prepare(); err != nil {
				return err
			}
			return cmd.action(c, context.Context)
		},
	}
	for _, f := range cmd.flags() {
		app.Flags = append(app.Flags, &cli.GenericFlag{Name: f.name, Value: &recorder{f, c}})
	}
	return app
}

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
		return info.Main.Version
	}
	return version
}

// pickCommand finds the command among the arguments and returns the others. It finds none for a plain call for help.
func pickCommand(args []string) (*command, []string, error) {
	if len(args) > 0 && args[0] == "help" {
		args = append(slices.Clone(args[1:]), "--help")
	}
	var names []string
	for _, cmd := range commands() {
		names = append(names, cmd.name)
	}
	for i := 0; i < len(args); i++ {
		name, _, attached := splitFlag(args[i])
		if known := slices.IndexFunc(flags, func(f flag) bool { return f.name == name }); known >= 0 && flags[known].value != "" && !attached {
			i++
		} else if found := slices.Index(names, args[i]); found >= 0 {
			return &commands()[found], slices.Concat(args[:i], args[i+1:]), nil
		} else if name == "" && args[i] != "version" {
			return nil, nil, job.Misuse("there is no command %q; %s", args[i], suggest.Or(args[i], names, "use "+suggest.List(names)))
		}
	}
	if len(args) > 0 && !slices.ContainsFunc(args, func(arg string) bool {
		return asksHelp(arg) || slices.Contains([]string{"version", "v", "V"}, strings.TrimLeft(arg, "-"))
	}) {
		return nil, nil, job.Misuse("a command is needed, such as massif generate; massif --help lists them")
	}
	return nil, nil, nil
}

func asksHelp(arg string) bool { return arg == "-h" || arg == "--help" || arg == "-help" }

// splitFlag takes --name=value apart. The name is "" for an argument that is no flag.
func splitFlag(arg string) (name, value string, attached bool) {
	if !strings.HasPrefix(arg, "-") || strings.Trim(arg, "-") == "" {
		return "", "", false
	}
	if name, value, attached = strings.Cut(strings.TrimLeft(arg, "-"), "="); name == "o" {
		name = "output"
	}
	return name, value, attached
}

// order checks a command's arguments and puts the flags first, each as --name=value:
// the cli package would ignore any that came after an argument.
func (c command) order(args []string) (ordered []string, help bool, err error) {
	var positional []string
	for i := 0; i < len(args); i++ {
		name, value, attached := splitFlag(args[i])
		known := slices.IndexFunc(c.flags(), func(f flag) bool { return f.name == name })
		switch {
		case asksHelp(args[i]):
			return nil, true, nil
		case args[i] == "--":
			positional, i = append(positional, args[i+1:]...), len(args)
			continue
		case name == "":
			positional = append(positional, args[i])
			continue
		case known < 0:
			return nil, false, c.unknownFlag(name)
		case attached:
		case c.flags()[known].value == "":
			value = "true"
		case i+1 == len(args) || strings.HasPrefix(args[i+1], "--"):
			return nil, false, job.Misuse("%s needs a value, as in %s", args[i], c.flags()[known].spelled())
		default:
			i++
			value = args[i]
		}
		if f := c.flags()[known]; f.key == "" && (value == "" || f.value == "" && value != "true" && value != "false") {
			return nil, false, job.Misuse("--%s is %q; write it as %s", name, value, f.spelled())
		}
		ordered = append(ordered, "--"+name+"="+value)
	}
	return slices.Concat(ordered, []string{"--"}, positional), false, c.checkArguments(positional)
}

func (c command) checkArguments(given []string) error {
	most := min(len(c.argument), 1)
	switch {
	case len(given) > most && most == 0:
		return job.Misuse("%s takes no argument, but %q is given; name outputs with -o and a recipe with --recipe, or use massif convert for an elevation file", c.name, given[0])
	case len(given) > most:
		return job.Misuse("%s takes one %s, but %q is given too; each output needs its own -o", c.name, strings.Trim(c.argument, "[]"), given[1])
	case slices.Contains(given, ""):
		return job.Misuse("the %s given to %s is empty", strings.Trim(c.argument, "[]"), c.name)
	case len(given) < most && !strings.HasPrefix(c.argument, "["):
		return job.Misuse("%s needs its %s, as in %s", c.name, c.argument, c.examples[0])
	}
	return nil
}

func (c command) unknownFlag(name string) error {
	var own, others []string
	for _, f := range c.flags() {
		own = append(own, "--"+f.name)
	}
	for _, other := range commands() {
		if other.name != "recipe" && slices.ContainsFunc(other.flags(), func(f flag) bool { return f.name == name }) {
			others = append(others, other.name)
		}
	}
	advice := suggest.Or("--"+name, own, "massif "+c.name+" --help lists its flags")
	if c.name == "tiles" && name == "size" {
		advice = "the world's size follows from --grid and --tile-size"
	} else if c.name == "tiles" && name == "map" {
		advice = "name maps in --format, as in --format glb,png,normal"
	} else if c.name == "recipe" && name == "output" {
		advice = "it prints the recipe, so add > FILE"
	} else if len(others) > 0 {
		advice = "it belongs to " + suggest.List(others)
	}
	return job.Misuse("%s has no flag --%s; %s", c.name, name, advice)
}
