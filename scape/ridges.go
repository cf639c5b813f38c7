package scape

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/drawing"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/terrain"
)

type point = drawing.Point

// lineSamples is fixed, so that a scape is the same picture at every size.
const lineSamples = 2048

// A scene is a recipe's scape, in pixels.
type scene struct {
	terrain.Recipe
	palette       palette
	width, height float64
	shore         float64 // the y at which the land ends
	summit        float64 // for the terrain method: see summitRow
	ridges        []ridge // from far to near
}

type ridge struct {
	nearness float64 // from 0 to 1
	mean     float64 // its y
	line     []point // from x = 0 to the width
	snowLine float64 // for the terrain method, the y above which it has snow
}

// newScene draws the ridge lines. world is for the terrain method, and nil otherwise.
func newScene(ctx context.Context, r terrain.Recipe, world *terrain.World) (s *scene, err error) {
	s = &scene{Recipe: r, palette: paletteOf(r.Scape.Palette), width: float64(r.Scape.Size.W), height: float64(r.Scape.Size.H)}
	s.shore, s.ridges = math.Round(s.height*(1-r.Scape.Lake)), make([]ridge, r.Scape.Ridges)
	if world != nil {
		if s.summit, err = summitRow(ctx, world); err != nil {
			return nil, err
		}
	}
	lcg := noise.LCG(r.World.Seed)
	for i := range s.ridges {
		rg := &s.ridges[i]
		if rg.nearness = 1; len(s.ridges) > 1 {
			rg.nearness = float64(i) / float64(len(s.ridges)-1)
		}
		rg.mean = s.shore * (1 - portable.Lerp(r.Scape.Far, r.Scape.Near, rg.nearness))
		var random noise.Random = &lcg
		if r.Scape.Random == "hash" {
			random = s.random("ridge", i)
		}
		switch r.Scape.Method {
		case "terrain":
			err = s.cutTerrain(ctx, rg, world)
		case "midpoint":
			err = s.displace(rg, random)
		default:
			err = s.sumOctaves(rg, random)
		}
		if err != nil {
			return nil, err
		}
		s.keepInside(rg.line)
	}
	return s, nil
}

func (s *scene) random(purpose string, i int) *noise.Hashed {
	return &noise.Hashed{Key: noise.Key(s.World.Seed, fmt.Sprint(purpose, " ", i))}
}

func between(random noise.Random, lo, hi float64) float64 {
	return portable.Lerp(lo, hi, float64(noise.Unit(random.Next())))
}

// wavelength is a share of the width. Near ridges are broader, as perspective makes them.
func (s *scene) wavelength(rg *ridge) float64 {
	return s.Scape.Wavelength * portable.Lerp(0.62, 1.38, rg.nearness)
}

// amplitude is in pixels. It follows the width in a tall picture, which would else have needles.
func (s *scene) amplitude(rg *ridge) float64 {
	return min(s.shore, 0.62*s.width) * (1 - s.Scape.Flatness) * portable.Lerp(0.27, 0.17, rg.nearness)
}

func (s *scene) sumOctaves(rg *ridge, random noise.Random) (err error) {
	var heights []float64
	keys, amplitude := s.Scape, s.amplitude(rg)
	if keys.Method == "sines" {
		const segments = 96
		heights, err = noise.Sines(random, segments, max(2*segments*s.wavelength(rg), 1), keys.Wrap)
		amplitude *= 0.7
	} else {
		options := noise.LineOptions{
			Kind: noise.Kind(keys.Method), Octaves: keys.Octaves, Wavelength: lineSamples * s.wavelength(rg),
			Divisor: keys.Divisor, SelfSimilar: keys.SelfSimilar, Wrap: keys.Wrap,
		}
		if options.Kind == noise.Value {
			options.Interpolation, options.Wavelength, amplitude = keys.Interpolation, options.Wavelength*0.75, amplitude*0.75
		} else {
			amplitude *= 1.25
		}
		heights, err = noise.Line(random, lineSamples, options)
	}
	if err == nil {
		rg.line = s.spread(heights, rg.mean+amplitude*mean(heights), amplitude)
	}
	return err
}

func mean(values []float64) (m float64) {
	for _, v := range values {
		m += v / float64(len(values))
	}
	return m
}

// spread lays heights across the picture, above a base. When it wraps, the seam
// falls in the middle of a segment, so that both height and slope agree there.
func (s *scene) spread(heights []float64, base, scale float64) (line []point) {
	n := len(heights)
	if !s.Scape.Wrap {
		for i, h := range heights {
			line = append(line, point{s.width * float64(i) / float64(n-1), base - scale*h})
		}
		return line
	}
	seam := base - scale*(heights[0]+heights[n-1])/2
	line = append(line, point{0, seam})
	for i, h := range heights {
		line = append(line, point{s.width * (float64(i) + 0.5) / float64(n), base - scale*h})
	}
	return append(line, point{s.width, seam})
}

// displace roughens a zigzag of peaks and saddles that ends as high as it starts.
func (s *scene) displace(rg *ridge, random noise.Random) error {
	segments := 2 * min(max(int(math.Round(0.62/s.wavelength(rg))), 1), 32)
	zigzag := make([]point, segments+1)
	for i := range segments {
		side := float64(1 - 2*(i%2))
		x := s.width * (float64(i) + between(random, -0.28, 0.28)) / float64(segments)
		zigzag[i] = point{x, side * s.amplitude(rg) * between(random, 0.1, 1)}
	}
	zigzag[segments] = point{zigzag[0][0] + s.width, zigzag[0][1]}
	rounds := cmp.Or(s.Scape.Rounds, 3+int(math.Round(3*rg.nearness)))
	loop, err := noise.Midpoint(random, zigzag, rounds, min(2*(1-s.Scape.Flatness), 1)/8)
	if err != nil {
		return err
	}
	rg.line = s.cutLoop(loop, int(random.Next()>>8)%(len(loop)-1))
	var level float64 // its mean over the width
	for i, p := range rg.line[1:] {
		level += (p[0] - rg.line[i][0]) * (p[1] + rg.line[i][1]) / 2 / s.width
	}
	for i := range rg.line {
		rg.line[i][1] += rg.mean - level
	}
	return nil
}

// cutLoop opens a line that repeats every width, in the middle of the first
// segment from the given one on that nothing overhangs.
func (s *scene) cutLoop(loop []point, segment int) []point {
	n := len(loop) - 1
	var line []point
	for try := range min(n, 64) {
		i := (segment + try) % n
		seam := point{(loop[i][0] + loop[i+1][0]) / 2, (loop[i][1] + loop[i+1][1]) / 2}
		line = []point{{0, seam[1]}}
		for j := i + 1; j <= i+n; j++ {
			line = append(line, point{loop[j%n][0] - seam[0] + s.width*float64(j/n), loop[j%n][1]})
		}
		line = append(line, point{s.width, seam[1]})
		if !slices.ContainsFunc(line, func(p point) bool { return p[0] < 0 || p[0] > s.width }) {
			break
		}
	}
	return line
}

// keepInside stops a line at the picture's top and at the shore.
func (s *scene) keepInside(line []point) {
	for i := range line {
		line[i][1] = portable.Clamp(line[i][1], 0, s.shore)
	}
}
