package mesh

// A Point is a sample of a grid: its column and row in the world, at the grid's level.
type Point struct{ X, Y int32 }

// A Triangulation covers a window exactly with triangles whose corners are samples.
type Triangulation struct {
	Points []Point
	// Indices has three entries of Points for each triangle, counter-clockwise
	// seen from above with north up: for example (0,0), (0,1), (1,0).
	Indices []uint32
	// MaxError is the largest vertical distance from any sample to the triangles, in metres.
	MaxError float64
}
