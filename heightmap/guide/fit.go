package guide

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/internal/crs"
	"github.com/massif-terrain/massif/internal/plane"
)

// Fit gives features the coordinates of a ground whose samples lie at place, and clips them to it. Those that it is given do not change.
// A stroke that reaches the ground is kept whole.
// The warning says how many were cut or left out, or is "". It is an error if none is left, since their coordinates are then in doubt.
func Fit(ctx context.Context, features []Feature, place dem.Georeference, frame heightmap.Frame) (_ []Feature, warning string, _ error) {
	if err := frame.Check(); err != nil {
		return nil, "", err
	}
	for _, f := range features {
		if err := f.Check(); err != nil {
			return nil, "", err
		}
	}
	g := ground{place: place, system: crs.FromKeys(place.Keys, place.Doubles, place.Text)}
	g.last = plane.Point{float64(frame.W - 1), float64(frame.H - 1)}
	g.cell = min(frame.CellX, frame.CellZ)
	converted, err := g.converted(ctx, features)
	if err != nil {
		return nil, "", err
	}
	var fitted []Feature
	var cut, leftOut int
	for _, f := range converted {
		if g.holdsAll(f) {
			fitted = append(fitted, f)
		} else if pieces := g.clipped(f); len(pieces) > 0 {
			fitted = append(fitted, pieces...)
			cut++
		} else {
			leftOut++
		}
	}
	if leftOut > 0 && len(fitted) == 0 {
		return nil, "", g.explainMiss(ctx, features)
	}
	if cut+leftOut > 0 {
		warning = fmt.Sprintf("the guides run off the ground: %d cut at its edge and %d left out, of %d", cut, leftOut, len(features))
	}
	return fitted, warning, nil
}

// A ground is what features are fitted to.
type ground struct {
	place  dem.Georeference
	system crs.System
	last   plane.Point // the column and row of its last sample
	cell   float64     // metres, the shorter way
}

func (g *ground) at(x, y float64) plane.Point { return g.place.Part(x, y, 1, 1).Origin }

func onAGlobe(p plane.Point) bool { return math.Abs(p[0]) <= 180 && math.Abs(p[1]) <= 90 }

// A batch is the points that are in one system.
type batch struct {
	system string
	first  Feature // for a message
	points []*plane.Point
}

// converted are copies of the features, in the ground's coordinates. A point that has no place there is NaN.
func (g *ground) converted(ctx context.Context, features []Feature) ([]Feature, error) {
	copies := slices.Clone(features)
	var batches []*batch
	bySystem := map[string]*batch{}
	for i, f := range features {
		copies[i].CRS, copies[i].Parts = "", nil
		for _, part := range f.Parts {
			part = slices.Clone(part)
			copies[i].Parts = append(copies[i].Parts, part)
			for k, p := range part {
				system := g.systemOf(f, p)
				if system == "" {
					continue
				}
				if bySystem[system] == nil {
					bySystem[system] = &batch{system: system, first: f}
					batches = append(batches, bySystem[system])
				}
				bySystem[system].points = append(bySystem[system].points, &part[k])
			}
		}
	}
	const mostSystems = 16 // each may run GDAL
	if len(batches) > mostSystems {
		return nil, fmt.Errorf("the guides are in %d coordinate systems, over the limit of %d", len(batches), mostSystems)
	}
	for _, b := range batches {
		if err := g.convert(ctx, b); err != nil {
			return nil, fmt.Errorf("%s: %w", b.first, err)
		}
	}
	for _, f := range copies {
		g.unwrap(f)
	}
	return copies, nil
}

// systemOf is "" for a point that is in the ground's own system.
func (g *ground) systemOf(f Feature, p plane.Point) string {
	if f.CRS == "" && !g.system.Local() && !g.system.Degrees && onAGlobe(p) && !g.holds(f.Kind, p) {
		return wgs84
	}
	return f.CRS
}

func (g *ground) convert(ctx context.Context, b *batch) error {
	if g.system.Local() && b.system == wgs84 {
		return errors.New("it is in longitude and latitude, and this world has none; it needs an input that says where it lies")
	}
	if g.system.Local() || b.system == g.system.Definition() { // they were drawn on the ground's own file
		return nil
	}
	from, err := crs.Parse(b.system)
	if err != nil {
		return fmt.Errorf("its crs: %w", err)
	}
	if !from.Degrees && from.SameAs(&g.system) {
		return nil
	}
	points := make([]plane.Point, len(b.points))
	for i, p := range b.points {
		points[i] = *p
	}
	if err := crs.Convert(ctx, &from, &g.system, points); err != nil {
		if unknown, ok := errors.AsType[crs.Unknown](err); ok {
			return fmt.Errorf("%w; run: %s", err, unknown.VectorCommand("FILE"))
		}
		return err
	}
	// Processors differ in a projection's last digits, so points are rounded to about a centimetre.
	parts := 1e2
	if g.system.Degrees {
		parts = 1e7
	}
	for i, p := range points {
		if p != *b.points[i] {
			*b.points[i] = plane.Point{roundTo(p[0], parts), roundTo(p[1], parts)}
		}
	}
	return nil
}

// unwrap turns longitudes by whole circles, for a ground that lies across 180° or counts from 0° to 360°.
func (g *ground) unwrap(f Feature) {
	if !g.system.Degrees || g.holdsAll(f) {
		return
	}
	middle := g.at(g.last[0]/2, g.last[1]/2)[0]
	for _, part := range f.Parts {
		near := middle
		for i, p := range part {
			if math.Abs(p[0]) <= 360 {
				part[i][0] += float64(360 * math.Round((near-p[0])/360))
				near = part[i][0]
			}
		}
	}
}

// explainMiss says why no feature lies on the ground, as far as it can tell.
func (g *ground) explainMiss(ctx context.Context, features []Feature) error {
	f, world := features[0], plane.BoxOf([]plane.Point{g.at(0, 0), g.at(g.last[0], g.last[1])})
	p := f.Parts[0][0]
	swapped := Feature{Kind: Road, CRS: f.CRS, Parts: [][]plane.Point{{{p[1], p[0]}}}}
	hint := ""
	if converted, err := g.converted(ctx, []Feature{swapped}); err == nil && g.holdsAll(converted[0]) {
		hint = "; its two coordinates look swapped, and east or longitude must come first"
	} else if f.CRS == "" && !g.system.Local() && !onAGlobe(p) {
		hint = fmt.Sprintf(`; if it is not in %s, its file needs a "crs" member`, &g.system)
	}
	return fmt.Errorf("no guide lies on the ground: %s has a point at %.9g, %.9g, outside the world, "+
		"which runs from %.9g, %.9g to %.9g, %.9g%s", f, p[0], p[1], world.Min[0], world.Min[1], world.Max[0], world.Max[1], hint)
}
