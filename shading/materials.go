package shading

import "github.com/massif-terrain/massif/shading/material"

// These are other names for the types of package [material].
type (
	Material  = material.Material
	Weights   = material.Weights
	Palette   = material.Palette
	Materials = material.Rules
	Site      = material.Site
)

// The materials, in the order of [Weights].
const (
	Grass  = material.Grass
	Forest = material.Forest
	Soil   = material.Soil
	Scree  = material.Scree
	Rock   = material.Rock
	Snow   = material.Snow
	Sand   = material.Sand
	Water  = material.Water
)
