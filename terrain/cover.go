package terrain

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading"
)

// cover lays the snow and then the sea over the bedrock.
func (w *World) cover() {
	w.covered = w.bedrock
	if s := w.recipe.Snow; s.Amount > 0 {
		snow := heightmap.Snow{
			Amount: s.Amount, Radius: w.distance(s.Radius), Depth: w.thickness(s.Depth), Scale: s.Scale,
			Line: w.snowLine(), Fade: w.thickness(s.Fade), MaxSlope: s.MaxSlope, Sand: s.Material == shading.Sand,
			Patches: w.texture("snow", noise.Perlin, longerSide(w.frame)/16, 7, 0.62), Drifts: w.dunes(),
		}
		w.covered = heightmap.Cache(snow.Over(w.bedrock, w.frame), w.frame, cacheSamples)
	}
	w.flooded = w.flood(w.covered)
}

// snowLine, when left to itself, moves from beyond one end of the relief at an amount of 0 to beyond the other at 1.
func (w *World) snowLine() float64 {
	s := w.recipe.Snow
	if s.Line.Unit != "" {
		return w.level(s.Line)
	}
	covered := float64(s.Amount * (1 + float64(0.7*s.Amount*s.Amount*s.Amount)))
	if s.Material == shading.Sand {
		return w.base + float64(w.relief*covered)
	}
	return w.base + float64(w.relief*(0.86-covered))
}

func (w *World) flood(ground heightmap.Field) heightmap.Field {
	level, exists := w.SeaLevel()
	if !exists {
		return ground
	}
	return heightmap.FieldFunc(func(dst *heightmap.Grid) {
		ground.Fill(dst)
		for i, h := range dst.Values {
			if h < float32(level) {
				dst.Values[i] = float32(level)
			}
		}
	})
}

// duneRise is the height of the tallest dunes over the distance between crests.
const duneRise = 0.13

// dunes are waves that a west wind has built, with long backs and steep slip faces. It is nil without them.
func (w *World) dunes() heightmap.Field {
	spacing := w.distance(w.recipe.Snow.Dunes)
	if spacing < 1e-6 {
		return nil
	}
	bends, sizes := w.texture("dune bends", noise.Simplex, 3.5*spacing, 3, 0.42), w.texture("dune sizes", noise.Simplex, 1.6*spacing, 2, 0.5)
	origin := w.recipe.World.Origin
	return heightmap.FieldFunc(func(dst *heightmap.Grid) {
		height := float32(duneRise * spacing * portable.Smoothstep(2, 6, spacing/max(w.frame.Cell(dst.Level))))
		bend, size := heightmap.Read(bends, dst.Window).Values, heightmap.Read(sizes, dst.Window).Values
		for i := range dst.Values {
			const crest = 0.72 // of the way from one trough to the next
			x, z := origin[0]+w.frame.X(dst.X+i%dst.W, dst.Level), origin[1]+w.frame.Z(dst.Y+i/dst.W, dst.Level)
			waves := (float64(0.94*x)+float64(0.34*z))/spacing + float64(1.1*float64(bend[i]))
			phase := portable.Fraction(waves)
			rise := min(phase/crest, (1-phase)/(1-crest))
			dst.Values[i] = height * rise * rise * (1.5 - float32(0.5*rise)) * portable.Clamp(0.55+float32(0.6*size[i]), 0.05, 1)
		}
	})
}
