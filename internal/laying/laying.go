// Package laying has the tuned numbers of the formula in shading/surface/lay.go, for every renderer that repeats it.
// They are not public, so that they can be tuned again. Kinds are numbered as surface.Kind numbers them.
package laying

const (
	grass = iota
	forest
	soil
	scree
	rock
	snow
	sand
	ice
	road

	// Count is how many kinds cover the ground.
	Count
)

// Two broad surfaces, tens of metres across, vary the others. Only their departure from their mean colour counts.
const (
	Crags  = Count + iota // over rock
	Mottle                // over all else

	// All is how many kinds a set has.
	All
)

const (
	// Sharpness is how many times a surface's weight doubles, from its lowest point to its highest.
	Sharpness = 14
	// FarScale is how many times larger a broad surface is laid the second time.
	FarScale = 6.3
)

// A Rule says how one kind of surface is laid.
type Rule struct {
	// Upright is the upward part of a normal below which the surface is projected from the side.
	Upright float32
	// Broad is the surface that varies it, and the rest are how strongly that does so.
	Broad int
	Tint  float32 // its colour
	Bump  float32 // its normal
	Fray  float32 // its height, where it meets other surfaces; below 0 it fills the hollows
}

const (
	steepGround = 0.55 // 57°
	beddedRock  = 0.88 // 28°; beds must run level on all but the gentlest slab
)

// Rules has the rule of each kind.
var Rules = [All]Rule{
	grass:  {Upright: steepGround, Broad: Mottle, Tint: 0.9, Bump: 0.4, Fray: 0.5},
	forest: {Upright: steepGround, Broad: Mottle, Tint: 0.7, Bump: 0.4, Fray: 0},
	soil:   {Upright: steepGround, Broad: Mottle, Tint: 0.7, Bump: 0.55, Fray: -0.4},
	scree:  {Upright: steepGround, Broad: Mottle, Tint: 0.8, Bump: 0.55, Fray: -0.5},
	rock:   {Upright: beddedRock, Broad: Crags, Tint: 0.8, Bump: 0.8, Fray: 0.8},
	snow:   {Upright: steepGround, Broad: Mottle, Tint: 0.05, Bump: 0.3, Fray: -0.5},
	sand:   {Upright: steepGround, Broad: Mottle, Tint: 0.2, Bump: 0.3, Fray: -0.5},
	ice:    {Upright: steepGround, Broad: Mottle, Tint: 0.4, Bump: 0.9, Fray: 0.4},
	road:   {Upright: steepGround, Broad: Mottle, Tint: 0.3, Bump: 0.1, Fray: 0},
	Crags:  {Upright: beddedRock},
	Mottle: {Upright: steepGround},
}
