package level

import (
	"context"
	"fmt"
	"slices"

	"github.com/massif-terrain/massif/internal/foliage"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/shading/prop"
	"github.com/massif-terrain/massif/shading/surface"
)

const modelsFolder = "data/models"

var kindNames = [...]string{
	prop.Conifer: "conifer", prop.Broadleaf: "broadleaf", prop.Boulder: "boulder",
	prop.Shrub: "shrub", prop.Tuft: "tuft", prop.Stone: "stone",
}

// undergrowth is about as thick as the preview's.
var undergrowth = []Undergrowth{
	{Kind: "tuft", Scale: [2]float64{0.5, 1.3}, Reach: 110, Density: []float64{
		surface.Grass: 10, surface.Forest: 4, surface.Soil: 2, surface.Scree: 0.3, surface.Sand: 0.1, surface.Road: 0,
	}},
	{Kind: "stone", Scale: [2]float64{0.35, 0.9}, Reach: 150, Density: []float64{
		surface.Grass: 0.04, surface.Forest: 0.1, surface.Soil: 0.6, surface.Scree: 2.5, surface.Road: 0,
	}},
}

// Models are the scene's, in its order, with the kind of each. A world without trees has none.
func (l *Level) Models() (models []*prop.Model, kinds []prop.Kind) {
	if l.World.Recipe().Scatter.Density == 0 {
		return nil, nil
	}
	set := l.scenery.Models()
	for kind := range prop.Kind(len(kindNames)) {
		for variant := range set.Variants(kind) {
			models, kinds = append(models, set.Model(kind, variant)), append(kinds, kind)
		}
	}
	return models, kinds
}

func (l *Level) writeModels(ctx context.Context, w *Writer) error {
	models, kinds := l.Models()
	l.Scene.Models, l.Scene.Undergrowth = make([]Model, len(models)), []Undergrowth{}
	if len(models) > 0 {
		l.Scene.Undergrowth = undergrowth
	}
	return parallel.For(ctx, len(models), func(i int) error {
		m, texture := models[i], new(*models[i].Texture)
		texture.Pix = slices.Clone(texture.Pix)
		foliage.KeepFromThinning(texture)
		first := slices.IndexFunc(models, func(other *prop.Model) bool { return other.Texture == m.Texture }) // stones share one
		described := Model{Name: m.Name, Kind: kindNames[kinds[i]], Height: m.Height, Radius: m.Radius, Albedo: m.Albedo}
		described.Texture = fmt.Sprintf("%s/%s.png", modelsFolder, models[first].Name)
		if first == i {
			w.PNGWithAlpha(described.Texture, "model", texture)
		}
		for lod := range m.Levels {
			name := fmt.Sprintf("%s/%s_lod%d", modelsFolder, m.Name, lod)
			described.Levels = append(described.Levels, l.writeMesh(w, name, "model", shapeOf(&m.Levels[lod]), texture))
		}
		l.Scene.Models[i] = described
		return nil
	})
}

func shapeOf(level *prop.Level) *shape {
	s := &shape{indices: slices.Concat(level.Solid, level.Leaves), leaves: len(level.Leaves)}
	for i, position := range level.Positions {
		s.add(vertex{position: position, normal: level.Normals[i], uv: level.UVs[i], color: level.Colors[i], alpha: level.Openness[i]})
	}
	return s
}

// writeProps groups some props by their models.
func (l *Level) writeProps(w *Writer, name string, props []shading.Prop) Props {
	const floatsEach, tiny = 8, 1e-6
	table := Props{Groups: []Group{}}
	models, _ := l.Models()
	data, axes, count := make([]byte, 0, 4*floatsEach*len(props)), l.Engine.Axes, 0
	for index, model := range models {
		group := Group{Model: index, First: count}
		for i := range props {
			p := &props[i]
			if p.Model != model {
				continue
			}
			foot := wide(p.Position)
			place := narrow(axes.Place(l.local(foot[0], foot[1], foot[2])))
			data = appendFloats(data, place[0], place[1], place[2], float32(axes.Yaw(float64(p.Yaw))), p.Height/model.Height)
			for c, own := range model.Albedo {
				data = appendFloats(data, p.Albedo[c]/(own+tiny))
			}
			group.Count++
		}
		if count += group.Count; group.Count > 0 {
			table.Groups = append(table.Groups, group)
		}
	}
	if count > 0 {
		table.File = w.Bytes(name, "props", data)
	}
	return table
}
