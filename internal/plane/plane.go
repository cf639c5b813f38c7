// Package plane has the geometry of points, lines and polygons on a map. It gives the same bits on every processor.
package plane

import (
	"math"

	"github.com/massif-terrain/massif/internal/portable"
)

// A Point is two coordinates.
type Point = [2]float64

func minus(a, b Point) Point { return Point{a[0] - b[0], a[1] - b[1]} }

// Dot is the product of two vectors' lengths and the cosine of the angle between them.
func Dot(a, b Point) float64 { return float64(a[0]*b[0]) + float64(a[1]*b[1]) }

// Wedge is the same with the sine, from a to b.
func Wedge(a, b Point) float64 { return float64(a[0]*b[1]) - float64(a[1]*b[0]) }

// Distance is that between two points.
func Distance(a, b Point) float64 { return math.Sqrt(Dot(minus(a, b), minus(a, b))) }

// Between is the point a share of the way from a to b.
func Between(a, b Point, share float64) Point {
	return Point{portable.Lerp(a[0], b[0], share), portable.Lerp(a[1], b[1], share)}
}

// Length is that of a line through points.
func Length(line []Point) (length float64) {
	for i := 1; i < len(line); i++ {
		length += Distance(line[i-1], line[i])
	}
	return length
}

// Area is what a closed ring encloses.
func Area(ring []Point) (area float64) {
	for i := 1; i < len(ring); i++ {
		area += Wedge(minus(ring[i-1], ring[0]), minus(ring[i], ring[0]))
	}
	return math.Abs(area) / 2
}

// Resampled is evenly spaced points along a line, with both its ends, at most step apart.
func Resampled(line []Point, step float64) []Point {
	length := Length(line)
	steps, points := math.Ceil(length/step), []Point{line[0]}
	for i, k, passed := 1, 1.0, 0.0; i < len(line); i++ {
		piece := Distance(line[i-1], line[i])
		for ; k < steps && k*length/steps <= passed+piece; k++ {
			points = append(points, Between(line[i-1], line[i], (k*length/steps-passed)/piece))
		}
		passed += piece
	}
	if steps > 0 {
		points = append(points, line[len(line)-1])
	}
	return points
}

// A Foot is where a line comes nearest to a point.
type Foot struct {
	Distance float64
	Piece    int     // from this point of the line to the next
	Share    float64 // of the way along it
}

// OnPiece is the foot of p on the piece from a to b.
func OnPiece(a, b, p Point) Foot {
	way := minus(b, a)
	share := portable.Clamp(Dot(minus(p, a), way)/(Dot(way, way)+1e-300), 0, 1)
	return Foot{Distance: Distance(Between(a, b, share), p), Share: share}
}

// Nearest is the foot of p on a line of one point or more.
func Nearest(line []Point, p Point) Foot {
	best := Foot{Distance: Distance(line[0], p)}
	for i := 1; i < len(line); i++ {
		// Most pieces are ruled out by their box, with no division or root.
		a, b, within := minus(line[i-1], p), minus(line[i], p), best.Distance
		if a[0] > within && b[0] > within || a[0] < -within && b[0] < -within ||
			a[1] > within && b[1] > within || a[1] < -within && b[1] < -within {
			continue
		}
		if foot := OnPiece(line[i-1], line[i], p); foot.Distance < best.Distance {
			best, best.Piece = foot, i-1
		}
	}
	return best
}

// Inside reports whether p lies in a polygon, given as closed rings, by the even-odd rule.
func Inside(rings [][]Point, p Point) (inside bool) {
	for _, ring := range rings {
		for i := 1; i < len(ring); i++ {
			if a, b := ring[i-1], ring[i]; (a[1] > p[1]) != (b[1] > p[1]) && (Wedge(minus(b, a), minus(p, a)) > 0) == (b[1] > a[1]) {
				inside = !inside
			}
		}
	}
	return inside
}

// Beyond is how far p lies outside a polygon. It is below 0 inside.
func Beyond(rings [][]Point, p Point) float64 {
	distance := math.Inf(1)
	for _, ring := range rings {
		distance = min(distance, Nearest(ring, p).Distance)
	}
	if Inside(rings, p) {
		return -distance
	}
	return distance
}

// Cross reports whether two lines cross anywhere that is not excused. excused may be nil.
func Cross(first, second []Point, excused func(Point) bool) bool {
	for i := 1; i < len(first); i++ {
		for j := 1; j < len(second); j++ {
			a, b, gap := minus(first[i], first[i-1]), minus(second[j], second[j-1]), minus(second[j-1], first[i-1])
			alongFirst, alongSecond := Wedge(gap, b)/Wedge(a, b), Wedge(gap, a)/Wedge(a, b)
			meet := alongFirst >= 0 && alongFirst <= 1 && alongSecond >= 0 && alongSecond <= 1
			if meet && (excused == nil || !excused(Between(first[i-1], first[i], alongFirst))) {
				return true
			}
		}
	}
	return false
}

// A Box is the least and the greatest of each coordinate.
type Box struct{ Min, Max Point }

// BoxOf holds one point or more.
func BoxOf(points []Point) Box {
	b := Box{points[0], points[0]}
	for _, p := range points {
		b = Box{Point{min(b.Min[0], p[0]), min(b.Min[1], p[1])}, Point{max(b.Max[0], p[0]), max(b.Max[1], p[1])}}
	}
	return b
}

// Union holds both boxes.
func (b Box) Union(other Box) Box { return BoxOf([]Point{b.Min, b.Max, other.Min, other.Max}) }

// Grown adds a margin on every side.
func (b Box) Grown(margin float64) Box {
	return Box{Point{b.Min[0] - margin, b.Min[1] - margin}, Point{b.Max[0] + margin, b.Max[1] + margin}}
}

// Meets reports whether two boxes share a point.
func (b Box) Meets(other Box) bool {
	return b.Min[0] <= other.Max[0] && other.Min[0] <= b.Max[0] && b.Min[1] <= other.Max[1] && other.Min[1] <= b.Max[1]
}
