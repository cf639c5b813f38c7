package render

import "github.com/massif-terrain/massif/internal/portable"

// nearPlane is the least depth that is drawn, in sides of the world.
const nearPlane = 2e-5

// A lens knows the middle of the picture, in samples.
type lens struct{ x, y float32 }

// An eyePoint is a fragment at a place before the lens. Across and down, divided by the depth, are samples from the middle.
type eyePoint struct {
	across, down, depth float32
	fragment
}

// project keeps a point behind the near plane undivided, with its distance from that plane for a nearness.
func (l lens) project(p eyePoint) vertex {
	if p.depth < nearPlane {
		p.nearness = p.depth - nearPlane
		return vertex{x: p.across, y: p.down, fragment: p.fragment}
	}
	p.nearness = 1 / p.depth
	return vertex{x: l.x + p.across*p.nearness, y: l.y + p.down*p.nearness, fragment: p.fragment}
}

func (l lens) unproject(v *vertex) eyePoint {
	if v.nearness < 0 {
		return eyePoint{across: v.x, down: v.y, depth: v.nearness + nearPlane, fragment: v.fragment}
	}
	return eyePoint{across: (v.x - l.x) / v.nearness, down: (v.y - l.y) / v.nearness, depth: 1 / v.nearness, fragment: v.fragment}
}

// clipped draws the part of a triangle that lies beyond the near plane (Sutherland & Hodgman 1974).
func (c *canvas) clipped(corners [3]*vertex) {
	if max(corners[0].nearness, corners[1].nearness, corners[2].nearness) <= 0 {
		return
	}
	var kept [4]vertex
	count := 0
	keep := func(v vertex) {
		kept[count] = v
		count++
	}
	for i, corner := range corners {
		next := corners[(i+1)%3]
		if corner.nearness == 0 || next.nearness == 0 { // a hole
			return
		}
		if corner.nearness > 0 {
			keep(*corner)
		}
		if corner.nearness > 0 && next.nearness < 0 {
			keep(c.lens.crossing(corner, next))
		} else if corner.nearness < 0 && next.nearness > 0 {
			keep(c.lens.crossing(next, corner))
		}
	}
	for i := 2; i < count; i++ {
		c.triangle(&kept[0], &kept[i-1], &kept[i])
	}
}

// crossing is where an edge meets the near plane.
func (l lens) crossing(ahead, behind *vertex) vertex {
	from, to := l.unproject(ahead), l.unproject(behind)
	t := (from.depth - nearPlane) / (from.depth - to.depth + 1e-30)
	return l.project(eyePoint{
		across: portable.Lerp(from.across, to.across, t),
		down:   portable.Lerp(from.down, to.down, t),
		depth:  nearPlane,
		fragment: fragment{
			color:     from.color.Towards(to.color, t),
			clearness: portable.Lerp(from.clearness, to.clearness, t),
			water:     portable.Lerp(from.water, to.water, t),
		},
	})
}
