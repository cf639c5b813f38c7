package meshopt

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/massif-terrain/massif/internal/testtool"
)

type request struct {
	Packed        []byte
	Count, Stride int
	Mode, Filter  string
}

// newDecoder runs the reference decoder until the test ends.
func newDecoder(t *testing.T) func(request) []byte {
	testtool.Need(t, "node")
	testtool.NeedPackages(t, "../..", "meshoptimizer")
	node := exec.CommandContext(t.Context(), "node", "testdata/decode.js")
	node.Stderr = os.Stderr
	in, out := json.NewEncoder(testtool.Must(node.StdinPipe())), json.NewDecoder(testtool.Must(node.StdoutPipe()))
	testtool.Must(0, node.Start())
	t.Cleanup(func() { _ = node.Wait() }) // it has been killed
	return func(r request) (decoded []byte) {
		testtool.Must(0, in.Encode(r))
		testtool.Must(0, out.Decode(&decoded))
		return decoded
	}
}

func bytesOf(values any) []byte {
	return testtool.Must(binary.Append(nil, binary.LittleEndian, values))
}

func TestTheReferenceDecoderGivesBackAttributes(t *testing.T) {
	decode := newDecoder(t)
	testtool.Property(t, func(t *rapid.T) {
		count := rapid.SampledFrom([]int{1, 15, 16, 17, 257, 1000, 17000}).Draw(t, "count")
		stride := 4 * rapid.IntRange(1, min(64, 50000/count)).Draw(t, "words")
		random, data := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)), make([]byte, count*stride)
		for i := range data {
			roughness := []int{1, 2, 4, 12, 40, 256}[(i%stride+i/stride/50)%6]
			data[i] = data[max(i-stride, 0)] + byte(random.IntN(roughness)-roughness/2)
		}
		if !bytes.Equal(decode(request{Attributes(data, stride), count, stride, "ATTRIBUTES", ""}), data) {
			t.Fatal("the bytes differ")
		}
	})
}

// someTriangles are a grid with random diagonals and holes, and then some that are joined at random.
func someTriangles(random *rand.Rand, side, loose int, holes float64) (indices []uint32) {
	for i := range uint32((side - 1) * (side - 1)) {
		nw := i + i/uint32(side-1)
		ne, sw, se := nw+1, nw+uint32(side), nw+uint32(side)+1
		if random.Float64() >= holes {
			indices = append(indices, [][]uint32{{nw, sw, ne, se, ne, sw}, {nw, sw, se, se, ne, nw}}[random.IntN(2)]...)
		}
	}
	for range 3 * loose {
		indices = append(indices, uint32(random.IntN(side*side)))
	}
	return indices
}

// trianglesOf counts each triangle, whichever corner it starts from.
func trianglesOf(indices []uint32, name func(uint32) uint32) map[[3]uint32]int {
	counts := map[[3]uint32]int{}
	for t := range slices.Chunk(indices, 3) {
		a, b, c := name(t[0]), name(t[1]), name(t[2])
		counts[[3]uint32(slices.MinFunc([][]uint32{{a, b, c}, {b, c, a}, {c, a, b}}, slices.Compare))]++
	}
	return counts
}

func TestTheReferenceDecoderGivesBackTriangles(t *testing.T) {
	decode := newDecoder(t)
	testtool.Property(t, func(t *rapid.T) {
		random, side := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)), rapid.IntRange(2, 40).Draw(t, "side")
		indices := someTriangles(random, side, rapid.IntRange(1, 60).Draw(t, "loose"), rapid.Float64Range(0, 1).Draw(t, "holes"))
		same := func(v uint32) uint32 { return v }
		want := trianglesOf(indices, same)
		ordered, old := Order(indices, side*side)
		for _, list := range [][]uint32{indices, ordered} {
			if !bytes.Equal(decode(request{Triangles(list), len(list), 4, "TRIANGLES", ""}), bytesOf(list)) {
				t.Fatal("the bytes differ")
			}
		}
		before := func(v uint32) uint32 { return old[v] }
		if !maps.Equal(trianglesOf(indices, same), want) || !maps.Equal(trianglesOf(ordered, before), want) {
			t.Fatal("ordering or encoding has changed the triangles")
		}
	})
}

func TestAnOrderedGridTakesAboutAByteATriangle(t *testing.T) {
	ordered, _ := Order(someTriangles(rand.New(rand.NewPCG(1, 0)), 200, 0, 0), 200*200)
	if each := float64(len(Triangles(ordered))) / float64(len(ordered)/3); each > 1.05 {
		t.Errorf("it takes %g", each)
	}
}

func TestTheReferenceDecoderUndoesTheFilters(t *testing.T) {
	decode := newDecoder(t)
	floats := bytesOf([]uint32{Exponential(-3, -1), Exponential(MostMantissa, 2)})
	got := testtool.Floats(decode(request{Attributes(floats, 8), 1, 8, "ATTRIBUTES", "EXPONENTIAL"}))
	if got[0] != -1.5 || got[1] != 33554428 {
		t.Errorf("the floats are %v", got)
	}
	for _, want := range [][3]float32{{0, 1, 0}, {0.6, 0, -0.8}, {-0.48, 0.64, 0.6}, {-0.48, -0.6, -0.64}} {
		x, y := Octahedral(want, 127)
		got := decode(request{Attributes(bytesOf([]int8{int8(x), int8(y), 127, 0}), 4), 1, 4, "ATTRIBUTES", "OCTAHEDRAL"})
		for axis, v := range want {
			if math.Abs(float64(int8(got[axis]))/127-float64(v)) > 0.015 {
				t.Errorf("%v comes back as %v", want, got)
			}
		}
	}
}
