package guide

import "github.com/massif-terrain/massif/heightmap/hydrology"

// A Route is the way that a road found between its points.
type Route struct {
	Name            string
	Number          int // of its [Feature]
	Width, MaxGrade float64
	// Course is the middle of its bed, with a point every few metres.
	Course []hydrology.Point
}
