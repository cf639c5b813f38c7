package terrain

import (
	"cmp"
	"context"
	"image"
	"math"
	"slices"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/mesh"
)

// A side is where a mesh meets the plane X = x: the top and the foot of its skirt along Z.
type side []struct{ z, top, foot float64 }

func sideOf(m *mesh.Mesh, x float64) (s side) {
	for _, p := range m.Positions {
		if y, z := float64(p[1]), float64(p[2])+m.Translation[2]; math.Abs(float64(p[0])+m.Translation[0]-x) < 1e-3 {
			if i := slices.IndexFunc(s, func(v struct{ z, top, foot float64 }) bool { return v.z == z }); i >= 0 {
				s[i].top, s[i].foot = max(s[i].top, y), min(s[i].foot, y)
			} else {
				s = append(s, struct{ z, top, foot float64 }{z, y, y})
			}
		}
	}
	slices.SortFunc(s, func(a, b struct{ z, top, foot float64 }) int { return cmp.Compare(a.z, b.z) })
	return s
}

func (s side) at(z float64) (top, foot float64) {
	i := 1
	for s[i].z < z {
		i++
	}
	t := (z - s[i-1].z) / (s[i].z - s[i-1].z)
	return s[i-1].top + t*(s[i].top-s[i-1].top), s[i-1].foot + t*(s[i].foot-s[i-1].foot)
}

func TestNoGapShowsBetweenAnyTwoLevelsOfDetail(t *testing.T) {
	for _, maxError := range []string{"none", "6"} {
		w := worldOf("range", "world.size=201x101", "erosion.grid=129", "mesh.max_error="+maxError)
		var sides [2][]side
		for i := range sides {
			models := testtool.Must(testtool.Must(w.Chunk(t.Context(), heightmap.Window{X: 100 * i, W: 101, H: 101})).LODs(t.Context(), 4))
			for level, model := range models {
				sides[i] = append(sides[i], sideOf(model.Meshes[0], 0))
				share := float64(model.Triangles()) / float64(models[max(level-1, 0)].Triangles())
				if level > 0 && (share < 0.2 || share > 0.36) {
					t.Errorf("with error %s, level %d has %.2f of the triangles of the one before", maxError, level, share)
				}
			}
		}
		for i, west := range sides[0] {
			for j, east := range sides[1] {
				for _, corner := range slices.Concat(west, east) { // between corners both are straight
					westTop, westFoot := west.at(corner.z)
					eastTop, eastFoot := east.at(corner.z)
					rimsDiffer := len(west) != len(east) || math.Abs(westTop-eastTop) > 1e-9
					if westFoot > eastTop || eastFoot > westTop || i == j && rimsDiffer {
						t.Fatalf("with error %s, levels %d and %d part at z = %g", maxError, i, j, corner.z)
					}
				}
			}
		}
	}
}

func TestLayersAndWaterKeepClearOfTheGround(t *testing.T) {
	w := worldOf("alpine", "world.size=129", "mesh.layers=true", "water.level=300", "water.flatten=true")
	chunk := wholeOf(w)
	model := testtool.Must(chunk.Model(t.Context()))
	rock := map[[2]float32]float32{}
	for i, p := range named(model, "terrain").Positions {
		if rock[[2]float32{p[0], p[2]}] = p[1]; p[1] < 300 || p[1] > chunk.Heights().Values[i] {
			t.Fatalf("the rock at %v is under the flattened sea or over the surface", p)
		}
	}
	for _, name := range []string{"snow", "water"} {
		above := 0
		for _, p := range named(model, name).Positions {
			gap := p[1] - rock[[2]float32{p[0], p[2]}]
			if gap > 0 {
				above++
			}
			if name == "snow" && math.Abs(float64(gap)) < 0.5 || name == "water" && math.Abs(float64(p[1])-300.6) > 1e-3 {
				t.Fatalf("%s at %v is %g m from the rock", name, p, gap)
			}
		}
		if above < 200 {
			t.Errorf("only %d vertices of %s show", above, name)
		}
	}
}

func TestTheCapCountsEveryMesh(t *testing.T) {
	chunk := wholeOf(worldOf("island", "world.size=129", "snow.amount=0.6", "mesh.layers=true", "mesh.max_triangles=3000"))
	for _, model := range []Model{testtool.Must(chunk.Model(t.Context())), testtool.Must(chunk.Solid(t.Context()))} {
		if n := model.Triangles(); n > 3000 || n < 2500 {
			t.Errorf("%d meshes have %d triangles", len(model.Meshes), n)
		}
	}
}

func inputWorld(shape func(x, z float64) float64, settings ...string) *World {
	frame := heightmap.Frame{W: 101, H: 101, CellX: 1, CellZ: 1}
	input := &dem.Elevation{Heights: heightmap.Read(testtool.Formula(frame, shape), frame.Window(0)), CellX: 1, CellZ: 1}
	r := recipeOf("alpine", settings...).ForInput()
	return testtool.Must(New(context.Background(), r, Options{Input: input}))
}

func TestAShadowOnFlatGroundKeepsItsEdge(t *testing.T) {
	wall := func(x, _ float64) float64 { return 20 * math.Floor(max(x, 0)/40) }
	verticesAtEdge := func(mode string) (n int) {
		w := inputWorld(wall, "mesh.max_error=1", "light.sun=90,25", "light.mode="+mode, "materials.variation=0", "materials.forest=0",
			"palette.grass=#fff", "palette.dry_grass=#fff", "materials.grass_line=999", "light.exposure=-1")
		for _, p := range testtool.Must(wholeOf(w).Model(t.Context())).Meshes[0].Positions {
			if math.Abs(float64(p[0])-(40-20/math.Tan(25*math.Pi/180))) < 4 {
				n++
			}
		}
		return n
	}
	if baked, plain := verticesAtEdge("baked"), verticesAtEdge("none"); baked < 2 || plain != 0 {
		t.Errorf("the shadow's edge has %d vertices when baked and %d when not", baked, plain)
	}
}

func TestMapsOfAKnownSlope(t *testing.T) {
	risingSouth := func(_, z float64) float64 { return z } // it faces north at 45°
	pixel := func(name string, settings ...string) []uint8 {
		switch picture := testtool.Must(wholeOf(inputWorld(risingSouth, settings...)).Map(t.Context(), name)).(type) {
		case *image.NRGBA:
			return picture.Pix[picture.PixOffset(50, 50):][:3]
		case *image.Gray16:
			return picture.Pix[picture.PixOffset(50, 50):][:1]
		default:
			return picture.(*image.Gray).Pix[50*101+50:][:1]
		}
	}
	for _, c := range []struct{ got, want []uint8 }{
		{pixel("normal"), []uint8{128, 218, 218}}, {pixel("normal", "output.engine=unreal"), []uint8{128, 37, 218}},
		{pixel("slope"), []uint8{128}},
		{pixel("hillshade"), []uint8{218}}, {pixel("ao"), []uint8{218}}, // ½ + ¼√2 and (1 + cos 45°) / 2
		{pixel("snow"), []uint8{0}},
	} {
		if !slices.Equal(c.got, c.want) {
			t.Errorf("got %v, want %v", c.got, c.want)
		}
	}
	splat := testtool.Must(wholeOf(worldOf("island", "world.size=99", "snow.amount=0.5")).Map(t.Context(), "splat"))
	for pixel := range slices.Chunk(splat.(*image.NRGBA).Pix, 4) {
		if sum := int(pixel[0]) + int(pixel[1]) + int(pixel[2]) + int(pixel[3]); sum != 255 {
			t.Fatalf("a splat pixel sums to %d", sum)
		}
	}
}

func TestTexturesMatchTheMapsAndTheirNeighbours(t *testing.T) {
	w := worldOf("alpine", "world.size=129x65", "erosion.grid=65", "mesh.texture=65")
	chunk := testtool.Must(w.Chunk(t.Context(), heightmap.Window{X: 64, W: 65, H: 65}))
	m := testtool.Must(chunk.Model(t.Context())).Meshes[0]
	lit := testtool.Must(chunk.Map(t.Context(), "lit")).(*image.NRGBA)
	if !slices.Equal(m.ColorTexture.Pix, lit.Pix) || m.UVs[65+3] != [2]float32{3.5 / 65, 1.5 / 65} || m.Colors != nil {
		t.Error("a texture of one texel a sample is not the lit map, texel for vertex")
	}
	for _, pixels := range []string{"5", "37", "200"} {
		w := worldOf("alpine", "world.size=129x65", "erosion.grid=65", "mesh.texture="+pixels)
		texture := func(x int) *image.NRGBA {
			chunk := testtool.Must(w.Chunk(t.Context(), heightmap.Window{X: x, W: 65, H: 65}))
			return testtool.Must(chunk.Model(t.Context())).Meshes[0].ColorTexture
		}
		for y, west, east := 0, texture(0), texture(64); y < west.Rect.Dy(); y++ {
			if west.At(west.Rect.Dx()-1, y) != east.At(0, y) {
				t.Fatalf("textures of %s pixels differ in row %d of their shared edge", pixels, y)
			}
		}
	}
}
