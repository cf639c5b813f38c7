package shading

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
		return vertex{p.across, p.down, p.fragment}
	}
	p.nearness = 1 / p.depth
	return vertex{l.x + p.across*p.nearness, l.y + p.down*p.nearness, p.fragment}
}

func (l lens) unproject(v *vertex) eyePoint {
	if v.nearness < 0 {
		return eyePoint{v.x, v.y, v.nearness + nearPlane, v.fragment}
	}
	return eyePoint{(v.x - l.x) / v.nearness, (v.y - l.y) / v.nearness, 1 / v.nearness, v.fragment}
}

// clipped draws the part of a triangle that lies beyond the near plane (Sutherland & Hodgman 1974).
func (c *canvas) clipped(corners [3]*vertex) {
	if max(corners[0].nearness, corners[1].nearness, corners[2].nearness) <= 0 {
		return
	}
	var kept [4]vertex
	n := 0
	for i, v := range corners {
		next := corners[(i+1)%3]
		if v.nearness == 0 || next.nearness == 0 {
			return
		}
		if v.nearness > 0 {
			kept[n], n = *v, n+1
		}
		if v.nearness > 0 && next.nearness < 0 {
			kept[n], n = c.lens.crossing(v, next), n+1
		} else if v.nearness < 0 && next.nearness > 0 {
			kept[n], n = c.lens.crossing(next, v), n+1
		}
	}
	for i := 2; i < n; i++ {
		c.triangle(&kept[0], &kept[i-1], &kept[i])
	}
}

// crossing is where an edge meets the near plane.
func (l lens) crossing(ahead, behind *vertex) vertex {
	a, b := l.unproject(ahead), l.unproject(behind)
	t := (a.depth - nearPlane) / (a.depth - b.depth + 1e-30)
	a.color = a.color.Towards(b.color, t)
	a.clearness, a.water = portable.Lerp(a.clearness, b.clearness, t), portable.Lerp(a.water, b.water, t)
	return l.project(eyePoint{portable.Lerp(a.across, b.across, t), portable.Lerp(a.down, b.down, t), nearPlane, a.fragment})
}
