package dem

import "github.com/massif-terrain/massif/heightmap/dem/internal/raster"

// A Georeference places a grid on the Earth. Sample (x, y) lies at
// Origin + x·Column + y·Row, in the units of its coordinate system.
type Georeference struct {
	Origin, Column, Row [2]float64
	// The coordinate system, if known, as GeoTIFF's three GeoKey tags.
	Keys    []uint16
	Doubles []float64
	Text    string
}

// georeferenceOf is nil for a raster that has no place.
func georeferenceOf(r *raster.Raster) *Georeference {
	if r.Place == nil {
		return nil
	}
	return &Georeference{
		Origin:  r.Place.Origin,
		Column:  r.Place.Column,
		Row:     r.Place.Row,
		Keys:    r.System.Keys,
		Doubles: r.System.Doubles,
		Text:    r.System.Text,
	}
}

func (g Georeference) place() raster.Place {
	return raster.Place{Origin: g.Origin, Column: g.Column, Row: g.Row}
}

// Part is the georeference of a grid that starts at g's sample (x, y) and steps
// over stepX and stepY of g's samples.
func (g Georeference) Part(x, y, stepX, stepY float64) Georeference {
	part := g.place().Part(x, y, stepX, stepY)
	g.Origin, g.Column, g.Row = part.Origin, part.Column, part.Row
	return g
}

// Locate is the column and row, with their fractions, at some coordinates.
func (g Georeference) Locate(east, north float64) (x, y float64) {
	return g.place().Locate(east, north)
}
