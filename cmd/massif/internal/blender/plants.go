package blender

import (
	"cmp"
	"image"
	"maps"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/shading/prop"
)

type plantSettings struct {
	Models []modelSettings `json:"models"`
	Stands []standSettings `json:"stands"`
}

type modelSettings struct {
	Kind    string          `json:"kind"`
	Name    string          `json:"name"`
	Texture string          `json:"texture"`
	Leafy   bool            `json:"leafy"`
	Levels  []levelSettings `json:"levels"`
}

type levelSettings struct {
	Shape   shapeSettings `json:"shape"`
	Solid   int           `json:"solid"` // triangles, which come before the leaves
	Normals string        `json:"normals"`
	Colours string        `json:"colours"`
}

// A stand is one object in Blender. Each of its rows has a place, a tint, a model's index, a yaw in radians, a scale and a width.
type standSettings struct {
	Name       string `json:"name"`
	InViewport bool   `json:"in_viewport"`
	Rows       string `json:"rows"`
}

// Plant offers the land a plant or a stone. Of too many, it keeps a share that grows with the square of their size in the picture.
func (l *Land) Plant(p shading.Prop) {
	offset := linear.Wide(p.Position).Sub(linear.Place(l.Camera.Position))
	chance := noise.Unit(noise.Hash(0, int32(math.Float32bits(p.Position[0])), int32(math.Float32bits(p.Position[2]))))
	l.plants.add(p, float32(offset.Norm2())/(p.Height*p.Height)*chance)
}

// Instances is how many plants and stones it keeps.
func (l *Land) Instances() int { return min(len(l.plants.entries), MostInstances) }

func kindOf(p *shading.Prop) string {
	return [...]string{
		shading.Conifer: "conifer", shading.Broadleaf: "broadleaf", shading.Boulder: "boulder", shading.Stone: "boulder",
		shading.Shrub: "undergrowth", shading.Tuft: "undergrowth",
	}[p.Kind]
}

func writePlants(f *folder, nearestFirst []shading.Prop) *plantSettings {
	kinds := map[*prop.Model]string{}
	for i := range nearestFirst {
		kinds[nearestFirst[i].Model] = kindOf(&nearestFirst[i])
	}
	models := slices.SortedFunc(maps.Keys(kinds), func(a, b *prop.Model) int {
		return cmp.Or(cmp.Compare(kinds[a], kinds[b]), cmp.Compare(a.Name, b.Name))
	})
	var s plantSettings
	textures := map[*image.NRGBA]string{}
	for _, m := range models {
		if textures[m.Texture] == "" {
			textures[m.Texture] = f.picture(m.Name, m.Texture, true)
		}
		model := modelSettings{Kind: kinds[m], Name: m.Name, Texture: textures[m.Texture], Leafy: len(m.Levels[0].Leaves) > 0}
		for i := range m.Levels {
			model.Levels = append(model.Levels, writeLevel(f, &m.Levels[i], leafGain(m)))
		}
		s.Models = append(s.Models, model)
	}

	near := min(len(nearestFirst), mostInViewport)
	s.addStands(f, nearestFirst[:near], models, true)
	s.addStands(f, nearestFirst[near:], models, false)
	return &s
}

func (s *plantSettings) addStands(f *folder, props []shading.Prop, models []*prop.Model, inViewport bool) {
	const tiny = 1e-6 // keeps a black model from dividing by 0
	rows := map[string][]float32{}
	for i := range props {
		p := &props[i]
		row := append(rows[kindOf(p)], p.Position[0], -p.Position[2], p.Position[1])
		for c, albedo := range p.Albedo {
			row = append(row, albedo/(p.Model.Albedo[c]+tiny))
		}
		scale := p.Height / p.Model.Height
		across := scale * float32(math.Hypot(float64(p.Model.Height), 2*float64(p.Model.Radius)))
		rows[kindOf(p)] = append(row, float32(slices.Index(models, p.Model)), p.Yaw*math.Pi/180, scale, across)
	}
	suffix := " far"
	if inViewport {
		suffix = " near"
	}
	for _, kind := range slices.Sorted(maps.Keys(rows)) {
		s.Stands = append(s.Stands, standSettings{Name: kind + suffix, InViewport: inViewport, Rows: f.array(rows[kind])})
	}
}

// leafGain brings a plant to its brightness in the preview. In Cycles blades of grass catch more sun than there,
// and the leaves of a large crown hide more of each other's.
func leafGain(m *prop.Model) float32 {
	const (
		ofGrass, ofTrees        = 0.87, 1.55
		grassHeight, treeHeight = 0.5, 4 // metres
	)
	return portable.Lerp(ofGrass, ofTrees, portable.Smoothstep(grassHeight, treeHeight, m.Height))
}

// writeLevel leaves out the leaves' normals, which stand in for the shade that Cycles finds by itself.
func writeLevel(f *folder, level *prop.Level, leafGain float32) levelSettings {
	s := shape{corners: 3, indices: slices.Concat(level.Solid, level.Leaves), own: flipped(level.UVs)}
	var colours []float32
	for i, p := range level.Positions {
		s.points, colours = append(s.points, p[0], -p[2], p[1]), append(colours, level.Colors[i][:]...)
	}
	for _, i := range level.Leaves {
		*(*shading.RGB)(colours[3*i:]) = level.Colors[i].Scaled(leafGain)
	}
	normals := make([]float32, len(s.points)) // Blender takes 0 for the mesh's own
	for _, i := range level.Solid {
		n := level.Normals[i]
		copy(normals[3*i:], []float32{n[0], -n[2], n[1]})
	}
	return levelSettings{Shape: s.write(f), Solid: len(level.Solid) / 3, Normals: f.array(normals), Colours: f.array(colours)}
}
