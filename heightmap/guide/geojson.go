package guide

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/massif-terrain/massif/internal/plaintext"
)

// An object is any of GeoJSON's.
type object struct {
	Type        string
	Features    []object
	Properties  map[string]any
	Geometry    *object
	Geometries  []object
	Coordinates json.RawMessage
}

// ReadGeoJSON reads a FeatureCollection or one Feature. Each part of a multi-geometry becomes a feature of its own.
// Coordinates are left as they are, and properties that guides do not have are ignored.
func ReadGeoJSON(r io.Reader) (features []Feature, _ error) {
	const mostBytes = 64 << 20
	data, err := io.ReadAll(io.LimitReader(plaintext.NewReader(r), mostBytes+1))
	if err != nil {
		return nil, err
	} else if len(data) > mostBytes {
		return nil, fmt.Errorf("it is over 64 MiB; guides may have %d points", maxPoints)
	}
	var top object
	if err := json.Unmarshal(bytes.TrimRight(data, "\x1A\x00"), &top); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return nil, fmt.Errorf("line %d is not valid JSON: %v", 1+bytes.Count(data[:syntax.Offset], []byte("\n")), err)
		}
		return nil, errors.New("it is JSON, but not GeoJSON")
	}
	if strings.EqualFold(top.Type, "Feature") {
		top.Features = []object{top}
	} else if !strings.EqualFold(top.Type, "FeatureCollection") {
		return nil, errors.New(`it is not a GeoJSON FeatureCollection or Feature, so nothing in it has a "kind"`)
	}
	for i, o := range top.Features {
		read, err := o.features(i + 1)
		if err != nil {
			return nil, err
		}
		features = append(features, read...)
	}
	return features, checkCount(features)
}

// property is a value as text, by a name in any letter case. QGIS writes null for one that is left empty.
func (o *object) property(name string) string {
	value := o.Properties[name]
	for _, key := range slices.Sorted(maps.Keys(o.Properties)) {
		if value == nil && strings.EqualFold(strings.TrimSpace(key), name) {
			value = o.Properties[key]
		}
	}
	if value == nil {
		return ""
	}
	return strings.TrimSpace(fmt.Sprint(value))
}

func (o *object) features(number int) (features []Feature, err error) {
	f := newFeature(Kind(strings.ToLower(o.property("kind"))), number)
	f.Name = o.property("name")
	row, err := rowOf(f.Kind)
	for i := 0; err == nil && i < len(row.properties); i++ {
		err = f.setText(row.properties[i], o.property(row.properties[i]))
	}
	var shapes [][][][]float64
	if err == nil {
		shapes, err = o.Geometry.shapes(row.geometry)
	}
	if err == nil && len(shapes) == 0 {
		err = errors.New("its geometry is empty")
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f, err)
	}
	for _, shape := range shapes {
		part, err := f.withShape(shape)
		if features = append(features, part); err != nil {
			return nil, err
		}
	}
	return features, nil
}

func newFeature(kind Kind, number int) Feature {
	if kind == Road {
		return Feature{Kind: kind, Number: number, Width: usualWidth, MaxGrade: usualGrade}
	}
	return Feature{Kind: kind, Number: number}
}

func (f *Feature) setText(property, text string) error {
	if text == "" {
		return nil
	}
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return fmt.Errorf("its %s is %.40q; it must be a plain number", property, text)
	}
	f.set(property, v)
	return nil
}

func (f Feature) withShape(shape [][][]float64) (Feature, error) {
	for _, positions := range shape {
		var part [][2]float64
		for _, p := range positions {
			if len(p) < 2 {
				return f, fmt.Errorf("%s: it has a position with fewer than two numbers", f)
			}
			if part = append(part, [2]float64(p)); f.Kind == Peak && f.Height == nil && len(p) > 2 && p[2] != 0 {
				f.Height = &p[2]
			}
		}
		f.Parts = append(f.Parts, part)
	}
	return f, f.tidy()
}

// shapes gives each of a geometry's points, lines or polygons, all nested as deeply as polygons are.
func (o *object) shapes(wanted string) (shapes [][][][]float64, err error) {
	if o == nil {
		return nil, fmt.Errorf("it has no geometry; it needs a %s", wanted)
	}
	if strings.EqualFold(o.Type, "GeometryCollection") {
		for i := 0; err == nil && i < len(o.Geometries); i++ {
			var more [][][][]float64
			more, err = o.Geometries[i].shapes(wanted)
			shapes = append(shapes, more...)
		}
		return shapes, err
	}
	members := []json.RawMessage{o.Coordinates}
	if strings.EqualFold(o.Type, "Multi"+wanted) {
		err = json.Unmarshal(o.Coordinates, &members)
	} else if !strings.EqualFold(o.Type, wanted) {
		return nil, fmt.Errorf("its geometry is a %.40s; it needs a %s", o.Type, wanted)
	}
	if bytes.Contains(o.Coordinates, []byte("null")) { // which would be read as 0
		return nil, errors.New("its coordinates have a null where a number belongs")
	}
	// More brackets make a point or a line as deep as a polygon.
	missing := map[string]int{"Point": 2, "LineString": 1}[wanted]
	opening, closing := strings.Repeat("[", missing), strings.Repeat("]", missing)
	shapes = make([][][][]float64, len(members))
	for i := 0; err == nil && i < len(members); i++ {
		err = json.Unmarshal([]byte(opening+string(members[i])+closing), &shapes[i])
	}
	if err != nil {
		return nil, fmt.Errorf("its coordinates are not those of a %s", o.Type)
	}
	return shapes, nil
}
