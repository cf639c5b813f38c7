package guide

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/internal/plane"
)

// A document is what a file holds, whatever its format.
type document struct {
	records []record
	// lineKind is that of a line which says nothing of itself, or "".
	lineKind Kind
	// mixed says that the file was not made for massif, so that what is no guide is left out, and not refused.
	mixed    bool
	warnings []string
	links    []string // to files that have not been read
}

// A record is a thing in a file, which may or may not be a guide.
type record struct {
	tags     tags
	shapes   []shape
	crs      string
	recorded bool  // by a GPS receiver
	damage   error // of its geometry, which matters only if it is a guide
}

// tags are the properties of a record that are not empty, by names in lower case.
type tags map[string]string

func (t tags) add(name, value string) {
	name, value = strings.ToLower(strings.TrimSpace(name)), strings.TrimSpace(value)
	if t[name] == "" && value != "" {
		t[name] = value
	}
}

// A shape is one point, line or polygon.
type shape struct {
	geometry string
	parts    [][]plane.Point
	altitude float64 // of a point, or 0
}

// wgs84 is the system of GPX, KML and OpenStreetMap.
const wgs84 = "EPSG:4326"

func (d *document) add(r record) error {
	if len(d.records) == mostRecords {
		return fmt.Errorf("it has over %d features; export a smaller part", mostRecords)
	}
	d.records = append(d.records, r)
	return nil
}

// features makes a guide of each record that has a kind, or can be given one.
func (d *document) features(given Kind) (features []Feature, warning string, _ error) {
	mixed := d.mixed || given != "" || slices.ContainsFunc(d.records, func(r record) bool { return r.tags.areOpenStreetMaps() })
	leftOut := 0
	for i, r := range d.records {
		f, own := newFeature(Kind(strings.ToLower(r.tags["kind"])), i+1), true
		// Some maps have a "kind" of their own, such as minor_road or forest.
		_, unknown := rowOf(f.Kind)
		if (unknown != nil || f.IsBrush()) && (f.Kind == "" && mixed || r.tags.areOpenStreetMaps()) {
			f, own = newFeature(cmp.Or(given, r.tags.impliedKind(), d.lineKind), i+1), false
			r.shapes = r.shapesFor(f.Kind)
			r.tags.implyProperties(&f, r.recorded)
			if f.Kind == "" || len(r.shapes) == 0 && r.damage == nil {
				leftOut++
				continue
			}
		}
		made, err := d.featuresOf(r, f, own)
		if err != nil {
			return nil, "", err
		}
		features = append(features, made...)
	}
	if len(features) == 0 && (len(d.records) > 0 || d.mixed) {
		return nil, "", errors.New(strings.Join(append(d.warnings, nothingFor(given)), "; "))
	}
	if leftOut > 0 {
		why := "only roads and buildings are guides"
		if row, err := rowOf(cmp.Or(given, d.lineKind)); err == nil {
			why = fmt.Sprintf("a %s needs a %s", row.kind, row.needs())
		}
		d.warn(fmt.Sprintf("left out %d of %d features, since %s", leftOut, len(d.records), why))
	}
	return features, strings.Join(d.warnings, "; "), nil
}

func nothingFor(given Kind) string {
	if row, err := rowOf(given); err == nil {
		return fmt.Sprintf("it has no %s to make a %s of", row.needs(), given)
	}
	return "it has no road or building; say what its features are with --guide KIND=FILE"
}

// warn keeps the first few, since a map may have the same fault a thousand times.
func (d *document) warn(warning string) {
	const most = 4
	if len(d.warnings) < most && !slices.Contains(d.warnings, warning) {
		d.warnings = append(d.warnings, warning)
	}
}

// shapesFor are those of the record's shapes that can be a guide of some kind.
func (r record) shapesFor(kind Kind) (shapes []shape) {
	row, _ := rowOf(kind) // no shape suits no kind
	for _, s := range r.shapes {
		isStreet := r.tags["highway"] != "" && !isOn(r.tags["area"])
		if s.geometry == line && slices.Contains(row.geometries, polygon) && !isStreet && goesRound(s.parts[0]) {
			s.geometry = polygon
		} else if s.geometry == polygon && kind == Road && isStreet && len(s.parts) == 1 { // a roundabout
			s.geometry = line
		}
		onOneSpot := s.geometry == line && plane.Length(s.parts[0]) == 0
		if slices.Contains(row.geometries, s.geometry) && !onOneSpot {
			shapes = append(shapes, s)
		}
	}
	return shapes
}

// goesRound reports whether a line ends about where it began. GPX and OpenStreetMap have no other polygon.
func goesRound(points []plane.Point) bool {
	const widestGap = 0.05 // of its length
	return len(points) > 3 && plane.Distance(points[0], points[len(points)-1]) <= widestGap*plane.Length(points)
}

// featuresOf gives f the record's properties, and copies it for each shape. own says that the record named its kind itself.
func (d *document) featuresOf(r record, f Feature, own bool) (features []Feature, _ error) {
	f.Name, f.CRS = r.tags["name"], r.crs
	row, err := rowOf(f.Kind)
	for i := 0; err == nil && i < len(row.properties); i++ {
		err = d.setProperty(&f, row.properties[i], r)
	}
	if err = cmp.Or(err, r.damage); err == nil && len(r.shapes) == 0 {
		err = fmt.Errorf("it has no geometry, or an empty one; it needs a %s", row.needs())
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f, err)
	}
	d.warnOfMisnamed(f, r.tags)
	for _, s := range r.shapes {
		if !slices.Contains(row.geometries, s.geometry) {
			return nil, fmt.Errorf("%s: its geometry is a %s; it needs a %s", f, s.geometry, row.needs())
		}
		part := f
		part.Parts = s.parts
		part.fillInBrush(s.geometry)
		if r.recorded && len(s.parts[0]) > 2 {
			part.Parts = [][]plane.Point{steadied(s.parts[0])}
		}
		if f.Kind == Peak && f.Height == nil && s.altitude != 0 {
			part.Height = new(s.altitude)
		}
		err := part.tidy()
		if err == nil && s.geometry == polygon && part.geometry() != polygon {
			err = fmt.Errorf("%s: it has too few different points for a %s", part, polygon)
		}
		if err == nil {
			features = append(features, part)
		} else if !own && r.tags.areOpenStreetMaps() {
			d.warn(err.Error() + ", so it is left out")
		} else {
			return nil, err
		}
	}
	return features, nil
}

// warnOfMisnamed is for a stroke that has a peak's or a road's property in place of its own.
func (d *document) warnOfMisnamed(f Feature, t tags) {
	for _, names := range [][2]string{{"height", "amount"}, {"width", "radius"}} {
		if given, meant := names[0], names[1]; f.Kind.sculpts() && t[given] != "" && t[meant] == "" {
			d.warn(fmt.Sprintf("%s has a %q, which is ignored; a stroke takes %q", f, given, meant))
		}
	}
}

func (d *document) setProperty(f *Feature, name string, r record) error {
	t := r.tags
	text := t[name]
	switch {
	case name == "radius" && !slices.ContainsFunc(r.shapes, func(s shape) bool { return s.geometry != polygon }):
		return nil // a polygon has none
	case name == "height" && f.Kind == Flat && t.areABuildings():
		return nil // that is from the ground to its roof
	case name == "height" && f.Kind == Peak:
		text = cmp.Or(t["height"], t["ele"])
	case name == "width" && t["highway"] != "" && text != "":
		// Anyone may write anything there, and one such road must not stop a town.
		if width, understood := parseLength(text); !understood || !(width > 0 && width <= widestHighway) {
			d.warn(fmt.Sprintf("%s has a width of %.40q, and is made %g m wide", f, text, f.Width))
			return nil
		}
	}
	return f.setText(name, text)
}
