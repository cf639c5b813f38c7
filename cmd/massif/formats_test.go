package main

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/export"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/terrain"
)

const quick = "--set erosion.grid=65"

// quicker is for a test that any eroded ground will do for. It spares the drafts that the method uplift makes at every size.
const quicker = quick + " --set erosion.method=carve"

func TestTheKhronosValidatorFindsNothing(t *testing.T) {
	testtool.Slow(t)
	t.Chdir(t.TempDir())
	forms := []string{
		"--size 2",
		"--size 255",
		"--size 256",
		"--size 257",
		"--size 300x200",
		"--size 2 --preset island --layers --max-error 1 --texture 2 --lighting none",
	}
	for _, preset := range terrain.PresetNames() {
		for _, mode := range []string{"baked", "transfer", "none"} {
			forms = append(forms, "--size 40 --preset "+preset+" --lighting "+mode,
				"--size 40 --layers --preset "+preset+" --lighting "+mode)
		}
	}
	for _, mode := range []string{"baked", "transfer", "none"} {
		forms = append(forms, "--size 90 --preset island --snow 0.5 --layers --texture 50 --max-triangles 999 --lighting "+mode,
			"--size 33 --uv --for blender --lighting "+mode)
	}
	for i, form := range forms {
		massif(t, "generate %s %s -o %d.glb", form, quick, i)
	}
	validate(t, "*.glb")
}

func TestGDALReadsThePNGAsTheMeshsHeights(t *testing.T) {
	t.Chdir(t.TempDir())
	s := massif(t, "generate %s --size 90x60 --lighting transfer -o a.glb -o a.png", quicker)
	if info := testtool.Run(t, "gdalinfo", "a.png"); !strings.Contains(info, "Type=UInt16") {
		t.Fatal(info)
	}
	glb, steps, step := testtool.ReadGLB(t, "a.glb"), testtool.ReadByGDAL(t, "a.png"), (s.Range[1]-s.Range[0])/65535
	for _, p := range glb.Attribute("terrain", "POSITION") {
		column, row := math.Round(p[0]/s.CellSize[0]+44.5), math.Round(p[2]/s.CellSize[1]+29.5)
		if h := s.Range[0] + step*float64(steps[int(row*90+column)]); math.Abs(h-p[1]) > 0.501*step {
			t.Fatalf("the mesh has %v where the PNG has %g", p, h)
		}
	}
	if slices.Min(steps) != 0 || slices.Max(steps) != 65535 || len(glb.Scenes[0].Extras.Sky) != 9 ||
		len(glb.Attribute("terrain", "_SH_2")) != 90*60 ||
		glb.ExtensionsUsed != nil {
		t.Error("the PNG does not span its range, or the mesh lacks its transfer")
	}
}

func writeGrid(path string, w, h int, height func(x, y int) float32) (values []float32) {
	text := fmt.Appendf(nil, "ncols %d\nnrows %d\nxllcorner 0\nyllcorner 0\ndx 2\ndy 3\n", w, h)
	for i := range w * h {
		values = append(values, height(i%w, i/w))
		text = fmt.Append(text, values[i], " ")
	}
	testtool.Must(0, os.WriteFile(path, text, 0o666))
	return values
}

// markedRamp rises to the east, from below zero, with a peak in its north-west corner.
func markedRamp(x, y int) float32 { return float32(x-5) + float32(y%7)/4 + 90*float32(max(1-x-y, 0)) }

func sameHeights(t *testing.T, what string, got, want []float32, tolerance float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float32) bool { return math.Abs(float64(a-b)) <= tolerance }) {
		t.Errorf("%s has %d heights from %v, want %d from %v", what, len(got), got[:min(len(got), 4)], len(want), want[:4])
	}
}

func TestEveryWriterKeepsOrientationAndValues(t *testing.T) {
	var exrs []string
	var inEXRs [][]float32
	for _, c := range []struct {
		w, h   int
		height func(x, y int) float32
	}{{12, 8, markedRamp}, {2, 2, markedRamp}, {2, 5000, markedRamp}, {5, 4, func(int, int) float32 { return -40 }}} {
		t.Chdir(t.TempDir())
		want := writeGrid("in.asc", c.w, c.h, c.height)
		s := massif(
			t,
			"convert in.asc -o a.png -o a.r16 -o a.raw -o a.r32 -o a.tif -o a.exr -o a.glb -o a.obj -o a.stl "+
				"--print-width %d --preview a.jpg --set preview.size=64",
			2*(c.w-1),
		)
		step, size := (s.Range[1]-s.Range[0])/65535, fmt.Sprintf("--input-size %dx%d --cell-size 2,3", c.w, c.h)
		raw := fmt.Sprintf("%s --input-range %g,%g", size, s.Range[0], s.Range[1])
		for _, input := range []string{"a.png", "a.tif", "a.r32 " + size, "a.r16 " + raw, "a.raw " + raw} {
			if back := massif(t, "convert %s -o back.r32", input); back.CellSize != [2]float64{2, 3} {
				t.Errorf("%s comes back with cells of %v", input, back.CellSize)
			}
			sameHeights(t, input, testtool.Floats(read("back.r32")), want, 0.51*step+1e-5)
		}
		place := func(east, up, south float64, into []float32) {
			i := int(math.Round(south/3)*float64(c.w) + math.Round(east/2))
			into[i] = max(into[i], float32(up))
		}
		glb, obj, stl := slices.Repeat(
			[]float32{-1e9},
			len(want),
		), slices.Repeat(
			[]float32{-1e9},
			len(want),
		), slices.Repeat([]float32{-1e9}, len(want))
		halfX, halfZ := float64(c.w-1), 1.5*float64(c.h-1)
		for _, p := range testtool.ReadGLB(t, "a.glb").Attribute("terrain", "POSITION") {
			place(p[0]+halfX, p[1], p[2]+halfZ, glb)
		}
		for line := range strings.Lines(string(read("a.obj"))) {
			var x, y, z float64
			if n, _ := fmt.Sscanf(line, "v %g %g %g", &x, &y, &z); n == 3 {
				place(x+halfX, y, z+halfZ, obj)
			}
		}
		for facet := range slices.Chunk(read("a.stl")[84:], 50) { // a millimetre to the metre, Z up, on a base of 3
			for p := range slices.Chunk(testtool.Floats(facet[12:48]), 3) {
				place(float64(p[0]), float64(p[2])-3+s.MinHeight, 2*halfZ-float64(p[1]), stl)
			}
		}
		sameHeights(t, "the GLB", glb, want, 0)
		sameHeights(t, "the OBJ", obj, want, 0)
		sameHeights(t, "the STL", stl, want, 1e-4)
		massif(t, "convert in.asc --max-error 0.1 --snow 0.5 --erosion 1 %s -o lean.glb --map flow=flow.png", quick)
		t.Run("outside programs", func(t *testing.T) {
			sameHeights(t, "GDAL's TIFF", testtool.ReadByGDAL(t, "a.tif"), want, 0)
			validate(t, "*.glb")
		})
		exrs, inEXRs = append(exrs, testtool.Must(filepath.Abs("a.exr"))), append(inEXRs, want)
	}
	t.Run("EXR", func(t *testing.T) {
		for i, got := range readEXRs(t, exrs...) {
			sameHeights(t, "the EXR", got, inEXRs[i], 0)
		}
	})
}

// readEXRs has Blender read the red channel of each file, and gives the rows from the top down. It is slow to start.
func readEXRs(t *testing.T, paths ...string) (heights [][]float32) {
	t.Helper()
	testtool.Slow(t)
	testtool.Run(t, "exrheader", paths...)
	runInBlender(t, "blender_read_exr.py", paths...)
	for _, path := range paths {
		heights = append(heights, testtool.Floats(read(path+".red")))
	}
	return heights
}

func TestAGeoTIFFKeepsItsPlaceOnTheEarth(t *testing.T) {
	t.Chdir(t.TempDir())
	writeGrid("in.asc", 12, 8, markedRamp)
	place := func(path string) string {
		_, transform, _ := strings.Cut(testtool.Run(t, "gdalinfo", path), "Origin")
		return strings.TrimSpace(testtool.Run(t, "gdalsrsinfo", "-o", "epsg", path)) + strings.Join(strings.Split(transform, "\n")[:2], "")
	}
	for _, form := range []string{"-a_srs EPSG:32631", "-a_srs EPSG:4326 -a_ullr 6 46 7.5 45 -mo AREA_OR_POINT=Point"} {
		testtool.Run(t, "gdal_translate", strings.Fields(form+" in.asc in.tif")...)
		testtool.Run(t, "gdal_translate", strings.Fields("-srcwin 3 2 5 4 in.tif want.tif")...)
		massif(t, "convert in.tif --crop 3,2,5,4 -o got.tif")
		if got, want := place("got.tif"), place("want.tif"); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAdmeshFindsNothingToFix(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, form := range []string{"--size 2", "--size 70x50", "--size 257 --max-error 8", "--size 257 --max-triangles 500"} {
		massif(t, "generate %s %s --print-width 120 -o a.stl", form, quicker)
		report := testtool.Run(t, "admesh", "a.stl")
		for _, line := range []string{`Max X = +120.0+`, `Min Z = +0.0+`, `Total disconnected facets +: +0 +0`, `Number of parts +: +1 `,
			`Degenerate facets +: +0`, `Edges fixed +: +0`,
			`Facets removed +: +0`, `Facets added +: +0`, `Facets reversed +: +0`, `Backwards edges +: +0`, `Normals fixed +: +0`} {
			if !regexp.MustCompile(line).MatchString(report) {
				t.Fatalf("with %s there is no %s in\n%s", form, line, report)
			}
		}
	}
}

func uint16s(data []byte) []uint16 {
	values := make([]uint16, len(data)/2)
	testtool.Must(binary.Decode(data, binary.LittleEndian, values))
	return values
}

// Each engine's own formula, fed our files and printed settings, must give back the world.
func TestEnginesRecoverTheTrueHeights(t *testing.T) {
	for _, tiled := range []bool{false, true} {
		for engine, side := range map[string]int{"unity": 33, "unreal": 127, "godot": 64} {
			t.Run(fmt.Sprint(engine, tiled), func(t *testing.T) {
				t.Chdir(t.TempDir())
				flags := fmt.Sprintf("--for %s --preset classic --set snow.line=-50%%", engine)
				across, down, s := 1, 1, summary{}
				if tiled {
					across, down, s = 3, 2, massif(t, "tiles %s --grid 3x2 --tile-size %d -o .", flags, side)
				} else {
					s = massif(t, "generate %s --size %d", flags, side)
				}
				massif(t, "generate --preset classic --set snow.line=-50%% --size %dx%d -o true.r32", s.Size[0], s.Size[1])
				want, got := testtool.Floats(read("true.r32")), make([]float32, s.Size[0]*s.Size[1])
				cell, in := 0.0, s.Import
				exrs := testtool.Must(filepath.Glob("*.exr"))
				var inEXRs [][]float32
				if len(exrs) > 0 {
					inEXRs = readEXRs(t, exrs...)
				}
				for tile := range across * down {
					x, y := tile%across, tile/across
					name := map[bool]string{false: "terrain", true: fmt.Sprintf("tile_x%d_y%d", x, y)}[tiled]
					switch engine {
					case "unity": // row 0 and tile z = 0 are in the south; neighbours share a row
						for i, v := range uint16s(read(strings.NewReplacer("x", "", "y", "").Replace(name) + ".raw")) {
							got[(s.Size[1]-1-y*(side-1)-i/side)*s.Size[0]+x*(side-1)+i%side] = float32(
								in.PositionY + float64(v)/65536*in.TerrainSize[1],
							)
						}
						cell = in.TerrainSize[0] / float64(testtool.Must(strconv.Atoi(string(in.Resolution)))-1)
					case "unreal": // centimetres; tiles lie side by side
						for i, v := range testtool.ReadByGDAL(t, name+".png") {
							got[(y*side+i/side)*s.Size[0]+x*side+i%side] = float32(
								(in.LocationZ + (float64(v)-32768)/128*in.Scale[2]) / 100,
							)
						}
						cell = in.Scale[0] / 100
					case "godot":
						for i, v := range inEXRs[slices.Index(exrs, name+".exr")] {
							got[(y*side+i/side)*s.Size[0]+x*side+i%side] = v
						}
						cell = in.Spacing[0]
					}
				}
				if sameHeights(t, engine, got, want, 1.01*(s.Range[1]-s.Range[0])/65535); math.Abs(cell*float64(s.Size[0]-1)-8000) > 1e-6 {
					t.Errorf("the world is %g m wide", cell*float64(s.Size[0]-1))
				}
			})
		}
	}
}

func TestForPicksALegalSize(t *testing.T) {
	t.Chdir(t.TempDir())
	writeGrid("in.asc", 100, 60, markedRamp)
	for call, want := range map[string][2]int{
		"generate --preset classic --for unreal": {1009, 1009}, "generate --preset classic --for godot -o a.r16": {1024, 1024},
		"convert in.asc --for unity":                                      {129, 129},
		"generate --preset classic --for unreal --size 1513x127":          {1513, 127},
		"tiles --preset classic --for unreal --only 0,0 -o four":          {2080, 2080},
		"tiles --preset classic --grid 1 --for unreal -o u":               {505, 505},
		"tiles --preset classic --grid 2x1 --for godot --format r16 -o g": {1024, 512},
	} {
		if got := massif(t, "%s", call).Size; got != want {
			t.Errorf("%s has %v samples, want %v", call, got, want)
		}
	}
}

func TestRelightingATransferMeshGivesTheBakedColours(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, mode := range []string{"baked", "transfer"} {
		massif(t, "generate --size 33 %s --sky sunset --sun none --set light.bounce=0 --lighting %s -o %[2]s.glb", quicker, mode)
	}
	glb := testtool.ReadGLB(t, "transfer.glb")
	albedo, sh := glb.Attribute(
		"terrain",
		"COLOR_0",
	), [][][]float64{
		glb.Attribute("terrain", "_SH_0"),
		glb.Attribute("terrain", "_SH_1"),
		glb.Attribute("terrain", "_SH_2"),
	}
	for v, baked := range testtool.ReadGLB(t, "baked.glb").Attribute("terrain", "COLOR_0") {
		for c := range 3 {
			var light float64
			for i, sky := range glb.Scenes[0].Extras.Sky {
				light += sh[i/3][v][i%3] * sky[c]
			}
			if relit := albedo[v][c] * light; math.Abs(relit-baked[c]) > 1.5 {
				t.Fatalf("vertex %d is relit to %g and baked as %g, of 65535", v, relit, baked[c])
			}
		}
	}
}

func TestAGeoTIFFComesBackWithTheCellsAndHeightsOfItsRun(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct{ cell, projection, flags string }{
		{"1", "", "--cell-size 30"}, {"0.001", "", ""}, {"10", "Units FEET", ""}, {"7", "", "--extent 9 --size 5"},
	} {
		testtool.Must(0,
			os.WriteFile("a.asc", []byte("ncols 2 nrows 2 xllcorner 7 yllcorner 45 cellsize "+c.cell+" 100 200 300 400"), 0o666))
		testtool.Must(0, os.WriteFile("a.prj", []byte(c.projection), 0o666))
		run, back := massif(t, "convert a.asc %s -o a.tif", c.flags), massif(t, "info a.tif")
		if math.Hypot(run.CellSize[0]-back.CellSize[0], run.CellSize[1]-back.CellSize[1]) > 1e-6 || run.MaxHeight != back.MaxHeight {
			t.Errorf("%+v has cells of %v and comes back with %v", c, run.CellSize, back.CellSize)
		}
	}
}

func TestAMeshWrittenInBandsIsTheMeshWrittenWhole(t *testing.T) {
	testtool.Slow(t)
	t.Chdir(t.TempDir())
	const world = "--preset island --size 4100x520 --extent 9001 --uv --for blender " + quick
	file := massif(t, "generate %s -o banded.glb -o a.png", world).Files[0]
	r := testtool.Must(terrain.Load("banded.glb"))
	w := testtool.Must(terrain.New(t.Context(), r, terrain.Options{}))
	model := testtool.Must(testtool.Must(w.Chunk(t.Context(), w.Frame().Window(0))).Model(t.Context()))
	var whole bytes.Buffer
	testtool.Must(0, export.GLB(&whole, model.Meshes[:1], export.GLBOptions{}))
	ground := whole.Bytes()[28+binary.LittleEndian.Uint32(whole.Bytes()[12:]):]
	if !bytes.Contains(read("banded.glb"), ground) || file.Triangles != model.Triangles() || len(model.Meshes) != 2 {
		t.Errorf("its ground differs, or it has %d triangles of %d", file.Triangles, model.Triangles())
	}
	corners := map[[2]float32]bool{}
	for _, p := range model.Meshes[1].Positions {
		corners[[2]float32{p[0], p[2]}] = true
	}
	g := testtool.ReadGLB(t, "banded.glb")
	for _, p := range g.Attribute("water", "POSITION") {
		delete(corners, [2]float32{float32(p[0] / g.Nodes[1].Scale[0]), float32(p[2] / g.Nodes[1].Scale[2])})
	}
	if validate(t, "banded.glb"); len(corners) > 0 || g.Nodes[2].Camera == nil {
		t.Errorf("%d vertices of water are missing, or the camera is", len(corners))
	}
}
