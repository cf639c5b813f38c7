package level

import (
	"context"
	"io"
	"math"

	"github.com/massif-terrain/massif/cmd/massif/internal/blender"
	"github.com/massif-terrain/massif/mesh"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/shading/prop"
)

var blenderEngine = Engine{
	Name:  "blender",
	Steps: "Open level.blend. Its camera stands at the spawn: press F12 to render, or Shift+` to walk.",
	Axes:  Axes{X: East, Y: North, Z: Up},
	Check: blender.Check, Finish: writeBlend,
	MostSamples: 4097 * 4097, // one file holds them all
}

// writeBlend has every sample of the level and as many of its trees as Blender takes, and around them what the preview draws.
// It keeps the world's coordinates.
func writeBlend(ctx context.Context, w *Writer, l *Level) error {
	seen, camera, err := l.Viewed.Scene(ctx)
	if err != nil {
		return err
	}
	own, err := l.wholeGround(ctx)
	if err != nil {
		return err
	}
	var props []shading.Prop
	for i := range own.Ground {
		standing, err := l.scenery.Plant(ctx, own.Ground[i], prop.Conifer, prop.Broadleaf, prop.Boulder)
		if err != nil {
			return err
		}
		props = append(props, standing...)
		l.openCanopy(&own.Ground[i])
	}
	land := blender.NewLand(seen, camera, own)
	for _, p := range append(props, l.untabled(seen.Props)...) {
		land.Plant(p)
	}
	scene := blender.Scene{
		Land: land, Light: l.World.Light(), Camera: camera, Resolution: l.Scene.Camera.Pixels,
		Title: l.World.Recipe().Scape.Title, Recipe: l.Manifest.Recipe,
	}
	w.Write("level.blend", "engine", func(to io.Writer) error { return blender.Write(ctx, to, scene) })
	return nil
}

// wholeGround is the level's land and water as one mesh each, with the triangles that every engine draws.
func (l *Level) wholeGround(ctx context.Context) (*blender.Own, error) {
	const drapePixels = 4096
	region := l.World.Region()
	chunk, err := l.World.Chunk(ctx, region)
	if err != nil {
		return nil, err
	}
	own := &blender.Own{Window: region}
	if own.Ground, err = chunk.Ground(ctx, drapePixels/(max(region.W, region.H)-1)); err != nil {
		return nil, err
	}
	origin, box := [3]float64{l.Scene.Centre[0], 0, l.Scene.Centre[1]}, l.boxOf(region)
	positions, waters := make([][3]float32, region.W*region.H), make([]*shape, len(own.Ground))
	for b := range own.Ground {
		g := &own.Ground[b]
		eachOwned(g.Heights.Window, region, func(i, at int) {
			x, z := box.Min[0]+float64(at%region.W)*l.Scene.Spacing, box.Min[1]+float64(at/region.W)*l.Scene.Spacing
			positions[at] = [3]float32{float32(x), g.Heights.Values[i], float32(z)}
		})
		waters[b] = l.waterOn(g, box)
	}
	land, width := shape{indices: make([]uint32, 0, 6*len(positions))}, uint32(region.W)
	for at := range uint32(len(positions)) - width {
		if (at+1)%width != 0 {
			land.addQuad(at, at+1, at+width, at+width+1)
		}
	}
	own.Meshes = []*mesh.Mesh{{Name: "terrain", Translation: origin, Positions: positions, Indices: land.indices}}
	if water := joined(waters); len(water.indices) > 0 {
		m := water.mesh("water")
		m.Translation, m.UVs = origin, nil
		own.Meshes = append(own.Meshes, m)
	}
	return own, nil
}

// untabled are those of the preview's props that are undergrowth, or stand outside the level.
func (l *Level) untabled(seen []shading.Prop) (props []shading.Prop) {
	isUndergrowth := map[*prop.Model]bool{}
	models, kinds := l.Models()
	for i, model := range models {
		isUndergrowth[model] = kinds[i] > prop.Boulder
	}
	for _, p := range seen {
		at := l.local(float64(p.Position[0]), 0, float64(p.Position[2]))
		if isUndergrowth[p.Model] || math.Abs(at[0]) > l.Scene.Size[0]/2 || math.Abs(at[2]) > l.Scene.Size[1]/2 {
			props = append(props, p)
		}
	}
	return props
}
