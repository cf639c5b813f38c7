package network

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/testtool"
)

var (
	python     = flag.String("python", "", "a Python with PyTorch and SciPy, for BenchmarkAgainstPyTorch")
	torchFlags = flag.String("torch", "", "more flags for train/bench.py, such as --compile")
)

// benchSide is about that of a block with its margins.
const benchSide = 152

// randomRun gives a function that runs a network over one block.
func randomRun(n *Network) func() {
	work := n.newWorkspace(benchSide, benchSide)
	inputs := make([]cell, work.samples)
	for i := range len(inputs) * lanes {
		inputs[i/lanes][i%lanes] = quantized(float32(rand.NormFloat64()))
	}
	return func() {
		copy(work.inputs(), inputs)
		n.run(work)
	}
}

// BenchmarkLayers counts only the products that the network needs: not those of the last layer's unused lanes.
func BenchmarkLayers(b *testing.B) {
	const outputs = 4
	for name, network := range networks {
		b.Run(name, func(b *testing.B) {
			n, products, made := network(), 0, benchSide*benchSide
			for i, l := range n.layers {
				channels := len(l.groups) * lanes
				if i == len(n.layers)-1 {
					channels = outputs
				}
				made -= 2 * l.dilation * (benchSide + 1)
				products += made * channels * len(l.groups[0].taps) * lanes
			}
			run := randomRun(n)
			for b.Loop() {
				run()
			}
			b.ReportMetric(float64(b.N)*float64(products)/float64(b.Elapsed()), "multiply-adds/ns")
		})
	}
}

// BenchmarkAgainstPyTorch compares the quickest of many runs, each of one block a thread. -cpu sets the threads.
func BenchmarkAgainstPyTorch(b *testing.B) {
	if *python == "" {
		b.Skip("it needs -python")
	}
	// Without these, glibc gives each layer's memory back to the system, and PyTorch loses a quarter of its time to that.
	b.Setenv("MALLOC_MMAP_THRESHOLD_", "1000000000")
	b.Setenv("MALLOC_TRIM_THRESHOLD_", "1000000000")
	const runs = 100
	for name, network := range networks {
		b.Run(name, func(b *testing.B) {
			blocks := make([]func(), runtime.GOMAXPROCS(0))
			for i := range blocks {
				blocks[i] = randomRun(network())
			}
			runAll := func() error {
				return parallel.For(b.Context(), len(blocks), func(i int) error {
					blocks[i]()
					return nil
				})
			}
			const command = "-B ../../train/bench.py %s --side %d --threads %d --runs %d %s"
			args := fmt.Sprintf(command, name, benchSide, len(blocks), runs, *torchFlags)
			testtool.Pairs(b, func() time.Duration {
				quickest := time.Hour
				for range runs {
					quickest = min(quickest, testtool.Time(b, runAll))
				}
				return quickest
			}, func() time.Duration {
				words := strings.Fields(testtool.Run(b, *python, strings.Fields(args)...))
				return testtool.Must(time.ParseDuration(words[len(words)-1] + "s"))
			})
		})
	}
}
