// Package job turns a recipe into files: it checks what is asked for before any
// work starts, writes it whole or not at all, and reports what it wrote.
package job

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/internal/suggest"
	"github.com/massif-terrain/massif/internal/wholefile"
	"github.com/massif-terrain/massif/terrain"
)

// A UsageError is a wrong call, as opposed to a failure.
type UsageError struct{ error }

func (e UsageError) Unwrap() error { return e.error }

// Misuse makes a [UsageError].
func Misuse(format string, args ...any) error { return UsageError{fmt.Errorf(format, args...)} }

// The extensions of each kind of file.
var (
	MeshFormats    = []string{"glb", "obj", "stl"}
	HeightFormats  = []string{"png", "r16", "raw", "r32", "tif", "tiff", "exr"}
	PictureFormats = []string{"png", "jpg", "jpeg"}
)

// The kinds of output that are not the maps of [terrain.MapNames].
const Surface, Bedrock, Preview = "", "bedrock", "preview"

// MapNames lists what --map takes.
func MapNames() []string { return append(terrain.MapNames(), Bedrock) }

// An Output is one file to write. Its extension picks the format.
type Output struct {
	Path string
	Kind string // Surface, Bedrock, Preview or a map
	LOD  int
}

// Format is a path's extension in lower case, without the dot.
func Format(path string) string { return strings.TrimPrefix(strings.ToLower(filepath.Ext(path)), ".") }

// CheckFormat refuses a path that has none of the formats.
func CheckFormat(path string, formats []string) error {
	if format := Format(path); !slices.Contains(formats, format) {
		return Misuse("cannot tell what to write to %q; its name must end in .%s", path, suggest.List(strings.Split(strings.Join(formats, " ."), " ")))
	}
	return nil
}

func (o Output) check() error {
	switch {
	case o.Kind == Surface && strings.HasPrefix(Format(o.Path), "jp"):
		return Misuse("heights need more than the 8 bits of %s; write a .png, or use --preview for a picture", o.Path)
	case o.Kind == Surface:
		return CheckFormat(o.Path, slices.Concat(MeshFormats, HeightFormats))
	case o.Kind == Bedrock:
		return CheckFormat(o.Path, HeightFormats)
	case o.Kind == "splat": // JPEG has no alpha
		return CheckFormat(o.Path, []string{"png"})
	case o.Kind == Preview || slices.Contains(MapNames(), o.Kind):
		return CheckFormat(o.Path, PictureFormats)
	}
	return Misuse("there is no map %q; %s", o.Kind, suggest.Or(o.Kind, MapNames(), "use "+suggest.List(MapNames())))
}

// IsMesh reports whether the output holds triangles.
func (o Output) IsMesh() bool {
	return o.Kind == Surface && slices.Contains(MeshFormats, Format(o.Path))
}

// A Source is where a world comes from.
type Source struct {
	Recipe     terrain.Recipe
	RecipePath string // or ""
	InputPath  string // or ""
	terrain.Options
}

// Reads lists the files that the source names.
func (s Source) Reads() []string {
	return []string{s.InputPath, s.RecipePath, s.Recipe.Shape.Mask.Find(), s.Recipe.Light.Sky.Find()}
}

// CheckPaths refuses paths that cannot be written, that are one file twice, or that the source reads.
func (s Source) CheckPaths(paths ...string) error {
	seen := map[string]bool{}
	for _, path := range paths {
		resolved := wholefile.Resolve(path)
		if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
			resolved = strings.ToLower(resolved)
		}
		if seen[resolved] {
			return Misuse("%s is named for two outputs; give each its own name", path)
		}
		for other := range seen {
			if inside := string(filepath.Separator); strings.HasPrefix(resolved, other+inside) || strings.HasPrefix(other, resolved+inside) {
				return Misuse("%s and another output need one name to be both a file and a folder; rename one", path)
			}
		}
		seen[resolved] = true
		if err := s.CheckNotRead(path); err != nil {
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

// CheckNotRead refuses a path that is one of the source's files.
func (s Source) CheckNotRead(path string) error {
	written, err := wholefile.Existing(path)
	for _, input := range s.Reads() {
		if err != nil {
			break
		}
		if read, missing := os.Stat(input); missing == nil && os.SameFile(read, written) {
			return Misuse("%s is an input, which is never overwritten; name another output with -o", path)
		}
	}
	return nil
}
