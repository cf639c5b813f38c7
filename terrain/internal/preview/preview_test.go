package preview

import (
	"context"
	"math"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain/internal/bake"
	"github.com/massif-terrain/massif/terrain/internal/baketest"
	"github.com/massif-terrain/massif/terrain/internal/scatter"
)

// cone is 200 m high at 200 m east and 200 m north of the centre, on a plain at 0 m.
func cone(x, z float64) float64 { return max(200-math.Hypot(x-200, z+200), 0) }

func near(got, want float64) bool { return math.Abs(got-want) < 1e-3 }

func TestAnEyeStandsOverTheGroundAndLooksAtItsTarget(t *testing.T) {
	for settings, want := range map[string]shading.Camera{
		"preview.eye=-200,-200,2 preview.target=200,-200": {Position: [3]float64{-200, 2, -200}, Heading: 90, Pitch: 26.3354}, // 198 in 400
		"preview.eye=200,-200,50 preview.target=200,50":   {Position: [3]float64{200, 250, -200}, Heading: 180, Pitch: -45},
		// With no height the eye is a thousandth of the side up, and with no target it looks half way up the summit.
		"preview.eye=200,300": {Position: [3]float64{200, 1, 300}, Heading: 0, Pitch: 11.2548}, // 99.5 in 500
	} {
		got := testtool.Must(Camera(t.Context(), baketest.World(t, 21, 50, cone, settings)))
		if got.Position != want.Position || !near(got.Heading, want.Heading) || !near(got.Pitch, want.Pitch) {
			t.Errorf("%s gives %+v, want %+v", settings, got, want)
		}
	}
	_, err := Camera(t.Context(), baketest.World(t, 21, 50, cone, "preview.eye=900,0"))
	testtool.Refused(t, err, "preview.eye")
}

// A square picture of 90° is twice as wide as it is far, so at a zoom of 2 it shows 500 m from 250 m away.
func TestATargetAloneIsSeenFromTheAzimuth(t *testing.T) {
	const settings = "preview.target=-200,0 preview.azimuth=180 preview.elevation=30 preview.fov=90 preview.size=90x90 preview.zoom=2"
	got := testtool.Must(Camera(t.Context(), baketest.World(t, 21, 50, cone, settings)))
	if at := got.Position; !near(at[0], -200) || !near(at[1], 125) || !near(at[2], 216.5064) || !near(got.Pitch, -30) {
		t.Errorf("the camera is %+v", got)
	}
}

func TestTheWideCameraDrawsBackFromACloseUp(t *testing.T) {
	world := baketest.World(t, 21, 50, cone, "preview.zoom=3 preview.elevation=5 preview.fov=30")
	closeUp, wide := testtool.Must(Camera(t.Context(), world)), testtool.Must(WideCamera(t.Context(), world))
	if closeUp.FOV > 11 || !near(wide.FOV, 30) || !near(wide.Pitch, -24) {
		t.Errorf("the cameras are %+v and %+v", closeUp, wide)
	}
}

func TestARegionIsSeenInItsWorldFromAboveWhatWouldHideIt(t *testing.T) {
	const settings = "preview.elevation=10 preview.zoom=1 preview.size=40x30"
	inTheOpen := baketest.World(t, 41, 25, func(_, _ float64) float64 { return 0 }, settings)
	inABowl := baketest.World(t, 41, 25, func(x, z float64) float64 { return max(math.Hypot(x, z)-80, 0) }, settings)
	inTheOpen.Region = heightmap.Window{X: 18, Y: 18, W: 5, H: 5}
	inABowl.Region = inTheOpen.Region
	if camera := testtool.Must(Camera(t.Context(), inTheOpen)); camera.Pitch < -15 {
		t.Errorf("on a plain the camera is %+v", camera)
	}
	scene, camera, err := gather(t.Context(), inABowl, false)
	if at := camera.Position; err != nil || camera.Pitch > -25 || at[1] < math.Hypot(at[0], at[2])-80 {
		t.Fatalf("in a bowl the camera is %+v: %v", camera, err)
	}
	if scene.Heights.Window != inABowl.Overview(surveyed) {
		t.Errorf("the picture ends at %+v", scene.Heights.Window)
	}
}

func sceneOf(t *testing.T, world *bake.Baker) (shading.Scene, shading.Camera) {
	t.Helper()
	scene, camera, err := Scene(t.Context(), world)
	if err != nil {
		t.Fatal(err)
	}
	return scene, camera
}

func TestASeaThatReachesTheEdgeGetsAnOcean(t *testing.T) {
	coast := func(x, _ float64) float64 { return x / 10 }
	basin := func(x, z float64) float64 { return math.Hypot(x, z) / 10 }
	for name, c := range map[string]struct {
		shape baketest.Shape
		sea   string
		want  bool
	}{
		"an island": {cone, "water.level=5", true},
		"a coast":   {coast, "water.level=5", true},
		"a basin":   {basin, "water.level=5", false},
		"dry land":  {cone, "", false},
	} {
		scene, _ := sceneOf(t, baketest.World(t, 21, 50, c.shape, c.sea))
		if has := scene.Ocean != nil; has != c.want || has && scene.Ocean.Level != 5 {
			t.Errorf("%s has the ocean %+v", name, scene.Ocean)
		}
	}
}

const wooded = "materials.forest=1 materials.vegetation=1 materials.tree_line=5000 materials.grass_line=6000 scatter.density=0.1"

func hillside(x, _ float64) float64 { return 0.3 * x }

// The slow twin of the stands is every tree of the world, tested against the picture's sides.
func TestEveryTreeInThePictureIsAmongItsPropsAndFewOthers(t *testing.T) {
	const northwards = "preview.eye=0,0,30 preview.target=0,-900 preview.fov=30 preview.size=900x900"
	world := baketest.World(t, 289, 12, hillside, wooded, northwards)
	heights := baketest.Heights(world)
	scene, _ := sceneOf(t, world)
	drawn := map[[2]float32]bool{}
	for _, p := range scene.Props {
		if isTree := p.Kind != shading.Boulder; isTree && math.Abs(float64(p.Position[2])) < world.Side()/2 {
			drawn[[2]float32{p.Position[0], p.Position[2]}] = true
		}
	}
	var inPicture, all int
	for _, model := range testtool.Must(scatter.Meshes(t.Context(), world, heights.Window)) {
		for _, at := range model.Instances {
			all++
			ahead := -at.Position[2]
			if ahead < 50 || math.Abs(at.Position[0]) > ahead*math.Tan(15*math.Pi/180) || model.Name == "boulder" {
				continue
			}
			if inPicture++; !drawn[[2]float32{float32(at.Position[0]), float32(at.Position[2])}] {
				t.Fatalf("the tree at %v is left out", at.Position)
			}
		}
	}
	if inPicture < 500 || 2*len(drawn) > all {
		t.Errorf("of %d trees, %d are in the picture and %d are drawn", all, inPicture, len(drawn))
	}
}

func TestTilesCoverTheLandOnceAndAreFinestAheadOfTheEye(t *testing.T) {
	world := baketest.World(t, 2, 10, hillside, "preview.eye=0,0,2 preview.size=320x180")
	v := &view{world: world, keys: world.Recipe.Preview, camera: shading.Camera{Heading: 90, FOV: 35, Aspect: 16.0 / 9}}
	v.land = testtool.Must(newLand(t.Context(), world, baketest.Heights(world)))
	v.land.outskirts = outskirts{}
	v.land.survey = heightmap.NewGrid(heightmap.Window{W: 251, H: 251, Level: 5})
	world.Frame = heightmap.Frame{W: 8001, H: 8001, CellX: 1, CellZ: 1}
	tiles, cells := v.tiles(heightmap.Window{W: 7681, H: 7681}), 0
	levelAt := func(x, y int) int {
		for _, tile := range tiles {
			if tile.Contains(x>>tile.Level, y>>tile.Level) {
				return tile.Level
			}
		}
		return -1
	}
	for _, tile := range tiles {
		cells += (tile.W - 1) * (tile.H - 1) << (2 * tile.Level)
	}
	if cells != 7680*7680 {
		t.Errorf("the tiles have %d cells", cells)
	}
	under, ahead, far, behind := levelAt(4000, 4000), levelAt(5000, 4000), levelAt(7500, 4000), levelAt(3000, 4000)
	if under != 0 || ahead >= far || ahead >= behind {
		t.Errorf("the levels under the eye, 1 km and 3.5 km ahead and 1 km behind are %d, %d, %d and %d", under, ahead, far, behind)
	}
}

func TestEveryStepOfAPreviewStopsWhenAsked(t *testing.T) {
	const rows = 60
	world := baketest.World(t, 21, 20, hillside, wooded, "water.level=-30 preview.size=40x60 light.sun=200,40")
	looks := testtool.Interrupts(t, 24, func(ctx context.Context) error {
		_, err := Draw(ctx, world)
		return err
	})
	trees := len(testtool.Must(scatter.Meshes(t.Context(), world, world.Frame.Window(0)))[0].Instances)
	if looks < rows+trees {
		t.Errorf("%d rows and %d trees are drawn with only %d looks at the context", rows, trees, looks)
	}
}

func TestALongLensOnAWideWorldStillShowsTrees(t *testing.T) {
	level := func(_, _ float64) float64 { return 0 }
	world := baketest.World(t, 513, 80, level, wooded, "scatter.density=0.02 preview.zoom=50 preview.size=320x180 preview.elevation=60")
	if scene, _ := sceneOf(t, world); len(scene.Props) < 100 {
		t.Errorf("a close-up from far away has %d trees", len(scene.Props))
	}
}
