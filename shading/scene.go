package shading

import (
	"errors"
	"fmt"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/shading/prop"
	"github.com/massif-terrain/massif/shading/surface"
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

	// Ground, if there is any, is drawn in place of Heights and Patches, and each of its pixels is shaded from Surfaces.
	// Heights and Colors are then a coarse view of the same land, and any ground beyond them fades away.
	Ground   []Ground
	Surfaces *surface.Set
	Clarity  float64 // the metres of water that hide half of its bed
}

// A Ground is one rectangle of a [Scene], at any level. Each slice has an entry for each height,
// but ground that is not lit has no Skylight or Sunlight, and [Render] refuses it.
// Every cell is cut from north-east to south-west.
type Ground struct {
	Heights  *heightmap.Grid // of the land, and of the bed under water. It may lie outside the frame.
	Normals  []Vec
	Albedos  []RGB
	Shares   []surface.Shares
	Skylight []RGB     // a white surface without the sun
	Sunlight []float32 // the share of the sun that the terrain lets through
	Voids    []bool    // or nil

	// These are nil if it has no water. A depth is in metres, and below 0 on dry land: a shore lies where it passes 0.
	Depths       []float32
	WaterAlbedos []RGB
	Rapids       []float32 // from 0 on still water to 1 on a torrent

	// Photo, if set, stands for Albedos, with Fineness cells along each of theirs.
	Photo    []RGB
	Fineness int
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

// The kinds of prop. Each has the number of the [prop.Kind] of its name.
const (
	Conifer PropKind = iota
	Broadleaf
	Boulder
	Shrub
	Tuft
	Stone
)

// A Prop is a plant or a stone in a [Scene].
type Prop struct {
	Kind     PropKind
	Position Vec     // of its foot, in metres
	Height   float32 // metres
	Yaw      float32 // degrees about +Y
	Albedo   RGB
	Ground   Vec     // the normal under it
	Sunlight float32 // the share of the sun that the terrain lets through to it

	Shelter float32     // the share of the sky that hills and trees hide from it
	Model   *prop.Model // or nil for one that suits its kind; it is scaled to Height, and tinted to Albedo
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
	for i := range s.Ground {
		if err := s.Ground[i].Heights.Check(); err != nil {
			return err
		}
		if s.Surfaces == nil || !s.Ground[i].complete() || s.Ground[i].Depths != nil && !(s.Clarity > 0) {
			return errors.New("a scene's ground needs surfaces, a cell, a value of each kind for each height, and a clarity for water")
		}
	}
	for i := range s.Props {
		if p := &s.Props[i]; !p.drawable() {
			return fmt.Errorf("the prop %+v needs a known kind, a height above 0 and finite values", *p)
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

func (g *Ground) complete() bool {
	w := g.Heights.Window
	all := func(lengths ...int) bool { return slices.Min(lengths) == w.W*w.H && slices.Max(lengths) == w.W*w.H }
	landFits := all(len(g.Normals), len(g.Albedos), len(g.Shares), len(g.Skylight), len(g.Sunlight))
	waterFits := g.Depths == nil || all(len(g.Depths), len(g.WaterAlbedos), len(g.Rapids))
	voidsFit := g.Voids == nil || all(len(g.Voids))
	photoFits := g.Photo == nil || g.Fineness > 0 && len(g.Photo) == ((w.W-1)*g.Fineness+1)*((w.H-1)*g.Fineness+1)
	return min(w.W, w.H) > 1 && landFits && waterFits && voidsFit && photoFits
}

func (p *Prop) drawable() bool {
	sum := p.Position[0] + p.Position[1] + p.Position[2] + p.Height + p.Yaw + p.Ground.Dot(p.Ground)
	return p.Kind <= Stone && p.Height > 0 && finite(float64(sum))
}
