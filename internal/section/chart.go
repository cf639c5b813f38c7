package section

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/massif-terrain/massif/internal/drawing"
	"github.com/massif-terrain/massif/shading"
)

// The chart's size and the edges of its plot, in pixels.
const (
	chartWidth, chartHeight  = 1400, 600
	left, right, top, bottom = 96.0, 1360.0, 92.0, 520.0
)

var (
	paper, ink, faint = drawing.Color{R: 1, G: 1, B: 1}, drawing.Color{R: 0.15, G: 0.17, B: 0.2}, drawing.Color{R: 0.42, G: 0.45, B: 0.5}
	air, rock, water  = drawing.Color{R: 0.68, G: 0.79, B: 0.9}, drawing.Color{R: 0.45, G: 0.4, B: 0.36}, drawing.Color{R: 0.2, G: 0.47, B: 0.68}
	sand              = drawing.Color{R: 0.9, G: 0.76, B: 0.48}
)

// An axis maps metres to pixels.
type axis struct{ lo, hi, from, to float64 }

func (a axis) at(metres float64) float64 { return a.from + (metres-a.lo)/(a.hi-a.lo)*(a.to-a.from) }

func (a axis) pixelsPerMetre() float64 { return math.Abs(a.to-a.from) / (a.hi - a.lo) }

// ticks visits round values, about so many pixels apart.
func (a axis) ticks(apart float64, visit func(label string, pixel float64)) {
	wanted := apart / a.pixelsPerMetre()
	exponent := math.Floor(math.Log10(wanted))
	step := math.Pow(10, exponent)
	for _, factor := range []float64{2, 2.5, 2} {
		if 1.4*step < wanted {
			step *= factor
		}
	}
	for i, first := 0.0, math.Ceil(a.lo/step); i < 50 && (first+i)*step <= a.hi+step/1e6; i++ {
		visit(strconv.FormatFloat((first+i)*step+0, 'f', max(int(-exponent), 0), 64), a.at((first+i)*step))
	}
}

func (p *profile) axes() (across, up axis) {
	lo, hi := float64(slices.Min(p.Bedrock)), float64(slices.Max(p.Surface))
	if p.SeaLevel != nil {
		hi = max(hi, *p.SeaLevel)
	}
	margin := max((hi-lo)*0.08, 0.01, math.Abs(hi)/1e6)
	return axis{0, max(p.Distance[len(p.Distance)-1], 1e-9), left, right}, axis{lo - margin, hi + margin, bottom, top}
}

func (p *profile) chart(cover shading.Material) *drawing.Picture {
	across, up := p.axes()
	fill := func(c drawing.Color, polygon []drawing.Point) drawing.Shape {
		return drawing.Fill(drawing.Flat(c, 1), polygon)
	}
	ground := func(heights []float32) []drawing.Point {
		var line []drawing.Point
		stride := 1 + len(heights)/(8*chartWidth)
		for i := 0; i < len(heights)-1+stride; i += stride {
			j := min(i, len(heights)-1)
			line = append(line, drawing.Point{across.at(p.Distance[j]), up.at(float64(heights[j]))})
		}
		return drawing.Under(line, bottom)
	}
	layers := []drawing.Layer{{Name: "background", Shapes: []drawing.Shape{
		fill(paper, drawing.Rectangle(0, 0, chartWidth, chartHeight)), fill(air, drawing.Rectangle(left, top, right, bottom)),
	}}}
	legend := drawing.Layer{Name: "legend"}
	show := func(name string, c drawing.Color, polygon []drawing.Point) {
		layers = append(layers, drawing.Layer{Name: name, Shapes: []drawing.Shape{fill(c, polygon)}})
		x := right - 70 - 90*float64(len(legend.Texts))
		legend.Shapes = append(legend.Shapes, fill(faint, drawing.Rectangle(x, top-28, x+16, top-12)), fill(c, drawing.Rectangle(x+1, top-27, x+15, top-13)))
		legend.Texts = append(legend.Texts, drawing.Text{Text: name, X: x + 22, Y: top - 14, Size: 16, Color: ink})
	}
	if p.SeaLevel != nil && *p.SeaLevel > float64(slices.Min(p.Bedrock)) {
		show("water", water, drawing.Rectangle(left, up.at(*p.SeaLevel), right, bottom))
	}
	if blanket, exists := p.blanket(float32(2 / up.pixelsPerMetre())); exists {
		show(cover.String(), map[shading.Material]drawing.Color{shading.Snow: paper, shading.Sand: sand}[cover], ground(blanket))
	}
	show("rock", rock, ground(p.Bedrock))
	return &drawing.Picture{W: chartWidth, H: chartHeight, Title: p.Title, Layers: append(layers, p.labels(across, up), legend)}
}

// blanket is the top of the snow. Where there is none it is sunk, so that it leaves no fringe on the rock.
func (p *profile) blanket(sink float32) (top []float32, exists bool) {
	for i, h := range p.Surface {
		if flattenedSea := p.SeaLevel != nil && float64(h) == *p.SeaLevel; h == p.Bedrock[i] || flattenedSea {
			top = append(top, p.Bedrock[i]-sink)
		} else {
			top, exists = append(top, h), true
		}
	}
	return top, exists
}

func (p *profile) labels(across, up axis) drawing.Layer {
	l, grid := drawing.Layer{Name: "axes"}, drawing.Shape{Paint: drawing.Flat(ink, 0.14)}
	write := func(text string, x, y, size float64, anchor drawing.Anchor, c drawing.Color) {
		l.Texts = append(l.Texts, drawing.Text{Text: text, X: x, Y: y, Size: size, Anchor: anchor, Color: c})
	}
	across.ticks(130, func(label string, x float64) {
		grid.Polygons = append(grid.Polygons, drawing.Rectangle(math.Floor(x), top, math.Floor(x)+1, bottom+6))
		write(label, x, bottom+26, 15, drawing.Middle, ink)
	})
	up.ticks(65, func(label string, y float64) {
		grid.Polygons = append(grid.Polygons, drawing.Rectangle(left-6, math.Floor(y), right, math.Floor(y)+1))
		write(label, left-12, y+5, 15, drawing.End, ink)
	})
	last := len(p.X) - 1
	write(p.Title, left, 40, 24, drawing.Start, ink)
	write("Height (m)", left-60, top-14, 16, drawing.Start, ink)
	write("Distance (m)", (left+right)/2, bottom+58, 16, drawing.Middle, ink)
	exaggeration, _ := strconv.ParseFloat(fmt.Sprintf("%.3g", up.pixelsPerMetre()/across.pixelsPerMetre()), 64) // it was just printed
	write(fmt.Sprintf("From %.6g, %.6g to %.6g, %.6g. Vertical exaggeration %g×", p.X[0], p.Z[0], p.X[last], p.Z[last], exaggeration),
		(left+right)/2, top-14, 16, drawing.Middle, faint)
	l.Shapes = []drawing.Shape{grid}
	return l
}
