package stage

import (
	"container/heap"
	"context"
	"slices"

	"github.com/massif-terrain/massif/internal/plane"
)

// A link says by how many metres the levels of two stations may differ.
type link struct {
	to   int
	rise float64
}

// Shares of a road's steepest grade.
const (
	inHand      = 0.96
	atAJunction = 0.5
	atAHairpin  = 0.25 // of inHand
)

// widestBed is in metres. It is never 0, so that it can size an index.
func (p *worksPlan) widestBed() float64 {
	widest := p.verge
	for _, road := range p.roads {
		widest = max(widest, 2*p.halfBed(p.stations[road.first].road))
	}
	return widest
}

// linkStations ties together all stations whose beds touch, so that hairpins and junctions keep to the grade as straights do.
func (p *worksPlan) linkStations(ctx context.Context) error {
	earlier := newPointIndex(p.widestBed())
	// One of the doubles at each spot stands for the rest, or a track of many laps would have links in the square of their number.
	doubled := map[[3]int]bool{}
	for _, road := range p.roads {
		for i := road.first; i < road.end; i++ {
			if err := ctx.Err(); err != nil {
				return err
			}
			s := &p.stations[i]
			if i > road.first {
				p.tie(i, i-1, inHand*s.road.MaxGrade)
			}
			for j := range earlier.near(s.at) {
				if grade, tied := p.gradeBetween(i, j, road.step); tied {
					p.tie(i, j, grade)
				}
			}
			if s.original != i {
				cell := cellOf(s.at, p.halfBed(s.road)/3)
				spot := [3]int{cell[0], cell[1], int(s.road.Width)}
				if doubled[spot] {
					continue
				}
				doubled[spot] = true
			}
			earlier.add(s.at, i)
		}
	}
	return nil
}

func (p *worksPlan) tie(i, j int, grade float64) {
	a, b := &p.stations[i], &p.stations[j]
	rise := float64(grade * plane.Distance(a.at, b.at))
	a.links, b.links = append(a.links, link{j, rise}), append(b.links, link{i, rise})
}

// gradeBetween is the steepest that the way may be from a station, whose road has the given step, to an earlier one.
func (p *worksPlan) gradeBetween(i, j int, step float64) (grade float64, tied bool) {
	a, b := &p.stations[i], &p.stations[j]
	apart := plane.Distance(a.at, b.at)
	if apart > p.halfBed(a.road)+p.halfBed(b.road) {
		return 0, false
	}
	if a.road == b.road && a.road.Route { // its bends keep apart, though on coarse samples their beds may touch
		crosses := apart <= a.road.Width+step && float64(float64(i-j)*step) > 2*roadOf(a.road).LeastRadius()
		return inHand * a.road.MaxGrade, crosses
	}
	if a.road.Route && b.road.Route && apart > float64((a.road.Width+b.road.Width)/2)+step { // each has its own bed until they meet
		return 0, false
	}
	if a.road.Mapped && b.road.Mapped { // they were built somehow, and need only agree where they meet
		meet := apart <= float64((a.road.Width+b.road.Width)/2)+step
		return inHand * max(a.road.MaxGrade, b.road.MaxGrade), meet
	}
	share, tied := p.shareBetween(i, j)
	if tied && (a.original != i || b.original != j) {
		asOne, _ := p.shareBetween(max(a.original, b.original), min(a.original, b.original))
		share = max(share, asOne)
	}
	return share * min(a.road.MaxGrade, b.road.MaxGrade), tied
}

// shareBetween is the share of the grade between a station and one that is no later. Along a straight, those between them see to it.
func (p *worksPlan) shareBetween(i, j int) (share float64, needed bool) {
	const straight = 0.995
	a, b := &p.stations[i], &p.stations[j]
	switch {
	case i == j:
		return inHand, false
	case a.road != b.road:
		return atAJunction, true
	}
	alongRoad := float64(float64(i-j) * plane.Distance(a.at, p.stations[i-1].at))
	straightness := plane.Distance(a.at, b.at) / (alongRoad + 1e-30)
	if straightness >= straight {
		return inHand, false
	}
	return inHand * max(straightness*straightness*straightness*straightness, atAHairpin), true
}

// withNeighbours are some stations, and all that are linked to them.
func (p *worksPlan) withNeighbours(stations []int) []int {
	all := slices.Clone(stations)
	for _, i := range stations {
		for _, l := range p.stations[i].links {
			all = append(all, l.to)
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// ceiling is the highest that each station can be, if none is above its limit and every link holds. sign −1 gives the floor.
func (p *worksPlan) ceiling(ctx context.Context, limits []float64, sign float64) []float64 {
	levels := slices.Clone(limits)
	var breaking []int
	for i, s := range p.stations {
		if slices.ContainsFunc(s.links, func(l link) bool { return sign*(levels[i]+float64(sign*l.rise)) < sign*levels[l.to] }) {
			breaking = append(breaking, i)
		}
	}
	p.spread(ctx, levels, breaking, sign)
	return levels
}

// spread lowers levels until every link holds, by Dijkstra's method; sign −1 raises them.
// At first, only the links from the given stations may be broken. Once ctx has ended, the levels are unfinished.
func (p *worksPlan) spread(ctx context.Context, levels []float64, from []int, sign float64) {
	var queue stationQueue
	for _, i := range from {
		queue = append(queue, queued{station: i, key: sign * levels[i]})
	}
	heap.Init(&queue)
	for len(queue) > 0 && ctx.Err() == nil {
		next := heap.Pop(&queue).(queued)
		if overtaken := sign*levels[next.station] < next.key; overtaken {
			continue
		}
		for _, l := range p.stations[next.station].links {
			if reached := levels[next.station] + float64(sign*l.rise); sign*reached < sign*levels[l.to] {
				levels[l.to] = reached
				heap.Push(&queue, queued{station: l.to, key: sign * reached})
			}
		}
	}
}

type queued struct {
	station int
	key     float64
}

// A stationQueue gives the least key first.
type stationQueue []queued

func (q stationQueue) Len() int           { return len(q) }
func (q stationQueue) Less(i, j int) bool { return q[i].key < q[j].key }
func (q stationQueue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *stationQueue) Push(entry any)    { *q = append(*q, entry.(queued)) }

func (q *stationQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
