//go:build linux

package main

import (
	goflag "flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/massif-terrain/massif/export"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/terrain"
)

var (
	peerHMM       = goflag.String("hmm", "", "fogleman/hmm's executable, for BenchmarkAgainstHMM")
	peerHeightmap = goflag.String("heightmap", "", "the 16-bit PNG that both programs mesh")
	peerBlender   = goflag.String("blender", "", "Blender's executable, for BenchmarkAgainstANT")
)

// A process is one timed run of a whole program.
type process struct {
	took   time.Duration
	peakMB float64
	output string
}

// timed runs a program in a folder of its own.
func timed(b *testing.B, program string, args ...string) (p process) {
	command := exec.Command(program, args...)
	command.Dir = testtool.Must(os.MkdirTemp("", "massif"))
	defer os.RemoveAll(command.Dir)
	p.took = testtool.Time(b, func() error {
		output, err := command.CombinedOutput()
		if p.output = string(output); err != nil {
			return fmt.Errorf("%w: %s", err, output)
		}
		return nil
	})
	p.peakMB = float64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) * 1024 / 1e6
	return p
}

func timedMassif(b *testing.B, args string) process {
	return timed(b, "massif", strings.Fields(args)...)
}

func benchmarkCall(b *testing.B, name, args string) {
	b.Run(name, func(b *testing.B) {
		var peak float64
		testtool.Medians(b, func() map[string]float64 {
			p := timedMassif(b, args)
			peak = max(peak, p.peakMB)
			return map[string]float64{"s": p.took.Seconds()}
		})
		b.ReportMetric(peak, "peak-MB")
	})
}

func BenchmarkGenerate(b *testing.B) {
	benchmarkCall(b, "257", "generate --size 257")
	benchmarkCall(b, "alps", "generate --preset alps")
	benchmarkCall(b, "with-preview", "generate -o a.glb -o a.png --preview a.png.jpg")
	for _, preset := range []string{"classic", "alpine"} {
		for _, size := range []int{1025, 4097, 8193} {
			benchmarkCall(b, fmt.Sprint(preset, "/", size, "/png"), fmt.Sprintf("generate --preset %s --size %d -o a.png", preset, size))
			benchmarkCall(b, fmt.Sprint(preset, "/", size, "/glb+png"), fmt.Sprintf("generate --preset %s --size %d", preset, size))
		}
	}
}

func BenchmarkConvert(b *testing.B) {
	for _, size := range []int{1297, 4097} {
		input := b.TempDir() + "/in.png"
		massif(b, "generate --size %d -o %s", size, input)
		benchmarkCall(b, fmt.Sprint(size), fmt.Sprintf("convert %s --max-error %g -o a.glb", input, 8000/float64(size)))
	}
}

func BenchmarkScape(b *testing.B) { benchmarkCall(b, "3840x2160", "scape --size 3840x2160 -o a.png") }

func BenchmarkTiles(b *testing.B) {
	for _, grid := range []string{"8x8", "32x32"} {
		benchmarkCall(b, grid, "tiles -o . --grid "+grid)
		benchmarkCall(b, grid+"-shared", "tiles -o . --shard 0/9999 --grid "+grid) // a share with no tile in it
	}
}

func BenchmarkTilesOnTwoThreads(b *testing.B) {
	for _, grid := range []string{"4x4", "8x8", "12x12"} {
		on := func(threads string) func() time.Duration {
			return func() time.Duration { return timedMassif(b, "tiles -o . --grid "+grid+" --threads "+threads).took }
		}
		b.Run(grid, func(b *testing.B) { testtool.Pairs(b, on("2"), on("1")) })
	}
}

func BenchmarkAgainstHMM(b *testing.B) {
	if *peerHMM == "" || *peerHeightmap == "" {
		b.Skip("it needs -hmm and -heightmap")
	}
	var ours, theirs process
	testtool.Pairs(b, func() time.Duration {
		ours = timedMassif(b, "convert "+*peerHeightmap+" --input-range 0,1000 --max-error 1 --lighting none -o a.glb")
		return ours.took
	}, func() time.Duration {
		theirs = timed(b, *peerHMM, *peerHeightmap, "a.stl", "-z", "1000", "-e", "0.001")
		return theirs.took
	})
	var our, their float64
	testtool.Must(fmt.Sscanf(ours.output[strings.Index(ours.output, "B  "):], "B  %g triangles", &our))
	testtool.Must(fmt.Sscanf(theirs.output[strings.Index(theirs.output, "triangles = "):], "triangles = %g", &their))
	b.ReportMetric(our/their, "triangle-ratio")
	b.ReportMetric(ours.peakMB/theirs.peakMB, "memory-ratio")
}

func BenchmarkAgainstANT(b *testing.B) {
	if *peerBlender == "" {
		b.Skip("it needs -blender")
	}
	const script = `import addon_utils, bpy, numpy
numpy.bool = bool
bpy.ops.wm.read_factory_settings(use_empty=True)
addon_utils.enable("ant_landscape")
bpy.ops.mesh.landscape_add(subdivision_x=1025, subdivision_y=1025, refresh=True)
bpy.ops.export_scene.gltf(filepath="a.glb")`
	for _, preset := range []string{"classic", "alpine"} {
		b.Run(preset, func(b *testing.B) {
			testtool.Pairs(b, func() time.Duration { return timedMassif(b, "generate -o a.glb --preset "+preset).took },
				func() time.Duration {
					return timed(b, *peerBlender, "-b", "--factory-startup", "--python-exit-code", "1", "--python-expr", script).took
				})
		})
	}
}

// BenchmarkScatter reports the time that a scatter file adds to a run.
func BenchmarkScatter(b *testing.B) {
	const world = "generate --preset cordillera --trees 0.25 -o a.png"
	for _, file := range []string{"a.csv", "a.glb"} {
		b.Run(file, func(b *testing.B) {
			testtool.Medians(b, func() map[string]float64 {
				with, without := timedMassif(b, world+" --scatter "+file), timedMassif(b, world)
				var instances float64
				testtool.Must(fmt.Sscanf(with.output[strings.LastIndex(with.output, "B  "):], "B  %g trees", &instances))
				return map[string]float64{"million": instances / 1e6, "s-more": (with.took - without.took).Seconds()}
			})
		})
	}
}

// BenchmarkAgainstGltfpack compares the time that meshopt adds to writing a GLB with gltfpack's whole run.
func BenchmarkAgainstGltfpack(b *testing.B) {
	gltfpack := filepath.Join(testtool.NeedPackages(b, root, "gltfpack"), ".bin", "gltfpack")
	for _, maxError := range []string{"none", "2"} {
		b.Run(maxError, func(b *testing.B) {
			plain, r := filepath.Join(b.TempDir(), "plain.glb"), testtool.Must(terrain.Preset("alpine"))
			massif(b, "generate --max-error %s -o %s", maxError, plain)
			testtool.Must(0, r.Set("mesh.max_error", maxError))
			world := testtool.Must(terrain.New(b.Context(), r, terrain.Options{}))
			model := testtool.Must(testtool.Must(world.Chunk(b.Context(), world.Frame().Window(0))).Model(b.Context()))
			cell := world.Frame().CellX
			options := export.GLBOptions{Compression: export.Meshopt, Lattice: export.Lattice{Step: [3]float64{cell, cell / 64, cell}}}
			testtool.Pairs(b, func() time.Duration {
				return testtool.Time(b, func() error { return export.GLB(io.Discard, model.Meshes, options) })
			}, func() time.Duration {
				return timed(b, gltfpack, strings.Fields("-cc -kv -vc 16 -vp 16 -o a.glb -i "+plain)...).took
			})
		})
	}
}
