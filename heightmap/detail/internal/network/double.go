package network

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

// A Request is some coarse ground, and what its finer ground should be like.
type Request struct {
	// Heights are in metres, over the window that [Network.Needs] gives.
	Heights *heightmap.Grid
	// Roughness is the base-2 logarithm of how many fine cells a fine sample usually stands from the mean of its four neighbours.
	// Scree has about −6.5, a mountainside −5 and a cliff −3. It has the window of Heights.
	Roughness *heightmap.Grid
	Strength  float32 // multiplies what the network adds
	Cell      float32 // metres between the coarse samples
	Kind      Kind
	// Noise gives 32 random bits for a coarse sample.
	Noise func(x, y int) uint32
}

// A Kind is what a network is told besides the ground's shape.
type Kind struct {
	Scale     float32 // half the base-2 logarithm of the fine cell over 8 m; 0 for Fine
	Soil, Dry float32 // 1 for each of those styles; alpine ground has neither
}

const (
	notchReach   = 3 // fine samples
	residualGain = 2 // the fine cells that an output of 1 adds, over the roughness
)

// Needs is the coarse window from which a fine one is made. Fine sample (2x, 2y) lies on coarse sample (x, y).
func (n *Network) Needs(fine heightmap.Window) heightmap.Window {
	const featureReach = 1
	return fine.Grow(notchReach).Coarser(1).Grow(n.reach() + featureReach)
}

// Double fills fine with the coarse ground, smoothly enlarged, and the forms that the network adds to it.
func (n *Network) Double(fine *heightmap.Grid, r Request) {
	work := n.newWorkspace(r.Heights.W, r.Heights.H)
	defer work.release()
	r.describe(work.inputs())
	outputs := n.run(work)

	made := r.Heights.Grow(-n.reach() - 1)
	doubled := heightmap.Borrow(nil, heightmap.Window{X: 2 * made.X, Y: 2 * made.Y, W: 2 * made.W, H: 2 * made.H})
	defer heightmap.Release(doubled)
	enlarge(doubled, r.Heights)
	perOutput := float32(r.Strength * r.Cell * (residualGain / 2.0 / unit))
	for y := made.Y; y < made.Y+made.H; y++ {
		north, south, first := doubled.Row(2*y), doubled.Row(2*y+1), r.Heights.Index(made.X, y)
		for x := range made.W {
			gain := perOutput * portable.Exp2(r.Roughness.Values[first+x])
			four := &outputs[first+x]
			north[2*x] += float32(gain * float32(four[0]))
			north[2*x+1] += float32(gain * float32(four[1]))
			south[2*x] += float32(gain * float32(four[2]))
			south[2*x+1] += float32(gain * float32(four[3]))
		}
	}
	notch(fine, doubled)
}

// enlarge fills fine through a smooth curve of six coarse samples. Its window must start on one of those, and have even sides.
func enlarge(fine, coarse *heightmap.Grid) {
	const before, after = 2, 3 // samples that the curve reads
	west, width := fine.X/2-before, fine.W/2+before+after
	between, midway := make([]float32, width), make([]float32, fine.W/2)
	widen := func(dst, row []float32) {
		findMidway(midway, row, row[1:], row[2:], row[3:], row[4:], row[5:])
		for x, h := range midway {
			dst[2*x], dst[2*x+1] = row[before+x], h
		}
	}
	for y := fine.Y / 2; 2*y < fine.Y+fine.H; y++ {
		row := func(down int) []float32 { return coarse.Span(west, y+down, width) }
		widen(fine.Row(2*y), row(0))
		findMidway(between, row(-2), row(-1), row(0), row(1), row(2), row(3))
		widen(fine.Row(2*y+1), between)
	}
}

// notch takes out what alternates from one sample to the next, which would show as a weave.
func notch(dst, src *heightmap.Grid) {
	line := make([]float32, dst.W+2*notchReach)
	for y := dst.Y; y < dst.Y+dst.H; y++ {
		row := func(down int) []float32 { return src.Span(dst.X-notchReach, y+down, len(line)) }
		notchRow(line, row(-3), row(-2), row(-1), row(0), row(1), row(2), row(3))
		notchRow(dst.Row(y), line, line[1:], line[2:], line[3:], line[4:], line[5:], line[6:])
	}
}
