package main

import (
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lucasb-eyer/go-colorful"

	"github.com/massif-terrain/massif/internal/testtool"
)

// unpack undoes meshopt in the files that match a pattern, and has the validator check them before and after.
func unpack(t *testing.T, pattern string) {
	t.Helper()
	testtool.NeedPackages(t, root, "meshoptimizer")
	runValidator(t, "unpack.js", pattern, 2)
}

// A vertexName is where a vertex lies, seen from above, in half cells.
type vertexName [2]int

func namesOf(g *testtool.GLB, node string) (names []vertexName) {
	cell := g.Asset.Extras.CellSize
	for _, p := range g.Attribute(node, "POSITION") {
		names = append(names, vertexName{int(math.Round(2 * p[0] / cell[0])), int(math.Round(2 * p[2] / cell[1]))})
	}
	return names
}

// cornersOf lists each corner with the one after it, which fixes the triangles and their winding.
func cornersOf(g *testtool.GLB, node string) map[[2]vertexName]bool {
	names, edges := namesOf(g, node), map[[2]vertexName]bool{}
	for t := range slices.Chunk(g.Attribute(node, "indices"), 3) {
		for i := range t {
			edges[[2]vertexName{names[int(t[i][0])], names[int(t[(i+1)%3][0])]}] = true
		}
	}
	return edges
}

// largestDifferences is of each attribute between the vertices of two files, with colours in sRGB levels.
func largestDifferences(t *testing.T, plain, packed *testtool.GLB, node string) map[string]float64 {
	if edges := cornersOf(plain, node); len(edges) == 0 || !maps.Equal(edges, cornersOf(packed, node)) {
		t.Fatalf("%s has other triangles", node)
	}
	index, largest := map[vertexName]int{}, map[string]float64{}
	for i, name := range namesOf(plain, node) {
		index[name] = i
	}
	names := namesOf(packed, node)
	level := func(v float64) float64 { return math.Round(255 * colorful.LinearRgb(v/65535, 0, 0).R) }
	for _, attribute := range []string{"POSITION", "NORMAL", "TANGENT", "TEXCOORD_0", "COLOR_0", "_SH_0", "_SH_1", "_SH_2"} {
		before, after := plain.Attribute(node, attribute), packed.Attribute(node, attribute)
		for i, name := range names {
			for c := 0; before != nil && c < min(len(before[0]), 3); c++ {
				was, is := before[index[name]][c], after[i][c]
				if attribute == "COLOR_0" {
					was, is = level(was), level(is)
				} else if attribute == "TEXCOORD_0" {
					is /= 65535
				} else if attribute == "POSITION" { // the plain file's floats are rounded too
					is = float64(float32(is))
				}
				largest[attribute] = max(largest[attribute], math.Abs(was-is))
			}
		}
	}
	return largest
}

func TestACompressedMeshIsThePlainOne(t *testing.T) {
	t.Chdir(t.TempDir())
	forms := []string{
		"--size 130x65 --max-error 9 --layers --sea-level 20% --lighting transfer --uv",
		"--size 65 --lighting none --texture 64 --extent 900000 --height 300",
		"", "--max-error 2",
	}
	limits := map[string]float64{
		"NORMAL": 0.025, "TANGENT": 0.025, "TEXCOORD_0": 1e-5, "COLOR_0": 1, "_SH_0": 3e-4, "_SH_1": 3e-4, "_SH_2": 3e-4,
	}
	for _, form := range forms[:testtool.Rounds(2, 4)] {
		if strings.Contains(form, "--size") {
			form += " " + quicker
		}
		before := massif(t, "generate %s -o plain.glb", form).Files[0]
		maxErrors := map[string]float64{}
		for _, how := range []string{"quantize", "meshopt"} {
			maxErrors[how] = massif(t, "generate %s --compress %s -o packed-%[2]s.glb", form, how).Files[0].MaxError
		}
		unpack(t, "packed-*.glb")
		for how, maxError := range maxErrors {
			plain, packed := testtool.ReadGLB(t, "plain.glb"), testtool.ReadGLB(t, "packed-"+how+".glb")
			if limits["POSITION"] = maxError - before.MaxError + 2e-4; limits["POSITION"] > 0.2 {
				t.Errorf("with %s %s, heights may move by %g m", form, how, limits["POSITION"])
			}
			for _, node := range plain.Nodes {
				for attribute, apart := range largestDifferences(t, plain, packed, node.Name) {
					if apart > limits[attribute] {
						t.Errorf("with %s %s, the %s of %s is off by %g", form, how, attribute, node.Name, apart)
					}
				}
			}
		}
	}
}

func TestMeshoptIsSmallerThanGltfpack(t *testing.T) {
	testtool.Slow(t)
	t.Chdir(t.TempDir())
	gltfpack := filepath.Join(testtool.NeedPackages(t, root, "gltfpack"), ".bin", "gltfpack")
	for _, form := range []string{"", "--max-error 2"} {
		massif(t, "generate %s -o plain.glb", form)
		testtool.Run(t, gltfpack, strings.Fields("-cc -kv -vc 16 -vp 16 -i plain.glb -o peer.glb")...)
		ratio := float64(massif(t, "generate %s --compress meshopt -o a.glb", form).Files[0].Bytes) / float64(len(read("peer.glb")))
		if t.Logf("%q is %.3f of its size", form, ratio); ratio > 0.9 {
			t.Fail()
		}
	}
	if bytes := massif(t, "generate --preset alps --for web").Files[0].Bytes; bytes > 3e6 {
		t.Errorf("a mountain for the web takes %d bytes", bytes)
	}
}

func TestCompressedTilesMeetExactly(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, how := range []string{"quantize", "meshopt"} {
		const strip = "--grid 3x1 --tile-size 34 --extent 7001 --max-error 20 --skirt --format glb"
		massif(t, "tiles %s %s --compress %s -o %[3]s", quicker, strip, how)
		unpack(t, how+"/*.glb")
		seam := func(tile int) map[vertexName]float64 {
			g, tops := testtool.ReadGLB(t, fmt.Sprintf("%s/tile_x%d_y0.glb", how, tile)), map[vertexName]float64{}
			positions := g.Attribute("terrain", "POSITION")
			for i, name := range namesOf(g, "terrain") {
				if top, seen := tops[name]; math.Abs(positions[i][0]+7001.0/6) < 1e-6 && (!seen || positions[i][1] > top) {
					tops[name] = positions[i][1]
				}
			}
			return tops
		}
		if west, east := seam(0), seam(1); len(west) < 5 || !maps.Equal(west, east) {
			t.Errorf("with %s the seam is %v on one side and %v on the other", how, west, east)
		}
	}
}

func TestAProgramThatCannotLoadACompressionRefusesIt(t *testing.T) {
	t.Chdir(t.TempDir())
	refusal(t, "generate --for godot --compress quantize -o a.glb", "KHR_mesh_quantization", "--compress none")
	refusal(t, "tiles --for blender --compress meshopt -o a", "5.2")
	massif(t, "generate --for godot --size 65 --compress meshopt %s -o a.exr", quicker)
}
