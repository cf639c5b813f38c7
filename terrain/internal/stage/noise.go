package stage

import (
	"cmp"
	"context"
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
)

// noiseGround is the ground before erosion: (1 + swing × noise) × falloff × mask, scaled to the recipe's height.
type noiseGround struct {
	groundSettings
	side  float64         // metres along the world's longer side
	mask  *heightmap.Grid // or nil
	swing float32
	scale float32
}

func newNoiseGround(ctx context.Context, s groundSettings, frame heightmap.Frame, mask *heightmap.Grid) (*noiseGround, error) {
	const usualPeak = 0.65 // of a sum of octaves
	g := &noiseGround{groundSettings: s, side: longerSide(frame), mask: mask, swing: float32(1.4 * s.shape.Roughness), scale: 1}
	peak := 1 + float64(float64(g.swing)*usualPeak)
	// A world that stands alone is measured. One that may join its neighbours cannot be.
	if s.shape.Falloff > 0 || mask != nil || s.eroded {
		survey := surveyFrame(frame)
		field, err := g.on(survey)
		if err != nil {
			return nil, err
		}
		heights, err := heightmap.Compute(ctx, field, survey.Window(0))
		if err != nil {
			return nil, err
		}
		peak = max(heights.Range().Hi, 1e-3)
	}
	g.scale = float32(s.world.Height / peak)
	return g, nil
}

// surveyFrame spans the same ground as frame with a fixed number of samples.
func surveyFrame(frame heightmap.Frame) heightmap.Frame {
	const cells = 256
	along := func(metres float64) float64 { return max(math.Round(cells*metres/longerSide(frame)), 2) }
	across, down := along(frame.Width()), along(frame.Depth())
	return heightmap.Frame{W: int(across) + 1, H: int(down) + 1, CellX: frame.Width() / across, CellZ: frame.Depth() / down}
}

func longerSide(frame heightmap.Frame) float64 { return max(frame.Width(), frame.Depth()) }

func (g *noiseGround) fractal(frame heightmap.Frame) (*noise.Fractal, error) {
	return noise.New(frame, noise.Options{
		Key: noise.Key(g.world.Seed, "ground"), Kind: g.noise.Kind, Interpolation: g.noise.Interpolation, Sum: g.noise.Sum,
		Octaves: g.noise.Octaves, Lacunarity: g.noise.Lacunarity, Gain: g.noise.Gain, Origin: g.world.Origin,
		Wavelength: min(g.noise.Wavelength.Resolve(0, g.side), 1e12), Warp: min(g.noise.Warp.Resolve(0, g.side), 1e12),
	})
}

// on lays the ground on any frame that spans the world.
func (g *noiseGround) on(frame heightmap.Frame) (heightmap.Field, error) {
	fractal, err := g.fractal(frame)
	factors := []heightmap.Field{g.outline(frame)}
	if g.mask != nil {
		mask, maskErr := heightmap.Stretch(g.mask, frame)
		factors, err = append(factors, withFoothills(mask, frame, g.shape.MaskSpread.Resolve(0, g.side))), cmp.Or(err, maskErr)
	}
	scale := g.scale
	return heightmap.FieldFunc(func(dst *heightmap.Grid) {
		fractal.Fill(dst)
		for i, v := range dst.Values {
			dst.Values[i] = scale * (1 + float32(g.swing*v))
		}
		for _, factor := range factors {
			for i, v := range heightmap.Read(factor, dst.Window).Values {
				dst.Values[i] *= portable.Clamp(v, 0, 1)
			}
		}
	}), err
}

// outline is the falloff, with its crater.
func (g *noiseGround) outline(frame heightmap.Frame) heightmap.Field {
	n := g.shape.Falloff
	falloff, squares := heightmap.Falloff(frame, n), heightmap.RadiusSquared(frame)
	radius := float32(min(2*g.shape.Crater.Resolve(0, g.side)/g.side, 1e3))
	if radius < 1e-6 {
		return falloff
	}
	rimSquare := float32(radius * radius)
	rim := 1 / (1 + float32(float32(n)*rimSquare))
	return heightmap.FieldFunc(func(dst *heightmap.Grid) {
		const floor = 0.72 // of the rim's height
		falloff.Fill(dst)
		for i, square := range heightmap.Read(squares, dst.Window).Values {
			if square < rimSquare {
				wall := portable.Smoothstep(0.05, 1.6, square/rimSquare) / portable.Smoothstep[float32](0.05, 1.6, 1)
				dst.Values[i] = rim * portable.Lerp(floor, 1, wall)
			}
		}
	})
}
