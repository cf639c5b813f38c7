package surface_test

import (
	"image"
	"math"
	"reflect"
	"sync"
	"testing"

	"github.com/lucasb-eyer/go-colorful"

	"github.com/massif-terrain/massif/internal/laying"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/shading/material"
	"github.com/massif-terrain/massif/shading/surface"
)

const builtInKinds = surface.Kind(laying.All)

var alpinePalette = material.Palette{
	Grass: material.RGB{0.08, 0.14, 0.03}, DryGrass: material.RGB{0.2, 0.18, 0.065}, Soil: material.RGB{0.16, 0.11, 0.06},
	Scree: material.RGB{0.26, 0.25, 0.23}, Rock: material.RGB{0.05, 0.05, 0.05}, PaleRock: material.RGB{0.2, 0.19, 0.17},
	Snow: material.RGB{0.88, 0.9, 0.92}, Sand: material.RGB{0.64, 0.51, 0.29},
}

func builtInSet(pixels int, banding float64) *surface.Set {
	return testtool.Must(surface.NewSet(surface.Options{Palette: alpinePalette, Banding: banding, Pixels: pixels}, nil))
}

var previewSet = sync.OnceValue(func() *surface.Set { return builtInSet(512, 0.15) })

func eachBuiltIn(t *testing.T, check func(t *testing.T, k surface.Kind, s *surface.Surface)) {
	for k := range builtInKinds {
		t.Run(k.String(), func(t *testing.T) { check(t, k, previewSet().Surface(k)) })
	}
}

// A channel is one number for each pixel of a square, and repeats.
type channel struct {
	n int
	v []float64
}

func newChannel(n int, value func(x, y int) float64) channel {
	c := channel{n, make([]float64, n*n)}
	for i := range c.v {
		c.v[i] = value(i%n, i/n)
	}
	return c
}

func (c channel) at(x, y int) float64 { return c.v[(y+c.n)%c.n*c.n+(x+c.n)%c.n] }

func (c channel) turned() channel {
	return newChannel(c.n, func(x, y int) float64 { return c.at(y, x) })
}

func (c channel) halved() channel {
	return newChannel(c.n/2, func(x, y int) float64 {
		return (c.at(2*x, 2*y) + c.at(2*x+1, 2*y) + c.at(2*x, 2*y+1) + c.at(2*x+1, 2*y+1)) / 4
	})
}

func meanAndSpread(values []float64) (mean, spread float64) {
	var squares float64
	for _, v := range values {
		mean += v / float64(len(values))
		squares += v * v / float64(len(values))
	}
	return mean, math.Sqrt(max(0, squares-mean*mean))
}

func heightsOf(s *surface.Surface) channel {
	return newChannel(s.Height.Rect.Dx(), func(x, y int) float64 { return float64(s.Height.Gray16At(x, y).Y) / math.MaxUint16 })
}

// lightOf is a weighted sum of a picture's red, green and blue, in linear light.
func lightOf(picture image.RGBA64Image, red, green, blue float64) channel {
	var light [256]float64
	for code := range light {
		light[code], _, _ = colorful.Color{R: float64(code) / 255}.LinearRgb()
	}
	return newChannel(picture.Bounds().Dx(), func(x, y int) float64 {
		c := picture.RGBA64At(x, y)
		return red*light[c.R>>8] + green*light[c.G>>8] + blue*light[c.B>>8]
	})
}

func luminanceOf(picture image.RGBA64Image) channel { return lightOf(picture, 0.2126, 0.7152, 0.0722) }

// hasJoin reports whether the last row differs from the first by a tenth more than any other two neighbours do.
func hasJoin(c channel) bool {
	var inside, atEdge float64
	for y := range c.n {
		inside, atEdge = max(inside, atEdge), 0
		for x := range c.n {
			atEdge += math.Abs(c.at(x, y+1) - c.at(x, y))
		}
	}
	return atEdge > 1.1*inside
}

func TestEachSurfaceMeetsItselfWithNoJoin(t *testing.T) {
	eachBuiltIn(t, func(t *testing.T, _ surface.Kind, s *surface.Surface) {
		heights := heightsOf(s)
		for name, c := range map[string]channel{
			"height": heights, "albedo": luminanceOf(s.Albedo), "normal": lightOf(s.Normal, 1, 1, 0), "roughness": luminanceOf(s.Roughness),
		} {
			if hasJoin(c) || hasJoin(c.turned()) {
				t.Errorf("its %s has a join", name)
			}
		}
		if cropped := newChannel(heights.n*3/4, heights.at); !hasJoin(cropped) || !hasJoin(cropped.turned()) {
			t.Error("the check passes a part cut from it")
		}
	})
}

// worstNormal is the greatest angle, in degrees, between a surface's normals and those of its heights in metres.
func worstNormal(s *surface.Surface, heights channel) float64 {
	run, leastCosine := 2*s.Size/float64(heights.n), 1.0
	for y := range heights.n {
		for x := range heights.n {
			riseRight := s.Relief * (heights.at(x+1, y) - heights.at(x-1, y))
			riseUp := s.Relief * (heights.at(x, y-1) - heights.at(x, y+1))
			want := material.Vec{float32(-riseRight), float32(-riseUp), float32(run)}.Unit()
			c := s.Normal.NRGBAAt(x, y)
			got := material.Vec{float32(c.R) - 127.5, float32(c.G) - 127.5, float32(c.B) - 127.5}.Unit()
			leastCosine = min(leastCosine, float64(got.Dot(want)))
		}
	}
	return math.Acos(leastCosine) * 180 / math.Pi
}

func TestEachSurfacesNormalsAgreeWithItsHeights(t *testing.T) {
	const rounding = 0.5 // degrees, in 8 bits
	eachBuiltIn(t, func(t *testing.T, _ surface.Kind, s *surface.Surface) {
		heights := heightsOf(s)
		if off := worstNormal(s, heights); off > rounding {
			t.Errorf("a normal is %.2f° off", off)
		}
		misstated := *s
		misstated.Relief *= 1.1
		if worstNormal(&misstated, heights) <= rounding {
			t.Error("the check passes a relief that is a tenth too great")
		}
	})
}

func checkMeanAlbedo(t *testing.T, set *surface.Set, k surface.Kind) {
	t.Helper()
	for i, want := range set.Mean(k) {
		var only [3]float64
		only[i] = 1
		got, _ := meanAndSpread(lightOf(set.Surface(k).Albedo, only[0], only[1], only[2]).v)
		if math.Abs(got-float64(want)) > 0.01*float64(want) {
			t.Errorf("channel %d of %s has a mean of %.4f, not %.4f", i, k, got, want)
		}
	}
}

func TestEachSurfaceHasItsMeanAlbedoAndUsesItsHeights(t *testing.T) {
	eachBuiltIn(t, func(t *testing.T, k surface.Kind, s *surface.Surface) {
		checkMeanAlbedo(t, previewSet(), k)
		if mean, spread := meanAndSpread(heightsOf(s).v); math.Abs(mean-0.5) > 0.02 || spread < 0.14 {
			t.Errorf("its heights are %.3f ± %.3f", mean, spread)
		}
	})
}

func TestTheMeanHoldsInAPaletteOfBlackWhiteAndPureColours(t *testing.T) {
	white := material.RGB{1, 1, 1}
	palette := material.Palette{Grass: material.RGB{0, 1, 0}, Snow: white, Scree: white, Sand: material.RGB{1, 0, 0}}
	set := testtool.Must(surface.NewSet(surface.Options{Palette: palette, Banding: 1, Pixels: 16}, nil))
	for k := range builtInKinds {
		checkMeanAlbedo(t, set, k)
	}
}

func TestASurfaceHasTheSameThingsAtAnySizeAndTheSameBytesOnEveryRun(t *testing.T) {
	small, again := builtInSet(128, 0.15), builtInSet(128, 0.15)
	for k := range builtInKinds { // in another order, so that it is drawn in memory that another has used
		again.Surface(builtInKinds - 1 - k)
	}
	eachBuiltIn(t, func(t *testing.T, k surface.Kind, s *surface.Surface) {
		if !reflect.DeepEqual(small.Surface(k), again.Surface(k)) {
			t.Error("it differs between runs")
		}
		a, b := heightsOf(s).halved().halved().halved(), heightsOf(small.Surface(k)).halved()
		meanA, spreadA := meanAndSpread(a.v)
		meanB, spreadB := meanAndSpread(b.v)
		covariance, _ := meanAndSpread(newChannel(a.n, func(x, y int) float64 { return (a.at(x, y) - meanA) * (b.at(x, y) - meanB) }).v)
		if r := covariance / (spreadA * spreadB); r < 0.9 {
			t.Errorf("its heights at 128 and 512 pixels correlate by %.2f", r)
		}
	})
}

// layering is how much lines that dip by so many rows in a column differ from each other, in the picture's slope downwards.
func layering(heights channel, dip float64) float64 {
	lines := make([]float64, heights.n)
	for y := range lines {
		for x := range heights.n {
			row := y + int(math.Round(dip*float64(x)))
			lines[y] += heights.at(x, row+1) - heights.at(x, row-1)
		}
	}
	_, spread := meanAndSpread(lines)
	return spread
}

func TestBedsRunLevelAndBandingMakesThemPlainer(t *testing.T) {
	faint, plain := builtInSet(128, 0.15), builtInSet(128, 0.8)
	for _, k := range []surface.Kind{surface.Rock, laying.Crags} {
		heights := heightsOf(plain.Surface(k))
		level := layering(heights, 0)
		for _, dip := range []float64{-0.2, -0.05, 0.05, 0.2} {
			if dipping := layering(heights, dip); level < 1.2*dipping {
				t.Errorf("%s is layered by %.2f on the level, and %.2f at a dip of %g", k, level, dipping, dip)
			}
		}
		if less := layering(heightsOf(faint.Surface(k)), 0); level < 1.3*less {
			t.Errorf("%s is layered by %.2f with much banding, and %.2f with little", k, level, less)
		}
	}
}

// fineContrast is, at 512, 256 and 128 pixels, the RMS departure of luminance from the mean of each 2 × 2, over the mean of all.
func fineContrast(c channel) (contrasts [3]float64) {
	for c.n > 512 {
		c = c.halved()
	}
	for scale := range contrasts {
		coarser := c.halved()
		mean, spread := meanAndSpread(c.v)
		_, kept := meanAndSpread(coarser.v)
		contrasts[scale], c = math.Sqrt(spread*spread-kept*kept)/mean, coarser
	}
	return contrasts
}

// The fine contrasts of two photographed materials: ambientCG's Ground037 and Rock023.
var (
	photographedGround = [3]float64{0.211, 0.150, 0.099}
	photographedRock   = [3]float64{0.160, 0.146, 0.132}
)

func TestFineContrastIsNearThatOfAPhotograph(t *testing.T) {
	// Shares of the photograph's. It is of level moss, with none of the dark gaps between blades or stones. Snow is nearly even.
	wanted := map[surface.Kind]struct {
		photograph  [3]float64
		least, most float64
	}{
		surface.Grass:  {photographedGround, 0.7, 2},
		surface.Forest: {photographedGround, 0.7, 2},
		surface.Soil:   {photographedGround, 0.5, 2},
		surface.Road:   {photographedGround, 0.5, 2},
		surface.Scree:  {photographedRock, 1, 3},
		surface.Rock:   {photographedRock, 0.7, 2},
		laying.Crags:   {photographedRock, 0.7, 2},
		laying.Mottle:  {photographedGround, 0.5, 2},
		surface.Sand:   {photographedGround, 0.2, 1},
		surface.Ice:    {photographedRock, 0.3, 1},
		surface.Snow:   {photographedRock, 0.05, 0.3},
	}
	eachBuiltIn(t, func(t *testing.T, k surface.Kind, s *surface.Surface) {
		for scale, got := range fineContrast(luminanceOf(s.Albedo)) {
			if share := got / wanted[k].photograph[scale]; share < wanted[k].least || share > wanted[k].most {
				t.Errorf("at %d pixels it has %.2f of the photograph's", 512>>scale, share)
			}
		}
	})
}

func BenchmarkDrawingEachSurface(b *testing.B) {
	for k := range builtInKinds {
		b.Run(k.String(), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				builtInSet(512, 0.15).Surface(k)
			}
		})
	}
}
