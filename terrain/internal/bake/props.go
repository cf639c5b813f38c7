package bake

import (
	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/mesh"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain/recipe"
)

var propNames = [...]string{shading.Conifer: "conifer", shading.Broadleaf: "broadleaf", shading.Boulder: "boulder"}

// propHeights are the metres that each kind stands at a scale of 1.
var propHeights = [...]float32{shading.Conifer: 20, shading.Broadleaf: 15, shading.Boulder: 1.4}

// propColor is the albedo of a kind's leaves or stone. A crown is lighter than the forest, whose colour includes the shade in it.
func (b *Baker) propColor(kind shading.PropKind) shading.RGB {
	switch p := &b.recipe.Palette; kind {
	case shading.Conifer:
		return p.Forest.Scaled(1.45)
	case shading.Broadleaf:
		return p.Forest.Towards(p.Grass, 0.5).Scaled(1.2)
	default:
		return p.Scree.Towards(p.Rock, 0.55)
	}
}

// A ring is one level of a shape that is turned about the vertical, in metres.
type ring struct{ y, radius, brightness float32 }

// A lathe builds a model from shapes that are roughly round, with flat faces.
type lathe struct {
	mesh.Mesh
	albedos []shading.RGB
	random  uint32
}

// draw is within ±1.
func (l *lathe) draw() float32 {
	l.random++
	return 2*noise.Unit(noise.Hash(l.random, 0, 0)) - 1
}

// turn joins rings from the bottom up, each half a step round from the last. roughness is the share by which a radius varies.
func (l *lathe) turn(centre shading.Vec, sides int, roughness float32, color shading.RGB, rings ...ring) {
	var below []shading.Vec
	for level, r := range rings {
		points := make([]shading.Vec, sides)
		for i := range points {
			out := shading.Direction(360*(float64(i)+float64(level)/2)/float64(sides), 0)
			radius, lift := r.radius*(1+roughness*l.draw()), 0.5*roughness*r.radius*l.draw()
			points[i] = shading.Vec{centre[0] + radius*out[0], centre[1] + r.y + lift, centre[2] + radius*out[2]}
		}
		for i := 0; level > 0 && i < sides; i++ {
			next, low, high := (i+1)%sides, color.Scaled(rings[level-1].brightness), color.Scaled(r.brightness)
			l.face([3]shading.Vec{below[i], points[i], below[next]}, low, high, low)
			l.face([3]shading.Vec{below[next], points[i], points[next]}, low, high, high)
		}
		below = points
	}
}

// face adds a triangle, unless it has no area, as at a tip.
func (l *lathe) face(corners [3]shading.Vec, albedos ...shading.RGB) {
	vector := func(v shading.Vec) r3.Vector { return r3.Vector{X: float64(v[0]), Y: float64(v[1]), Z: float64(v[2])} }
	normal := vector(corners[1]).Sub(vector(corners[0])).Cross(vector(corners[2]).Sub(vector(corners[0]))).Normalize()
	for i := 0; i < len(corners) && normal != (r3.Vector{}); i++ {
		l.Indices, l.Positions = append(l.Indices, uint32(len(l.Positions))), append(l.Positions, corners[i])
		l.Normals = append(l.Normals, [3]float32{float32(normal.X), float32(normal.Y), float32(normal.Z)})
		l.albedos = append(l.albedos, albedos[i])
	}
}

// blob is a lumpy ball, darker underneath.
func (l *lathe) blob(centre shading.Vec, radius, halfHeight, roughness float32, color shading.RGB) {
	l.turn(centre, 6, roughness, color, ring{-halfHeight, 0, 0.45}, ring{-0.55 * halfHeight, 0.85 * radius, 0.6},
		ring{0.1 * halfHeight, radius, 0.9}, ring{0.7 * halfHeight, 0.68 * radius, 1.05}, ring{halfHeight, 0, 1.1})
}

// propModel has about a hundred triangles. It reaches under its origin, so that it does not float on a slope or a coarser mesh.
func (b *Baker) propModel(kind shading.PropKind) *mesh.Mesh {
	const roots = -3
	var l lathe
	color, bark, height := b.propColor(kind), b.recipe.Palette.Soil.Scaled(0.5), propHeights[kind]
	switch kind {
	case shading.Conifer:
		l.turn(shading.Vec{}, 4, 0, bark, ring{roots, 0.45, 1}, ring{5, 0.28, 0.7})
		l.turn(shading.Vec{}, 6, 0.16, color, ring{4, 0, 0.3}, ring{2.6, 3.7, 0.85}, ring{7.6, 1.6, 0.6}, ring{7, 3, 1},
			ring{11.8, 1.1, 0.7}, ring{11.2, 2.2, 1.1}, ring{15.4, 0.65, 0.8}, ring{14.9, 1.4, 1.15}, ring{height, 0, 1.1})
	case shading.Broadleaf:
		l.turn(shading.Vec{}, 4, 0, bark, ring{roots, 0.6, 1}, ring{8, 0.3, 0.7})
		l.blob(shading.Vec{0, height - 4.4, 0}, 4.1, 4.4, 0.16, color)
		l.blob(shading.Vec{2.4, 7.2, 1}, 3.2, 3, 0.18, color.Scaled(0.9))
		l.blob(shading.Vec{-2, 7, -1.5}, 3.4, 3.1, 0.18, color.Scaled(0.85))
	default:
		l.blob(shading.Vec{0, 0.2, 0}, 1.15, height-0.2, 0.3, color)
	}
	l.Name, l.Unlit = propNames[kind], b.recipe.Light.Mode == recipe.Baked
	for i, albedo := range l.albedos {
		if l.Unlit { // copies face every way, so they are lit as if the sun were overhead, with the strength that it has on a slope
			sun := b.light.SunColor.Scaled(0.32 + 0.28*l.Normals[i][1])
			albedo = albedo.Times(b.light.Falling(shading.Vec{0, 1, 0}, nil, 0).Plus(sun)).ToneMapped()
		}
		l.Colors = append(l.Colors, albedo.Linear16())
	}
	return &l.Mesh
}
