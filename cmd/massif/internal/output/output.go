// Package output turns a recipe into files: it checks what is asked for before any
// work starts, writes it whole or not at all, and reports what it wrote.
package output

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
	"github.com/massif-terrain/massif/internal/suggest"
)

// The kinds of output that are not maps.
const Surface, Preview, Scatter = "", "preview", "scatter"

// A Request is one file to write. Its extension picks the format.
type Request struct {
	Path string
	Kind string // Surface, Preview, Scatter or one of MapNames
	LOD  int
}

// Extension is a path's extension in lower case, without the dot.
func Extension(path string) string {
	return strings.TrimPrefix(strings.ToLower(filepath.Ext(path)), ".")
}

// Dotted lists extensions for a sentence, as in ".glb, .obj or .stl".
func Dotted(extensions []string) string {
	return "." + suggest.List(strings.Split(strings.Join(extensions, " ."), " "))
}

// CheckExtension refuses a path that has none of the extensions.
func CheckExtension(path string, extensions []string) error {
	if !slices.Contains(extensions, Extension(path)) {
		return usage.Errorf("cannot tell what to write to %q; its name must end in %s", path, Dotted(extensions))
	}
	return nil
}

func (o Request) check() error {
	switch {
	case o.Kind == Surface && strings.HasPrefix(Extension(o.Path), "jp"):
		return usage.Errorf("heights need more than the 8 bits of %s; write a .png, or use --preview for a picture", o.Path)
	case o.Kind == Surface:
		return CheckExtension(o.Path, Extensions(func(Format) bool { return true }))
	case o.Kind == Scatter:
		return CheckExtension(o.Path, scatterExtensions)
	case heightMapNamed(o.Kind) != nil:
		return CheckExtension(o.Path, Extensions(Format.HoldsHeights))
	case o.Kind == mapWithAlpha:
		return CheckExtension(o.Path, []string{"png"})
	case o.Kind == Preview || slices.Contains(MapNames(), o.Kind):
		return CheckExtension(o.Path, PictureExtensions)
	}
	return usage.Errorf("there is no map %q; %s", o.Kind, suggest.Or(o.Kind, MapNames(), "use "+suggest.List(MapNames())))
}

// Format is the row of the table that writes the file. For a picture it is the zero Format.
func (o Request) Format() Format {
	if o.Kind != Surface && heightMapNamed(o.Kind) == nil {
		return Format{}
	}
	return FormatOf(Extension(o.Path))
}

// IsMesh reports whether the output holds triangles.
func (o Request) IsMesh() bool { return o.Format().Mesh }

// FillsCells reports whether the output covers the ground between the samples, so that a tile of it must reach the next.
func (o Request) FillsCells() bool { return o.IsMesh() || o.Kind == Scatter }

// ShowsTrees reports whether the scatter keys change the output.
func (o Request) ShowsTrees() bool {
	return o.Kind == Scatter || o.Kind == Preview || o.IsMesh() && Extension(o.Path) == "blend"
}

func (o Request) needsChunk() bool { return o.Kind != Preview && !o.Format().NoChunk }
