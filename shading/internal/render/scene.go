package render

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/linear"
)

type (
	rgb = linear.RGB
	vec = linear.Vec
)

// A Scene is what Draw draws. Package shading has checked it.
type Scene struct {
	Frame heightmap.Frame
	// Layers are the whole terrain, and then parts of it at finer levels. Each lies within the one before.
	Layers []Layer
	Light  Light
	Haze   float64 // 0 is clear air and 1 a misty day
	Ocean  *Ocean  // or nil, and then the terrain stands on a plinth

	// Props are asked for one by one, since there can be millions and the caller holds them already.
	PropCount int
	Prop      func(i int) Prop
}

// A Layer is lit ground at one level.
type Layer struct {
	Heights *heightmap.Grid
	Colors  []rgb
	Water   []float32 // how much each sample mirrors; or nil
	Voids   []bool    // which samples are cut out; or nil
}

// voidAt takes the nearest sample for one beyond the edge.
func (l *Layer) voidAt(x, y int) bool {
	if l.Voids == nil {
		return false
	}
	x = min(max(x, 0), l.Heights.W-1)
	y = min(max(y, 0), l.Heights.H-1)
	return l.Voids[y*l.Heights.W+x]
}

func (l *Layer) waterAt(i int) float32 {
	if l.Water == nil {
		return 0
	}
	return l.Water[i]
}

// A Light lights what is not lit already. Each colour is that of a white surface.
type Light struct {
	Sun      vec // points at the sun
	SunColor rgb // what the sun adds to a surface that faces it
	Skylight rgb // level ground in the open, without the sun
	// Radiance is the sky in a unit direction.
	Radiance func(direction vec) rgb
	// OnCut is a cut face of the terrain.
	OnCut func(facing vec) rgb
}

// An Ocean is level water from the terrain's edges to the horizon.
type Ocean struct {
	Level float64 // metres
	Color rgb     // lit
}

// A Prop is a tree or a boulder.
type Prop struct {
	Shape    Shape
	Position vec     // of its foot, in metres
	Height   float32 // metres
	Yaw      float32 // degrees about +Y
	Albedo   rgb
	Ground   vec     // the normal under it, where its shadow falls
	Sunlight float32 // the share of the sun that the terrain lets through to it
}
