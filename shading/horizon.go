package shading

import (
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/simd"
)

// Horizon mapping (Max 1988) over a pyramid. The horizon of a sample is the
// steepest slope to any of a few steps in one direction. Near steps read the
// sample's own level; far ones are found once at the next level and interpolated.
// A step is one fixed offset for a whole row, and no margin outgrows the last step.

// steps are distances in cells along the direction's major axis.
type steps struct {
	near []int // at the level asked for
	far  []int // at each coarser level, carrying on from the one before
}

var (
	skySteps = steps{near: []int{1, 2, 3, 4, 6, 8, 11, 14, 18, 22}, far: []int{14, 17, 20, 23}}
	sunSteps = steps{near: countUp(1, 64), far: countUp(32, 64)}
)

func countUp(from, to int) (counts []int) {
	for i := from; i <= to; i++ {
		counts = append(counts, i)
	}
	return counts
}

func (s steps) reach() int { return s.far[len(s.far)-1] + 1 }

// outsideHeight is the height of everything outside the world, and lowestHorizon the
// slope towards it: finite, so that both can be interpolated.
const outsideHeight, lowestHorizon = -1e30, -1

// A probe is one step: a point between two samples, as offsets into the casters.
type probe struct {
	first, second int32
	toSecond      float32
	perMetre      float32
}

// A skyline finds the horizons of a window in several directions.
type skyline struct {
	heightmap.Window // widened to start on an even column and fill whole vectors
	heights, casters *heightmap.Grid
	probes           [][]probe         // for each direction
	far              []*heightmap.Grid // for each direction, or nil if no step is left
}

func (r Relief) newSkyline(w heightmap.Window, directions []Vec, steps steps, finest bool) *skyline {
	const stride = 2 * simd.Lanes
	w.X, w.W = w.X&^1, (w.W+w.X&1+stride-1)/stride*stride
	distances := steps.far
	if finest {
		distances = steps.near
	}
	s := &skyline{Window: w, heights: heightmap.Borrow(r.Surface, w), casters: r.casters(reachOf(w, directions, steps.reach()))}
	for _, direction := range directions {
		s.probes = append(s.probes, r.probes(direction, distances, s.casters.Window))
	}
	if world := r.Frame.Window(w.Level + 1); max(world.W, world.H) >= steps.far[0] {
		coarse := r.newSkyline(w.Coarser(1), directions, steps, false)
		for d := range directions {
			slopes := heightmap.Borrow(nil, coarse.Window)
			for y := slopes.Y; y < slopes.Y+slopes.H; y++ {
				coarse.row(slopes.Row(y), d, y)
			}
			s.far = append(s.far, slopes)
		}
		coarse.release()
	}
	return s
}

func (s *skyline) release() { heightmap.Release(append(s.far, s.heights, s.casters)...) }

// reachOf grows w by reach samples on the sides that any direction faces.
func reachOf(w heightmap.Window, directions []Vec, reach int) heightmap.Window {
	west, north, east, south := 1, 1, 1, 1
	for _, d := range directions {
		if d[0] < 0 {
			west = reach
		} else {
			east = reach
		}
		if d[2] < 0 {
			north = reach
		} else {
			south = reach
		}
	}
	return heightmap.Window{X: w.X - west, Y: w.Y - north, W: w.W + west + east, H: w.H + north + south, Level: w.Level}
}

func (r Relief) casters(w heightmap.Window) *heightmap.Grid {
	inside := w.Intersect(r.Frame.Window(w.Level))
	if inside == w {
		return heightmap.Borrow(r.Surface, w)
	}
	casters, known := heightmap.Borrow(nil, w), heightmap.Borrow(r.Surface, inside)
	defer heightmap.Release(known)
	fill(casters.Values, outsideHeight)
	casters.Paste(known)
	return casters
}

func fill(values []float32, v float32) {
	if len(values) > 0 {
		values[0] = v
	}
	for n := 1; n < len(values); n *= 2 {
		copy(values[n:], values[:n])
	}
}

func (r Relief) probes(direction Vec, distances []int, casters heightmap.Window) []probe {
	cellX, cellZ := r.Frame.Cell(casters.Level)
	major, minor := float64(direction[0])/cellX, float64(direction[2])/cellZ
	majorStride, minorStride := 1, casters.W
	if math.Abs(minor) > math.Abs(major) {
		major, minor, majorStride, minorStride = minor, major, minorStride, majorStride
	}
	if major < 0 {
		majorStride = -majorStride
	}
	if minor < 0 {
		minorStride = -minorStride
	}
	probes := make([]probe, len(distances))
	for i, cells := range distances {
		// Rounding keeps a probe along an axis or a diagonal on one sample.
		const grain = 1024
		aside, toSecond := math.Modf(math.Round(float64(cells)*math.Abs(minor/major)*grain) / grain)
		first := cells*majorStride + int(aside)*minorStride
		probes[i] = probe{int32(first), int32(first + minorStride), float32(toSecond), float32(math.Abs(major) / float64(cells))}
	}
	return probes
}

// row sets slopes to the rise over the run of the horizon, along row y.
func (s *skyline) row(slopes []float32, direction, y int) {
	if s.far == nil {
		fill(slopes, lowestHorizon)
	} else {
		far, n := s.far[direction], s.W/2+1
		double(slopes, far.Span(s.X/2, y>>1, n), far.Span(s.X/2, (y+1)>>1, n))
	}
	steepen(slopes, s.heights.Row(y), s.casters.Values, s.casters.Index(s.X, y), s.probes[direction])
}

// doublePlain sets dst to the mean of two rows at twice their resolution.
func doublePlain(dst, a, b []float32) {
	for i := range len(dst) / 2 {
		here, next := float32((a[i]+b[i])*0.5), float32((a[i+1]+b[i+1])*0.5)
		dst[2*i], dst[2*i+1] = here, (here+next)*0.5
	}
}

// steepenByEach raises each slope to the steepest that its probes find. The row starts at casters[start].
func steepenByEach(slopes, heights, casters []float32, start int, probes []probe) {
	for _, p := range probes {
		steepenBy(slopes, heights, casters[start+int(p.first):], casters[start+int(p.second):], p.toSecond, p.perMetre)
	}
}
