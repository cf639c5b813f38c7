package output

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
	"github.com/massif-terrain/massif/internal/namedfile"
	"github.com/massif-terrain/massif/internal/wholefile"
	"github.com/massif-terrain/massif/shading/surface"
	"github.com/massif-terrain/massif/terrain"
)

// A Source is where a world comes from.
type Source struct {
	Recipe     terrain.Recipe
	RecipePath string   // or ""
	InputPaths []string // none for a world of noise
	GuidePaths []string
	// AskedForBaked is true if a flag says so. The recipe cannot tell, since baked is its default.
	AskedForBaked bool
	terrain.Options
}

// NamedFiles are a recipe's mask, sky, drape and surfaces.
func NamedFiles(r *terrain.Recipe) []*terrain.File {
	files := []*terrain.File{&r.Shape.Mask, &r.Light.Sky, &r.Materials.Drape}
	for _, k := range surface.Kinds() {
		files = append(files, &r.Surfaces.Of(k).File)
	}
	return files
}

// PathsOf is where each file that a key names is read.
func PathsOf(named terrain.File) (paths []string) {
	for _, file := range named.Split() {
		paths = append(paths, file.Find())
	}
	return paths
}

// ShortenPaths makes absolute paths under the working directory relative, so that a stored recipe still finds its files from there.
// A file in a sealed folder keeps only its name.
func (s *Source) ShortenPaths() {
	here, err := os.Getwd()
	for _, file := range NamedFiles(&s.Recipe) {
		if paths := file.Split(); len(paths) > 0 && namedfile.IsSealed(filepath.Dir(paths[0].Path)) {
			*file = terrain.File{Path: namedfile.Each(file.Path, namedfile.Base), Dir: filepath.Dir(paths[0].Path)}
		}
		if err != nil || filepath.Dir(here) == here || namedfile.IsSealed(file.Dir) {
			continue
		}
		short := namedfile.Each(file.Path, func(path string) string {
			if short, err := filepath.Rel(here, path); err == nil && filepath.IsLocal(short) {
				return filepath.ToSlash(short)
			}
			return path
		})
		besideRecipe := file.Dir != "" && slices.ContainsFunc(file.Split(), func(f terrain.File) bool { return !filepath.IsAbs(f.Path) })
		if short != file.Path && !besideRecipe { // the files of a list share one folder
			*file = terrain.File{Path: short, Dir: here}
		}
	}
}

// CheckPaths refuses paths that cannot be written, that are one file twice, or that the source reads.
func (s Source) CheckPaths(paths ...string) error {
	inputs := s.Inputs()
	seen := map[string]bool{}
	for _, path := range paths {
		resolved := wholefile.Resolve(path)
		if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
			resolved = strings.ToLower(resolved)
		}
		if seen[resolved] {
			return usage.Errorf("%s is named for two outputs; give each its own name", path)
		}
		for other := range seen {
			const inside = string(filepath.Separator)
			if strings.HasPrefix(resolved, other+inside) || strings.HasPrefix(other, resolved+inside) {
				return usage.Errorf("%s and another output need one name to be both a file and a folder; rename one", path)
			}
		}
		seen[resolved] = true
		if err := inputs.Check(path); err != nil {
			return err
		}
	}
	for _, path := range paths {
		if err := wholefile.Probe(path); err != nil {
			return err
		}
	}
	return nil
}

// CheckOutputs makes every check that needs no input read.
func (s Source) CheckOutputs(outputs []Request) error {
	var paths []string
	for _, o := range outputs {
		if err := o.check(); err != nil {
			return err
		}
		if available := o.Format().available; available != nil {
			if err := available(); err != nil {
				return fmt.Errorf("cannot write %s: %w", o.Path, err)
			}
		}
		paths = append(paths, o.Path)
	}
	return s.CheckPaths(paths...)
}

// OutgrowsCloseUp reports whether a preset's close-up gives way. It suits only the square world that it was chosen for.
func OutgrowsCloseUp(r terrain.Recipe, tiled bool) bool {
	size := r.World.Size
	long := 2*max(size.W, size.H) > 3*min(size.W, size.H)
	return tiled || long || r.Shape.Mask.Path != "" || r.World.Region != terrain.Region{}
}
