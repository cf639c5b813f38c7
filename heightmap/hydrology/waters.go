package hydrology

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

// A Point is a place in metres east and south of the world's centre, at a height.
type Point struct{ X, Z, Height float64 }

// Waters are the lakes and rivers of some ground.
type Waters struct {
	Lakes  []Lake
	Rivers []River
}

// Options say which waters count. The zero value finds none.
type Options struct {
	Key uint32 // from noise.Key; it varies the rivers' courses
	// LakeArea is the least square metres of a lake. Its mean depth must be a hundredth of the root of that.
	LakeArea float64
	// RiverArea is the square metres that must drain through a place for a river to begin. Each lake has a river too.
	RiverArea float64
	// Sea, if set, is the height at which rivers end.
	Sea *float64
	// Ice, if set, has the ground's window and is above 0 on glaciers. No water shows on one or upstream of it.
	Ice *heightmap.Grid
	// Surveyed takes level ground for a lake too, since a survey records the water's surface.
	Surveyed bool
	// Meanders lets rivers wind over flat floors, away from the very lowest ground.
	Meanders bool
	// Springs are places where a river begins however little drains there, and Ponds places whose lake counts however small it is.
	Springs, Ponds []Point
}

// A basin is some ground, and where its water goes.
type basin struct {
	Options
	Network
	frame  heightmap.Frame
	ground *heightmap.Grid
	filled []float32
	sea    float32
	hidden []bool  // ice lies on the sample or downstream of it
	lakeAt []int32 // 1 more than the index of the sample's lake, or 0
}

// FindWaters finds the lakes and rivers of ground, a window of the frame.
func FindWaters(ground *heightmap.Grid, frame heightmap.Frame, options Options) (*Waters, error) {
	if err := cmp.Or(checkHeights(ground), frame.Check(), options.check(ground)); err != nil {
		return nil, err
	}
	b := &basin{Options: options, frame: frame, ground: ground, sea: -math.MaxFloat32, lakeAt: make([]int32, len(ground.Values))}
	filled := ground.Crop(ground.Window)
	if options.Sea != nil {
		b.sea = float32(*options.Sea)
		for i, h := range filled.Values {
			filled.Values[i] = max(h, b.sea)
		}
	}
	if err := b.Route(filled, options.Key); err != nil {
		return nil, err
	}
	b.filled = filled.Values
	b.hideUnderIce()
	lakes := b.findLakes()
	return &Waters{lakes, b.findRivers(lakes)}, nil
}

func (o Options) check(ground *heightmap.Grid) error {
	switch {
	case !(o.LakeArea >= 0 && o.RiverArea >= 0):
		return fmt.Errorf("the least areas of a lake and a river are %g and %g m²; each must be 0 or more", o.LakeArea, o.RiverArea)
	case o.Sea != nil && !(math.Abs(*o.Sea) < farthest):
		return fmt.Errorf("the sea is at %g m; it must be within ±%g", *o.Sea, farthest)
	case o.Ice != nil && (o.Ice.Check() != nil || o.Ice.Window != ground.Window):
		return errors.New("the ice must be a whole grid with the ground's window")
	}
	return nil
}

func (b *basin) hideUnderIce() {
	b.hidden = make([]bool, len(b.filled))
	if b.Ice != nil {
		for _, i := range slices.Backward(b.Order) {
			b.hidden[i] = b.Ice.Values[i] > 0 || b.hidden[b.Receiver[i]]
		}
	}
}

func (b *basin) cellArea() float64 {
	x, z := b.frame.Cell(b.ground.Level)
	return float64(x * z)
}

// nearestSamples are those of the ground, away from its rim.
func (b *basin) nearestSamples(places []Point) (samples []int32) {
	for _, p := range places {
		x, y := b.frame.Locate(p.X, p.Z, b.ground.Level)
		if inner := b.ground.Grow(-1); !inner.Empty() && !math.IsNaN(x+y) {
			x = portable.Clamp(x, float64(inner.X), float64(inner.X+inner.W-1))
			y = portable.Clamp(y, float64(inner.Y), float64(inner.Y+inner.H-1))
			samples = append(samples, int32(b.ground.Index(int(math.Round(x)), int(math.Round(y)))))
		}
	}
	return samples
}

// placeOf is where a sample of a grid lies.
func placeOf(g *heightmap.Grid, frame heightmap.Frame, i int32) Point {
	return Point{frame.X(g.X+int(i)%g.W, g.Level), frame.Z(g.Y+int(i)/g.W, g.Level), float64(g.Values[i])}
}
