// Package guide reads and checks the features that say where things go: peaks, ridges, rivers, lakes, pads, roads and brush strokes.
//
// docs/guides.md describes each.
package guide

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/suggest"
)

// A Kind is what a feature makes.
type Kind string

const (
	Peak  Kind = "peak"
	Ridge Kind = "ridge"
	River Kind = "river" // from its source to its mouth
	Lake  Kind = "lake"
	Flat  Kind = "flat"
	Road  Kind = "road"
)

// maxPoints is the most that the guides of one world may have together.
const maxPoints = 50000

// A Feature is one guide.
type Feature struct {
	Kind   Kind
	Name   string // for messages; it may be ""
	Number int    // its place in its file, from 1
	// Parts are one point, a line, or a polygon's outline and then its holes, each closed.
	Parts [][][2]float64
	// Height is metres above 0, or a lake's level. Only a peak needs one.
	Height *float64
	// A road's width in metres, and its steepest rise over run.
	Width, MaxGrade float64
	// Route makes a road's points places to pass through. It finds its own way between them.
	Route bool
	// A road on a bridge or in a tunnel leaves the ground as it is.
	Bridge, Tunnel bool
	// Mapped says that a road or a pad exists already, and so keeps close to the ground.
	// Such a road is not eased at its bends and junctions, and such a pad does not draw its neighbours to its own level.
	Mapped bool
	// Radius is a stroke's, in metres whatever the coordinates are in. A forest or a clearing without one is a polygon.
	Radius float64
	// Amount is the metres that a stroke raises or lowers its middle by, or how much it smooths, up to 1.
	Amount float64
	// CRS names the coordinate system of Parts, such as "EPSG:4326". Without it they are in the world's own, or else in degrees.
	CRS string
}

// A kindRow is one row of the table of kinds.
type kindRow struct {
	kind       Kind
	geometries []string // as GeoJSON names them
	properties []string // those that are read
}

// needs names the geometries in a message.
func (row kindRow) needs() string { return strings.Join(row.geometries, " or ") }

var kinds = []kindRow{
	{Peak, []string{point}, []string{"height"}},
	{Ridge, []string{line}, []string{"height"}},
	{River, []string{line}, nil},
	{Lake, []string{polygon}, []string{"level"}},
	{Flat, []string{polygon}, []string{"height", "mapped"}},
	{Road, []string{line}, []string{"width", "max_grade", "route", "bridge", "tunnel", "mapped"}},
	{Raise, []string{point, line}, []string{"radius", "amount"}},
	{Lower, []string{point, line}, []string{"radius", "amount"}},
	{Smooth, []string{point, line}, []string{"radius", "amount"}},
	{Forest, []string{polygon, point, line}, []string{"radius"}},
	{Clearing, []string{polygon, point, line}, []string{"radius"}},
}

// The geometries, as GeoJSON names them.
const (
	point   = "Point"
	line    = "LineString"
	polygon = "Polygon"
)

// What a road has unless it says otherwise.
const (
	usualWidth = 6 // metres
	usualGrade = 0.12
)

func newFeature(kind Kind, number int) Feature {
	if kind == Road {
		return Feature{Kind: kind, Number: number, Width: usualWidth, MaxGrade: usualGrade}
	}
	return Feature{Kind: kind, Number: number}
}

func rowOf(kind Kind) (kindRow, error) {
	if i := slices.IndexFunc(kinds, func(row kindRow) bool { return row.kind == kind }); i >= 0 {
		return kinds[i], nil
	}
	var names []string
	for _, row := range kinds {
		names = append(names, string(row.kind))
	}
	if kind == "" {
		return kindRow{}, fmt.Errorf(`it has no "kind" property; give it one of %s, or use --guide KIND=FILE`, suggest.List(names))
	}
	return kindRow{}, fmt.Errorf("there is no kind %.40q; %s", kind, suggest.Or(string(kind), names, "use "+suggest.List(names)))
}

// IsEarthwork reports whether the feature is a pad or a road, which is cut into finished ground.
// What is neither that nor a brush steers how the land grows.
func (f Feature) IsEarthwork() bool { return f.Kind == Flat || f.Kind == Road }

// String names the feature in a message.
func (f Feature) String() string {
	what := "feature"
	if _, err := rowOf(f.Kind); err == nil {
		what = string(f.Kind)
	}
	if f.Name != "" {
		return fmt.Sprintf("the %s %.60q (feature %d)", what, f.Name, f.Number)
	} else if what == "feature" {
		return fmt.Sprint("feature ", f.Number)
	}
	return fmt.Sprintf("the %s (feature %d)", what, f.Number)
}

// tidy drops repeated points and closes rings, and then checks the feature.
func (f *Feature) tidy() error {
	_, err := rowOf(f.Kind)
	geometry := f.geometry()
	f.fillInBrush(geometry)
	for i, part := range f.Parts {
		if f.Parts[i] = slices.Compact(part); geometry == polygon && len(part) > 0 {
			f.Parts[i] = slices.Compact(append(f.Parts[i], part[0]))
		}
	}
	if err != nil {
		return fmt.Errorf("%s: %w", f, err)
	}
	return f.Check()
}

// Check reports what is wrong with the feature by itself, if anything.
func (f Feature) Check() error {
	const farthest, highest, widest = 1e12, 1e6, 1e4
	_, err := rowOf(f.Kind)
	geometry := f.geometry()
	least := map[string]int{point: 1, line: 2, polygon: 4}[geometry]
	unusable := func(p [2]float64) bool { return !(math.Abs(p[0])+math.Abs(p[1]) < farthest) }
	switch {
	case err != nil:
	case len(f.Parts) == 0 || slices.ContainsFunc(f.Parts, func(part [][2]float64) bool { return len(part) < least }):
		err = fmt.Errorf("it has too few different points for a %s", geometry)
	case len(f.Parts) > 1 && geometry != polygon || f.Kind == Peak && len(f.Parts[0]) > 1:
		err = fmt.Errorf("it has more than one %s", geometry)
	case slices.ContainsFunc(slices.Concat(f.Parts...), unusable):
		err = errors.New("it has a coordinate beyond ±1e12")
	case geometry == polygon && plane.Area(f.Parts[0]) == 0:
		err = errors.New("it encloses no ground, or its outline crosses itself")
	case f.Kind == Peak && f.Height == nil:
		err = errors.New(`it needs a "height" property, in metres`)
	case f.Height != nil && !(math.Abs(*f.Height) <= highest):
		err = fmt.Errorf("it is %g m high; it must be within ±1e6", *f.Height)
	case (f.Kind == Peak || f.Kind == Ridge) && f.Height != nil && *f.Height <= 0:
		err = fmt.Errorf("its height is %g m; it must be above 0, where the lowest river runs", *f.Height)
	case f.Kind == Road && !(f.Width > 0 && f.Width <= widest):
		err = fmt.Errorf("its width is %g; it must be metres above 0, up to 10000", f.Width)
	case f.Kind == Road && !(f.MaxGrade >= 0 && f.MaxGrade <= 1):
		err = fmt.Errorf("its max_grade is %g; it must be from 0 to 1, so 12%% is 0.12", f.MaxGrade)
	default:
		err = f.checkBrush()
	}
	if err != nil {
		return fmt.Errorf("%s: %w", f, err)
	}
	return nil
}

func checkCount(features []Feature) error {
	points := 0
	for _, f := range features {
		for _, part := range f.Parts {
			points += len(part)
		}
	}
	if points > maxPoints {
		return fmt.Errorf("the guides have %d points, over the limit of %d; simplify them, or leave some out", points, maxPoints)
	}
	return nil
}
