// Package prop makes the models of what stands on the ground: trees, shrubs, grass and stones.
//
// Their shapes, names and number may improve from one release to the next.
package prop

import (
	"image"

	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/shading/material"
)

type (
	rgb = linear.RGB
	vec = linear.Vec
)

// A Model is one plant or stone, in metres, with its foot at the origin. It must not be changed.
type Model struct {
	Name   string       // such as "spruce-2"
	Height float32      // of its top
	Radius float32      // the farthest that it reaches from the vertical through its foot
	Albedo material.RGB // the mean of its leaves, or of its stone

	// Texture is sRGB, and a power of two along each side. Where its alpha is under a half, a leaf's card is cut away.
	// Leaves cover under half of most cards, so mipmaps must keep that cover, or a distant crown vanishes.
	Texture *image.NRGBA
	// Levels are two or three levels of detail, the finest first.
	Levels []Level
}

// A Level is a model's triangles at one level of detail. Each attribute has one entry for each position.
type Level struct {
	Positions []material.Vec
	// Normals of leaves point out of the crown, and hold for both sides of a card.
	Normals []material.Vec
	UVs     [][2]float32 // from 0 to 1; (0, 0) is the texture's top left corner
	// Colors multiply the texture, and are at most 1. They leave out the shade within a crown.
	Colors []material.RGB
	// Openness is the share of the sky that a vertex sees, for renderers that trace no rays.
	Openness []float32

	Solid  []uint32 // triangles of wood or stone, counter-clockwise from outside
	Leaves []uint32 // triangles that are cut out by the texture, are seen from both sides and let light through
}
