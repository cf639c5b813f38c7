package shading

import (
	"math"

	"github.com/massif-terrain/massif/internal/linear"
)

// A Vec is a direction: east, up and south. Dot is its scalar product, and Unit scales it to a length of 1.
type Vec = linear.Vec

// Direction is the unit vector at an azimuth and an elevation, in degrees.
func Direction(azimuth, elevation float64) Vec { return linear.Direction(azimuth, elevation) }

// angles undoes Direction.
func angles(v Vec) (azimuth, elevation float64) {
	x, y, z := float64(v[0]), float64(v[1]), float64(v[2])
	return math.Atan2(x, -z) * 180 / math.Pi, math.Atan2(y, math.Hypot(x, z)) * 180 / math.Pi
}
