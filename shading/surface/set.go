package surface

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"github.com/lucasb-eyer/go-colorful"

	"github.com/massif-terrain/massif/internal/laying"
	"github.com/massif-terrain/massif/shading/material"
)

// Options say what a set's surfaces look like.
type Options struct {
	Palette material.Palette
	Banding float64 // from 0 to 1: how plainly rock shows its beds
	Pixels  int     // along a side: a power of two from 16 to 4096; default 512
}

// A Set has a surface of each kind, and makes one when it is first asked for. It is safe for concurrent use.
type Set struct {
	options  Options
	surfaces [laying.All]func() *Surface
	means    [laying.All]func() rgb // of those that are the user's own
	samplers [laying.All]lazySampler
}

// NewSet is quick. It takes those of own that are not nil in place of the built-in surfaces.
func NewSet(options Options, own map[Kind]*Surface) (*Set, error) {
	const fewestPixels, usualPixels, mostPixels = 16, 512, 4096
	options.Pixels = cmp.Or(options.Pixels, usualPixels)
	if n := options.Pixels; n < fewestPixels || n > mostPixels || n&(n-1) != 0 {
		return nil, fmt.Errorf("a surface of %d pixels is asked for; it must be a power of two from %d to %d", n, fewestPixels, mostPixels)
	}
	s := &Set{options: options}
	for k := range Kind(laying.All) {
		if given := own[k]; given != nil {
			s.surfaces[k] = func() *Surface { return given }
			s.means[k] = sync.OnceValue(given.meanAlbedo)
		} else {
			s.surfaces[k] = sync.OnceValue(func() *Surface { return build(k, options) })
		}
	}
	return s, nil
}

// Surface gives one of the set. It must not be changed.
func (s *Set) Surface(k Kind) *Surface { return s.surfaces[k]() }

// Mean is a surface's mean albedo. A built-in one need not be made for it.
func (s *Set) Mean(k Kind) material.RGB {
	if s.means[k] != nil {
		return s.means[k]()
	}
	return meanOf(k, &s.options.Palette)
}

func (s *Surface) meanAlbedo() (mean rgb) {
	var counts [3][256]int
	for pixel := range slices.Chunk(s.Albedo.Pix, 4) {
		for c := range counts {
			counts[c][pixel[c]]++
		}
	}
	for code := range 256 {
		level, _, _ := colorful.Color{R: float64(code) / 255}.LinearRgb()
		for c := range mean {
			mean[c] += float32(level * float64(counts[c][code]) / float64(len(s.Albedo.Pix)/4))
		}
	}
	return mean
}
