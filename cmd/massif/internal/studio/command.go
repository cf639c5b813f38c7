package studio

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/cmd/massif/internal/level"
	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/internal/enginetable"
	"github.com/massif-terrain/massif/internal/namedfile"
	"github.com/massif-terrain/massif/terrain"
)

// A venue is where a command runs. The zero value is a terminal, in the folder that has the user's files.
type venue struct {
	inStudio bool   // so uploads are named by their paths
	dir      string // that it writes into
}

// name is what the command calls a file.
func (v venue) name(path string) string {
	if namedfile.IsSealed(filepath.Dir(path)) && !v.inStudio {
		return filepath.Base(path)
	}
	return path
}

// arguments are those of the command that writes a recipe's export.
func (s *Server) arguments(r terrain.Recipe, asked *request, at venue) (args []string, f format, err error) {
	f, exists := formatNamed(asked.Format)
	if !exists || !slices.Contains(append(enginetable.Names(), "none"), asked.Engine) {
		return nil, f, errors.New("there is no such format or program")
	}
	switch {
	case f.Group == scapeGroup:
		args = []string{"scape"}
	case f.Name == tilesFormat, f.Name == levelFormat:
		args = []string{f.Name}
	case s.start.Input != nil:
		args = []string{"convert"}
	default:
		args = []string{"generate"}
	}
	for _, path := range s.start.InputPaths {
		if path = at.name(path); strings.HasPrefix(path, "-") {
			path = "./" + path
		}
		if f.Group != scapeGroup || r.Scape.Method == "terrain" {
			args = append(args, path)
		}
	}
	origin, base := []string{s.start.Origin[0], at.name(s.start.Origin[1])}, s.start.Base
	if asked.Preset != "" {
		origin = []string{"--preset", asked.Preset}
		base, err = s.bare(asked.Preset)
	}
	if f.Name == levelFormat || asked.Stands {
		r = s.worlds.walked(r)
	}
	if asked.Stands && f.Name == output.Preview && r.Detail.Amount == 0 && err == nil {
		r, _, err = s.worlds.closer(r, true) // with detail, a preview makes its own finer ground
	}
	args = slices.Concat(args, origin, settings(base, r, f, at))
	if f.Name == levelFormat || f.Group != scapeGroup && asked.Engine != cmp.Or(r.Output.Engine, "none") {
		args = append(args, "--for", asked.Engine)
	}
	for _, part := range f.parts(asked.Engine) {
		flag, prefix, _ := strings.Cut(part.flag, " ")
		args = append(args, flag, prefix+filepath.Join(at.dir, part.file))
	}
	return args, f, err
}

// settings are the flags that turn one recipe into another.
func settings(base, r terrain.Recipe, f format, at venue) (args []string) {
	baseFiles := output.NamedFiles(&base)
	for i, file := range output.NamedFiles(&r) {
		if isUpload := namedfile.IsSealed(file.Dir); isUpload && *file != *baseFiles[i] {
			file.Path = namedfile.Each(file.Path, func(path string) string { return at.name(namedfile.InSealed(file.Dir, path)) })
			baseFiles[i].Path = "" // it may be another file of the same name
		}
	}
	before, after := valuesOf(base), valuesOf(r)
	for _, key := range terrain.Keys() {
		name, value := key.Name, after[key.Name]
		wanted := value != before[name]
		switch {
		case f.Group == scapeGroup: // a preset would select the terrain method, and the others use no terrain
			ownKey := strings.HasPrefix(name, "scape.") || name == "world.seed"
			wanted = name == "scape.method" || wanted && (ownKey || r.Scape.Method == "terrain")
		case name == "world.size" && f.Name == tilesFormat:
			wanted = false
		case name == "world.size" && f.Name == levelFormat:
			wanted = r.Source == terrain.FromNoise && !level.SameShape(base.World.Size, r.World.Size)
		case name == "detail.amount" && f.Name == levelFormat: // whose default is its own
			wanted = true
		case name == "preview.elevation" || name == "preview.zoom": // a preset's give way in a region or a long world
			wanted = wanted || r.Preview.Target != base.Preview.Target && !r.Preview.Eye.Given
		}
		if strings.HasPrefix(value, `"`) { // --set takes one pair of quotes off
			value = `"` + value + `"`
		}
		if drapes := r.Materials.Drape.Split(); wanted && name == "materials.drape" && len(drapes) > 1 {
			for _, drape := range drapes {
				args = append(args, "--drape", drape.Path)
			}
		} else if wanted {
			args = append(args, "--set", name+"="+value)
		}
	}
	return args
}

var plainWord = regexp.MustCompile(`^[\w./=+:-]+$`)

// quoted is an argument as the system's usual shell takes it: PowerShell on Windows, and else any POSIX shell.
func quoted(arg, system string) string {
	switch {
	case plainWord.MatchString(arg):
		return arg
	case system == "windows":
		return "'" + regexp.MustCompile(`['‘’‚‛]`).ReplaceAllString(arg, "$0$0") + "'"
	}
	return "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
}

func commandLine(args []string) string {
	line := "massif"
	for _, arg := range args {
		line += " " + quoted(arg, runtime.GOOS)
	}
	return line
}

// longestCommand is in bytes. Windows takes 8,191 through cmd.exe and 32,767 at most, and Linux 131,072 in one argument.
const longestCommand = 8000

// savedRecipe is the name that the page saves a recipe under.
const savedRecipe = "terrain.toml"

// fromSavedRecipe makes a command start from the saved recipe, which has the guides. The other flags stay, since they outrank --for.
func fromSavedRecipe(args []string, r terrain.Recipe) []string {
	args = slices.Clone(args)
	origin := slices.IndexFunc(args, func(arg string) bool { return arg == "--preset" || arg == "--recipe" })
	wasPreset := args[origin] == "--preset"
	args[origin], args[origin+1] = "--recipe", savedRecipe
	setting := func(key string) int {
		return slices.IndexFunc(args, func(arg string) bool { return strings.HasPrefix(arg, key+"=") })
	}
	// A command suits a preset's camera to its work, but leaves a recipe's alone.
	suit := func(key string, value float64) {
		if wasPreset && setting(key) < 0 {
			args = slices.Insert(args, origin+2, "--set", fmt.Sprintf("%s=%g", key, value))
		}
	}
	if args[0] == levelFormat && !r.Preview.Eye.Given {
		suit("preview.fov", level.WalkersFOV)
	}
	if whole := r.ForInput().Preview; output.OutgrowsCloseUp(r, args[0] == tilesFormat) {
		suit("preview.elevation", whole.Elevation)
		suit("preview.zoom", whole.Zoom)
	}
	if guides := setting("guides.features"); guides > 0 {
		args = slices.Delete(args, guides-1, guides+1)
	}
	return args
}

// command sends the line that writes the same bytes as an export. If a shell would refuse it, it sends one that needs the saved recipe.
func (s *Server) command(_ context.Context, out *stream, r terrain.Recipe, asked *request) error {
	args, _, err := s.arguments(r, asked, venue{})
	if err != nil {
		return err
	}
	if line := commandLine(args); len(line) <= longestCommand {
		return out.send("command", line)
	}
	return out.send("command for the recipe", commandLine(fromSavedRecipe(args, r)))
}
