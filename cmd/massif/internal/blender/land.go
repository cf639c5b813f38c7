package blender

import (
	"slices"

	"github.com/massif-terrain/massif/cmd/massif/internal/sceneair"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/atmosphere"
	"github.com/massif-terrain/massif/internal/laying"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/mesh"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/shading/surface"
)

// A Land is what a preview draws, as objects with real materials. It has the preview's tiles, or the world's own meshes among them.
type Land struct {
	Camera shading.Camera

	scene  shading.Scene
	air    atmosphere.Air
	parts  []part
	plants shortlist[shading.Prop]
}

// A part is one object.
type part struct {
	name, material string
	water          bool
	shape          *shape
	maps           groundMaps
}

// Own is the world's own meshes, with the blocks of ground that their materials read.
type Own struct {
	Window heightmap.Window
	Meshes []*mesh.Mesh
	Ground []shading.Ground
	Bare   []shading.Ground // what lies under the snow, if that is a mesh of its own
}

// NewLand has no plants yet. Without a world of its own, all of it is the scene's tiles.
func NewLand(scene shading.Scene, camera shading.Camera, own *Own) *Land {
	l := &Land{Camera: camera, scene: scene, air: sceneair.Of(scene, camera)}
	l.scene.Props = nil
	if own == nil {
		l.addTiles("terrain", "water", box{})
		return l
	}
	l.addOwn(own)
	if scene.Voids == nil { // else the world ends at its edges
		l.addTiles("surroundings", "far water", boxOf(own.Window, scene.Frame))
	}
	return l
}

// Triangles is how many the ground and the water have.
func (l *Land) Triangles() (n int) {
	for _, p := range l.parts {
		n += p.shape.triangles()
	}
	return n
}

func (l *Land) addOwn(own *Own) {
	top, frame := newMaps("world", own.Ground, joined), l.scene.Frame
	for _, m := range own.Meshes {
		p := part{name: m.Name, material: m.Name, water: m.Name == "water", maps: top}
		if m.Name == "terrain" && own.Bare != nil {
			p.maps = newMaps("bare", own.Bare, joined)
		}
		p.shape = shapeOf(m, p.maps, frame)
		l.parts = append(l.parts, p)
	}
	if len(l.parts) > 0 && l.scene.Voids == nil {
		coarsest := slices.MaxFunc(l.scene.Ground, func(a, b shading.Ground) int { return a.Heights.Level - b.Heights.Level })
		skirt := l.parts[0]
		skirt.name, skirt.shape = "skirt", skirtOf(own.Meshes[0], skirtCells*max(frame.Cell(coarsest.Heights.Level)), skirt.maps, frame)
		l.parts = append(l.parts, skirt)
	}
}

// addTiles adds the scene's ground and its ocean, but for what lies in a hole.
func (l *Land) addTiles(landName, waterName string, hole box) {
	const oceanReach = 60 // sides of the world
	scene := &l.scene
	tiles := slices.DeleteFunc(slices.Clone(scene.Ground), func(g shading.Ground) bool {
		return hole.covers(boxOf(g.Heights.Window, scene.Frame))
	})
	t := tiler{frame: scene.Frame, hole: hole, land: shape{corners: 4}, water: shape{corners: 4}}
	t.maps = newMaps("tiles", append(tiles, l.deepWater()), shelved)
	covered := []box{hole}
	for i := range tiles {
		t.addTile(i)
		covered = append(covered, boxOf(tiles[i].Heights.Window, scene.Frame))
	}
	if scene.Ocean != nil {
		t.addOcean(covered, scene.Ocean.Level, oceanReach*l.side(), len(tiles))
	}
	if t.land.indices != nil {
		l.parts = append(l.parts, part{name: landName, material: landName, shape: &t.land, maps: t.maps})
	}
	if t.water.indices != nil {
		l.parts = append(l.parts, part{name: waterName, material: waterName, water: true, shape: &t.water, maps: t.maps})
	}
}

// deepWater is a cell with the ocean's colour, if there is an ocean.
func (l *Land) deepWater() shading.Ground {
	const samples, fathomless = 4, 1e6
	var albedo shading.RGB
	if ocean := l.scene.Ocean; ocean != nil {
		falling := l.scene.Light.Falling(linear.Up, nil, 1)
		albedo = linear.Load(&ocean.Color).Over(linear.Load(&falling).Plus(linear.All(1e-9))).Array()
	}
	return shading.Ground{
		Heights:      heightmap.NewGrid(heightmap.Window{W: 2, H: 2}),
		Normals:      make([]shading.Vec, samples),
		Albedos:      make([]shading.RGB, samples),
		Shares:       make([]surface.Shares, samples),
		Depths:       slices.Repeat([]float32{fathomless}, samples),
		WaterAlbedos: slices.Repeat([]shading.RGB{albedo}, samples),
		Rapids:       make([]float32, samples),
	}
}

func (l *Land) side() float64 { return 2 * max(l.air.Reach[0], l.air.Reach[1]) }

type landSettings struct {
	Parts     []partSettings         `json:"parts"`
	Maps      map[string]mapSettings `json:"maps"`
	Surfaces  []surfaceSettings      `json:"surfaces"` // in the order of the maps' shares
	Broad     []surfaceSettings      `json:"broad"`
	Sharpness float64                `json:"sharpness"`
	FarScale  float64                `json:"far_scale"`
	Plants    *plantSettings         `json:"plants,omitempty"`
	Air       atmosphere.Air         `json:"air"`
	Clarity   float64                `json:"clarity"`
	Ocean     bool                   `json:"ocean"`
	Tones     [][2]float32           `json:"tones"`
	Centre    [3]float64             `json:"centre"` // in Blender's axes
	Side      float64                `json:"side"`
	Top       float64                `json:"top"`
	FromEye   bool                   `json:"from_eye"`
}

type partSettings struct {
	Name     string        `json:"name"`
	Material string        `json:"material"`
	Water    bool          `json:"water"`
	Maps     string        `json:"maps"`
	Shape    shapeSettings `json:"shape"`
}

func (l *Land) write(f *folder) *landSettings {
	span := l.scene.Heights.Range()
	s := &landSettings{
		Maps: map[string]mapSettings{}, Sharpness: laying.Sharpness, FarScale: laying.FarScale,
		Air: l.air, Clarity: l.scene.Clarity, Ocean: l.scene.Ocean != nil, Tones: toneCurve(),
		Centre: [3]float64{l.air.Centre[0], -l.air.Centre[1], (span.Lo + span.Hi) / 2}, Side: l.side(), Top: span.Hi,
		FromEye: l.air.Horizon == 0,
	}
	var grounds []shading.Ground
	wet := map[string]bool{}
	for _, p := range l.parts {
		if _, known := wet[p.maps.name]; !known {
			grounds = append(grounds, p.maps.samples.grounds...)
		}
		wet[p.maps.name] = wet[p.maps.name] || p.water
	}
	kinds, broad := kindsIn(grounds)
	s.Surfaces, s.Broad = writeSurfaces(f, l.scene.Surfaces, kinds), writeSurfaces(f, l.scene.Surfaces, broad)
	for _, p := range l.parts {
		name := p.maps.name
		if _, written := s.Maps[name]; !written {
			s.Maps[name] = p.maps.write(f, kinds, l.scene.Clarity, wet[name])
		}
		s.Parts = append(s.Parts, partSettings{Name: p.name, Material: p.material, Water: p.water, Maps: name, Shape: p.shape.write(f)})
	}
	if l.Instances() > 0 {
		s.Plants = writePlants(f, l.plants.nearest())
	}
	return s
}

// toneCurve is points of the preview's: a light, and how bright it is shown. It is straight up to the first.
func toneCurve() [][2]float32 {
	const first, brightest, step = 0.4, 8, 1.15
	points := [][2]float32{{0, 0}}
	for light := float32(first); light < brightest; light *= step {
		points = append(points, [2]float32{light, shading.RGB{light}.ToneMapped()[0]})
	}
	return append(points, [2]float32{brightest, 1})
}
