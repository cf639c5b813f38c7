package evolve

import (
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
)

// A point is a place or a step, east and south.
type point struct{ x, z float32 }

func (p point) plus(q point) point    { return point{p.x + q.x, p.z + q.z} }
func (p point) minus(q point) point   { return point{p.x - q.x, p.z - q.z} }
func (p point) times(k float32) point { return point{float32(p.x * k), float32(p.z * k)} }
func (p point) dot(q point) float32   { return float32(p.x*q.x) + float32(p.z*q.z) }
func (p point) length() float32       { return portable.Hypot(p.x, p.z) }

// towards is the point a share of the way to q.
func (p point) towards(q point, share float32) point {
	return point{portable.Lerp(p.x, q.x, share), portable.Lerp(p.z, q.z, share)}
}

// turned is p in axes whose first lies along a unit vector.
func (p point) turned(axis point) point { return point{p.dot(axis), p.dot(point{-axis.z, axis.x})} }

// heading is the unit vector so many degrees south of east.
func heading(degrees float32) point {
	return point{float32(portable.Cos(float64(degrees))), float32(portable.Sin(float64(degrees)))}
}

func toPoint(p plane.Point) point    { return point{float32(p[0]), float32(p[1])} }
func (p point) onPlane() plane.Point { return plane.Point{float64(p.x), float64(p.z)} }

func onPlane(line []point) []plane.Point {
	points := make([]plane.Point, len(line))
	for i, p := range line {
		points[i] = p.onPlane()
	}
	return points
}
