package scatter

import (
	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/mesh"
	"github.com/massif-terrain/massif/shading"
)

// A lathe builds a model from shapes that are roughly round, with flat faces.
type lathe struct {
	mesh.Mesh
	albedos []shading.RGB // for each vertex
	draws   uint32        // how many random numbers it has used
}

// A spindle is a shape that is turned about the vertical.
type spindle struct {
	centre    shading.Vec
	sides     int
	roughness float32 // the share by which a radius varies
	albedo    shading.RGB
	rings     []ring // from the bottom up
}

// A ring is one level of a spindle.
type ring struct {
	y, radius  float32 // metres
	brightness float32
}

// A blob is a lumpy ball, darker underneath.
type blob struct {
	centre             shading.Vec
	radius, halfHeight float32 // metres
	roughness          float32
	albedo             shading.RGB
}

type corner struct {
	position shading.Vec
	albedo   shading.RGB
}

func (l *lathe) add(b blob) {
	l.turn(spindle{centre: b.centre, sides: 6, roughness: b.roughness, albedo: b.albedo, rings: []ring{
		{y: -b.halfHeight, radius: 0, brightness: 0.45},
		{y: -0.55 * b.halfHeight, radius: 0.85 * b.radius, brightness: 0.6},
		{y: 0.1 * b.halfHeight, radius: b.radius, brightness: 0.9},
		{y: 0.7 * b.halfHeight, radius: 0.68 * b.radius, brightness: 1.05},
		{y: b.halfHeight, radius: 0, brightness: 1.1},
	}})
}

// turn joins each ring to the one below.
func (l *lathe) turn(s spindle) {
	below := l.cornersOf(s, 0)
	for level := 1; level < len(s.rings); level++ {
		above := l.cornersOf(s, level)
		for i := range s.sides {
			next := (i + 1) % s.sides
			l.face(below[i], above[i], below[next])
			l.face(below[next], above[i], above[next])
		}
		below = above
	}
}

// cornersOf turns each ring half a step round from the last.
func (l *lathe) cornersOf(s spindle, level int) []corner {
	r := s.rings[level]
	corners := make([]corner, s.sides)
	for i := range corners {
		out := shading.Direction(360*(float64(i)+float64(level)/2)/float64(s.sides), 0)
		radius := r.radius * (1 + s.roughness*l.draw())
		lift := 0.5 * s.roughness * r.radius * l.draw()
		corners[i] = corner{
			position: shading.Vec{s.centre[0] + radius*out[0], s.centre[1] + r.y + lift, s.centre[2] + radius*out[2]},
			albedo:   s.albedo.Scaled(r.brightness),
		}
	}
	return corners
}

// draw is within ±1.
func (l *lathe) draw() float32 {
	l.draws++
	return 2*noise.Unit(noise.Hash(l.draws, 0, 0)) - 1
}

// face adds a triangle, unless it has no area, as at a tip.
func (l *lathe) face(a, b, c corner) {
	toB := linear.Wide(b.position).Sub(linear.Wide(a.position))
	toC := linear.Wide(c.position).Sub(linear.Wide(a.position))
	normal := toB.Cross(toC).Normalize()
	if normal == (r3.Vector{}) {
		return
	}
	for _, v := range [3]corner{a, b, c} {
		l.Indices = append(l.Indices, uint32(len(l.Positions)))
		l.Positions = append(l.Positions, v.position)
		l.Normals = append(l.Normals, linear.Narrow(normal))
		l.albedos = append(l.albedos, v.albedo)
	}
}
