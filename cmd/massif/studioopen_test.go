package main

import (
	"archive/zip"
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
)

func writeText(path, format string, args ...any) {
	testtool.Must(0, os.MkdirAll(filepath.Dir(path), 0o777))
	testtool.Must(0, os.WriteFile(path, fmt.Appendf(nil, format, args...), 0o666))
}

// writeSlope writes a PNG or a JPEG of 32 pixels a side, which brightens to the east.
func writeSlope(path string, tint uint8) {
	picture := image.NewRGBA(image.Rect(0, 0, 32, 32))
	for i := range 32 * 32 {
		level := uint8(60 + 4*(i%32))
		picture.Set(i%32, i/32, color.RGBA{level + tint, level, level, 255})
	}
	var file bytes.Buffer
	if strings.HasSuffix(path, ".jpg") {
		testtool.Must(0, jpeg.Encode(&file, picture, nil))
	} else {
		testtool.Must(0, png.Encode(&file, picture))
	}
	writeText(path, "%s", &file)
}

// writeTile writes a grid of 32 samples a side, 30 m apart, in UTM zone 32. Its western edge is so many tiles east of 500 km.
func writeTile(stem string, east int) {
	var heights strings.Builder
	for i := range 32 * 32 {
		fmt.Fprint(&heights, 900+i%32+32*east+i/32*2, " ")
	}
	writeText(stem+".asc", "ncols 32\nnrows 32\nxllcorner %d\nyllcorner 5200000\ncellsize 30\n%s", 500000+960*east, &heights)
	writeText(stem+".prj", "EPSG:32632")
}

func writeZip(path string, members ...string) {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for _, name := range members {
		testtool.Must(testtool.Must(archive.Create(name)).Write(read(name)))
	}
	testtool.Must(0, archive.Close())
	writeText(path, "%s", &file)
}

func writeVRT(path, source string, relative int) {
	writeText(path, `<VRTDataset rasterXSize="32" rasterYSize="32"><GeoTransform>0,30,0,960,0,-30</GeoTransform>`+
		`<VRTRasterBand band="1"><SimpleSource><SourceFilename relativeToVRT="%d">%s</SourceFilename></SimpleSource>`+
		`</VRTRasterBand></VRTDataset>`, relative, source)
}

func writeFeature(path, properties, geometry, coordinates string) {
	const feature = `{"type": "Feature", "properties": {%s}, "geometry": {"type": %q, "coordinates": %s}}`
	writeText(path, feature, properties, geometry, coordinates)
}

const tinyRecipe = "version = 1\npreset = \"classic\"\nworld.size = 33\n"

func TestTheStudioTellsFilesApartByTheirContent(t *testing.T) {
	inUsersFolder(t)
	massif(t, "generate %s -o made.glb -o made.png -o made.tif -o made.r16", tinyStudio)
	massif(t, "tiles --preset classic --grid 1x1 --tile-size 17 --set tiles.formats=png -o tiles")
	writeText("notes.txt", "\uFEFF"+tinyRecipe)
	writeText("mesh.bin", "%s", read("made.glb"))
	writeSlope("grey.png", 0)
	writeSlope("colour.png", 60)
	writeSlope("colour.jpg", 60)
	writeTile("tile", 0)
	writeZip("tile.zip", "tile.asc", "tile.prj")
	writeFeature("road.json", `"kind": "road"`, "LineString", "[[0, 0], [500, 100]]")
	writeFeature("line.json", "", "LineString", "[[0, 0], [500, 100]]")
	writeText("track.xml", `<gpx><trk><trkseg><trkpt lat="46" lon="9"/><trkpt lat="46.1" lon="9"/></trkseg></trk></gpx>`)
	writeZip("guides.zip", "road.json")
	for path, want := range map[string]string{
		"notes.txt": "recipe", "mesh.bin": "recipe", "tiles/manifest.json": "recipe", "made.png": "recipe elevation",
		"made.tif": "elevation", "made.r16": "elevation", "tile.asc": "elevation", "tile.zip": "elevation",
		"grey.png": "elevation photograph", "colour.png": "photograph elevation", "colour.jpg": "photograph",
		filepath.Join(root, "testdata/tiff/packbits-rgb.tif"): "elevation photograph",
		"road.json": "guides", "guides.zip": "guides", "track.xml": "guides", "line.json": "road river ridge forest clearing",
	} {
		o := newStudioPage(t, tinyStudio).drop(path)
		if got := strings.Join(o.Dropped[0].Roles, " "); got != want || (o.Edits == nil) != (path == "track.xml") {
			t.Errorf("%s can be %q, with the problem %q", path, got, o.Problem)
		}
	}
}

func TestOpenedFilesExportAsTheCopiedCommandDoes(t *testing.T) {
	inUsersFolder(t)
	writeTile("-west", 0)
	writeTile("it's east", 1)
	writeSlope("$(air).jpg", 60)
	writeText("$(air).jgw", "60\n0\n0\n-30\n500030\n5200945\n")
	writeFeature("road.geojson", `"kind": "road"`, "LineString", "[[500100, 5200500], [501500, 5200400]]")
	p := newStudioPage(t, tinyStudio)
	p.open("-west.asc", "-west.prj", "it's east.asc", "it's east.prj")
	_, plain := p.exportBothWays("none", "albedo")
	p.open("$(air).jpg", "$(air).jgw", "road.geojson")
	command, draped := p.exportBothWays("none", "albedo")
	const want = `massif convert ./-west.asc 'it'\''s east.asc' --preset alpine ` +
		`--set 'guides.features=road 500100,5200500 501500,5200400' --set 'materials.drape=$(air).jpg' --map albedo=terrain_albedo.png`
	if command != want || maps.Equal(plain, draped) {
		t.Errorf("the command is %s, or the photograph changes nothing", command)
	}
	p.edits.Preset = "canyon"
	if _, files := p.exportBothWays("none", "glb"); !strings.Contains(files["terrain.glb"], "$(air).jpg") {
		t.Error("another preset loses the photograph")
	}
	if p.opening(map[string]any{"close": "photograph"}); len(p.edits.Files["sums"].(map[string]any)) != 4 {
		t.Errorf("without the photograph it has %v", p.edits.Files)
	}
	if p.server.Close(); len(snapshot("temporary")) != 1 {
		t.Errorf("it leaves %v", slices.Collect(maps.Keys(snapshot("temporary"))))
	}
}

func TestAPictureOfHeightsAsksForItsScale(t *testing.T) {
	inUsersFolder(t)
	writeSlope("grey.png", 0)
	p := newStudioPage(t, tinyStudio)
	if o := p.drop("grey.png"); !slices.Contains(o.Questions, "input.range") || !slices.Contains(o.Questions, "input.cell_size") {
		t.Errorf("it asks for %v", o.Questions)
	}
	p.must(p.opening(map[string]any{"dropped": p.upload("grey.png"), "reading": map[string]string{"input.range": "0,255"}}).Problem)
	if _, files := p.exportBothWays("none", "r32"); testtool.Floats([]byte(files["terrain.r32"]))[1] != 64 {
		t.Error("a grey of 64 is not 64 m high")
	}
}

func TestAnUploadReachesNoFileButOtherUploads(t *testing.T) {
	inUsersFolder(t)
	writeSlope("art/mask.png", 0)
	writeSlope("mask.png", 0)
	writeText("art/sky.hdr", "#?RADIANCE")
	writeText("sky.hdr", "#?RADIANCE")
	writeTile("art/tile", 0)
	writeTile("tile", 0)
	here := testtool.Must(os.Getwd())
	for _, folder := range []string{"", "art/", here + "/art/", "../../../art/"} {
		for key, name := range map[string]string{
			"shape.mask": "mask.png", "light.sky": "sky.hdr", "materials.drape": "mask.png", "surfaces.rock": "mask.png",
		} {
			writeText("own.toml", tinyRecipe+"%s = %q\n", key, folder+name)
			if o := newStudioPage(t, tinyStudio).drop("own.toml"); !strings.Contains(o.Problem, "own.toml needs "+name) {
				t.Errorf("%s in %q gives %q", key, folder, o.Problem)
			}
		}
		for relative := range 2 {
			writeVRT("list.vrt", folder+"tile.asc", relative)
			p := newStudioPage(t, tinyStudio)
			if o := p.drop("list.vrt"); !strings.Contains(o.Problem, "tile.asc is needed") {
				t.Errorf("a .vrt with a file in %q gives %q", folder, o.Problem)
			}
			if p.open("list.vrt", "tile.asc"); !strings.HasPrefix(p.command("none", "png"), "massif convert list.vrt --") {
				t.Errorf("with its file, the command is %s", p.command("none", "png"))
			}
		}
	}
	writeVRT("list.vrt", "tile.asc</SourceFilename></SimpleSource><SimpleSource><SourceFilename>art/tile.asc", 1)
	if o := newStudioPage(t, tinyStudio).drop("list.vrt", "tile.asc"); !strings.Contains(o.Problem, "several files named tile.asc") {
		t.Errorf("two parts of one name give %q", o.Problem)
	}
	for _, folder := range []string{"..", ".", "art/.."} {
		writeText("own.toml", tinyRecipe+"surfaces.rock = %q\n", folder)
		if o := newStudioPage(t, tinyStudio).drop("own.toml"); !strings.Contains(o.Problem, "own.toml needs") {
			t.Errorf("a surface in %s gives %q", folder, o.Problem)
		}
	}

	p := newStudioPage(t, tinyStudio)
	sum := p.upload("tile.asc")[0].Sum
	for _, name := range []string{"../tile.asc", "art/tile.asc", `art\tile.asc`, here + "/tile.asc", "..", "", "a\nb"} {
		if o := p.opening(map[string]any{"dropped": []droppedFile{{Name: name, Sum: sum}}}); !strings.Contains(o.Problem, "rename") {
			t.Errorf("the name %q gives %q", name, o.Problem)
		}
	}
	p.edits.Files = map[string]any{"sums": map[string]string{"a": sum}, "inputs": []string{here + "/tile.asc"}}
	if problem := p.ask("command", map[string]any{"engine": "none", "format": "png"}, new(string)); !strings.Contains(problem, "tile.asc") {
		t.Errorf("an input that was not sent gives %q", problem)
	}
}

func TestAnOpenedRecipeUsesTheFilesThatCameWithIt(t *testing.T) {
	inUsersFolder(t)
	writeSlope("art/mask.png", 0)
	writeSlope("photo.png", 60)
	writeText("own.toml", tinyRecipe+"shape.mask = \"art/mask.png\"\nmaterials.drape = \"photo.png\"\n")
	p := newStudioPage(t, "--preset hills")
	p.open("art/mask.png", "own.toml", "photo.png")
	if command, _ := p.exportBothWays("none", "glb"); command != "massif generate --recipe own.toml -o terrain.glb" {
		t.Errorf("the command is %s", command)
	}
	p.edits.Preset, p.edits.Changes = "classic", map[string]string{"world.size": "33"}
	if command, _ := p.exportBothWays("none", "glb"); !strings.Contains(command, "materials.drape=photo.png") {
		t.Errorf("with a preset, the command is %s", command)
	}

	writeTile("tile", 0)
	massif(t, "convert tile.asc --snow 0.3 -o real.glb")
	if o := p.drop("real.glb"); !strings.Contains(o.Problem, "is for an elevation file") {
		t.Errorf("a recipe without its input gives %q", o.Problem)
	}
	p.open("tile.asc", "tile.prj")
	p.open("real.glb")
	if _, files := p.exportBothWays("none", "glb"); files["terrain.glb"] != string(read("real.glb")) {
		t.Error("the output is not made again")
	}
}

func TestADamagedUploadIsNamedAndChangesNothing(t *testing.T) {
	inUsersFolder(t)
	massif(t, "generate %s -o whole.glb -o whole.png -o whole.tif --preview whole.jpg --set preview.size=64x64", tinyStudio)
	writeFeature("whole.geojson", `"kind": "road"`, "LineString", "[[0, 0], [500, 100]]")
	writeText("whole.toml", tinyRecipe)
	writeZip("whole.zip", "whole.tif")
	p := newStudioPage(t, tinyStudio)
	p.edits.Changes["world.seed"] = "5"
	for _, path := range testtool.Must(filepath.Glob("whole.*")) {
		for _, length := range []int{0, 20, min(len(read(path))-20, 700)} {
			cut := "cut" + filepath.Ext(path)
			writeText(cut, "%s", read(path)[:length])
			if o := p.drop(cut); o.Edits != nil || !strings.Contains(o.Problem, cut) {
				t.Errorf("%d bytes of %s give %q", length, path, o.Problem)
			}
		}
	}
}

func TestEditsWaitForTheirFileAfterARestart(t *testing.T) {
	inUsersFolder(t)
	writeTile("tile", 0)
	first := newStudioPage(t, tinyStudio)
	first.open("tile.asc", "tile.prj")
	first.edits.Changes["snow.amount"] = "0.7"
	p := newStudioPage(t, tinyStudio)
	p.edits, p.again = first.edits, true
	if problem := p.ask("start", map[string]any{}, nil); !strings.Contains(problem, "open tile.asc and tile.prj again") {
		t.Errorf("it says %s", problem)
	}
	if o := p.drop("tile.asc"); !strings.Contains(o.Problem, "open tile.prj again") {
		t.Errorf("with one of the two it says %q", o.Problem)
	}
	if p.open("tile.prj"); !reflect.DeepEqual(p.edits, first.edits) || p.command("none", "png") != first.command("none", "png") {
		t.Errorf("the edits are %v", p.edits)
	}
}

func TestDrawingsThatAGroundCannotTakeAreKeptAside(t *testing.T) {
	inUsersFolder(t)
	writeTile("tile", 0)
	writeFeature("top.json", `"kind": "peak", "height": 1500`, "Point", "[500500, 5200500]")
	writeFeature("river.json", `"kind": "river"`, "LineString", "[[0, 0], [0, -3900]]")
	const road = "road 0,100 900,400"
	p := newStudioPage(t, tinyStudio+" --set erosion.grid=65")
	p.edits.Changes["guides.features"] = road
	p.open("river.json")
	onNoise := maps.Clone(p.edits.Changes)
	if onNoise["guides.features"] != road+"; river 0,0 0,-3900" || onNoise["erosion.method"] != "evolve" || onNoise["glaciers.ice"] != "0" {
		t.Errorf("with a river the changes are %v", onNoise)
	}
	p.open("tile.asc", "tile.prj", "top.json")
	want := map[string]string{"": onNoise["guides.features"], "EPSG:32632": "peak height=1500 500500,5200500"}
	if !maps.Equal(p.edits.Aside, want) || len(p.edits.Changes) > 0 {
		t.Errorf("on an elevation file the edits are %v", p.edits)
	}
	writeText("track.gpx", `<gpx><trk><trkseg><trkpt lat="46.956" lon="9.001"/><trkpt lat="46.957" lon="9.01"/></trkseg></trk></gpx>`)
	if p.open("track.gpx"); !strings.Contains(p.edits.Changes["guides.features"], " 500076.") { // a thousandth of a degree is 76 m there
		t.Errorf("a track gives %v", p.edits.Changes)
	}
	if p.opening(map[string]any{"close": "elevation"}); !maps.Equal(p.edits.Changes, onNoise) || len(p.edits.Aside) != 1 {
		t.Errorf("back on noise the edits are %v", p.edits)
	}
}

func TestAnEnginesExportHasEveryFileOfItsCommand(t *testing.T) {
	inUsersFolder(t)
	var p *studioPage
	for engine, size := range map[string]string{"unity": " --size 33", "godot": " --size 64"} {
		p = newStudioPage(t, tinyStudio+size)
		_, files := p.exportBothWays(engine, "usual")
		usual := massif(t, "generate %s --for %s", tinyStudio+size, engine).Files
		for _, file := range usual {
			if files[file.Path] != string(read(file.Path)) || len(files) != len(usual) || len(files) < 2 {
				t.Errorf("for %s, %s is not among %v", engine, file.Path, slices.Collect(maps.Keys(files)))
			}
			testtool.Must(0, os.Remove(file.Path))
		}
	}
	p.edits.Changes = map[string]string{"world.region": "0,0,8000", "world.spacing": "0.5"}
	if problem := p.ask("export", map[string]any{"engine": "godot", "format": "level"}, nil); !strings.Contains(problem, "too large") {
		t.Errorf("a level of 16001 samples a side gives %q", problem)
	}
}

func TestALevelsCommandNamesTheGroundOnTheScreen(t *testing.T) {
	inUsersFolder(t)
	writeTile("tile", 0)
	for args, want := range map[string]string{
		"--preset alps --size 65":             "--preset alps --set detail.amount=1",
		"--preset canyon --detail 0":          "--preset canyon --set detail.amount=0",
		"--preset alps --size 65x49 --seed 2": "--preset alps --set world.seed=2 --set world.size=65x49 --set detail.amount=1",
		"tile.asc --region 0,0,500":           "tile.asc --preset alpine --set 'world.region=0,0,500' --set detail.amount=1",
	} {
		if got := newStudioPage(t, args).command("unity", "level"); got != "massif level "+want+" --for unity -o level" {
			t.Errorf("from %s the command is %s", args, got)
		}
	}
}

func TestAPictureFromTheGroundHasTheGroundThatOneStandsOn(t *testing.T) {
	for args, want := range map[string]string{"": "detail.amount=1", " --detail 0": "world.size=129"} {
		var command string
		p := newStudioPage(t, tinyStudio+args)
		p.must(p.ask("command", map[string]any{"engine": "none", "format": "preview", "stands": true}, &command))
		if !strings.Contains(command, want) {
			t.Errorf("the command is %s", command)
		}
	}
}

func TestALevelsZipIsItsCommandsFolder(t *testing.T) {
	testtool.Slow(t)
	inUsersFolder(t)
	writeTile("tile", 0)
	writeSlope("photo.jpg", 60)
	p := newStudioPage(t, tinyStudio)
	p.open("tile.asc", "tile.prj", "photo.jpg")
	p.edits.Changes = map[string]string{"world.region": "100,48,128", "world.spacing": "4", "preview.size": "32x18"}
	_, files := p.exportBothWays("godot", "level")
	if !strings.Contains(files["recipe.toml"], "region = [100, 48, 128]") || files["project.godot"] == "" {
		t.Errorf("it is no Godot project, or lies elsewhere: %.300s", files["recipe.toml"])
	}
	writeText("level.json", "%s", files["level.json"])
	if p.open("level.json", "photo.jpg"); !strings.HasPrefix(p.command("none", "png"), "massif convert tile.asc --recipe level.json -o") {
		t.Errorf("from its level.json the command is %s", p.command("none", "png"))
	}
}
