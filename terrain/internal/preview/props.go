package preview

import (
	"cmp"
	"context"
	"math"

	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/foliage"
	"github.com/massif-terrain/massif/internal/laying"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/shading/prop"
	"github.com/massif-terrain/massif/shading/surface"
	"github.com/massif-terrain/massif/terrain/internal/scatter"
)

// Between these heights in the picture, ever more trees and boulders are drawn.
const (
	unseenPixels = 0.9
	plainPixels  = 2
)

// An undergrowth is one kind of it, and how far from the eye it is drawn.
type undergrowth struct {
	kind prop.Kind
	fine bool
	// All of it is drawn up to one distance, and from there ever less, to none at another. Both are metres, for the usual lens.
	all, none float64
}

var undergrowths = []undergrowth{
	{kind: prop.Shrub, all: 130, none: 520},
	{kind: prop.Tuft, all: 22, none: 130},
	{kind: prop.Stone, all: 45, none: 200},
	{kind: prop.Tuft, fine: true, all: 9, none: 36},
	{kind: prop.Stone, fine: true, all: 13, none: 50},
}

// density is that of the trees. Left to itself, only a view from the ground has any.
func (v *view) density() float64 {
	density := v.world.Recipe.Scatter.Density
	if v.keys.Eye.Given {
		return foliage.Density(density)
	}
	return density
}

// A planter stands props on one tile.
type planter struct {
	*view
	sight   *sight
	ground  *shading.Ground
	folded  bool    // some of the tile lies beyond the world's edge
	openSky float32 // the luminance of white ground that nothing hides the sky from
	props   []shading.Prop
}

// props are the plants and stones of a tile that the picture may show.
func (v *view) props(ctx context.Context, t tile, ground *shading.Ground, sight *sight) ([]shading.Prop, error) {
	const (
		usualFocal  = 1140 // pixels
		longestLens = 2    // times that; a longer one would need more undergrowth than fits in memory
	)
	f := v.land.foldOf(t.Window)
	if t.distance*unseenPixels > tallest*v.treeFocal() || min(f.source.W, f.source.H) < 2 {
		return nil, nil
	}
	p := planter{view: v, sight: sight, ground: ground, folded: f.columns != nil}
	p.openSky = v.world.Light.Falling(linear.Up, nil, 0).Luminance()
	sower := scatter.NewSower(v.world, f.source, v.density())
	defer sower.Release()
	if err := sower.Sow(ctx, p.plant); err != nil {
		return nil, err
	}
	zoom, eye := min(v.focal()/usualFocal, longestLens), v.camera.Position
	for _, u := range undergrowths {
		all, none := zoom*u.all, zoom*u.none
		if t.distance > none {
			continue
		}
		keep := func(x, z float64) float32 {
			offset := r3.Vector{X: x - eye[0], Z: z - eye[2]}
			if !p.folded {
				offset.Y = float64(p.heightAt(x, z)) - eye[1]
				if !sight.frames(offset, 3) {
					return 0
				}
			}
			distance := offset.Norm()
			return float32(min(all*all/(distance*distance+1), 1) * portable.Smoothstep(none, none/2, distance))
		}
		bed := scatter.Bed{Kind: u.kind, Fine: u.fine, X: eye[0], Z: eye[2], Reach: none, Keep: keep}
		shrunk := func(sprout *scatter.Sprout) { // the last ones dwindle, so that no line shows where they end
			const smallest = 0.35
			away := math.Hypot(sprout.Position[0]-eye[0], sprout.Position[2]-eye[2])
			sprout.Scale *= float32(portable.Lerp(smallest, 1, portable.Smoothstep(none, none/3, away)))
			p.plant(sprout)
		}
		if err := sower.SowUndergrowth(ctx, bed, shrunk); err != nil {
			return nil, err
		}
	}
	return p.props, nil
}

// treeFocal is the focal length by which trees fade.
func (v *view) treeFocal() float64 { return cmp.Or(v.shortenedFocal, v.focal()) }

// affordableFocal is the longest that trees may fade by. If the tiles would have too many, the farthest are left out,
// and the rest fade as if the lens were shorter, so that no edge shows.
func (v *view) affordableFocal(tiles []tile, frustum *sight) float64 {
	const mostPlaces = 16 << 20
	var places float64
	for _, t := range tiles {
		if frustum.shows(t) {
			places += scatter.Places(v.world.Frame, t.Window)
		}
		if places > mostPlaces {
			return min(v.focal(), max(t.distance, 1)*unseenPixels/tallest)
		}
	}
	return v.focal()
}

// plant stands a sprout on the tile, wherever the land shows it.
func (p *planter) plant(sprout *scatter.Sprout) {
	x, z := sprout.Position[0], sprout.Position[2]
	if !p.folded {
		p.stand(sprout, x, z)
		return
	}
	frame, w := p.world.Frame, p.ground.Heights.Window
	for _, east := range [3]float64{x, frame.Width() - x, -frame.Width() - x} {
		for _, south := range [3]float64{z, frame.Depth() - z, -frame.Depth() - z} {
			column, row := frame.Locate(east, south, w.Level)
			if column >= float64(w.X) && row >= float64(w.Y) && column < float64(w.X+w.W-1) && row < float64(w.Y+w.H-1) {
				p.stand(sprout, east, south)
			}
		}
	}
}

// cellAt is the north-west sample of the cell that a place is in, and the shares of the way across it.
func (p *planter) cellAt(x, z float64) (sample int, toEast, toSouth float32) {
	w := p.ground.Heights.Window
	column, row := p.world.Frame.Locate(x, z, w.Level)
	column, row = portable.Clamp(column-float64(w.X), 0, float64(w.W-1)), portable.Clamp(row-float64(w.Y), 0, float64(w.H-1))
	west, north := min(int(column), w.W-2), min(int(row), w.H-2)
	return north*w.W + west, float32(column - float64(west)), float32(row - float64(north))
}

// heightAt is that of the triangles that are drawn.
func (p *planter) heightAt(x, z float64) float32 {
	i, toEast, toSouth := p.cellAt(x, z)
	heights, width := p.ground.Heights.Values, p.ground.Heights.W
	northEast, southWest := heights[i+1], heights[i+width]
	if toEast+toSouth < 1 {
		return heights[i] + toEast*(northEast-heights[i]) + toSouth*(southWest-heights[i])
	}
	southEast := heights[i+width+1]
	return southEast + (1-toEast)*(southWest-southEast) + (1-toSouth)*(northEast-southEast)
}

func (p *planter) stand(sprout *scatter.Sprout, x, z float64) {
	const (
		elbowRoom   = 1.2  // metres from the eye that nothing reaches into
		shadowReach = 2.5  // times its height
		aboveWater  = 0.08 // metres
	)
	model, g := sprout.Model(), p.ground
	height, radius := float64(model.Height*sprout.Scale), float64(model.Radius*sprout.Scale)
	place := r3.Vector{X: x, Y: float64(p.heightAt(x, z)), Z: z}
	offset := place.Sub(linear.Place(p.camera.Position))
	if inTheWay := math.Hypot(offset.X, offset.Z) < radius+elbowRoom && -offset.Y < height+elbowRoom; inTheWay {
		return
	}
	chance := portable.Smoothstep(unseenPixels, plainPixels, height*p.treeFocal()/offset.Norm())
	if noise.Unit(sprout.Lot) >= float32(chance) || !p.sight.frames(offset, shadowReach*height+radius) {
		return
	}
	i, toEast, toSouth := p.cellAt(x, z)
	i += int(toEast+0.5) + int(toSouth+0.5)*g.Heights.W
	if g.Depths != nil && g.Depths[i] > -aboveWater {
		return
	}
	p.props = append(p.props, shading.Prop{
		Kind:     shading.PropKind(sprout.Kind),
		Model:    model,
		Position: linear.Narrow(place),
		Height:   float32(height),
		Yaw:      sprout.Yaw,
		Albedo:   p.albedoOf(sprout, place, i),
		Ground:   g.Normals[i],
		Sunlight: g.Sunlight[i],
		Shelter:  p.shelterOf(sprout.Kind, i),
	})
}

// albedoOf is a prop's tint. Grass and stones take much of theirs from the ground, so that they belong to it.
func (p *planter) albedoOf(sprout *scatter.Sprout, place r3.Vector, sample int) shading.RGB {
	const (
		groundInTuft  = 0.8
		groundInStone = 0.7 // on bare ground
		groundInTurf  = 0.2 // the same, where it is overgrown
	)
	albedo, shares := sprout.Model().Albedo, &p.ground.Shares[sample]
	switch sprout.Kind {
	case prop.Tuft:
		albedo = albedo.Towards(p.albedoAround(place, sample), groundInTuft)
	case prop.Stone, prop.Boulder:
		bare := (float32(shares.Of(surface.Scree)) + float32(shares.Of(surface.Soil)) + float32(shares.Of(surface.Rock))) / math.MaxUint8
		albedo = albedo.Towards(p.ground.Albedos[sample], portable.Lerp(groundInTurf, groundInStone, bare*bare))
	}
	return varied(sprout, albedo)
}

// varied makes an albedo a little different for each prop.
func varied(sprout *scatter.Sprout, albedo shading.RGB) shading.RGB {
	const (
		plantRange  = 0.4 // of the brightness
		stoneRange  = 0.7
		warmthRange = 0.2 // of a plant's red
	)
	draw := func(purpose int32) float32 { return noise.Unit(noise.Hash(sprout.Lot, purpose, 1)) - 0.5 }
	if sprout.Kind == prop.Stone || sprout.Kind == prop.Boulder {
		return albedo.Scaled(1 + stoneRange*draw(0))
	}
	albedo[0] *= 1 + warmthRange*draw(1)
	return albedo.Scaled(1 + plantRange*draw(0))
}

// albedoAround is that of the ground over about a tuft's width, with the patches that the surfaces give it.
func (p *planter) albedoAround(place r3.Vector, sample int) shading.RGB {
	const width = 0.5 // metres
	g := p.ground
	i, toEast, toSouth := p.cellAt(place.X, place.Z)
	north, south := g.Albedos[i].Towards(g.Albedos[i+1], toEast), g.Albedos[i+g.Heights.W].Towards(g.Albedos[i+g.Heights.W+1], toEast)
	spot := surface.Spot{
		Place:  [3]float64{place.X, place.Y, place.Z},
		Normal: g.Normals[sample],
		Albedo: north.Towards(south, toSouth),
		Across: shading.Vec{width, 0, 0},
		Along:  shading.Vec{0, 0, width},
	}
	var shares [laying.Count]float32
	for k := range surface.Kind(laying.Count) {
		shares[k] = float32(g.Shares[sample].Of(k)) / math.MaxUint8
	}
	spot.Shares = shares[:]
	return p.world.Surfaces.Lay(&spot).Albedo
}

// shelterOf is the share of the sky that is hidden from a prop on a sample. A tree stands out of most of what shades the ground.
func (p *planter) shelterOf(kind prop.Kind, sample int) float32 {
	const ofTrees = 0.35
	shelter := portable.Clamp(1-p.ground.Skylight[sample].Luminance()/(p.openSky+1e-9), 0, 1)
	if kind == prop.Conifer || kind == prop.Broadleaf {
		return ofTrees * shelter
	}
	return shelter
}
