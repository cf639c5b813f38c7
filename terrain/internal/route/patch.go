package route

import (
	"context"
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
)

// A patch is the ground around two points, as one road sees it.
type patch struct {
	road    Road
	box     plane.Box // of its samples
	w, h    int
	cell    plane.Point // metres east and south between samples
	samples []sample
	spans   []span
}

// A sample is what a road pays for at one place.
type sample struct {
	height float32
	slope  float32 // rise over run
	barred float32
	span   int32 // 1 more than the index of the nearest, or 0 if none is near
}

// A span is a straight piece of a Line.
type span struct {
	from, to plane.Point
	heading  plane.Point
	reach    float64 // metres from its middle, within which a road should do nothing but cross
}

func readPatch(ctx context.Context, ground *Ground, road Road, from, to plane.Point, margin float64) (*patch, error) {
	const (
		mostSamples = 1100 * 1100
		leastLength = 100 // radii
	)
	heightAt := func(at plane.Point) float64 {
		x, y := ground.Frame.Locate(at[0], at[1], ground.Level)
		return float64(heightmap.Read(ground.Height, heightmap.Window{X: int(x), Y: int(y), W: 1, H: 1, Level: ground.Level}).Values[0])
	}
	// A climb may fold itself up, so it asks for less room than a distance does.
	climb := math.Abs(heightAt(to)-heightAt(from)) / road.searchGrade() / 2
	length := max(plane.Distance(from, to), climb, leastLength*road.LeastRadius())
	box := plane.BoxOf([]plane.Point{from, to}).Grown(float64(margin * length))
	window := windowAround(ground.Frame, box, ground.Level)
	for window.W*window.H > mostSamples {
		window = windowAround(ground.Frame, box, window.Level+1)
	}
	heights, err := heightmap.Compute(ctx, ground.Height, window)
	if err != nil {
		return nil, err
	}
	p := &patch{road: road, w: window.W, h: window.H}
	p.cell[0], p.cell[1] = ground.Frame.Cell(window.Level)
	p.box.Min = plane.Point{ground.Frame.X(window.X, window.Level), ground.Frame.Z(window.Y, window.Level)}
	p.box.Max = p.place(p.w-1, p.h-1)
	p.fill(heights, ground)
	p.markLines(ground.Lines)
	p.markPads(ground.Pads)
	return p, nil
}

// windowAround encloses as much of a box as lies on the frame, and is at least 2 samples each way.
func windowAround(frame heightmap.Frame, box plane.Box, level int) heightmap.Window {
	whole := frame.Window(0).Coarser(level)
	left, top := frame.Locate(box.Min[0], box.Min[1], level)
	right, bottom := frame.Locate(box.Max[0], box.Max[1], level)
	x, y := int(portable.Clamp(left, 0, float64(whole.W-2))), int(portable.Clamp(top, 0, float64(whole.H-2)))
	lastX := int(portable.Clamp(right+1, float64(x+1), float64(whole.W-1)))
	lastY := int(portable.Clamp(bottom+1, float64(y+1), float64(whole.H-1)))
	return heightmap.Window{X: x, Y: y, W: lastX - x + 1, H: lastY - y + 1, Level: level}
}

func (p *patch) place(column, row int) plane.Point {
	return plane.Point{p.box.Min[0] + float64(float64(column)*p.cell[0]), p.box.Min[1] + float64(float64(row)*p.cell[1])}
}

func (p *patch) fill(heights *heightmap.Grid, ground *Ground) {
	p.samples = make([]sample, len(heights.Values))
	for i, height := range heights.Values {
		x, y := heights.X+i%p.w, heights.Y+i/p.w
		// The steeper side counts, so that a crest or a ravine's floor does not pass for level ground.
		east := max(portable.Abs(heights.At(x+1, y)-height), portable.Abs(heights.At(x-1, y)-height)) / float32(p.cell[0])
		south := max(portable.Abs(heights.At(x, y+1)-height), portable.Abs(heights.At(x, y-1)-height)) / float32(p.cell[1])
		barred := ground.barredAt(p.place(i%p.w, i/p.w))
		p.samples[i] = sample{height: height, slope: portable.Hypot(east, south), barred: barred}
	}
}

// IsClosed reports whether no road may go to a place.
func (g *Ground) IsClosed(at plane.Point) bool { return g.barredAt(at) > closed }

func (g *Ground) barredAt(at plane.Point) float32 {
	x, y := g.Frame.Locate(at[0], at[1], g.Barred.Level)
	return portable.Bilinear(g.Barred.At, x, y)
}

// markLines tells each sample near a line which span is nearest.
func (p *patch) markLines(lines []Line) {
	const berth = 9 // metres between a line's edge and the road's
	nearest := make([]float32, len(p.samples))
	for _, line := range lines {
		reach := float64((line.Width+p.road.Width)/2) + berth
		for i := 1; i < len(line.Points); i++ {
			from, to := line.Points[i-1], line.Points[i]
			box := plane.BoxOf(line.Points[i-1 : i+1]).Grown(reach + max(p.cell[0], p.cell[1]))
			if from == to || !box.Meets(p.box) {
				continue
			}
			p.spans = append(p.spans, span{from: from, to: to, heading: headingOf(from, to), reach: reach})
			left, top := p.locate(box.Min)
			right, bottom := p.locate(box.Max)
			for row := int(top); row <= int(bottom); row++ {
				for column := int(left); column <= int(right); column++ {
					k, beyond := row*p.w+column, float32(plane.OnPiece(from, to, p.place(column, row)).Distance-reach)
					if p.samples[k].span == 0 || beyond < nearest[k] {
						p.samples[k].span, nearest[k] = int32(len(p.spans)), beyond
					}
				}
			}
		}
	}
}

// markPads makes them dear but not closed, since there may be no other way.
func (p *patch) markPads(pads [][][]plane.Point) {
	const (
		avoided = 0.45
		verges  = 3 // cells: a pad and a bed each stay level for a diagonal beyond their edge
	)
	berth := p.road.Width + float64(verges*max(p.cell[0], p.cell[1]))
	for _, pad := range pads {
		box := plane.BoxOf(pad[0]).Grown(berth)
		if !box.Meets(p.box) {
			continue
		}
		polygon := plane.NewPolygon(pad)
		left, top := p.locate(box.Min)
		right, bottom := p.locate(box.Max)
		for row := int(top); row <= int(bottom); row++ {
			for column := int(left); column <= int(right); column++ {
				if s := &p.samples[row*p.w+column]; polygon.Beyond(p.place(column, row)) < berth {
					s.barred = max(s.barred, avoided)
				}
			}
		}
	}
}

// locate gives a column and a row, within the patch.
func (p *patch) locate(at plane.Point) (column, row float64) {
	column, row = (at[0]-p.box.Min[0])/p.cell[0], (at[1]-p.box.Min[1])/p.cell[1]
	return portable.Clamp(column, 0, float64(p.w-1)), portable.Clamp(row, 0, float64(p.h-1))
}

// A footing is the patch between its samples.
type footing struct {
	height, slope, barred float64
	spans                 [4]int32 // of the samples around
}

func (p *patch) footingAt(at plane.Point) footing {
	x, y := p.locate(at)
	column, row := min(int(x), p.w-2), min(int(y), p.h-2)
	toEast, toSouth := float32(x-float64(column)), float32(y-float64(row))
	north, south := p.samples[row*p.w+column:][:2], p.samples[(row+1)*p.w+column:][:2]
	blend := func(northWest, northEast, southWest, southEast float32) float64 {
		return float64(portable.Lerp(portable.Lerp(northWest, northEast, toEast), portable.Lerp(southWest, southEast, toEast), toSouth))
	}
	return footing{
		height: blend(north[0].height, north[1].height, south[0].height, south[1].height),
		slope:  blend(north[0].slope, north[1].slope, south[0].slope, south[1].slope),
		barred: blend(north[0].barred, north[1].barred, south[0].barred, south[1].barred),
		spans:  [4]int32{north[0].span, north[1].span, south[0].span, south[1].span},
	}
}
