package blender

import (
	"image"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/internal/laying"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/shading/surface"
	"github.com/massif-terrain/massif/terrain"
)

func sceneOf(t *testing.T, preset, settings string) (*terrain.World, shading.Scene, shading.Camera) {
	r := testtool.Must(terrain.Preset(preset))
	for setting := range strings.FieldsSeq("erosion.amount=0 preview.size=64x36 " + settings) {
		key, value, _ := strings.Cut(setting, "=")
		testtool.Must(0, r.Set(key, value))
	}
	world := testtool.Must(terrain.New(t.Context(), r, terrain.Options{}))
	scene, camera, err := world.Scene(t.Context())
	testtool.Must(0, err)
	return world, scene, camera
}

func (l *Land) shapeNamed(name string) *shape {
	return l.parts[slices.IndexFunc(l.parts, func(p part) bool { return p.name == name })].shape
}

// over counts the faces above or below a place, in Blender's axes. It takes each for the rectangle around it.
func (s *shape) over(x, y float32) (faces int) {
	for face := range slices.Chunk(s.indices, s.corners) {
		var xs, ys []float32
		for _, i := range face {
			xs, ys = append(xs, s.points[3*i]), append(ys, s.points[3*i+1])
		}
		if slices.Min(xs) < x && x < slices.Max(xs) && slices.Min(ys) < y && y < slices.Max(ys) {
			faces++
		}
	}
	return faces
}

func TestOneSheetOfSeaRunsFromTheWorldsEdgeToTheHorizon(t *testing.T) {
	world, scene, camera := sceneOf(t, "island", "world.size=33")
	chunk := testtool.Must(world.Chunk(t.Context(), world.Region()))
	own := &Own{Window: world.Region(), Meshes: testtool.Must(chunk.Model(t.Context())).Meshes}
	own.Ground = testtool.Must(chunk.Ground(t.Context(), 1))
	sea, half := NewLand(scene, camera, own).shapeNamed("far water"), world.Frame().Width()/2
	for out := 0.31; out < 100; out *= 1.2 {
		for _, way := range [][2]float64{{1, 0.37}, {-1, 0.83}, {0.21, 1}, {-0.57, -1}} {
			want := min(int(out), 1)
			if got := sea.over(float32(out*half*way[0]), float32(out*half*way[1])); got != want {
				t.Errorf("%.2f times as far as the edge towards %v there are %d sheets, not %d", out, way, got, want)
			}
		}
	}
}

func TestEveryPointOfAMeshReadsItsOwnSampleOfTheMaps(t *testing.T) {
	world, scene, camera := sceneOf(t, "classic", "world.size=301x9") // more than one block wide
	chunk := testtool.Must(world.Chunk(t.Context(), world.Region()))
	own := &Own{Window: world.Region(), Meshes: testtool.Must(chunk.Model(t.Context())).Meshes}
	own.Ground = testtool.Must(chunk.Ground(t.Context(), 1))
	for _, land := range []*Land{NewLand(scene, camera, own), NewLand(scene, camera, nil)} {
		p := land.parts[0]
		heights, size := map[image.Point]float32{}, p.maps.samples.size
		p.maps.samples.each(func(x, y int, g *shading.Ground, i int) { heights[image.Pt(x, y)] = g.Heights.Values[i] })
		level := 0
		for i := range len(p.shape.points) / 3 {
			x, y := float64(p.shape.inMaps[2*i])*float64(size.X), float64(1-p.shape.inMaps[2*i+1])*float64(size.Y)
			above := p.shape.points[3*i+2] - heights[image.Pt(int(x), int(y))]
			if onSkirt := above < -float32(world.Frame().CellX); math.Abs(x-math.Floor(x)-0.5) > 0.01 || above != 0 && !onSkirt {
				t.Fatalf("point %d reads %.2f, %.2f, and lies %g m above that", i, x, y, above)
			} else if !onSkirt {
				level++
			}
		}
		if level < len(p.shape.points)/3/2 {
			t.Errorf("only %d points of %d lie on the ground", level, len(p.shape.points)/3)
		}
	}
}

func TestAShortlistKeepsWhatSortingAllWould(t *testing.T) {
	testtool.Slow(t)
	all := rand.New(rand.NewPCG(1, 2)).Perm(3 * MostInstances)
	var kept shortlist[int]
	for _, n := range all {
		kept.add(n, float32(n))
	}
	if slices.Sort(all); !slices.Equal(kept.nearest(), all[:MostInstances]) {
		t.Error("they differ")
	}
}

// Cycles draws a material black if it runs out of stack, and Eevee draws it pink if it reads too many images.
func TestAllNineSurfacesFitInOneMaterial(t *testing.T) {
	testtool.Slow(t)
	testtool.Need(t, "blender")
	world, scene, camera := sceneOf(t, "island", "world.size=17 preview.eye=0,0 scatter.density=0")
	scene.Surfaces = testtool.Must(surface.NewSet(surface.Options{Palette: world.Recipe().Palette, Pixels: 16}, nil))
	for _, g := range scene.Ground {
		for i := range g.Shares {
			for _, k := range surface.Kinds() {
				g.Shares[i].Set(k, math.MaxUint8/laying.Count)
			}
		}
	}
	file := testtool.Must(os.Create(filepath.Join(t.TempDir(), "nine.blend")))
	defer file.Close()
	land := NewLand(scene, camera, nil)
	testtool.Must(0, Write(t.Context(), file, Scene{Land: land, Light: scene.Light, Camera: camera, Resolution: [2]int{16, 9}}))
	said := testtool.Run(t, "blender", "-b", file.Name(), "--python-exit-code", "1", "-P", "testdata/count_images.py")
	if !strings.Contains(said, "images: CYCLES 29, EEVEE 18") || !strings.Contains(said, "black: False") {
		t.Error(said)
	}
}
