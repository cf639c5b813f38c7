package prop

import (
	"image"
	"sync"

	"github.com/massif-terrain/massif/shading/material"
)

// A Kind is a class of models.
type Kind int

// The kinds. A later release may add to them.
const (
	Conifer   Kind = iota
	Broadleaf      // in the tropics, palms too
	Boulder
	Shrub
	Tuft
	Stone

	kindCount = iota
)

// A Flora is the plants of one climate.
type Flora string

// The floras.
const (
	Temperate Flora = "temperate"
	Dry       Flora = "dry"
	Tropical  Flora = "tropical"
)

// A Set is the models of one flora in one palette. It is safe for concurrent use.
type Set struct {
	models [kindCount][]func() *Model
}

// NewSet is quick: each model is made when it is first asked for. A flora that it does not know is taken as [Temperate].
func NewSet(flora Flora, palette material.Palette) *Set {
	plants, known := floras[flora]
	if !known {
		plants = floras[Temperate]
	}
	var s Set
	for kind, list := range plants {
		for _, plant := range list {
			s.models[kind] = append(s.models[kind], sync.OnceValue(func() *Model { return plant.model(kind, &palette) }))
		}
	}
	grain := sync.OnceValue(func() *image.NRGBA { return paintStone(&palette, flora) })
	for kind, list := range rocks {
		for _, rock := range list {
			s.models[kind] = append(s.models[kind], sync.OnceValue(func() *Model { return rock.model(kind, grain()) }))
		}
	}
	return &s
}

// Variants is how many models a kind has. Those of a plant are in order from the mildest ground to the harshest.
func (s *Set) Variants(k Kind) int { return len(s.models[k]) }

// Model gives the same model on every run. The variant is from 0 to Variants(k) - 1.
func (s *Set) Model(k Kind, variant int) *Model { return s.models[k][variant]() }
