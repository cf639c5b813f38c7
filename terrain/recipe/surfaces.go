package recipe

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"github.com/massif-terrain/massif/internal/laying"
	"github.com/massif-terrain/massif/internal/texturepack"
	"github.com/massif-terrain/massif/shading/surface"
)

// Surfaces is the section [surfaces]: the user's own material for each [surface.Kind] that covers the ground.
type Surfaces struct {
	Grass, Forest, Soil, Scree, Rock, Snow, Sand, Ice, Road Surface
}

// Of points at the field for one of [surface.Kinds]. For any other kind it is nil.
func (s *Surfaces) Of(k surface.Kind) *Surface {
	fields := [laying.Count]*Surface{&s.Grass, &s.Forest, &s.Soil, &s.Scree, &s.Rock, &s.Snow, &s.Sand, &s.Ice, &s.Road}
	if k < 0 || int(k) >= len(fields) {
		return nil
	}
	return fields[k]
}

// A Surface names a material. The zero value is the built-in one.
type Surface struct {
	File     File    // a folder, a zip or a picture
	Size     float64 // metres; 0 is auto
	Checksum uint32  // 0 is auto
}

func (r *Recipe) surfaceKeys() (keys []key) {
	for _, k := range surface.Kinds() {
		s, name := r.Surfaces.Of(k), "surfaces."+k.String()
		keys = append(keys,
			key{name, "none", or("none", &s.File, folderOrFile(&s.File)), "Your own material for " + k.String() + "."},
			key{name + "_size", "auto", or("auto", &s.Size, metres(&s.Size, 0.01, 1000)).needing(ownSurface(k)),
				"Metres along its longer side."})
	}
	return append(keys, key{"surfaces.checksums", "auto", r.Surfaces.checksums(),
		"The CRC-32 of each material's maps. Outputs store them, so that another material of that name is refused."})
}

func ownSurface(k surface.Kind) need {
	return func(r *Recipe) string {
		return unless(r.Surfaces.Of(k).File.Path != "", fmt.Sprintf("%s is the built-in surface; add --set surfaces.%[1]s=PATH", k))
	}
}

// folderOrFile drops the slash that a shell puts after a folder, or an output would store no name at all.
func folderOrFile(p *File) value {
	v := file(p, "a folder, a zip or a picture")
	parse := v.parse
	v.parse = func(text string) bool {
		if trimmed := strings.TrimRight(text, `/\`); trimmed != "" && !strings.HasSuffix(trimmed, ":") {
			text = trimmed
		}
		return parse(text)
	}
	return v
}

func (s *Surfaces) checksums() value {
	text := func() string {
		var pairs []string
		for _, k := range surface.Kinds() {
			if own := s.Of(k); own.Checksum != 0 {
				pairs = append(pairs, fmt.Sprintf("%s:%d", k, own.Checksum))
			}
		}
		return cmp.Or(strings.Join(pairs, ","), "auto")
	}
	parse := func(text string) bool {
		pairs := list(text)
		for _, k := range surface.Kinds() {
			s.Of(k).Checksum = 0
			pairs = slices.DeleteFunc(pairs, func(pair string) bool {
				digits, named := strings.CutPrefix(pair, k.String()+":")
				sum, err := strconv.ParseUint(digits, 10, 32)
				if named && err == nil {
					s.Of(k).Checksum = uint32(sum)
				}
				return named && err == nil
			})
		}
		return len(pairs) == 0 || strings.EqualFold(text, "auto")
	}
	return value{want: "NAME:N with commas between them, or auto", choices: []string{"auto"}, quoted: true, text: text, parse: parse}
}

// ReadSurface reads the user's material for a kind of ground, at a power of two of pixels from 16 to 4096, or 0 for a world's own.
// It gives nil if the recipe names none.
func (r Recipe) ReadSurface(ctx context.Context, k surface.Kind, pixels int) (_ *surface.Surface, checksum uint32, err error) {
	if _, err := surface.NewSet(surface.Options{Pixels: pixels}, nil); err != nil {
		return nil, 0, err
	}
	own := r.Surfaces.Of(k)
	if own == nil || own.File.Path == "" {
		return nil, 0, nil
	}
	material, checksum, err := own.read(ctx, k, cmp.Or(pixels, texturepack.UsualPixels))
	switch {
	case ctx.Err() != nil: // an interruption is not the file's fault
		return nil, 0, ctx.Err()
	case errors.Is(err, fs.ErrNotExist):
		return nil, 0, fmt.Errorf("cannot read the %s surface %s, which is looked for beside any recipe and in the working directory: %w",
			k, own.File.Path, err)
	case err != nil:
		return nil, 0, fmt.Errorf("cannot read the %s surface %s: %w", k, own.File.Find(), err)
	}
	return (*surface.Surface)(material), checksum, nil
}

func (s Surface) read(ctx context.Context, k surface.Kind, pixels int) (*texturepack.Material, uint32, error) {
	pack, err := texturepack.Open(s.File.Find(), k.String())
	if err != nil {
		return nil, 0, err
	}
	defer pack.Close()
	checksum, err := pack.Checksum(ctx)
	if err != nil {
		return nil, 0, err
	}
	if s.Checksum != 0 && s.Checksum != checksum {
		return nil, 0, errors.New("it is not the material that the recipe was made with; " +
			"to use it, name it again with --surface or set surfaces.checksums to auto")
	}
	material, err := pack.Read(ctx, texturepack.Options{Pixels: pixels, Size: s.Size, UsualSize: k.Size()})
	return material, checksum, err
}
