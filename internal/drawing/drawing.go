// Package drawing describes a flat picture once, and writes it as SVG or as pixels.
package drawing

import (
	"slices"

	"github.com/lucasb-eyer/go-colorful"
)

// A Color is in sRGB, in which SVG also blends.
type Color = colorful.Color

// A Point is in pixels from the top left corner.
type Point = [2]float64

// A Picture is layers from the back to the front.
type Picture struct {
	W, H   int
	Title  string
	Layers []Layer
}

// A Layer is a named group of shapes, under its texts.
type Layer struct {
	Name   string
	Shapes []Shape
	Texts  []Text
}

// A Shape is polygons, filled by the non-zero rule.
type Shape struct {
	Polygons [][]Point
	Paint    Paint
	// Inside clips it to the last shape before it that is not itself inside another.
	Inside bool
}

// A Paint is a gradient through evenly spaced stops, or one flat stop.
type Paint struct {
	Stops []Stop
	// It runs down from Top to Bottom or, if Radius is above 0, out from Centre.
	Top, Bottom float64
	Centre      Point
	Radius      float64
}

// A Stop is a colour and its opacity.
type Stop struct {
	Color
	Alpha float64
}

// Flat is one colour.
func Flat(c Color, alpha float64) Paint { return Paint{Stops: []Stop{{c, alpha}}} }

// Stops samples a gradient from 0 to 1 finely enough for its own curve to show.
func Stops(at func(t float64) Stop) []Stop {
	stops := make([]Stop, 17)
	for i := range stops {
		stops[i] = at(float64(i) / float64(len(stops)-1))
	}
	return stops
}

// Fill is a shape of one polygon.
func Fill(paint Paint, polygon []Point) Shape {
	return Shape{Polygons: [][]Point{polygon}, Paint: paint}
}

// Rectangle is a polygon with level sides.
func Rectangle(left, top, right, bottom float64) []Point {
	return []Point{{left, top}, {right, top}, {right, bottom}, {left, bottom}}
}

// Under closes a line into the polygon between it and a level bottom.
func Under(line []Point, bottom float64) []Point {
	return append(slices.Clone(line), Point{line[len(line)-1][0], bottom}, Point{line[0][0], bottom})
}

// Moved is s with every point, and its paint, moved. The move must keep distances.
func (s Shape) Moved(move func(Point) Point) Shape {
	polygons := make([][]Point, len(s.Polygons))
	for i, polygon := range s.Polygons {
		for _, p := range polygon {
			polygons[i] = append(polygons[i], move(p))
		}
	}
	s.Polygons, s.Paint.Centre = polygons, move(s.Paint.Centre)
	s.Paint.Top, s.Paint.Bottom = move(Point{0, s.Paint.Top})[1], move(Point{0, s.Paint.Bottom})[1]
	return s
}
