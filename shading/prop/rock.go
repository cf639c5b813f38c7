package prop

import (
	"cmp"
	"image"
	"math"
	"slices"

	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/internal/portable"
)

// A rock is one or more blocks. Each is a box that fractures have cut down, and whose edges have then been chipped.
type rock struct {
	name   string
	blocks []block
}

type block struct {
	centre, half point   // metres
	dip          float64 // radians by which its beds tilt
	joints       int     // how many cracks part it
}

var rocks = map[Kind][]rock{
	Boulder: {
		{name: "boulder-split", blocks: []block{
			{centre: point{X: -0.45, Y: 0.35}, half: point{X: 0.7, Y: 1, Z: 1}, dip: 0.2, joints: 1},
			{centre: point{X: 0.65, Y: 0.15, Z: 0.1}, half: point{X: 0.55, Y: 0.85, Z: 0.9}, dip: -0.2, joints: 1},
		}},
		{name: "boulder-block", blocks: []block{
			{centre: point{Y: 0.3}, half: point{X: 0.95, Y: 1.1, Z: 0.8}, dip: 0.1, joints: 3},
			{centre: point{X: 0.7, Z: 0.5}, half: point{X: 0.4, Y: 0.5, Z: 0.4}, dip: -0.5},
		}},
		{name: "boulder-slab", blocks: []block{
			{centre: point{Y: 0.2}, half: point{X: 1.4, Y: 0.7, Z: 1.05}, dip: 0.3, joints: 3},
			{centre: point{X: -0.7, Z: -0.8}, half: point{X: 0.45, Y: 0.35, Z: 0.5}, dip: -0.3},
		}},
	},
	Stone: { // over half of each is buried, so that it does not jut out of a slope
		{name: "stone-block", blocks: []block{{centre: point{Y: -0.005}, half: point{X: 0.14, Y: 0.14, Z: 0.11}, dip: 0.3}}},
		{name: "stone-flag", blocks: []block{{centre: point{Y: -0.04}, half: point{X: 0.17, Y: 0.12, Z: 0.13}, dip: 0.2}}},
		{name: "stone-shard", blocks: []block{{centre: point{Y: -0.025}, half: point{X: 0.18, Y: 0.13, Z: 0.09}, dip: -0.25}}},
	},
}

// A face is a convex polygon, counter-clockwise from outside.
type face []point

func (r rock) model(kind Kind, grain *image.NRGBA) *Model {
	fractures, chips, metres := 6, 9, 3.6 // the metres are those that the texture covers
	if kind == Stone {
		fractures, chips, metres = 2, 14, 0.7
	}
	d := newDice(r.name)
	fine := mason{metres: metres, key: d.key, weathered: kind == Boulder}
	coarse := mason{metres: metres, key: d.key}
	for _, b := range r.blocks {
		solid := roughBox(d)
		for range fractures {
			solid = solid.cutCorner(d, d.within(0.66, 0.85))
		}
		coarse.add(solid, b, 0.94) // chips take about so much
		for i, piece := range solid.parted(d, b.joints) {
			for range chips {
				piece = piece.cutCorner(d, d.within(0.84, 0.96))
			}
			fine.add(piece, b, 1-0.09*float64(i%2)) // every other piece is worn back, which leaves ledges
		}
	}
	return newModel(r.name, grain, fine.Level, coarse.Level)
}

// A polyhedron is convex.
type polyhedron []face

// roughBox reaches about 1 each way, and none of its sides is square to another.
func roughBox(d *dice) polyhedron {
	const roomy = 4
	var solid polyhedron
	axes := []point{{X: 1}, {Y: 1}, {Z: 1}, {X: -1}, {Y: -1}, {Z: -1}}
	for _, out := range axes {
		u := point{X: out.Y, Y: out.Z, Z: out.X}.Mul(roomy)
		v, middle := out.Cross(u), out.Mul(roomy)
		solid = append(solid, face{middle.Add(u).Add(v), middle.Sub(u).Add(v), middle.Sub(u).Sub(v), middle.Add(u).Sub(v)})
	}
	for _, out := range axes {
		solid = solid.cut(out.Add(d.direction().Mul(0.42)).Normalize(), 0.9)
	}
	return solid
}

// extent is the least and the greatest distance along a unit vector.
func (p polyhedron) extent(along point) (least, greatest float64) {
	least, greatest = math.Inf(1), math.Inf(-1)
	for _, f := range p {
		for _, corner := range f {
			least, greatest = min(least, corner.Dot(along)), max(greatest, corner.Dot(along))
		}
	}
	return least, greatest
}

// cutCorner keeps a share of the way from the middle to the farthest corner in some direction, most often above the ground.
func (p polyhedron) cutCorner(d *dice, share float64) polyhedron {
	aim := d.direction().Add(up.Mul(0.45)).Normalize()
	least, greatest := p.extent(aim)
	return p.cut(aim, portable.Lerp(least, greatest, (1+share)/2))
}

// parted splits pieces off, along joints and beds by turns.
func (p polyhedron) parted(d *dice, cracks int) (pieces []polyhedron) {
	const overlap = 0.06 // so that no light shows between them
	for i := range cracks {
		aim := [...]point{{X: 1}, {Y: 1}, {Z: 1}}[i%3].Add(d.direction().Mul(0.35)).Normalize()
		least, greatest := p.extent(aim)
		at := portable.Lerp(least, greatest, d.within(0.58, 0.72))
		pieces = append(pieces, p.cut(aim.Mul(-1), overlap-at))
		p = p.cut(aim, at+overlap)
	}
	return append(pieces, p)
}

// cut removes what lies more than a distance along a unit normal, and closes the hole.
func (p polyhedron) cut(normal point, distance float64) (rest polyhedron) {
	var rim face
	var middle point
	for _, f := range p {
		var kept face
		for i, from := range f {
			to := f[(i+1)%len(f)]
			overFrom, overTo := from.Dot(normal)-distance, to.Dot(normal)-distance
			if overFrom <= 0 {
				kept = append(kept, from)
			}
			if (overFrom <= 0) == (overTo <= 0) {
				continue
			}
			crossing := between(from, to, overFrom/(overFrom-overTo))
			kept = append(kept, crossing)
			if overFrom <= 0 {
				rim = append(rim, crossing)
				middle = middle.Add(crossing)
			}
		}
		if len(kept) > 0 {
			rest = append(rest, kept)
		}
	}
	if len(rim) == 0 {
		return rest
	}
	middle = middle.Mul(1 / float64(len(rim)))
	u := normal.Ortho()
	v := normal.Cross(u)
	bearing := func(p point) float64 { return math.Atan2(p.Sub(middle).Dot(v), p.Sub(middle).Dot(u)) }
	slices.SortFunc(rim, func(a, b point) int { return cmp.Compare(bearing(a), bearing(b)) })
	return append(rest, rim)
}

// A mason turns polyhedra into triangles.
type mason struct {
	builder
	metres    float64 // that the texture covers
	key       uint32
	weathered bool // its faces are cut small, and made uneven
}

func (m *mason) add(solid polyhedron, b block, scale float64) {
	sin, cos := math.Sincos(b.dip)
	for _, f := range solid {
		placed := make(face, len(f))
		for i, p := range f {
			p = point{X: p.X * b.half.X, Y: p.Y * b.half.Y, Z: p.Z * b.half.Z}.Mul(scale)
			placed[i] = b.centre.Add(point{X: cos*p.X - sin*p.Y, Y: sin*p.X + cos*p.Y, Z: p.Z})
		}
		var normal point
		for i := 2; i < len(placed); i++ {
			normal = normal.Add(placed[i-1].Sub(placed[0]).Cross(placed[i].Sub(placed[0])))
		}
		normal = normal.Normalize()
		for i := 2; i < len(placed); i++ {
			m.addSplit(b, normal, placed[0], placed[i-1], placed[i])
		}
	}
}

// addSplit halves a weathered triangle's longest edge until none is long. Its neighbour halves a shared edge alike.
func (m *mason) addSplit(b block, normal, p, q, r point) {
	const longest = 0.68 // metres
	for p.Distance(q) < max(q.Distance(r), r.Distance(p)) {
		p, q, r = q, r, p
	}
	if !m.weathered || p.Distance(q) < longest {
		m.addTriangle(b, normal, p, q, r)
		return
	}
	middle := between(p, q, 0.5)
	m.addSplit(b, normal, p, middle, r)
	m.addSplit(b, normal, middle, q, r)
}

// waver is a smooth random vector at each place, with waves of about a length in metres.
func (m *mason) waver(at point, length float64) point {
	x, y, z := float32(at.X/length), float32(at.Y/length), float32(at.Z/length)
	return point{
		X: float64(smoothNoise(m.key, y+0.4*x, z, never)),
		Y: float64(smoothNoise(m.key+1, z+0.4*y, x, never)),
		Z: float64(smoothNoise(m.key+2, x+0.4*z, y, never)),
	}
}

func (m *mason) addTriangle(b block, normal point, corners ...point) {
	const (
		uneven  = 0.06 // metres
		rounded = 0.35 // how far normals lean out from the middle, which softens the edges
		stained = 0.82 // the brightness at the ground
	)
	for _, at := range corners {
		// The texture is laid from the nearest of three sides, so that beds run level.
		u, v := at.X, -at.Y
		switch normal.Abs().LargestComponent() {
		case r3.XAxis:
			u = at.Z
		case r3.YAxis:
			v = at.Z
		}
		uv := [2]float32{portable.Clamp(float32(0.5+u/m.metres), 0, 1), portable.Clamp(float32(0.5+v/m.metres), 0, 1)}
		leaning := normal.Add(at.Sub(b.centre).Normalize().Mul(rounded))
		if m.weathered {
			leaning = leaning.Add(m.waver(at, 0.2).Mul(0.22))
			at = at.Add(m.waver(at, 0.3).Mul(uneven)).Add(m.waver(at, 1).Mul(2 * uneven))
		}
		above := portable.Smoothstep(-0.1, 0.7, at.Y/b.half.Y)
		brightness := float32(portable.Lerp(stained, 1, above))
		openness := portable.Lerp(0.75, 1, above)
		m.Solid = append(m.Solid, m.next())
		m.vertex(at, leaning, uv, rgb{brightness, brightness, brightness * brightness / (0.5 + brightness/2)}, openness)
	}
}
