package bake

import (
	"context"
	"image"
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/mesh"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// A texture's corner texels are centred on its chunk's corner samples, so that neighbours share their edge texels.
type texture struct {
	size    recipe.Size
	colors  *image.NRGBA
	normals [][3]float32 // in the world's axes; nil if the light is baked
}

func uvs(t *mesh.Triangulation, size recipe.Size) [][2]float32 {
	along := func(sample, samples, texels int) float32 {
		return float32((0.5 + float64(sample)*float64(texels-1)/float64(samples-1)) / float64(texels))
	}
	w, coordinates := t.Window, make([][2]float32, len(t.Points))
	for i, p := range t.Points {
		coordinates[i] = [2]float32{along(int(p.X)-w.X, w.W, size.W), along(int(p.Y)-w.Y, w.H, size.H)}
	}
	return coordinates
}

func (m *modeller) addTextures(ctx context.Context, made *mesh.Mesh, p part) (err error) {
	if m.textured[p.view] == nil {
		if m.textured[p.view], err = m.bakeTexture(ctx, p.view, m.heights.Window); err != nil {
			return err
		}
	}
	t := m.textured[p.view]
	made.UVs, made.ColorTexture = uvs(p.shape, t.size), t.colors
	if t.normals == nil || p.name == "water" {
		return nil
	}
	return made.BakeNormals(t.normals, t.size.W, t.size.H)
}

// A footprint is the samples along one axis that a texel averages, under a tent.
type footprint struct {
	first   int
	weights []float32
}

// footprints spreads texels over n samples from first on, and reads them some levels up, where the world has so many samples.
func footprints(texels, first, n, levels, samples int) []footprint {
	all, reach := make([]footprint, texels), max(math.Ldexp(float64(n-1)/float64(texels-1), -levels), 1)
	for i := range all {
		centre := min(math.Ldexp(float64(first)+float64(i*(n-1))/float64(texels-1), -levels), float64(samples-1))
		f, total := footprint{first: max(int(math.Floor(centre-reach))+1, 0)}, float32(0)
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

func (b *Baker) bakeTexture(ctx context.Context, v view, window heightmap.Window) (*texture, error) {
	longest, pixels := max(window.W, window.H), b.recipe.Mesh.Texture
	size := recipe.Size{W: max((pixels*window.W+longest/2)/longest, 2), H: max((pixels*window.H+longest/2)/longest, 2)}
	levels := 0 // a texel that spans many samples reads a coarser level
	for longest>>levels > 8*pixels {
		levels++
	}
	world := b.Frame.Window(window.Level + levels)
	columns, rows := footprints(size.W, window.X, window.W, levels, world.W), footprints(size.H, window.Y, window.H, levels, world.H)
	t := &texture{size: size, colors: image.NewNRGBA(image.Rect(0, 0, size.W, size.H))}
	if b.recipe.Light.Mode != recipe.Baked {
		t.normals = make([][3]float32, size.W*size.H)
	}
	side := min(max(heightmap.BlockSide*pixels/(longest>>levels), 1), 1024)
	blocks := heightmap.Window{W: size.W, H: size.H}.Split(side)
	return t, b.progress.EachBlock(ctx, "texture", blocks, func(_ int, block heightmap.Window) {
		west, north, east, south := columns[block.X], rows[block.Y], columns[block.X+block.W-1], rows[block.Y+block.H-1]
		p := b.newShader(v, heightmap.Window{
			X: west.first, Y: north.first,
			W: east.first + len(east.weights) - west.first, H: south.first + len(south.weights) - north.first,
			Level: world.Level,
		})
		colors := make([]shading.RGB, p.window.W*p.window.H)
		for i := range colors {
			colors[i] = p.color(i)
		}
		for y := block.Y; y < block.Y+block.H; y++ {
			for x := block.X; x < block.X+block.W; x++ {
				*(*[4]uint8)(t.colors.Pix[4*(y*size.W+x):]) = opaque(average(colors, p.window, columns[x], rows[y]))
				if t.normals != nil {
					t.normals[y*size.W+x] = average(p.normals, p.window, columns[x], rows[y])
				}
			}
		}
	})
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
