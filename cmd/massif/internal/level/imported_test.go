package level_test

import (
	"image"
	"image/color"
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/massif-terrain/massif/cmd/massif/internal/level"
	"github.com/massif-terrain/massif/cmd/massif/internal/level/leveltest"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain"
)

// This file holds what an editor's stand-ins recorded against the library's own view of the same world.
// Its places are metres east, up and south of the level's origin.

// A standing is a prop in an editor.
type standing struct {
	model string
	foot  [3]float64
	turn  float64 // degrees counter-clockwise from above
	scale float64
}

// A reference is a level with its world, made again from its recipe.
type reference struct {
	leveltest.Folder
	world *terrain.World
	chunk *terrain.Chunk
}

func writeWithReference(t *testing.T, request level.Request) reference {
	quick := map[string]string{"preview.size": "32x18", "preview.eye": "60,20,1.7", "preview.target": "130,-110"}
	for key, value := range quick {
		if err := request.Recipe.Set(key, value); err != nil {
			t.Fatal(err)
		}
	}
	f := leveltest.Run(t, request)
	world := testtool.Must(terrain.New(t.Context(), testtool.Must(terrain.Parse([]byte(f.Manifest.Recipe))), request.Options))
	return reference{f, world, testtool.Must(world.Chunk(t.Context(), world.Region()))}
}

// eachSample visits a lattice that reaches all four edges of a level of 1 m cells.
func (r reference) eachSample(visit func(column, row int, x, z float64)) {
	const steps = 84
	width, depth := r.Manifest.Region[2], r.Manifest.Region[3]
	for i := range (steps + 1) * (steps + 1) {
		column, row := i%(steps+1)*int(width)/steps, i/(steps+1)*int(depth)/steps
		visit(column, row, float64(column)-width/2, float64(row)-depth/2)
	}
}

func (r reference) picture(t *testing.T, name string) image.Image {
	return testtool.Must(r.chunk.Map(t.Context(), name))
}

func greyAt(picture image.Image, x, y int) float64 {
	return float64(color.Gray16Model.Convert(picture.At(x, y)).(color.Gray16).Y) / math.MaxUint16
}

const testSeaLevel = 14

func (r reference) formula(x, z float64) float64 {
	return leveltest.Ground(x+r.Manifest.Region[0], z+r.Manifest.Region[1])
}

func (r reference) checkGround(t *testing.T, height func(x, z float64) float64, weight func(surface string, x, z float64) float64) {
	t.Helper()
	heights, road := r.chunk.Heights(), r.picture(t, "road")
	r.eachSample(func(column, row int, x, z float64) {
		got, want := height(x, z), float64(heights.Values[row*heights.W+column])
		if want > testSeaLevel && math.Abs(got-want) > 0.01 {
			t.Fatalf("the ground at %g,%g is at %g m, not %g", x, z, got, want)
		}
		if want := r.formula(x, z); z > 0 && math.Abs(got-want) > 0.1 { // the road's cuttings lie to the north
			t.Fatalf("the ground at %g,%g is at %g m, and its formula gives %g", x, z, got, want)
		}
	})
	for _, name := range []string{"road", "grass", "forest"} {
		var shared, either float64
		picture := r.picture(t, name)
		r.eachSample(func(column, row int, x, z float64) {
			if height(x, z) > testSeaLevel && (name == "road" || greyAt(road, column, row) == 0) {
				got, want := weight(name, x, z), greyAt(picture, column, row)
				shared, either = shared+min(got, want), either+max(got, want)
			}
		})
		if !(shared/either > 0.85) {
			t.Errorf("%s overlaps its map by only %.2f", name, shared/either)
		}
	}
}

// checkProps finds each of the world's trees and boulders, and wants the forest to go on past the level's edge.
func (r reference) checkProps(t *testing.T, props []standing) {
	t.Helper()
	region, count := r.Manifest.Region, 0
	err := r.chunk.Props(t.Context(), terrain.PropOptions{}, func(p shading.Prop) {
		count++
		foot := [3]float64{float64(p.Position[0]) - region[0], float64(p.Position[1]), float64(p.Position[2]) - region[1]}
		i := slices.IndexFunc(props, func(s standing) bool { return math.Hypot(s.foot[0]-foot[0], s.foot[2]-foot[2]) < 0.01 })
		if i < 0 {
			t.Fatalf("nothing stands at %v", foot)
		}
		got := props[i]
		model := r.Scene.Models[slices.IndexFunc(r.Scene.Models, func(m level.Model) bool { return m.Name == got.model })]
		turnedBy := math.Abs(math.Remainder(got.turn-float64(p.Yaw), 360))
		if math.Abs(got.foot[1]-foot[1]) > 1 || turnedBy > 0.01 || math.Abs(got.scale*float64(model.Height)-float64(p.Height)) > 0.01 {
			t.Fatalf("%+v should be at %v, turned by %g and %g m tall", got, foot, p.Yaw, p.Height)
		}
	})
	isBeyond := func(s standing) bool {
		return math.Abs(s.foot[0]) > region[2]/2+5 || math.Abs(s.foot[2]) > region[3]/2+5
	}
	seen := map[[3]float64]bool{}
	for _, s := range props {
		seen[s.foot] = true
	}
	if err != nil || count < 50 || len(seen) != len(props) || !slices.ContainsFunc(props, isBeyond) {
		t.Errorf("the world has %d props, and the editor %d at %d places, some beyond it: %v", count, len(props), len(seen), err)
	}
}

// checkScenery wants the water at the sea's level over low ground, and the first ring on the land's formula.
func (r reference) checkScenery(t *testing.T, meshes map[string][][3]float64) {
	t.Helper()
	water, ring := meshes["tile_0_0_water"], meshes["ring_0"]
	if len(water) == 0 || len(ring) == 0 {
		t.Fatalf("there are only %v", slices.Sorted(maps.Keys(meshes)))
	}
	buried := 0 // some corners lie under the shore
	for _, p := range water {
		if math.Abs(p[1]-testSeaLevel) > 0.01 {
			t.Fatalf("there is water at %v", p)
		}
		if r.formula(p[0], p[2]) > testSeaLevel+1 {
			buried++
		}
	}
	if buried > len(water)/10 {
		t.Errorf("%d of the water's %d vertices are under the land", buried, len(water))
	}
	var misses []float64
	for _, p := range ring {
		misses = append(misses, math.Abs(p[1]-r.formula(p[0], p[2])))
	}
	if slices.Sort(misses); misses[len(misses)/3] > 0.2 { // many vertices are the skirt's
		t.Errorf("the backdrop misses the ground by %g m", misses[len(misses)/3])
	}
}

// checkView takes the way that the sun's light goes, and the camera's place and direction.
func (r reference) checkView(t *testing.T, sunlight, eye, gaze [3]float64) {
	t.Helper()
	spawn, sun, want := r.Manifest.Spawn, r.world.Light().Sun, shading.Direction(r.Scene.Camera.Heading, r.Scene.Camera.Pitch)
	for axis := range 3 {
		if math.Abs(sunlight[axis]+float64(sun[axis])) > 1e-3 || math.Abs(gaze[axis]-float64(want[axis])) > 1e-3 {
			t.Fatalf("light goes along %v from a sun at %v, and the camera looks along %v, not %v", sunlight, sun, gaze, want)
		}
	}
	if above := eye[1] - spawn[1]; math.Hypot(eye[0]-spawn[0], eye[2]-spawn[2]) > 0.01 || above < 1 || above > 2 {
		t.Errorf("the eye is at %v, and the spawn at %v", eye, spawn)
	}
}

// greens are those of the ground's colour as the preview takes it, row by row.
func (r reference) greens(t *testing.T) func(column, row int) float64 {
	region := r.world.Region()
	greens := make([]float64, region.W*region.H)
	for _, g := range testtool.Must(r.chunk.Ground(t.Context(), 1)) {
		for i, albedo := range g.Albedos {
			greens[region.Index(g.Heights.X+i%g.Heights.W, g.Heights.Y+i/g.Heights.W)] = float64(albedo[1])
		}
	}
	return func(column, row int) float64 { return greens[row*region.W+column] }
}

func linearGreen(c color.Color) float64 {
	_, green, _, _ := c.RGBA()
	return math.Pow((float64(green)/math.MaxUint16+0.055)/1.055, 2.4)
}
