package bake

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading"
)

// A stand is a block of ground whose trees a picture may show.
type stand struct {
	window   heightmap.Window
	finer    heightmap.Window // at level 0: the part that a finer patch draws
	distance float64          // from the eye to its nearest side
}

// props are the trees and boulders that a camera can see, on the ground as a scene's layers draw it.
func (b *Baker) props(ctx context.Context, camera shading.Camera, layers []heightmap.Window) ([]shading.Prop, error) {
	const (
		mostPlacesSeen            = 16 << 20
		unseenPixels, plainPixels = 0.7, 1.6 // between these heights, ever more are drawn
	)
	focal := float64(b.recipe.Preview.Size.H) / 2 / math.Tan(camera.FOV*math.Pi/360)
	tallest := float64(propHeights[shading.Conifer])
	stands := b.standsInView(camera, layers, tallest*focal/unseenPixels)
	var places float64
	for i, s := range stands {
		if places += b.placesIn(s.window); places > mostPlacesSeen { // they fade out sooner
			stands, focal = stands[:i], min(focal, s.distance*unseenPixels/tallest)
			break
		}
	}
	eye := r3.Vector{X: camera.Position[0], Y: camera.Position[1], Z: camera.Position[2]}
	found := make([][]shading.Prop, len(stands))
	err := parallel.For(ctx, len(stands), func(i int) error {
		s := b.newSower(stands[i].window, b.recipe.Scatter.Density)
		defer s.release()
		s.sow(func(p *sprout) {
			column, row := b.Frame.Locate(p.Position[0], p.Position[2], 0)
			away := r3.Vector{X: p.Position[0], Y: p.Position[1], Z: p.Position[2]}.Sub(eye)
			height := propHeights[p.kind] * p.Scale
			pixels, distance := float64(height)*focal/away.Norm(), away.Norm()
			seen := noise.Unit(p.lot) < float32(portable.Smoothstep(unseenPixels, plainPixels, pixels))
			if seen && distance > 1.5*float64(height) && !stands[i].finer.Contains(int(column), int(row)) { // one at the eye would hide all
				found[i] = append(found[i], s.prop(p, height))
			}
		})
		return nil
	})
	return slices.Concat(found...), err
}

func (s *sower) prop(p *sprout, height float32) shading.Prop {
	const brightnessRange, warmthRange = 0.45, 0.3
	draw := func(purpose int32) float32 { return noise.Unit(noise.Hash(p.lot, purpose, 1)) - 0.5 }
	color := s.propColor(p.kind).Scaled(1 + brightnessRange*draw(0))
	if p.kind != shading.Boulder {
		color[0] *= 1 + warmthRange*draw(1)
	}
	return shading.Prop{
		Kind: p.kind, Position: shading.Vec{float32(p.Position[0]), float32(p.Position[1]), float32(p.Position[2])},
		Height: height, Yaw: p.Yaw, Albedo: color, Ground: s.normal(p.sample), Sunlight: s.sunlight(p.sample),
	}
}

// standsInView lists the blocks within a distance that a camera's picture may touch, the nearest first.
func (b *Baker) standsInView(camera shading.Camera, layers []heightmap.Window, farthest float64) (stands []stand) {
	const standSide = 1024 // metres; smaller blocks follow the view more closely
	vector := func(v shading.Vec) r3.Vector { return r3.Vector{X: float64(v[0]), Z: float64(v[2])} }
	ahead, tanY := vector(shading.Direction(camera.Heading, 0)), math.Tan(camera.FOV*math.Pi/360)
	// Seen from above, the picture's lower or upper corners spread the widest.
	pitch := math.Abs(camera.Pitch) * math.Pi / 180
	spread := math.Atan2(tanY*camera.Aspect, math.Cos(pitch)-tanY*math.Sin(pitch))
	for k, layer := range layers {
		var finer heightmap.Window
		if k+1 < len(layers) {
			next, level := layers[k+1], layers[k+1].Level
			finer = heightmap.Window{X: next.X << level, Y: next.Y << level, W: (next.W - 1) << level, H: (next.H - 1) << level}
		}
		cellX, cellZ := b.Frame.Cell(layer.Level)
		for _, w := range cellBlocks(layer, min(max(int(standSide/max(cellX, cellZ)), 96), heightmap.BlockSide-1)) {
			radius := math.Hypot(float64(w.W)*cellX, float64(w.H)*cellZ)/2 + 100 // shadows reach in from outside
			to := r3.Vector{X: b.Frame.X(w.X+w.W/2, w.Level) - camera.Position[0], Z: b.Frame.Z(w.Y+w.H/2, w.Level) - camera.Position[2]}
			aside := to.Norm() > radius && to.Angle(ahead).Radians() > spread+math.Asin(radius/to.Norm())
			hidden := finer.Contains(w.X<<w.Level, w.Y<<w.Level) && finer.Contains((w.X+w.W-1)<<w.Level-1, (w.Y+w.H-1)<<w.Level-1)
			if distance := max(to.Norm()-radius, 0); distance < farthest && !aside && !hidden {
				stands = append(stands, stand{w, finer, distance})
			}
		}
	}
	slices.SortStableFunc(stands, func(a, b stand) int { return cmp.Compare(a.distance, b.distance) })
	return stands
}
