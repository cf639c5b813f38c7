package stage

import (
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading/material"
)

// A drift is snow that has fallen on the ground and been moved by wind and gravity. It lies on ledges and fills
// gullies, lasts lower on the shady side, and thins out at its edges.
type drift struct {
	frame            heightmap.Frame
	bedrock, blurred heightmap.Field
	patches          heightmap.Field // noise within about ±1
	depth, line      float32         // metres
	perFade          float32         // 1/metres; below 0 for sand, which lies under its line
	perHollow        float32         // 1/metres
	holds, sheds     float32         // rise over run
	dunes            heightmap.Field // or nil
}

func (c *Cover) newDrift(ground heightmap.Field) *drift {
	s, radius := c.settings, c.Distance(c.settings.Radius)
	steepest := min(s.MaxSlope, 89)
	d := &drift{
		frame: c.Frame, bedrock: ground, blurred: heightmap.Blur(ground, c.Frame, radius), dunes: c.dunes(),
		patches: c.patches(c.Side()/30, 8, 0.72),
		depth:   float32(c.Thickness(s.Depth) * s.Amount), line: float32(c.snowLine()),
		perFade: float32(1 / max(c.Thickness(s.Fade), 1e-6)), perHollow: float32(12 / max(radius, 1e-6)),
		holds: portable.Slope(0.68 * steepest), sheds: portable.Slope(steepest),
	}
	if s.Material == material.Sand {
		d.perFade = -d.perFade
	}
	return d
}

func (d *drift) Fill(dst *heightmap.Grid) {
	const (
		fallByShade, fallByHollow, fallByPatch = 0.5, 0.4, 0.55
		slopeByHollow, slopeByCrease           = -0.3, -1.2
		slopeByPatch                           = -0.25
		hollowFill, creaseFill                 = 0.45, 0.9 // the shares of each that snow levels
	)
	rock := heightmap.Borrow(d.bedrock, dst.Grow(1))
	defer heightmap.Release(rock)
	if dst.Paste(rock); !slices.ContainsFunc(dst.Values, func(h float32) bool { return (h-d.line)*d.perFade > -1 }) {
		return
	}
	smoothed, noise := heightmap.Borrow(d.blurred, dst.Window), heightmap.Borrow(d.patches, dst.Window)
	defer heightmap.Release(smoothed, noise)
	blurred, patches, dunes := smoothed.Values, noise.Values, heightmap.Read(d.dunes, dst.Window).Values
	cellX, cellZ := d.frame.Cell(dst.Level)
	perX, perZ := float32(0.5/cellX), float32(0.5/cellZ)
	for y := range dst.H {
		north, row, south := rock.Row(dst.Y+y-1), rock.Row(dst.Y+y), rock.Row(dst.Y+y+1)
		for x := range dst.W {
			i, h := y*dst.W+x, row[x+1]
			beyond := float32((h - d.line) * d.perFade)
			if beyond <= -1 {
				continue
			}
			riseEast, riseSouth := float32((row[x+2]-row[x])*perX), float32((south[x+1]-north[x+1])*perZ)
			slope, sunk := portable.Hypot(riseEast, riseSouth), blurred[i]-h
			hollow, crease := portable.Clamp(sunk*d.perHollow, -1, 1), float32(0.25*(row[x]+row[x+2]+north[x+1]+south[x+1]))-h
			shade := riseSouth / portable.Hypot(1, slope) // ground that rises to the south faces north
			favour := float32(fallByShade*shade) + float32(fallByHollow*hollow) + float32(fallByPatch*patches[i])
			fallen := portable.Smoothstep(0, 1, beyond+portable.Clamp(favour, -1, 1))
			shelter := float32(slopeByHollow*hollow) + float32(slopeByCrease*crease*perX)
			stays := portable.Smoothstep(d.sheds, d.holds, slope+shelter+float32(slopeByPatch*patches[i]))
			thickness := float32(d.depth*(1+float32(0.5*hollow))) + float32(hollowFill*min(max(sunk, 0), 3*d.depth))
			thickness += float32(creaseFill * portable.Clamp(crease, -0.8*thickness, 2*d.depth))
			if dunes != nil {
				thickness += dunes[i]
			}
			dst.Values[i] = h + float32(thickness*fallen*fallen*stays*stays)
		}
	}
}
