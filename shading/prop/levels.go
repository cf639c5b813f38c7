package prop

import (
	"cmp"
	"math"
	"slices"

	"github.com/massif-terrain/massif/internal/linear"
)

// A fineness says how a plant is cut into triangles.
type fineness struct {
	trunkSides int
	limbSides  int     // of a thick limb; others have three
	stride     int     // every so many joints are kept
	thinnest   float64 // metres; a stem of less radius is left out
	mostStems  int
}

var (
	finest   = fineness{trunkSides: 12, limbSides: 6, stride: 1, mostStems: math.MaxInt}
	middling = fineness{trunkSides: 5, limbSides: 3, stride: 2, thinnest: 0.03, mostStems: 18}
	coarsest = fineness{trunkSides: 3, stride: 4}
)

// A shading gives the way out of a crown at a point, and the share of the sky that is seen from there.
type shading func(at point) (normal point, openness float64)

// A builder adds triangles to a level.
type builder struct {
	Level
	shade shading
}

// newBuilder has room for about so many vertices.
func newBuilder(shade shading, vertices int) builder {
	return builder{shade: shade, Level: Level{
		Positions: make([]vec, 0, vertices),
		Normals:   make([]vec, 0, vertices),
		UVs:       make([][2]float32, 0, vertices),
		Colors:    make([]rgb, 0, vertices),
		Openness:  make([]float32, 0, vertices),
	}}
}

func (b *builder) vertex(at, normal point, uv [2]float32, color rgb, openness float64) {
	b.Positions = append(b.Positions, linear.Narrow(at))
	b.Normals = append(b.Normals, linear.Narrow(normal.Normalize()))
	b.UVs = append(b.UVs, uv)
	b.Colors = append(b.Colors, color)
	b.Openness = append(b.Openness, float32(openness))
}

func (b *builder) next() uint32 { return uint32(len(b.Positions)) }

func (p *plant) level(f fineness, shade shading) Level {
	b := newBuilder(shade, 4*len(p.sprays)+10*min(len(p.stems), f.mostStems))
	stems := slices.Clone(p.stems)
	slices.SortStableFunc(stems, func(a, b stem) int { return cmp.Compare(b.joints[0].radius, a.joints[0].radius) })
	for _, s := range stems[:min(len(stems), f.mostStems)] {
		if s.joints[0].radius >= f.thinnest {
			b.addStem(s, f)
		}
	}
	for _, s := range p.sprays {
		b.addSpray(s)
	}
	for _, frond := range p.fronds {
		b.addFrond(frond, f.stride)
	}
	return b.Level
}

// strided keeps the first, the last and every so many between.
func strided[T any](all []T, stride int) (kept []T) {
	for i := 0; i < len(all)-1; i += stride {
		kept = append(kept, all[i])
	}
	return append(kept, all[len(all)-1])
}

// leaf adds a vertex whose normal leans a little to the card's own, so that one spray catches the light and the next does not.
func (b *builder) leaf(at, face point, uv [2]float32, tint rgb) {
	const ownShare = 0.6
	normal, openness := b.shade(at)
	b.vertex(at, normal.Add(face.Mul(ownShare*face.Dot(normal)*2)), uv, tint, openness)
}

// joinCard makes two triangles between two pairs of vertices. Their fronts are on the side of their normals, since
// an engine turns the normal of what it sees from behind.
func (b *builder) joinCard(lower, upper uint32) {
	for _, t := range [2]triangle{{lower, lower + 1, upper}, {lower + 1, upper + 1, upper}} {
		var normal point
		for _, v := range t {
			normal = normal.Add(linear.Wide(b.Normals[v]))
		}
		if t.normal(&b.Level).Dot(normal) < 0 {
			t[1], t[2] = t[2], t[1]
		}
		b.Leaves = append(b.Leaves, t[:]...)
	}
}

func (b *builder) addSpray(s spray) {
	first := b.next()
	face := s.across.Cross(s.along).Normalize()
	for corner := range 4 {
		x, y := float64(corner%2), float64(corner/2)
		b.leaf(s.foot.Add(s.across.Mul(x-0.5)).Add(s.along.Mul(y)), face, s.cell.uv(x, y), s.tint)
	}
	b.joinCard(first, first+2)
}

func (b *builder) addFrond(f frond, stride int) {
	columns := []float64{0, 1}
	if f.fold != 0 {
		columns = []float64{0, 0.5, 1}
	}
	rib := strided(f.rib, stride)
	for i, at := range rib {
		direction := rib[min(i+1, len(rib)-1)].Sub(rib[max(i-1, 0)])
		face := f.across.Cross(direction).Normalize()
		along := min(float64(i*stride)/float64(len(f.rib)-1), 1)
		row := b.next()
		for _, x := range columns {
			lift := face.Mul(f.fold * f.across.Norm() * 2 * math.Abs(x-0.5))
			b.leaf(at.Add(f.across.Mul(x-0.5)).Add(lift), face, f.cell.uv(x, along), f.tint)
		}
		for column := range uint32(len(columns) - 1) {
			if i > 0 {
				b.joinCard(row-uint32(len(columns))+column, row+column)
			}
		}
	}
}
