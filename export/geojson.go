package export

import (
	"bufio"
	"encoding/json"
	"errors"
	"io"
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/heightmap/hydrology"
	"github.com/massif-terrain/massif/internal/crs"
)

// Features are what [GeoJSON] writes. Their places are metres from the centre of Frame.
type Features struct {
	Rivers []hydrology.River
	Lakes  []hydrology.Lake
	Peaks  []hydrology.Peak
	Routes []guide.Route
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

// GeoJSON writes rivers, lakes, peaks and routes, one a line, in the coordinates of the GeoTIFF with the same place.
// A coordinate system other than WGS 84 is named in the "crs" member, which GDAL and QGIS read:
// by its EPSG code, or else by its definition, or else as a local one. Longitudes past 180° are wrapped.
func GeoJSON(w io.Writer, f Features) error {
	if err := f.Frame.Check(); err != nil {
		return err
	}
	system := crs.FromKeys(f.Place.Keys, f.Place.Doubles, f.Place.Text)
	var features []geoFeature
	add := func(geometry string, coordinates any, properties map[string]any) {
		features = append(features, geoFeature{"Feature", properties, geoGeometry{geometry, coordinates}})
	}
	for _, river := range f.Rivers {
		if len(river.Course) < 2 || len(river.Widths) == 0 {
			return errors.New("a river needs two points and a width")
		}
		width := rounded(river.Widths[len(river.Widths)-1], centimetre)
		course := f.line(river.Course)
		wrap(&system, course)
		add("LineString", course, map[string]any{"kind": "river", "width": width, "area": math.Round(river.Area)})
	}
	for _, lake := range f.Lakes {
		rings := [][][3]float64{}
		for _, shore := range lake.Shores {
			rings = append(rings, f.line(shore))
		}
		wrap(&system, rings...)
		add("Polygon", rings, map[string]any{"kind": "lake", "level": rounded(lake.Level, millimetre), "area": math.Round(lake.Area)})
	}
	for _, peak := range f.Peaks {
		height, prominence := rounded(peak.Height, millimetre), rounded(peak.Prominence, centimetre)
		summit := f.line([]hydrology.Point{peak.Point})
		wrap(&system, summit)
		add("Point", summit[0], map[string]any{"kind": "peak", "height": height, "prominence": prominence})
	}
	for _, route := range f.Routes {
		if len(route.Course) < 2 {
			return errors.New("a route needs two points")
		}
		course := f.line(route.Course)
		wrap(&system, course)
		properties := map[string]any{"kind": "road", "width": route.Width, "max_grade": route.MaxGrade}
		if route.Name != "" {
			properties["name"] = route.Name
		}
		add("LineString", course, properties)
	}
	out := bufio.NewWriter(w) // it keeps the first error for Flush
	out.WriteString(`{"type":"FeatureCollection",` + crsMember(&system) + `"features":[`)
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

// wrap moves a feature by whole turns until it starts between -180° and 180°. One that crosses 180° stays in one piece.
func wrap(system *crs.System, lines ...[][3]float64) {
	const parts = 1e12 // of a degree: the most that a position keeps
	if !system.Degrees || len(lines) == 0 || len(lines[0]) == 0 {
		return
	}
	start := lines[0][0][0]
	turns := math.Round(system.Near([2]float64{start}, 0)[0] - start)
	if turns == 0 {
		return
	}
	for _, line := range lines {
		for i := range line {
			line[i][0] = rounded(line[i][0]+turns, parts)
		}
	}
}

// crsMember names the coordinate system, unless that is the WGS 84 which readers assume.
func crsMember(system *crs.System) string {
	name := system.GeoJSONName()
	if name == "" {
		return ""
	}
	quoted, _ := json.Marshal(name) // any text can be
	return `"crs":{"type":"name","properties":{"name":` + string(quoted) + `}},`
}
