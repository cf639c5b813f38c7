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
	peerRelease   = goflag.String("release1", "", "the executable of release 1, for BenchmarkAgainstRelease1")
	peerRelease2  = goflag.String("release2", "", "the executable of release 2, for BenchmarkInRuns")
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
	benchmarkCall(b, "alps", alps)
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

func BenchmarkTwoThreads(b *testing.B) {
	for _, job := range [][2]string{{"default", "generate"}, {"alps", alps}, {"tiles", "tiles -o . --grid 8x8"}, {"level", defaultLevel}} {
		on := func(threads string) func() time.Duration {
			return func() time.Duration { return timedMassif(b, job[1]+" --threads "+threads).took }
		}
		b.Run(job[0], func(b *testing.B) { testtool.Pairs(b, on("2"), on("1")) })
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

func BenchmarkAgainstRelease1(b *testing.B) {
	if *peerRelease == "" {
		b.Skip("it needs -release1")
	}
	const large, tiles = "generate --size 4097 -o a.glb", "tiles --preset range --grid 8x8 -o ."
	for _, job := range []struct{ name, today, then string }{
		{"4097", large, large}, {"default", "generate", "generate"},
		{"alps", "generate --preset alps", "generate"}, {"tiles", tiles, tiles},
	} {
		b.Run(job.name, func(b *testing.B) {
			var today, then process
			testtool.Pairs(b, func() time.Duration {
				today = timedMassif(b, job.today)
				return today.took
			}, func() time.Duration {
				then = timed(b, *peerRelease, strings.Fields(job.then)...)
				return then.took
			})
			b.ReportMetric(today.peakMB, "peak-MB")
			b.ReportMetric(then.peakMB, "peer-peak-MB")
		})
	}
}

// BenchmarkLargeMesh compares a lit GLB with one of a quarter of the samples.
func BenchmarkLargeMesh(b *testing.B) {
	const mesh = "generate --preset alpine -o a.glb --size "
	testtool.Medians(b, func() map[string]float64 { return growth(timedMassif(b, mesh+"4097"), timedMassif(b, mesh+"8193")) })
}

func growth(usual, larger process) map[string]float64 {
	return map[string]float64{
		"s": usual.took.Seconds(), "peak-MB": usual.peakMB,
		"times-the-time": larger.took.Seconds() / usual.took.Seconds(), "times-the-memory": larger.peakMB / usual.peakMB,
	}
}

// BenchmarkGrowth runs each job at its usual size and with ten times the samples.
func BenchmarkGrowth(b *testing.B) {
	guides := filepath.Join(root, "docs", "guides")
	for _, job := range []struct{ name, args, usual, tenfold string }{
		{"alps", "generate --preset alps -o a.png --size ", "1025", "3241"},
		{"waters", "generate --preset alps -o a.geojson --map water_level=a.png --size ", "1025", "3241"},
		{"guides", fmt.Sprintf("generate --recipe %s/valley.toml --guide %[1]s/land.geojson --guide %[1]s/village.geojson ", guides) +
			"-o a.png --size ", "1025", "3241"},
		{"scatter", "generate --preset cordillera --scatter a.csv ", "--trees 0.1 --size 1025", "--trees 1 --size 3241"},
		{"meshopt", "generate --compress meshopt -o a.glb --size ", "1025", "3241"},
		{"drape", "generate --drape " + guides + "/land.jpg -o a.glb --size ", "1025", "3241"},
		{"tileset", "tiles --preset alps --for web -o . --grid ", "2x2", "8x5"},
	} {
		b.Run(job.name, func(b *testing.B) {
			testtool.Medians(b, func() map[string]float64 {
				return growth(timedMassif(b, job.args+job.usual), timedMassif(b, job.args+job.tenfold))
			})
		})
	}
}

// BenchmarkDrape lays a photograph of 9000² pixels, in each of the usual formats, on a lit mesh of 1025².
func BenchmarkDrape(b *testing.B) {
	for name, options := range map[string]string{
		"bytes.tif": "-co COMPRESS=DEFLATE", "words.tif": "-co TILED=YES -ot UInt16 -scale 0 255 0 3000",
		"a.jpg": "", "a.png": "-co ZLEVEL=1",
	} {
		path := filepath.Join(b.TempDir(), name)
		args := strings.Fields("-q -outsize 9000 9000 -r bilinear " + options)
		testtool.Run(b, "gdal_translate", append(args, filepath.Join(root, "docs", "guides", "land.jpg"), path)...)
		benchmarkCall(b, name, "generate --preset classic -o a.glb --drape "+path)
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

// The jobs that more than one benchmark times.
const (
	alps           = "generate --preset alps"
	detailedRegion = alps + " --detail 1 --spacing 1 -o a.r16 --region 0,0,"
	defaultLevel   = "level --for godot -o ."
)

// BenchmarkDetail times 2 km of ground at 1 m, and ten times that area.
func BenchmarkDetail(b *testing.B) {
	testtool.Medians(b, func() map[string]float64 {
		return growth(timedMassif(b, detailedRegion+"2048"), timedMassif(b, detailedRegion+"6476"))
	})
}

// BenchmarkLevel writes the default level, and one with ten times the area.
func BenchmarkLevel(b *testing.B) {
	testtool.Medians(b, func() map[string]float64 {
		usual := timedMassif(b, defaultLevel)
		figures := growth(usual, timedMassif(b, defaultLevel+" --region auto,10240,4096"))
		var disk float64
		testtool.Must(fmt.Sscanf(usual.output[strings.Index(usual.output, "files, "):], "files, %g MB", &disk))
		figures["disk-MB"] = disk
		return figures
	})
}

// BenchmarkInRuns gives each job's time over that of release 2's generate --preset alps, which is timed in turn with it.
func BenchmarkInRuns(b *testing.B) {
	if *peerRelease2 == "" {
		b.Skip("it needs -release2")
	}
	for _, job := range []struct{ name, args string }{
		{"alps", alps},
		{"detail", detailedRegion + "2048"},
		{"eye-level", alps + " --detail 1 --set preview.eye=900,700,1.8 --preview a.jpg"},
		{"level", defaultLevel},
	} {
		b.Run(job.name, func(b *testing.B) {
			testtool.Medians(b, func() map[string]float64 {
				ours, theirs := timedMassif(b, job.args), timed(b, *peerRelease2, strings.Fields(alps)...)
				our, their := ours.took.Seconds(), theirs.took.Seconds()
				return map[string]float64{"s": our, "release2-s": their, "runs": our / their, "peak-MB": ours.peakMB}
			})
		})
	}
}
