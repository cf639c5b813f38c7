package render

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/atmosphere"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/shading/prop"
	"github.com/massif-terrain/massif/shading/surface"
)

type (
	rgb = linear.RGB
	vec = linear.Vec
	xyz = linear.XYZ
)

// A Scene is what Draw draws. Package shading has checked it.
type Scene struct {
	Frame heightmap.Frame
	// Layers are the whole terrain, and then parts of it at finer levels. Each lies within the one before.
	Layers []Layer
	// Ground, if there is any, is drawn in place of the layers. The first of them still shows in water, where the picture cannot.
	Ground   []Ground
	Surfaces *surface.Set
	Clarity  float64 // the metres of water that hide half of its bed

	Light  Light
	Air    Air
	Ocean  *Ocean // or nil
	Plinth bool   // the ground ends at the first layer's edges, and stands on cut sides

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

// A Ground is a shading.Ground.
type Ground struct {
	Heights  *heightmap.Grid
	Normals  []vec
	Albedos  []rgb
	Shares   []surface.Shares
	Skylight []rgb
	Sunlight []float32
	Voids    []bool

	Depths       []float32
	WaterAlbedos []rgb
	Rapids       []float32

	Photo    []rgb
	Fineness int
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

// Air has the methods that draw it.
type Air atmosphere.Air

// An Ocean is level water from the terrain's edges to the horizon.
type Ocean struct {
	Level float64 // metres
	Color rgb     // lit
}

// A Prop is one copy of a plant or a stone.
type Prop struct {
	Model    *prop.Model
	Position vec     // of its foot, in metres
	Scale    float32 // of the model
	Yaw      float32 // degrees about +Y
	Albedo   rgb     // in place of the model's
	Ground   vec     // the normal under it
	Sunlight float32 // the share of the sun that the terrain lets through to it
	Shelter  float32 // the share of the sky that is hidden from it
}
