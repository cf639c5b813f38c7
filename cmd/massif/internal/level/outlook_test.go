package level

import (
	"math"
	"testing"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/plane"
)

func TestAnOutlookFacesThePeakUnlessAWoodHidesIt(t *testing.T) {
	frame := heightmap.Frame{W: 301, H: 301, CellX: 20, CellZ: 20}
	high, low, wood := plane.Point{1500, -1500}, plane.Point{-2000, 0}, plane.Point{40, -40}
	for woodRadius, want := range map[float64]float64{0: 45, 40: 270} {
		s := &survey{frame: frame, top: heightmap.NewGrid(frame.Window(0)), spots: make([]spot, frame.W*frame.H)}
		for i := range s.spots {
			at := plane.Point{frame.X(i%frame.W, 0), frame.Z(i/frame.W, 0)}
			s.top.Values[i], s.spots[i].sunlit = float32(max(600-0.6*plane.Distance(at, high), 250-0.6*plane.Distance(at, low), 0)), 1
			if plane.Distance(at, wood) < woodRadius {
				s.spots[i].forest = 1
			}
		}
		var all outlook
		for ray := range all {
			all[ray] = sightFrom(plane.Point{}, 360*float64(ray)/rays, []*survey{s})
		}
		summit := degrees * math.Atan((250-eyeHeight)/2000)
		if got := all.best(40, 160).heading; math.Abs(got-want) > 20 || math.Abs(all[rays*3/4].skyline-summit) > 1.5 {
			t.Errorf("with a wood of %g m it faces %g°, and the west's skyline is at %g°", woodRadius, got, all[rays*3/4].skyline)
		}
	}
}

func TestAnOutlookOnARoadFacesAlongItAndNotAtThePeak(t *testing.T) {
	frame := heightmap.Frame{W: 301, H: 301, CellX: 8, CellZ: 8}
	s := &survey{frame: frame, top: heightmap.NewGrid(frame.Window(0)), spots: make([]spot, frame.W*frame.H)}
	for i := range s.spots {
		at := plane.Point{frame.X(i%frame.W, 0), frame.Z(i/frame.W, 0)}
		s.top.Values[i], s.spots[i].sunlit = float32(max(200-0.6*plane.Distance(at, plane.Point{0, -900}), 0)), 1
		s.spots[i].road = float32(max(1-math.Abs(at[1])/8, 0))
	}
	for place, want := range map[plane.Point]float64{{0, 0}: 90, {0, 100}: 0} {
		var all outlook
		for ray := range all {
			all[ray] = sightFrom(place, 360*float64(ray)/rays, []*survey{s})
		}
		if got := all.best(40, 160).heading; math.Abs(math.Remainder(got-want, 180)) > 30 {
			t.Errorf("from %v it faces %g°", place, got)
		}
	}
}
