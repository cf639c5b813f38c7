package brush

import (
	"math"
	"slices"
	"sort"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/plane"
)

// Places are the crossings of some columns and rows, in metres east and south. Their values run row by row.
type Places struct{ X, Z []float64 }

// PlacesOf are a window's samples.
func PlacesOf(frame heightmap.Frame, w heightmap.Window) Places {
	p := Places{make([]float64, w.W), make([]float64, w.H)}
	for i := range p.X {
		p.X[i] = frame.X(w.X+i, w.Level)
	}
	for i := range p.Z {
		p.Z[i] = frame.Z(w.Y+i, w.Level)
	}
	return p
}

// Len is how many there are.
func (p Places) Len() int { return len(p.X) * len(p.Z) }

// At is one of them.
func (p Places) At(i int) plane.Point { return plane.Point{p.X[i%len(p.X)], p.Z[i/len(p.X)]} }

// Box holds them all.
func (p Places) Box() plane.Box { return plane.Box{Min: p.At(0), Max: p.At(p.Len() - 1)} }

// within gives the columns and rows that lie in a box.
func (p Places) within(box plane.Box) heightmap.Window {
	x, y := sort.SearchFloat64s(p.X, box.Min[0]), sort.SearchFloat64s(p.Z, box.Min[1])
	return heightmap.Window{X: x, Y: y, W: sort.SearchFloat64s(p.X, box.Max[0]) - x, H: sort.SearchFloat64s(p.Z, box.Max[1]) - y}
}

func (p Places) part(w heightmap.Window) Places {
	return Places{p.X[w.X : w.X+w.W], p.Z[w.Y : w.Y+w.H]}
}

// A Piece is all that lies within Half metres of a straight line.
type Piece struct {
	From, To plane.Point
	Half     float64
}

// PiecesOf a line of one point or more.
func PiecesOf(line []plane.Point, half float64) []Piece {
	pieces := make([]Piece, max(len(line)-1, 1))
	for i := range pieces {
		pieces[i] = Piece{line[i], line[min(i+1, len(line)-1)], half}
	}
	return pieces
}

func (p *Piece) box() plane.Box { return plane.BoxOf([]plane.Point{p.From, p.To}).Grown(p.Half) }

func (p *Piece) beyond(at plane.Point) float64 {
	return plane.OnPiece(p.From, p.To, at).Distance - p.Half
}

// Merged joins pieces that follow each other nearly straight. What it gives holds them all, and is at most slack metres wider.
func Merged(pieces []Piece, slack float64) (merged []Piece) {
	const most = 32
	for len(pieces) > 0 {
		whole, taken := pieces[0], 1
		for ; taken < min(len(pieces), most) && pieces[taken].From == pieces[taken-1].To; taken++ {
			longer, narrowest := Piece{From: whole.From, To: pieces[taken].To}, whole.Half
			for _, p := range pieces[:taken+1] {
				aside := max(plane.OnPiece(longer.From, longer.To, p.From).Distance, plane.OnPiece(longer.From, longer.To, p.To).Distance)
				longer.Half, narrowest = max(longer.Half, p.Half+aside), min(narrowest, p.Half)
			}
			if longer.Half > narrowest+slack {
				break
			}
			whole = longer
		}
		merged, pieces = append(merged, whole), pieces[taken:]
	}
	return merged
}

// Lines are many pieces, indexed in runs.
type Lines struct {
	runs  [][]Piece
	index *Index
}

// NewLines is quickest if pieces that follow each other lie together.
func NewLines(pieces []Piece) *Lines {
	const piecesInARun = 16
	l := &Lines{runs: slices.Collect(slices.Chunk(pieces, piecesInARun))}
	boxes := make([]plane.Box, len(l.runs))
	for i, run := range l.runs {
		boxes[i] = run[0].box()
		for _, piece := range run {
			boxes[i] = boxes[i].Union(piece.box())
		}
	}
	l.index = NewIndex(boxes)
	return l
}

func (l *Lines) near(box plane.Box, reach float64) (pieces []Piece) {
	for _, run := range l.index.Meeting(box.Grown(reach)) {
		pieces = append(pieces, l.runs[run]...)
	}
	return pieces
}

// MayReach is false if all of a box lies more than reach from every piece.
func (l *Lines) MayReach(box plane.Box, reach float64) bool {
	middle, radius := circleAround(box)
	return slices.ContainsFunc(l.index.Meeting(box.Grown(reach)), func(run int) bool {
		return slices.ContainsFunc(l.runs[run], func(p Piece) bool { return p.beyond(middle) <= reach+radius })
	})
}

// circleAround is a little too wide, so that rounding never rules out a piece.
func circleAround(box plane.Box) (middle plane.Point, radius float64) {
	const doubt = 1e-3 // metres
	middle = plane.Between(box.Min, box.Max, 0.5)
	return middle, plane.Distance(middle, box.Max) + doubt
}

// Far is the distance of what lies out of reach.
const Far = math.MaxFloat32

// Distances are the metres from each place to the nearest piece's edge, or Far if that is over reach. It is nil if all are.
func (l *Lines) Distances(places Places, reach float64) []float32 {
	s := search{places: places, reach: reach}
	s.descend(heightmap.Window{W: len(places.X), H: len(places.Z)}, l.near(places.Box(), reach))
	return s.distances
}

// A search halves its places again and again, and keeps for each half only the pieces that may be nearest there.
type search struct {
	places     Places
	reach      float64
	distances  []float32
	fromMiddle []float64 // of each piece, while contenders are picked
}

func (s *search) descend(part heightmap.Window, pieces []Piece) {
	const (
		fewPlaces     = 9
		fewPieces     = 2
		withFewPieces = 256 // places
	)
	pieces = s.contenders(s.places.part(part).Box(), pieces)
	if len(pieces) == 0 {
		return
	}
	if part.W*part.H <= fewPlaces || len(pieces) <= fewPieces && part.W*part.H <= withFewPieces {
		s.measure(part, pieces)
		return
	}
	first, second := part, part
	if part.W > part.H {
		first.W = part.W / 2
		second.X, second.W = part.X+first.W, part.W-first.W
	} else {
		first.H = part.H / 2
		second.Y, second.H = part.Y+first.H, part.H-first.H
	}
	s.descend(first, pieces)
	s.descend(second, pieces)
}

// contenders moves them to the front of pieces.
func (s *search) contenders(box plane.Box, pieces []Piece) []Piece {
	middle, radius := circleAround(box)
	farthest := s.reach + radius
	s.fromMiddle = s.fromMiddle[:0]
	for i := range pieces {
		distance := pieces[i].beyond(middle)
		s.fromMiddle, farthest = append(s.fromMiddle, distance), min(farthest, distance+radius+radius)
	}
	kept := 0
	for i := range pieces {
		if s.fromMiddle[i] <= farthest {
			pieces[kept], pieces[i] = pieces[i], pieces[kept]
			kept++
		}
	}
	return pieces[:kept]
}

func (s *search) measure(part heightmap.Window, pieces []Piece) {
	if s.distances == nil {
		s.distances = slices.Repeat([]float32{Far}, s.places.Len())
	}
	for y := part.Y; y < part.Y+part.H; y++ {
		for x := part.X; x < part.X+part.W; x++ {
			at, nearest := plane.Point{s.places.X[x], s.places.Z[y]}, math.Inf(1)
			for i := range pieces {
				nearest = min(nearest, pieces[i].beyond(at))
			}
			if nearest <= s.reach {
				s.distances[y*len(s.places.X)+x] = float32(nearest)
			}
		}
	}
}
