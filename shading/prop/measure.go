package prop

import (
	"image"

	"github.com/massif-terrain/massif/internal/linear"
)

// A triangle is three indices into a level.
type triangle [3]uint32

func (t triangle) corner(l *Level, i int) point { return linear.Wide(l.Positions[t[i]]) }

// normal is twice as long as the triangle's area.
func (t triangle) normal(l *Level) point {
	return t.corner(l, 1).Sub(t.corner(l, 0)).Cross(t.corner(l, 2).Sub(t.corner(l, 0)))
}

// colorAt is the colour at shares u and v of the way to the second and third corners, unless it is cut away there.
func (t triangle) colorAt(l *Level, texture *image.NRGBA, u, v float32) (color rgb, solid bool) {
	a, b, c := &l.UVs[t[0]], &l.UVs[t[1]], &l.UVs[t[2]]
	side := texture.Rect.Dx()
	x := int(float32(side) * (a[0] + u*(b[0]-a[0]) + v*(c[0]-a[0])))
	y := int(float32(side) * (a[1] + u*(b[1]-a[1]) + v*(c[1]-a[1])))
	code := texture.Pix[4*(min(y, side-1)*side+min(x, side-1)):][:4]
	if code[3] < 128 {
		return rgb{}, false
	}
	p, q, r := &l.Colors[t[0]], &l.Colors[t[1]], &l.Colors[t[2]]
	for i := range color {
		color[i] = decoded[code[i]] * (p[i] + u*(q[i]-p[i]) + v*(r[i]-p[i]))
	}
	return color, true
}

// newModel measures a model from its levels.
func newModel(name string, texture *image.NRGBA, levels ...Level) *Model {
	m := &Model{Name: name, Texture: texture, Levels: levels, Albedo: meanColor(&levels[0], texture)}
	for _, p := range levels[0].Positions {
		m.Height = max(m.Height, p[1])
	}
	for _, level := range levels {
		for _, p := range level.Positions {
			m.Radius = max(m.Radius, float32(flat(linear.Wide(p)).Norm()))
		}
	}
	return m
}

// meanColor samples a level's leaves evenly, or its stone if it has none.
func meanColor(l *Level, texture *image.NRGBA) rgb {
	const samples = 8000
	corners := l.Leaves
	if len(corners) == 0 {
		corners = l.Solid
	}
	d := newDice("mean")
	var sum rgb
	var weight float32
	for i := range samples {
		t := triangle(corners[i%(len(corners)/3)*3:])
		u, v := float32(d.unit()), float32(d.unit())
		if u+v > 1 {
			u, v = 1-u, 1-v
		}
		if color, solid := t.colorAt(l, texture, u, v); solid {
			area := float32(t.normal(l).Norm())
			sum = sum.Plus(color.Scaled(area))
			weight += area
		}
	}
	return sum.Scaled(1 / weight)
}
