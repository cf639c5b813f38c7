package scape

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/massif-terrain/massif/internal/drawing"
)

// The chart's size and the edges of its plot, in pixels.
const (
	chartWidth, chartHeight                  = 1400, 600
	plotLeft, plotRight, plotTop, plotBottom = 96.0, 1360.0, 92.0, 520.0
)

var (
	paper = drawing.Color{R: 1, G: 1, B: 1}
	ink   = drawing.Color{R: 0.15, G: 0.17, B: 0.2}
	faint = drawing.Color{R: 0.42, G: 0.45, B: 0.5}
	air   = drawing.Color{R: 0.68, G: 0.79, B: 0.9}
	rock  = drawing.Color{R: 0.45, G: 0.4, B: 0.36}
	water = drawing.Color{R: 0.2, G: 0.47, B: 0.68}
	sand  = drawing.Color{R: 0.9, G: 0.76, B: 0.48}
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

func (s *Section) axes() (across, up axis) {
	lo, hi := float64(slices.Min(s.Bedrock)), float64(slices.Max(s.Surface))
	if s.Water != nil {
		hi = max(hi, float64(slices.Max(s.Water)))
	}
	if s.SeaLevel != nil {
		hi = max(hi, *s.SeaLevel)
	}
	margin := max((hi-lo)*0.08, 0.01, math.Abs(hi)/1e6)
	return axis{0, max(s.Distance[len(s.Distance)-1], 1e-9), plotLeft, plotRight}, axis{lo - margin, hi + margin, plotBottom, plotTop}
}

// Chart draws the rock, snow and water, and states its vertical exaggeration. A section without points has a blank chart.
func (s *Section) Chart() Picture {
	if s.check() != nil {
		return Picture{drawing.Picture{W: chartWidth, H: chartHeight}}
	}
	across, up := s.axes()
	fill := func(c drawing.Color, polygon []drawing.Point) drawing.Shape {
		return drawing.Fill(drawing.Flat(c, 1), polygon)
	}
	ground := func(heights []float32) []drawing.Point {
		var line []drawing.Point
		stride := 1 + len(heights)/(8*chartWidth)
		for i := 0; i < len(heights)-1+stride; i += stride {
			j := min(i, len(heights)-1)
			line = append(line, drawing.Point{across.at(s.Distance[j]), up.at(float64(heights[j]))})
		}
		return drawing.Under(line, plotBottom)
	}
	layers := []drawing.Layer{{Name: "background", Shapes: []drawing.Shape{
		fill(paper, drawing.Rectangle(0, 0, chartWidth, chartHeight)),
		fill(air, drawing.Rectangle(plotLeft, plotTop, plotRight, plotBottom)),
	}}}
	legend := drawing.Layer{Name: "legend"}
	show := func(name string, c drawing.Color, polygon []drawing.Point) {
		layers = append(layers, drawing.Layer{Name: name, Shapes: []drawing.Shape{fill(c, polygon)}})
		x := plotRight - 70 - 90*float64(len(legend.Texts))
		border := fill(faint, drawing.Rectangle(x, plotTop-28, x+16, plotTop-12))
		legend.Shapes = append(legend.Shapes, border, fill(c, drawing.Rectangle(x+1, plotTop-27, x+15, plotTop-13)))
		legend.Texts = append(legend.Texts, drawing.Text{Text: name, X: x + 22, Y: plotTop - 14, Size: 16, Color: ink})
	}
	sink := float32(2 / up.pixelsPerMetre())
	if top, exists := s.sheet(s.Water, s.Surface, sink); exists {
		show("water", water, ground(top))
	} else if s.SeaLevel != nil && *s.SeaLevel > float64(slices.Min(s.Bedrock)) {
		show("water", water, drawing.Rectangle(plotLeft, up.at(*s.SeaLevel), plotRight, plotBottom))
	}
	if blanket, exists := s.sheet(s.Surface, s.Bedrock, sink); exists && s.sandy {
		show("sand", sand, ground(blanket))
	} else if exists {
		show("snow", paper, ground(blanket))
	}
	show("rock", rock, ground(s.Bedrock))
	layers = append(layers, s.labels(across, up), legend)
	return Picture{drawing.Picture{W: chartWidth, H: chartHeight, Title: s.Title, Layers: layers}}
}

// sheet is the top of the snow or water that lies on some ground. Where there is none it is sunk, so that it leaves no fringe.
func (s *Section) sheet(heights, ground []float32, sink float32) (top []float32, exists bool) {
	for i, h := range heights {
		flattenedSea := s.SeaLevel != nil && float64(s.Surface[i]) == *s.SeaLevel
		if h == ground[i] || flattenedSea {
			top = append(top, ground[i]-sink)
		} else {
			top, exists = append(top, h), true
		}
	}
	return top, exists
}

func (s *Section) labels(across, up axis) drawing.Layer {
	l, grid := drawing.Layer{Name: "axes"}, drawing.Shape{Paint: drawing.Flat(ink, 0.14)}
	write := func(text string, x, y, size float64, anchor drawing.Anchor, c drawing.Color) {
		l.Texts = append(l.Texts, drawing.Text{Text: text, X: x, Y: y, Size: size, Anchor: anchor, Color: c})
	}
	across.ticks(130, func(label string, x float64) {
		grid.Polygons = append(grid.Polygons, drawing.Rectangle(math.Floor(x), plotTop, math.Floor(x)+1, plotBottom+6))
		write(label, x, plotBottom+26, 15, drawing.Middle, ink)
	})
	up.ticks(65, func(label string, y float64) {
		grid.Polygons = append(grid.Polygons, drawing.Rectangle(plotLeft-6, math.Floor(y), plotRight, math.Floor(y)+1))
		write(label, plotLeft-12, y+5, 15, drawing.End, ink)
	})
	last := len(s.X) - 1
	write(s.Title, plotLeft, 40, 24, drawing.Start, ink)
	write("Height (m)", plotLeft-60, plotTop-14, 16, drawing.Start, ink)
	write("Distance (m)", (plotLeft+plotRight)/2, plotBottom+58, 16, drawing.Middle, ink)
	exaggeration, _ := strconv.ParseFloat(fmt.Sprintf("%.3g", up.pixelsPerMetre()/across.pixelsPerMetre()), 64) // it was just printed
	write(fmt.Sprintf("From %.6g, %.6g to %.6g, %.6g. Vertical exaggeration %g×", s.X[0], s.Z[0], s.X[last], s.Z[last], exaggeration),
		(plotLeft+plotRight)/2, plotTop-14, 16, drawing.Middle, faint)
	l.Shapes = []drawing.Shape{grid}
	return l
}
