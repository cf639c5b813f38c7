package output

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"io"
	"path/filepath"
	"slices"

	"github.com/massif-terrain/massif/export"
	"github.com/massif-terrain/massif/internal/enginetable"
	"github.com/massif-terrain/massif/internal/laying"
	"github.com/massif-terrain/massif/internal/pngchunk"
	"github.com/massif-terrain/massif/internal/wholefile"
	"github.com/massif-terrain/massif/shading/surface"
)

// A SurfacesReport says what massif surfaces made. Its JSON is what --json prints.
type SurfacesReport struct {
	Size     [2]int         `json:"size"`    // pixels
	Normals  string         `json:"normals"` // opengl or directx
	Surfaces []SurfaceScale `json:"surfaces"`
	Files    []File         `json:"files"`
}

// A SurfaceScale is how large a surface is, in metres.
type SurfaceScale struct {
	Name   string  `json:"name"`
	Size   float64 `json:"size"`
	Relief float64 `json:"relief"`
}

// surfaceMaps are the pictures of a surface, by the ends of their files' names.
var surfaceMaps = []struct {
	name string
	of   func(*surface.Surface) image.Image
}{
	{"albedo", func(s *surface.Surface) image.Image { return s.Albedo }},
	{"normal", func(s *surface.Surface) image.Image { return s.Normal }},
	{"height", func(s *surface.Surface) image.Image { return s.Height }},
	{"roughness", func(s *surface.Surface) image.Image { return s.Roughness }},
}

// Surfaces writes a recipe's surfaces into a folder. It solves no terrain.
func Surfaces(ctx context.Context, source Source, folder string, pixels int) (*SurfacesReport, error) {
	var paths []string
	for _, k := range surface.Kinds() {
		for _, m := range surfaceMaps {
			paths = append(paths, filepath.Join(folder, fmt.Sprintf("%s_%s.png", k, m.name)))
		}
	}
	if err := source.CheckPaths(paths...); err != nil {
		return nil, err
	}
	r := &source.Recipe
	directX := enginetable.UsesDirectXNormals(r.Output.Engine, r.Output.Normals)
	report := &SurfacesReport{Size: [2]int{pixels, pixels}, Normals: "opengl"}
	var batch wholefile.Batch
	defer batch.Discard()
	for _, k := range surface.Kinds() {
		options := surface.Options{Palette: r.Palette, Banding: r.Materials.Banding, Pixels: pixels}
		own, _, err := r.ReadSurface(ctx, k, pixels)
		if err != nil {
			return nil, err
		}
		// A set keeps what it has made, and nine large surfaces would fill the memory.
		set, err := surface.NewSet(options, map[surface.Kind]*surface.Surface{k: own})
		if err != nil {
			return nil, err
		}
		s := *set.Surface(k)
		note := fmt.Sprintf("size=%g relief=%g", s.Size, s.Relief)
		if directX {
			s.Normal, report.Normals = greenFlipped(s.Normal), "directx"
			note += " normals=directx"
		}
		for _, m := range surfaceMaps {
			path := paths[len(report.Files)]
			size, err := batch.Write(ctx, path, notedPNG(m.of(&s), note))
			if err != nil {
				return nil, err
			}
			report.Files = append(report.Files, File{Path: path, Bytes: size, Map: m.name})
		}
		report.Surfaces = append(report.Surfaces, SurfaceScale{k.String(), s.Size, s.Relief})
		if source.Progress != nil {
			source.Progress("surfaces", float64(k+1)/laying.Count)
		}
	}
	return report, batch.Commit()
}

func greenFlipped(normals *image.NRGBA) *image.NRGBA {
	flipped := *normals
	flipped.Pix = slices.Clone(normals.Pix)
	for i := 1; i < len(flipped.Pix); i += 4 {
		flipped.Pix[i] = 255 - flipped.Pix[i]
	}
	return &flipped
}

// notedPNG encodes a surface's picture with the note that gives its scale.
func notedPNG(picture image.Image, note string) Encoder {
	return func(w io.Writer) error {
		var plain bytes.Buffer
		if err := export.PNG(&plain, picture, export.PNGOptions{}); err != nil {
			return err
		}
		_, err := w.Write(pngchunk.WithText(plain.Bytes(), "massif-surface", note))
		return err
	}
}
