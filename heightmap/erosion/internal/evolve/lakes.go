package evolve

import (
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
)

// A lake is a guided one.
type lake struct {
	rings      [][]plane.Point
	box        plane.Box // of all that it may cover, with its bays and arms
	width      float32   // metres: the root of its area
	bays       fractal
	level      float32
	levelIsSet bool
	nodes      []int32 // in it; the first is its outlet once the valleys are settled
	arms       []arm
	outlet     []point // the course of the river that leaves it
}

// An arm is a piece of a drowned valley.
type arm struct {
	ends       [2]plane.Point
	halfWidths [2]float32
}

const (
	bayDepth      = 0.2  // lake widths that a bay may reach outside the polygon
	shoreRounding = 0.12 // lake widths over which an arm merges into the shore
)

func (g *geology) newLake(f guide.Feature) lake {
	const baysPerWidth = 1.7
	l := lake{width: float32(math.Sqrt(plane.Area(f.Parts[0])))}
	l.bays = fractal{key: pattern(g.key("bays")), frequency: baysPerWidth / l.width, octaves: 4, gain: 0.42}
	if f.Height != nil {
		l.level = float32(*f.Height)
		l.levelIsSet = true
	}
	for _, ring := range f.Parts {
		l.rings = append(l.rings, rounded(ring))
	}
	l.box = plane.BoxOf(l.rings[0]).Grown(float64((bayDepth + shoreRounding) * l.width))
	return l
}

// rounded takes the corners off a ring, and leaves it few enough points to measure from quickly.
func rounded(drawn []plane.Point) []plane.Point {
	const (
		points = 72
		rounds = 9
	)
	ring := plane.Resampled(drawn, plane.Length(drawn)/points)
	if len(drawn) > points/2 { // whoever drew so many points meant them
		return ring
	}
	n := len(ring) - 1 // the last point is the first again
	for range rounds {
		before := slices.Clone(ring)
		for i := range ring {
			between := plane.Between(before[(i+n-1)%n], before[(i+1)%n], 0.5)
			ring[i] = plane.Between(before[i%n], between, 0.5)
		}
	}
	return ring
}

// ashore is the metres that a place lies beyond the shore, which has bays so that it does not show the polygon's straight sides.
func (l *lake) ashore(at point) float32 {
	const (
		noBay        = -0.9 // of the noise
		fullBay      = 1.3  // of the noise
		narrowestArm = 0.6  // of its half width; a full bay adds 1
	)
	bay := portable.Smoothstep(noBay, fullBay, l.bays.at(at))
	toBody := float32(plane.Beyond(l.rings, at.onPlane())) - float32(bay*bayDepth*l.width)
	toArm := float32(math.MaxFloat32)
	for _, a := range l.arms {
		foot := plane.OnPiece(a.ends[0], a.ends[1], at.onPlane())
		halfWidth := portable.Lerp(a.halfWidths[0], a.halfWidths[1], float32(foot.Share))
		toArm = min(toArm, float32(foot.Distance)-float32((narrowestArm+bay)*halfWidth))
	}
	// The lesser of the two, with the corner between them rounded off.
	blend := max(1-portable.Abs(toBody-toArm)/(shoreRounding*l.width), 0)
	return min(toBody, toArm) - float32(square(blend)*shoreRounding*l.width/4)
}

// aroundLake visits the samples in a lake and up to margin metres from it, with how far each lies beyond the shore.
func (l layout) aroundLake(w heightmap.Window, water *lake, margin float32, visit func(i int, at point, ashore float32)) {
	type sample struct {
		i      int
		at     point
		ashore float32
	}
	var near []sample
	l.inBox(w, water.box.Grown(float64(margin)), func(i int, at point) { near = append(near, sample{i: i, at: at}) })
	parallel.Rows(len(near), func(from, to int) {
		for k := from; k < to; k++ {
			near[k].ashore = water.ashore(near[k].at)
		}
	})
	for _, s := range near {
		if s.ashore < margin {
			visit(s.i, s.at, s.ashore)
		}
	}
}

// lakeOver is the guided lake that a place lies in, or nil.
func (g *geology) lakeOver(p point) *lake {
	place := plane.Box{Min: p.onPlane(), Max: p.onPlane()}
	for k := range g.guides.lakes {
		if l := &g.guides.lakes[k]; l.box.Meets(place) && l.ashore(p) < 0 {
			return l
		}
	}
	return nil
}

// drownValleys lets a lake reach up the valleys that run into it, the further the larger they are.
func (g *geology) drownValleys(v *valleys, l *lake) {
	const (
		leastNodes  = 3    // of drainage
		halfReachAt = 30   // nodes of drainage
		mostReach   = 0.75 // lake widths
	)
	inLake := slices.Clone(l.nodes)
	for i, down := range v.receiver {
		nodes := v.area[i] / square(v.spacing)
		if nodes < leastNodes || !slices.Contains(inLake, down) || slices.Contains(inLake, int32(i)) {
			continue
		}
		g.drownValley(v, l, int32(i), mostReach*l.width*nodes/(nodes+halfReachAt))
	}
}

// drownValley adds arms up the main stem from a node, which taper to nothing over so many metres.
func (g *geology) drownValley(v *valleys, l *lake, node int32, reach float32) {
	const widthOverLength = 0.2
	for ; node != none && reach > 0; node = v.mainStem[node] {
		lower := g.drawnAt(v.places[v.receiver[node]])
		upper := g.drawnAt(v.places[node])
		run := upper.minus(lower).length() + 1e-20
		upper = lower.towards(upper, min(reach/run, 1))

		piece := arm{ends: [2]plane.Point{lower.onPlane(), upper.onPlane()}}
		piece.halfWidths[0] = widthOverLength * reach
		reach -= run
		if reach > 0 {
			piece.halfWidths[1] = widthOverLength * reach
			l.nodes = append(l.nodes, node)
		}
		l.arms = append(l.arms, piece)

		margin := float32(2*piece.halfWidths[0]) + float32(shoreRounding*l.width)
		around := plane.BoxOf(piece.ends[:]).Grown(float64(margin))
		l.box = l.box.Union(around)
	}
}

// floodLakes starts the hillsides from each lake's shore.
func (h *slopes) floodLakes() {
	const shoreCells = 1.5
	heights := h.height.Values
	for k := range h.guides.lakes {
		l := &h.guides.lakes[k]
		h.layout.aroundLake(h.height.Window, l, shoreCells*h.cell, func(i int, _ point, ashore float32) {
			heights[i] = min(heights[i], l.level+float32(h.steepness*h.sites[i].slope*max(ashore, 0)))
		})
	}
}
