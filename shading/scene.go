package shading

import (
	"errors"
	"fmt"

	"github.com/massif-terrain/massif/heightmap"
)

// A Scene is a lit terrain, ready to be drawn.
type Scene struct {
	Frame   heightmap.Frame
	Heights *heightmap.Grid
	Colors  []RGB // for each height, from [Light.Shade]
	Light   *Light
	Haze    float64 // 0 is clear air and 1 a misty day
	// Ocean, if set, carries the sea on from the terrain's edges to the horizon.
	Ocean *Ocean
	// Water, if set, is how much each sample mirrors, from 0 to 1.
	Water []float32
	// Voids, if set, says which samples are cut out.
	Voids []bool
	// Patches are parts of the terrain at finer levels, the coarsest first. Each lies within the one before.
	Patches []Patch
	// Props stand on the terrain and cast shadows on it.
	Props []Prop
}

// A Patch is part of a [Scene] in more detail.
type Patch struct {
	Heights *heightmap.Grid
	Colors  []RGB
	Water   []float32 // or nil
	Voids   []bool    // or nil
}

// An Ocean is level water.
type Ocean struct {
	Level float64 // metres
	Color RGB     // lit
}

// A PropKind is the shape of a [Prop].
type PropKind uint8

// The kinds of prop.
const (
	Conifer PropKind = iota
	Broadleaf
	Boulder
)

// A Prop is a tree or a boulder in a [Scene].
type Prop struct {
	Kind     PropKind
	Position Vec     // of its foot, in metres
	Height   float32 // metres
	Yaw      float32 // degrees about +Y
	Albedo   RGB
	Ground   Vec     // the normal under it, where its shadow falls
	Sunlight float32 // the share of the sun that the terrain lets through to it
}

// layers are the whole terrain, and then its patches.
func (s Scene) layers() []Patch {
	whole := Patch{Heights: s.Heights, Colors: s.Colors, Water: s.Water, Voids: s.Voids}
	return append([]Patch{whole}, s.Patches...)
}

func (s Scene) check() error {
	lit := s.Light != nil && s.Light.radiance != nil
	for _, layer := range s.layers() {
		if err := layer.Heights.Check(); err != nil {
			return err
		}
		if !lit || !layer.complete() {
			return errors.New("a scene needs a light from NewLight and one colour for each height, and as many of water and voids or none")
		}
	}
	for i := range s.Props {
		if prop := &s.Props[i]; !prop.drawable() {
			return fmt.Errorf("the prop %+v needs a known kind, a height above 0 and finite values", *prop)
		}
	}
	return s.Frame.Check()
}

func (p Patch) complete() bool {
	samples := len(p.Heights.Values)
	waterFits := p.Water == nil || len(p.Water) == samples
	voidsFit := p.Voids == nil || len(p.Voids) == samples
	return len(p.Colors) == samples && waterFits && voidsFit
}

func (p *Prop) drawable() bool {
	sum := p.Position[0] + p.Position[1] + p.Position[2] + p.Height + p.Yaw + p.Ground.Dot(p.Ground)
	return p.Kind <= Boulder && p.Height > 0 && finite(float64(sum))
}
