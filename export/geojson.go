package export

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/heightmap/hydrology"
	"github.com/massif-terrain/massif/internal/geotiff"
)

// Features are what [GeoJSON] writes. Their places are metres from the centre of Frame.
type Features struct {
	Rivers []hydrology.River
	Lakes  []hydrology.Lake
	Peaks  []hydrology.Peak
	Frame  heightmap.Frame
	// Place is that of the frame's samples, as for [GeoTIFF].
	Place dem.Georeference
}

type geoFeature struct {
	Type       string         `json:"type"`
	Properties map[string]any `json:"properties"`
	Geometry   geoGeometry    `json:"geometry"`
}

type geoGeometry struct {
	Type        string `json:"type"`
	Coordinates any    `json:"coordinates"`
}

// GeoJSON writes rivers, lakes and peaks, one a line, in the coordinates of the GeoTIFF with the same place.
// A coordinate system other than WGS 84 is named in the "crs" member, which GDAL and QGIS read:
// by its EPSG code, or else by its definition, or else as a local one.
func GeoJSON(w io.Writer, f Features) error {
	if err := f.Frame.Check(); err != nil {
		return err
	}
	var features []geoFeature
	add := func(geometry string, coordinates any, properties map[string]any) {
		features = append(features, geoFeature{"Feature", properties, geoGeometry{geometry, coordinates}})
	}
	for _, river := range f.Rivers {
		if len(river.Course) < 2 || len(river.Widths) == 0 {
			return errors.New("a river needs two points and a width")
		}
		width := rounded(river.Widths[len(river.Widths)-1], centimetre)
		add("LineString", f.line(river.Course), map[string]any{"kind": "river", "width": width, "area": math.Round(river.Area)})
	}
	for _, lake := range f.Lakes {
		rings := [][][3]float64{}
		for _, shore := range lake.Shores {
			rings = append(rings, f.line(shore))
		}
		add("Polygon", rings, map[string]any{"kind": "lake", "level": rounded(lake.Level, millimetre), "area": math.Round(lake.Area)})
	}
	for _, peak := range f.Peaks {
		height, prominence := rounded(peak.Height, millimetre), rounded(peak.Prominence, centimetre)
		add("Point", f.position(peak.Point), map[string]any{"kind": "peak", "height": height, "prominence": prominence})
	}
	out := bufio.NewWriter(w) // it keeps the first error for Flush
	out.WriteString(`{"type":"FeatureCollection",` + crsMember(f.Place) + `"features":[`)
	for i, feature := range features {
		text, err := json.Marshal(feature)
		if err != nil {
			return err
		}
		if i > 0 {
			out.WriteString(",")
		}
		out.WriteString("\n" + string(text))
	}
	out.WriteString("\n]}\n")
	return out.Flush()
}

// How many of each there are in a metre.
const centimetre, millimetre = 1e2, 1e3

func rounded(v, parts float64) float64 { return math.Round(v*parts)/parts + 0 }

func (f *Features) line(points []hydrology.Point) (positions [][3]float64) {
	for _, p := range points {
		positions = append(positions, f.position(p))
	}
	return positions
}

// position keeps the digits that place a point within a thousandth of a cell.
func (f *Features) position(p hydrology.Point) [3]float64 {
	x, y := f.Frame.Locate(p.X, p.Z, 0)
	at, cell := f.Place.Part(x, y, 1, 1).Origin, math.Hypot(f.Place.Column[0], f.Place.Column[1])
	parts := math.Pow(10, min(max(math.Ceil(3-math.Log10(cell)), 0), 12))
	return [3]float64{rounded(at[0], parts), rounded(at[1], parts), rounded(p.Height, millimetre)}
}

// crsMember names the coordinate system, unless that is the WGS 84 which readers assume.
func crsMember(place dem.Georeference) string {
	name := systemName(geotiff.System{Keys: place.Keys, Doubles: place.Doubles, Text: place.Text})
	if name == "" {
		return ""
	}
	quoted, _ := json.Marshal(name) // any text can be
	return `"crs":{"type":"name","properties":{"name":` + string(quoted) + `}},`
}

func systemName(system geotiff.System) string {
	const wgs84 = 4326
	code, definition := system.Keys.Code(), system.Definition()
	switch {
	case code == wgs84:
		return ""
	case code != 0:
		return fmt.Sprint("urn:ogc:def:crs:EPSG::", code)
	case definition != "":
		return definition
	case system.Keys.Value(geotiff.ModelType) == geotiff.Geographic:
		return "" // degrees on a datum that is not known
	}
	unit := `UNIT["metre",1]`
	if system.Unit() != 1 {
		unit = fmt.Sprintf(`UNIT["unknown",%v]`, system.Unit())
	}
	return `LOCAL_CS["massif",` + unit + `,AXIS["Easting",EAST],AXIS["Northing",NORTH]]`
}
