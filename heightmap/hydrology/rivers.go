package hydrology

import (
	"cmp"
	"slices"

	"github.com/massif-terrain/massif/internal/portable"
)

// A River is one reach: from a source, a lake or a confluence to the next confluence, a lake, the sea or the rim.
type River struct {
	// Course is the water's surface, running downstream. It never rises, and it ends on the first point of the next reach.
	Course []Point
	// Widths are in metres at each point. They never shrink.
	Widths []float64
	// Area is the square metres that drain through its lower end.
	Area float64
}

// widthOf follows the hydraulic geometry of gravel rivers (Leopold & Maddock 1953): 4.5 m at a square kilometre.
func widthOf(area float64) float64 {
	const atUnit, unit, power = 4.5, 1e6, 0.45
	return float64(atUnit * float64(portable.Pow(float32(area/unit), power)))
}

// A bend is one sample of the river network.
type bend struct {
	Point
	sample   int32
	area     float64
	up, down int32 // the bend upstream with the most water and the one downstream, or noBend
	donors   int
	sprung   bool // it lies downstream of a spring
}

const noBend = -1

func (r *bend) isEnd() bool { return r.up == noBend || r.down == noBend }

func (b *basin) findRivers(lakes []Lake) (rivers []River) {
	if b.RiverArea == 0 && len(b.Springs)+len(b.Ponds) == 0 {
		return nil
	}
	bends := b.linkBends(lakes)
	b.levelBends(bends, lakes)
	const smoothings = 7
	smoothBends(bends, smoothings)
	if b.Meanders {
		b.meander(bends)
		smoothBends(bends, 1)
	}
	for _, first := range bends {
		if first.donors == 1 || first.down == noBend {
			continue
		}
		river := River{Course: []Point{first.Point}, Widths: []float64{widthOf(first.area)}, Area: first.area}
		for at := first; len(river.Course) == 1 || at.donors == 1 && at.down != noBend; {
			if at = bends[at.down]; at.donors == 1 {
				river.Area = at.area
			}
			river.Course, river.Widths = append(river.Course, at.Point), append(river.Widths, widthOf(river.Area))
		}
		rivers = append(rivers, river)
	}
	return rivers
}

// linkBends lists the samples that rivers run through, each before the one that it runs into.
func (b *basin) linkBends(lakes []Lake) (bends []bend) {
	cellArea, flows := b.cellArea(), make([]bool, len(b.filled))
	outlets := map[int32]bool{}
	for _, lake := range lakes {
		outlet := slices.MaxFunc(lake.Samples, func(i, j int32) int { return cmp.Compare(b.Area[i], b.Area[j]) })
		outlets[outlet], flows[outlet] = true, true
	}
	springs := b.nearestSamples(b.Springs)
	for _, spring := range springs {
		flows[spring] = true
	}
	index := map[int32]int32{}
	for _, i := range b.Order {
		area, open := float64(float64(b.Area[i])*cellArea), b.lakeAt[i] == 0 && b.ground.Values[i] > b.sea
		if !flows[i] && !(open && area >= b.RiverArea && b.RiverArea > 0 && !b.hidden[i]) {
			continue
		}
		index[i] = int32(len(bends))
		at := bend{Point: placeOf(b.ground, b.frame, i), sample: i, area: area, up: noBend, down: noBend}
		if receiver := b.Receiver[i]; receiver != i && (open || outlets[i]) {
			flows[receiver], at.down = true, receiver
		}
		bends = append(bends, at)
	}
	for i := range bends {
		if at := &bends[i]; at.down != noBend {
			at.down = index[at.down]
			below := &bends[at.down]
			below.sprung = below.sprung || at.sprung || slices.Contains(springs, at.sample)
			if below.donors++; below.up == noBend || at.area > bends[below.up].area {
				below.up = int32(i)
			}
		}
	}
	return bends
}

// levelBends lets each river cut through the sills on its way, but never below the lake or the sea that it runs into.
func (b *basin) levelBends(bends []bend, lakes []Lake) {
	for i := range bends {
		at := &bends[i]
		if at.Height = max(at.Height, float64(b.sea)); b.lakeAt[at.sample] != 0 {
			at.Height = lakes[b.lakeAt[at.sample]-1].Level
		}
		if at.down != noBend {
			bends[at.down].Height = min(bends[at.down].Height, at.Height)
		}
	}
	for i, at := range slices.Backward(bends) {
		if at.down != noBend {
			bends[i].Height = max(at.Height, bends[at.down].Height)
		}
	}
}

// smoothBends takes the grid's corners out of the courses, and its steps out of their fall.
func smoothBends(bends []bend, rounds int) {
	before := make([]Point, len(bends))
	for range rounds {
		for i := range bends {
			before[i] = bends[i].Point
		}
		for i := range bends {
			if at := &bends[i]; !at.isEnd() {
				up, down := before[at.up], before[at.down]
				at.X, at.Z = (at.X+at.X+(up.X+down.X))/4, (at.Z+at.Z+(up.Z+down.Z))/4
				if at.donors == 1 && bends[at.down].donors == 1 { // a confluence keeps its level, which all its rivers share
					at.Height = (at.Height + at.Height + (up.Height + down.Height)) / 4
				}
			}
		}
	}
}
