package stage

import (
	"sync"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading/material"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// Cover is the finished terrain: the bedrock under its snow or sand.
type Cover struct {
	Scale
	Blanket heightmap.Field // the top of the snow, or else the bedrock
	Surface heightmap.Field // the blanket as heightmaps hold it
	Top     heightmap.Field // the blanket with the water over it
	Bare    heightmap.Field // the surface without its snow
	Rock    heightmap.Field // the ground under the snow and the glaciers

	settings recipe.Snow
	water    *Works
	sculptor *sculptor       // or nil if no stroke moves the ground
	unheld   heightmap.Field // the surface before it is held to sound heights
	bounds   sync.Map        // of *lazy[heightmap.Range], by window
}

func newCover(s recipe.Snow, water *Works) *Cover {
	c := &Cover{Scale: water.Scale, Blanket: water.Bedrock, settings: s, water: water}
	if s.Amount > 0 {
		c.Blanket = heightmap.Cache(c.offWorks(c.offWater(c.fallen())), c.Frame, cacheSamples)
	}
	c.unheld = water.stored(c.Blanket)
	c.Blanket = water.held(c.Blanket)
	c.Surface = water.held(c.unheld)
	c.Top = water.over(c.Blanket)
	c.Bare = water.held(water.stored(water.Bedrock))
	c.Rock = water.held(c.underIce())
	return c
}

// fallen is the top of the snow, before water and earthworks clear any.
func (c *Cover) fallen() heightmap.Field {
	if c.water.detail.IsOn() {
		return c.settled()
	}
	return c.snowOn(c.water.Bedrock)
}

func (c *Cover) snowOn(ground heightmap.Field) heightmap.Field {
	s := c.settings
	if s.Method == recipe.Drift {
		return c.newDrift(ground)
	}
	return heightmap.Snow{
		Amount: s.Amount, Radius: c.Distance(s.Radius), Depth: c.Thickness(s.Depth), Scale: s.Scale,
		Line: c.snowLine(), Fade: c.Thickness(s.Fade), MaxSlope: s.MaxSlope, Sand: s.Material == material.Sand,
		Patches: c.patches(c.Side()/16, 7, 0.62), Drifts: c.dunes(),
	}.Over(ground, c.Frame)
}

// patches is the noise that makes snow uneven. From close by, Perlin's lattice and the finest octaves would show as a plaid.
func (c *Cover) patches(wavelength float64, octaves int, gain float64) heightmap.Field {
	const finest = 30 // metres
	if !c.water.detail.IsOn() {
		return c.Noise("snow", noise.Perlin, wavelength, octaves, gain)
	}
	for octaves > 1 && wavelength < finest*float64(int(1)<<(octaves-1)) {
		octaves--
	}
	return c.Noise("snow", noise.Simplex, wavelength, octaves, gain)
}

// offWater keeps snow off lakes and rivers, and thins it along their banks.
func (c *Cover) offWater(snow heightmap.Field) heightmap.Field {
	if c.water.inland == nil {
		return snow
	}
	return heightmap.FieldFunc(func(dst *heightmap.Grid) {
		snow.Fill(dst)
		borrow := func(field heightmap.Field) *heightmap.Grid { return heightmap.Borrow(field, dst.Window) }
		bed, depth, bank := borrow(c.water.Bedrock), borrow(c.water.wet.depth), borrow(c.water.wet.bank)
		defer heightmap.Release(bed, depth, bank)
		for i, h := range bed.Values {
			if depth.Values[i] > 0 {
				dst.Values[i] = h
			} else if bank.Values[i] > 0 {
				dst.Values[i] = portable.Lerp(dst.Values[i], h, bank.Values[i])
			}
		}
	})
}

// offWorks keeps pads and roads clear.
func (c *Cover) offWorks(snow heightmap.Field) heightmap.Field {
	if c.water.Cleared == nil {
		return snow
	}
	return heightmap.FieldFunc(func(dst *heightmap.Grid) {
		snow.Fill(dst)
		bed := heightmap.Read(c.water.Bedrock, dst.Window).Values
		for i, cleared := range heightmap.Read(c.water.Cleared, dst.Window).Values {
			if cleared > 0 {
				dst.Values[i] = portable.Lerp(bed[i], dst.Values[i], 1-cleared)
			}
		}
	})
}

func (c *Cover) underIce() heightmap.Field {
	ice := c.water.detail.Ice()
	if ice == nil {
		return c.water.Bedrock
	}
	return heightmap.FieldFunc(func(dst *heightmap.Grid) {
		c.water.Bedrock.Fill(dst)
		for i, depth := range heightmap.Read(ice, dst.Window).Values {
			dst.Values[i] -= depth
		}
	})
}

// UnchangedInput is the input's own grid if no stage changes it, and else nil.
func (c *Cover) UnchangedInput() *heightmap.Grid {
	relief := c.water.relief
	covered := c.settings.Amount > 0 || c.water.Water.settings.flatten
	untouched := !c.water.detail.IsOn() && c.Frame == relief.Frame && c.sculptor == nil
	if untouched && relief.ground.keepsInputSamples() && relief.Eroded == nil && c.water.Cleared == nil && !covered {
		return relief.ground.input
	}
	return nil
}

// snowLine, when left to itself, moves from beyond one end of the relief at an amount of 0 to beyond the other at 1.
func (c *Cover) snowLine() float64 {
	s := c.settings
	if s.Line.Unit != "" {
		return c.Altitude(s.Line)
	}
	covered := float64(s.Amount * (1 + float64(0.7*s.Amount*s.Amount*s.Amount)))
	if s.Material == material.Sand {
		return c.Base + float64(c.Span*covered)
	}
	if s.Method == recipe.Drift {
		const aboveSummits, fallByAmount = 1.07, 1.26 // shares of the relief
		return c.Base + float64(c.Span*(aboveSummits-float64(fallByAmount*s.Amount)))
	}
	return c.Base + float64(c.Span*(0.86-covered))
}

// duneRise is the height of the tallest dunes over the distance between crests.
const duneRise = 0.13

// dunes are waves that a west wind has built, with long backs and steep slip faces. It is nil without them.
func (c *Cover) dunes() heightmap.Field {
	spacing := c.Distance(c.settings.Dunes)
	if spacing < 1e-6 {
		return nil
	}
	bends := c.Noise("dune bends", noise.Simplex, 3.5*spacing, 3, 0.42)
	sizes := c.Noise("dune sizes", noise.Simplex, 1.6*spacing, 2, 0.5)
	return heightmap.FieldFunc(func(dst *heightmap.Grid) {
		height := float32(duneRise * spacing * portable.Smoothstep(2, 6, spacing/max(c.Frame.Cell(dst.Level))))
		bend, size := heightmap.Read(bends, dst.Window).Values, heightmap.Read(sizes, dst.Window).Values
		for i := range dst.Values {
			const crest = 0.72 // of the way from one trough to the next
			x, z := c.origin[0]+c.Frame.X(dst.X+i%dst.W, dst.Level), c.origin[1]+c.Frame.Z(dst.Y+i/dst.W, dst.Level)
			waves := (float64(0.94*x)+float64(0.34*z))/spacing + float64(1.1*float64(bend[i]))
			phase := portable.Fraction(waves)
			rise := min(phase/crest, (1-phase)/(1-crest))
			dst.Values[i] = height * rise * rise * (1.5 - float32(0.5*rise)) * portable.Clamp(0.55+float32(0.6*size[i]), 0.05, 1)
		}
	})
}
