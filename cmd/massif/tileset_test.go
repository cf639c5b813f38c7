package main

import (
	"encoding/json"
	goflag "flag"
	"fmt"
	"image"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/internal/testtool"
)

var largeTileset = goflag.String("tileset", "", "a folder of 16x16 tiles for the web, to fly through with each client")

type tileNode struct {
	BoundingVolume struct{ Box [12]float64 }
	GeometricError float64
	Transform      []float64
	Content        struct{ URI string }
	Children       []tileNode
}

func readTileset(path string) tileNode {
	var tileset struct{ Root tileNode }
	testtool.Must(0, json.Unmarshal(read(path), &tileset))
	return tileset.Root
}

// walk visits each node that has a mesh, with the nodes above it.
func (n tileNode) walk(dir string, above []tileNode, visit func(n tileNode, above []tileNode)) {
	if strings.HasSuffix(n.Content.URI, ".json") {
		n.Children = []tileNode{readTileset(filepath.Join(dir, n.Content.URI))}
	} else if n.Content.URI != "" {
		visit(n, above)
	}
	for _, child := range n.Children {
		child.walk(dir, append(slices.Clip(above), n), visit)
	}
}

// holds takes a point in glTF's axes.
func (n tileNode) holds(p []float64) bool {
	box := n.BoundingVolume.Box
	return math.Abs(p[0]-box[0]) <= box[3] && math.Abs(-p[2]-box[1]) <= box[7] && math.Abs(p[1]-box[2]) <= box[11]
}

func TestATilesetOfAnyGridHoldsEachTileOnceWithinItsParents(t *testing.T) {
	t.Chdir(t.TempDir())
	grids := []struct{ across, down, side int }{{1, 1, 9}, {5, 3, 12}, {17, 2, 9}}
	for _, c := range grids {
		massif(t, "tiles --for web %s --grid %dx%d --tile-size %d --sea-level 10%% -o %[2]d", quicker, c.across, c.down, c.side)
	}
	unpack(t, "*/*.glb")
	for _, c := range grids {
		dir := fmt.Sprint(c.across)
		seen, leaves := map[string]bool{}, 0
		readTileset(dir+"/tileset.json").walk(dir, nil, func(n tileNode, above []tileNode) {
			if seen[n.Content.URI] = true; strings.HasPrefix(n.Content.URI, "tile_") == (n.GeometricError > 0) {
				t.Errorf("%s has an error of %g", n.Content.URI, n.GeometricError)
			} else if n.GeometricError == 0 {
				leaves++
			}
			g := testtool.ReadGLB(t, filepath.Join(dir, n.Content.URI))
			for _, outer := range append(above, n) {
				outside := func(p []float64) bool { return !outer.holds(p) }
				vertices := slices.Concat(g.Attribute("terrain", "POSITION"), g.Attribute("water", "POSITION"))
				if slices.ContainsFunc(vertices, outside) || outer.GeometricError < n.GeometricError {
					t.Errorf("%s does not lie within %s", n.Content.URI, outer.Content.URI)
				}
			}
		})
		if files := testtool.Must(filepath.Glob(dir + "/*.glb")); leaves != c.across*c.down || len(seen) != len(files) {
			t.Errorf("%+v has %d leaves, and names %d of %d files", c, leaves, len(seen), len(files))
		}
	}
}

func TestParentsAreShardedAndResumedLikeTiles(t *testing.T) {
	t.Chdir(t.TempDir())
	const command = "tiles --for web " + quicker + " --grid 3x3 --tile-size 17"
	massif(t, "%s -o whole", command)
	built := 0
	for shard := range 3 {
		built += massif(t, "%s --shard %d/3 -o parts", command, shard).Built
	}
	testtool.Must(0, os.Remove("parts/level1_x1_y0.glb"))
	if last := massif(t, "%s -o parts", command); built != 9+4+1 || last.Built != 1 || !maps.Equal(snapshot("whole"), snapshot("parts")) {
		t.Errorf("the shards built %d and the last run %d, or the folders differ", built, last.Built)
	}
	if again := massif(t, "%s -o parts", command); again.Built != 0 {
		t.Errorf("a finished folder has %d built again", again.Built)
	}
	if massif(t, "tiles %s --grid 1x1 --tile-size 9 --format png --force -o parts", quicker); len(snapshot("parts")) != 4 {
		t.Errorf("--force leaves %v", slices.Collect(maps.Keys(snapshot("parts"))))
	}
}

// GDAL says where the corners and the one summit of an input lie on the Earth.
func TestAGeoreferencedTilesetLiesInItsPlace(t *testing.T) {
	testtool.Slow(t)
	t.Chdir(t.TempDir())
	writeGrid("in.asc", 33, 33, func(x, y int) float32 { return map[bool]float32{true: 3000, false: 500}[x == 24 && y == 5] })
	for system, corners := range map[string]string{
		"EPSG:4326": "9 48 12.3 44.7", "EPSG:32719": "200000 7000000 530000 6670000", "EPSG:3857": "-9e6 9e6 -8.67e6 8.67e6",
		"EPSG:6339": "500000 4330000 530000 4300000",
	} {
		testtool.Run(t, "gdal_translate", strings.Fields("-q -a_srs "+system+" -a_ullr "+corners+" in.asc in.tif")...)
		massif(t, "tiles in.tif --for web --grid 2x2 --tile-size 17 --max-error 1 --force -o world")
		unpack(t, "world/*.glb")
		m := readTileset("world/tileset.json").Transform
		for tile, sample := range map[string]string{"x0_y0": "0.5 0.5 500", "x1_y0": "24.5 5.5 3000", "x1_y1": "32.5 32.5 500"} {
			transform := exec.Command("gdaltransform", "-t_srs", "EPSG:4978", "in.tif")
			transform.Stdin = strings.NewReader(sample + "\n")
			var want r3.Vector
			testtool.Must(fmt.Sscan(string(testtool.Must(transform.Output())), &want.X, &want.Y, &want.Z))
			nearest := math.Inf(1)
			for _, p := range testtool.ReadGLB(t, "world/tile_"+tile+".glb").Attribute("terrain", "POSITION") {
				along := func(row int) float64 { return m[row]*p[0] - m[4+row]*p[2] + m[8+row]*p[1] + m[12+row] }
				nearest = min(nearest, want.Distance(r3.Vector{X: along(0), Y: along(1), Z: along(2)}))
			}
			if nearest > 0.5 {
				t.Errorf("in %s, the sample %s is %g m from its place", system, sample, nearest)
			}
		}
	}
}

// skyThroughGround counts the pixels of sky that have ground above and below them, in the lower part of a picture.
func skyThroughGround(picture image.Image) (holes int) {
	size := picture.Bounds().Size()
	sky := func(x, y int) bool { r, g, b, _ := picture.At(x, y).RGBA(); return min(r, b) > g+0x6000 }
	for x := range size.X {
		ground, gap := 0, 0
		for y := range size.Y {
			if sky(x, y) && ground > 8 { // under less ground than that, it may be a notch in the skyline
				gap++
			} else if !sky(x, y) {
				ground, holes, gap = ground+1, holes+gap, 0
			}
		}
	}
	return holes
}

func TestAViewerFliesFromTheWholeWorldToTheGround(t *testing.T) {
	testtool.Slow(t)
	t.Chdir(t.TempDir())
	copyTestdata("tileset/three.html", "tileset/three.mjs", "tileset/cesium.html", "tileset/cesium.mjs")
	clients, width, height := []string{"three", "cesium"}, 1280, 720
	if *largeTileset == "" {
		clients, width, height = clients[:1], 320, 180
		massif(t, "tiles --preset alps --set erosion.grid=257 --for web --grid 12x12 --tile-size 65 -o world")
	} else {
		testtool.Must(0, os.Symlink(*largeTileset, "world"))
	}
	for _, client := range clients {
		t.Run(client, func(t *testing.T) { fly(t, client, newBrowser(t, width, height)) })
	}
}

func fly(t *testing.T, client string, tab *browserTab) {
	var loaded sync.Map
	address := serveWatched(t, func(path string) { loaded.Store(path, true) }, "three", "3d-tiles-renderer", "cesium")
	top := readTileset("world/tileset.json")
	half := top.BoundingVolume.Box[3]
	var under tileNode // the leaf that the flight ends over
	top.walk("world", nil, func(n tileNode, _ []tileNode) {
		if n.GeometricError == 0 && n.holds([]float64{0.1 * half, n.BoundingVolume.Box[2], 0.3 * half}) {
			under = n
		}
	})
	ground := under.BoundingVolume.Box[2] + under.BoundingVolume.Box[11]
	for step, away := range []float64{2.6, 0.6, 0.15, 0.01} {
		eye := fmt.Sprintf("%.0f,%.0f,%.0f", 0.1*half, -half*(0.3+away), ground+0.7*half*away)
		picture := tab.picture(fmt.Sprintf("%s/%s.html#%s;%.0f,%.0f,%.0f", address, client, eye, 0.1*half, -0.25*half, ground-0.02*half))
		var bytes, leaves, all int
		top.walk("world", nil, func(n tileNode, _ []tileNode) {
			_, asked := loaded.Load("/world/" + n.Content.URI)
			if asked {
				bytes += len(read("world/" + n.Content.URI))
			}
			if box := n.BoundingVolume.Box; n.GeometricError == 0 {
				if all++; asked {
					leaves++
				}
				if asked && math.Hypot(box[0]-0.1*half, box[1]+0.3*half) > 1.1*half {
					t.Errorf("%s is loaded, far from the camera", n.Content.URI)
				}
			}
		})
		bytes += len(read("world/tileset.json"))
		holes := skyThroughGround(picture)
		t.Logf("view %d: %d bytes and %d of %d leaves so far; %d pixels of sky through the ground", step, bytes, leaves, all, holes)
		if holes > 0 || step == 0 && (bytes > 2e6 || leaves > 0) || step == 3 && (leaves == 0 || leaves > all/3) {
			t.Fail()
		}
	}
}
