package bake

import (
	"context"
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// A footprint is the samples along one axis that a texel averages, under a tent.
type footprint struct {
	centre  float64
	first   int
	weights []float32
}

// footprints spreads texels over n samples from first on, and reads them some levels up, where the world has so many samples.
func footprints(texels, first, n, levels, samples int) []footprint {
	all, reach := make([]footprint, texels), max(math.Ldexp(float64(n-1)/float64(texels-1), -levels), 1)
	for i := range all {
		centre := min(math.Ldexp(float64(first)+float64(i*(n-1))/float64(texels-1), -levels), float64(samples-1))
		f, total := footprint{centre: centre, first: max(int(math.Floor(centre-reach))+1, 0)}, float32(0)
		for x := f.first; float64(x) < centre+reach && x < samples; x++ {
			weight := float32(1 - math.Abs(float64(x)-centre)/reach)
			f.weights, total = append(f.weights, weight), total+weight
		}
		for j := range f.weights {
			f.weights[j] /= total
		}
		all[i] = f
	}
	return all
}

// A texelShader shades the samples under a block of texels.
type texelShader struct {
	*Shader
	columns, rows   []footprint
	samplesPerTexel float64
}

// eachTexel spreads texels over a window. For each block of them, start gives what to do with one.
func (b *Baker) eachTexel(
	ctx context.Context, v view, window heightmap.Window, size recipe.Size, start func(*texelShader) func(x, y int),
) error {
	longest, pixels := max(window.W, window.H), max(size.W, size.H)
	levels := 0 // a texel that spans many samples reads a coarser level
	for longest>>levels > 8*pixels {
		levels++
	}
	world := b.Frame.Window(window.Level + levels)
	columns, rows := footprints(size.W, window.X, window.W, levels, world.W), footprints(size.H, window.Y, window.H, levels, world.H)
	side := min(max(heightmap.BlockSide*pixels/(longest>>levels), 1), 1024)
	return b.Progress.EachBlock(ctx, "texture", heightmap.Window{W: size.W, H: size.H}.Split(side), func(_ int, block heightmap.Window) {
		west, north, east, south := columns[block.X], rows[block.Y], columns[block.X+block.W-1], rows[block.Y+block.H-1]
		under := heightmap.Window{X: west.first, Y: north.first, Level: world.Level}
		under.W, under.H = east.first+len(east.weights)-west.first, south.first+len(south.weights)-north.first
		samples := b.newShader(v, under)
		defer samples.Release()
		visit := start(&texelShader{samples, columns, rows, math.Ldexp(float64(longest-1)/float64(pixels-1), window.Level)})
		for i := range block.W * block.H {
			visit(block.X+i%block.W, block.Y+i/block.W)
		}
	})
}

// colors gives each texel its albedo or, if lit, that times the light and through a tone curve.
// A drape is read at the texel itself, since it may be finer than the samples.
func (s *texelShader) colors(lit bool, tone func(shading.RGB) shading.RGB) func(x, y int) shading.RGB {
	plane := func(at func(i int) shading.RGB) func(x, y int) shading.RGB {
		values := make([]shading.RGB, s.window.W*s.window.H)
		for i := range values {
			values[i] = at(i)
		}
		return func(x, y int) shading.RGB { return average(values, s.window, s.columns[x], s.rows[y]) }
	}
	if s.drape == nil && lit {
		return plane(func(i int) shading.RGB { return tone(s.lit(i)) })
	} else if s.drape == nil {
		return plane(s.albedo)
	}
	natural := plane(func(i int) shading.RGB { color, _ := s.natural(i); return color })
	open := plane(func(i int) shading.RGB { _, share := s.natural(i); return shading.RGB{share} })
	albedo := func(x, y int) shading.RGB {
		column, row := math.Ldexp(s.columns[x].centre, s.window.Level), math.Ldexp(s.rows[y].centre, s.window.Level)
		return s.drape.over(natural(x, y), open(x, y)[0], column, row, s.samplesPerTexel)
	}
	if !lit {
		return albedo
	}
	falling := plane(s.falling)
	return func(x, y int) shading.RGB { return tone(albedo(x, y).Times(falling(x, y))) }
}

func average[T ~[3]float32](values []T, window heightmap.Window, across, down footprint) (mean T) {
	for j, rowWeight := range down.weights {
		row := values[window.Index(across.first, down.first+j):]
		for i, weight := range across.weights {
			for c := range 3 {
				mean[c] += rowWeight * weight * row[i][c]
			}
		}
	}
	return mean
}
