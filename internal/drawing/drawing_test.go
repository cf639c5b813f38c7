package drawing

import (
	"bytes"
	"encoding/xml"
	"image"
	"image/color"
	"math"
	"slices"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
)

var red, blue = Color{R: 1}, Color{B: 1}

func raster(t *testing.T, shapes ...Shape) *image.NRGBA {
	return testtool.Must((&Picture{W: 40, H: 40, Layers: []Layer{{Shapes: shapes}}}).Raster(t.Context()))
}

func TestATriangleCoversItsArea(t *testing.T) {
	var covered float64
	for pixel := range slices.Chunk(raster(t, Fill(Flat(red, 1), []Point{{3.5, 2}, {33.5, 2}, {10, 37}})).Pix, 4) {
		covered += float64(pixel[3]) / 255
	}
	if want := 30.0 * 35 / 2; math.Abs(covered-want) > 1 {
		t.Errorf("it covers %g pixels, want %g", covered, want)
	}
}

func TestAShapeInsideAnotherIsClippedToIt(t *testing.T) {
	inside := Fill(Flat(blue, 0.5), Rectangle(0, 0, 40, 20))
	inside.Inside = true
	picture := raster(t, Fill(Flat(red, 1), Rectangle(10, 10, 30, 30)), inside)
	outside, blended, under := picture.NRGBAAt(5, 15), picture.NRGBAAt(15, 15), picture.NRGBAAt(15, 25)
	if outside.A != 0 || under != (color.NRGBA{R: 255, A: 255}) || blended.R < 127 || blended.R > 128 || blended.B < 127 ||
		blended.B > 128 {
		t.Errorf("got %v, %v and %v", outside, blended, under)
	}
}

func TestAGradientRunsFromItsTopToItsBottom(t *testing.T) {
	picture := raster(t, Fill(Paint{Top: 10, Bottom: 30, Stops: []Stop{{red, 1}, {blue, 1}}}, Rectangle(0, 0, 40, 40)))
	for y := range 40 {
		want := 255 * min(max((float64(y)+0.5-10)/20, 0), 1)
		if got := picture.NRGBAAt(7, y).B; math.Abs(float64(got)-want) > 1 {
			t.Errorf("row %d has a blue of %d, want %g", y, got, want)
		}
	}
}

func TestTextInAnSVGStaysText(t *testing.T) {
	const hostile = `</text><script a="&">`
	var out bytes.Buffer
	testtool.Must(0, (&Picture{W: 9, H: 9, Title: hostile, Layers: []Layer{{Name: hostile, Texts: []Text{{Text: hostile}}}}}).SVG(&out))
	var svg struct {
		Title string `xml:"title"`
		Text  string `xml:"g>text"`
	}
	if err := xml.Unmarshal(out.Bytes(), &svg); err != nil || svg.Title != hostile || svg.Text != hostile {
		t.Errorf("got %+v, %v", svg, err)
	}
}
