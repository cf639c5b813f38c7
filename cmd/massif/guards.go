package main

import (
	"cmp"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
	"github.com/massif-terrain/massif/internal/suggest"
)

// These guard against the traps of the cli package. It ignores flags that come after an argument,
// takes a following flag for a missing value, refuses -o beside --output, and suggests nothing for a slip.

// normalize gives the arguments in the one form that the cli package reads rightly:
// the command, each flag as --name=value, two dashes, and the rest.
func normalize(args []string) ([]string, error) {
	if len(args) > 0 && args[0] == "help" {
		args = append(slices.Clone(args[1:]), "--help")
	}
	cmd, at, err := findCommand(args)
	switch {
	case err != nil:
		return nil, err
	case cmd != nil:
		return cmd.normalize(slices.Concat(args[:at], args[at+1:]))
	case slices.ContainsFunc(args, asksVersion):
		return []string{"--version"}, nil
	case len(args) == 0 || slices.ContainsFunc(args, asksHelp):
		return []string{"--help"}, nil
	}
	return nil, usage.Errorf("a command is needed, such as massif generate; massif --help lists them")
}

func asksHelp(arg string) bool { return arg == "-h" || arg == "--help" || arg == "-help" }

func asksVersion(arg string) bool {
	return slices.Contains([]string{"version", "v", "V"}, strings.TrimLeft(arg, "-"))
}

// findCommand gives the first argument that is neither a flag nor a flag's value, if there is one.
func findCommand(args []string) (_ *command, at int, _ error) {
	var names []string
	takesValue := map[string]bool{}
	for _, cmd := range commands() {
		names = append(names, cmd.name)
		for _, f := range cmd.flags() {
			takesValue[f.name] = f.value != ""
		}
	}
	for i := 0; i < len(args); i++ {
		if name, _, attached := splitFlag(args[i]); takesValue[name] && !attached {
			i++
		} else if found := slices.Index(names, args[i]); found >= 0 {
			return &commands()[found], i, nil
		} else if name == "" && args[i] != "version" {
			return nil, 0, usage.Errorf("there is no command %q; %s", args[i], suggest.Or(args[i], names, "use "+suggest.List(names)))
		}
	}
	return nil, 0, nil
}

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

func (c command) normalize(args []string) ([]string, error) {
	var flags, positional []string
	for i := 0; i < len(args); i++ {
		name, value, attached := splitFlag(args[i])
		f, known := c.flagNamed(name)
		switch {
		case asksHelp(args[i]):
			return []string{c.name, "--help"}, nil
		case args[i] == "--":
			positional, i = append(positional, args[i+1:]...), len(args)
			continue
		case name == "":
			positional = append(positional, args[i])
			continue
		case !known:
			return nil, c.unknownFlag(name)
		case attached:
		case f.value == "":
			value = "true"
		case i+1 == len(args) || strings.HasPrefix(args[i+1], "--"):
			return nil, usage.Errorf("%s needs a value, as in %s", args[i], f.spelled())
		default:
			i++
			value = args[i]
		}
		if f.key == "" && (value == "" || f.value == "" && value != "true" && value != "false") {
			return nil, usage.Errorf("--%s is %q; write it as %s", name, value, f.spelled())
		}
		flags = append(flags, "--"+name+"="+value)
	}
	return slices.Concat([]string{c.name}, flags, []string{"--"}, positional), c.checkArguments(positional)
}

func (c command) checkArguments(given []string) error {
	most, placeholder := min(len(c.argument), 1), strings.Trim(c.argument, "[.]")
	repeats := strings.Contains(c.argument, "...")
	switch {
	case len(given) > most && most == 0:
		return usage.Errorf("%s takes no argument, but %q is given; name outputs with -o and a recipe with --recipe, "+
			"or use massif convert for an elevation file", c.name, given[0])
	case len(given) > most && !repeats:
		return usage.Errorf("%s takes one %s, but %q is given too; each output needs its own -o", c.name, placeholder, given[1])
	case slices.Contains(given, ""):
		return usage.Errorf("the %s given to %s is empty", placeholder, c.name)
	case len(given) < most && !strings.HasPrefix(c.argument, "["):
		return usage.Errorf("%s needs its %s, as in %s", c.name, placeholder, c.examples[0])
	}
	return nil
}

func (c command) unknownFlag(name string) error {
	var own, takers []string
	for _, f := range c.flags() {
		own = append(own, "--"+f.name)
	}
	for _, other := range commands() {
		if _, takes := other.flagNamed(name); takes && other.name != recipeCommand.name {
			takers = append(takers, other.name)
		}
	}
	advice := suggest.Or("--"+name, own, "massif "+c.name+" --help lists its flags")
	if len(takers) > 0 {
		advice = "it belongs to " + suggest.List(takers)
	}
	return usage.Errorf("%s has no flag --%s; %s", c.name, name, cmp.Or(c.hints[name], advice))
}
