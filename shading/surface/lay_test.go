package surface

import (
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/lucasb-eyer/go-colorful"

	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/laying"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/shading/material"
)

// painted is a surface of 32 pixels and 2 m, whose grey and height are given for each pixel.
func painted(normal color.NRGBA, at func(x, y int) (grey, height uint8)) *Surface {
	square := image.Rect(0, 0, 32, 32)
	s := &Surface{Size: 2, Albedo: image.NewNRGBA(square), Normal: image.NewNRGBA(square)}
	s.Height, s.Roughness = image.NewGray16(square), image.NewGray(square)
	for i := range 32 * 32 {
		grey, height := at(i%32, i/32)
		s.Albedo.Set(i%32, i/32, color.Gray{Y: grey})
		s.Height.Set(i%32, i/32, color.Gray{Y: height})
		s.Normal.Set(i%32, i/32, normal)
	}
	return s
}

var flatNormal = color.NRGBA{R: 128, G: 128, B: 255, A: 255}

func speckled(x, y int) (grey, height uint8) {
	return uint8(60 + noise.Hash(1, int32(x), int32(y))%120), uint8(noise.Hash(2, int32(x), int32(y)))
}

func setWith(own map[Kind]*Surface) *Set {
	green, brown, grey := rgb{0.08, 0.14, 0.03}, rgb{0.15, 0.1, 0.06}, rgb{0.2, 0.2, 0.2}
	options := Options{Pixels: 64}
	options.Palette = material.Palette{Grass: green, DryGrass: brown, Soil: brown, Scree: grey, Rock: grey, PaleRock: grey}
	return testtool.Must(NewSet(options, own))
}

func level(x, z float64, pixel float32, shares []float32) *Spot {
	return &Spot{
		Place: [3]float64{x, 0, z}, Normal: vec{0, 1, 0}, Albedo: rgb{0.1, 0.12, 0.05}, Shares: shares,
		Across: vec{pixel, 0, 0}, Along: vec{0, 0, pixel},
	}
}

// The slow twin of the packed lanes is a bilinear blend of four pixels, in floats.
func TestTheSamplerIsABilinearBlendOfThePicture(t *testing.T) {
	s := painted(flatNormal, speckled)
	set := setWith(map[Kind]*Surface{Grass: s})
	sampler := set.sampler(Grass)
	for i := range int32(500) {
		u, v := 9*float64(noise.Unit(noise.Hash(3, i, 0)))-4, 9*float64(noise.Unit(noise.Hash(3, i, 1)))-4
		var got texel
		sampler.read(u, v, &fromAbove, &footprint{}, &got)
		var albedo, height float64
		x, y := 32*u-0.5, 32*v-0.5
		for corner := range 4 {
			column, row := math.Floor(x)+float64(corner%2), math.Floor(y)+float64(corner/2)
			weight := (1 - math.Abs(x-column)) * (1 - math.Abs(y-row))
			grey, h := speckled(int(column)&31, int(row)&31)
			linear, _, _ := colorful.Color{R: float64(grey) / 255}.LinearRgb()
			albedo, height = albedo+weight*linear, height+weight*float64(h)/255
		}
		if math.Abs(float64(got.detail.Y*set.Mean(Grass)[1])-albedo) > 0.008 || math.Abs(float64(got.height)+0.5-height) > 0.015 {
			t.Fatalf("at %g,%g it reads %+v; want an albedo of %g and a height of %g", u, v, got, albedo, height)
		}
	}
}

func TestNearAndFarHaveTheWorldsOwnColour(t *testing.T) {
	set := setWith(nil)
	for name, shares := range map[string][]float32{"grass": {Grass: 1}, "rock": {Rock: 1}, "grass and soil": {Grass: 0.5, Soil: 0.5}} {
		want := level(0, 0, 0, shares).Albedo
		for _, pixel := range []float32{0.02, 1, 2000} {
			const spots = 6000
			var sum rgb
			for i := range int32(spots) {
				x, z := 3000*noise.Unit(noise.Hash(4, i, 0)), 3000*noise.Unit(noise.Hash(4, i, 1))
				sum = sum.Plus(set.Lay(level(float64(x), float64(z), pixel, shares)).Albedo)
			}
			for c := range sum {
				if got := sum[c] / spots; math.Abs(float64(got/want[c]-1)) > 0.08 {
					t.Errorf("in pixels of %g m, %s averages %v; want %v", pixel, name, sum.Scaled(1.0/spots), want)
				}
			}
		}
	}
}

func TestTheHigherSurfaceShows(t *testing.T) {
	plain := func(grey, height uint8) *Surface {
		return painted(flatNormal, func(int, int) (uint8, uint8) { return grey, height })
	}
	even := []float32{Forest: 0.5, Road: 0.5} // neither is frayed
	darkOnTop := setWith(map[Kind]*Surface{Forest: plain(60, 230), Road: plain(200, 20)}).Lay(level(3, 4, 0.1, even))
	paleOnTop := setWith(map[Kind]*Surface{Forest: plain(60, 20), Road: plain(200, 230)}).Lay(level(3, 4, 0.1, even))
	if paleOnTop.Albedo[1] < 6*darkOnTop.Albedo[1] {
		t.Errorf("with the pale one on top the ground is %v, and with the dark one %v", paleOnTop.Albedo, darkOnTop.Albedo)
	}
}

func TestSharesMayBeOfAnyLengthAndASpotOfNoSize(t *testing.T) {
	set := setWith(nil)
	want := set.Lay(level(3, 4, 0, []float32{Grass: 1}))
	if !(want.Albedo[1] > 0) || want.Albedo == level(3, 4, 0, nil).Albedo {
		t.Fatalf("grass at a point is %+v", want)
	}
	if got := set.Lay(level(3, 4, 0, []float32{Grass: 1, 40: 1})); got != want {
		t.Errorf("with a share of no kind it is %+v; want %+v", got, want)
	}
}

func TestKindsAreNumberedAsTheirRulesAre(t *testing.T) {
	for i, k := range Kinds() {
		if int(k) != i || (laying.Rules[k].Broad == laying.Crags) != (k == Rock) {
			t.Errorf("%s is number %d of the list, with the rule %+v", k, i, laying.Rules[k])
		}
	}
	if len(Kinds()) != laying.Count {
		t.Errorf("%d kinds have %d rules", len(Kinds()), laying.Count)
	}
}

// correlation is that of a surface's own detail at places and at the same places moved on.
func correlation(s *sampler, normal vec, step [3]float64) float64 {
	var both, squares float64
	for i := range int32(3000) {
		spot := Spot{Normal: normal, Across: vec{0.05, 0, 0}, Along: vec{0, 0.05, 0.05}}
		for axis := range spot.Place {
			spot.Place[axis] = 500 * float64(noise.Unit(noise.Hash(5, i, int32(axis))))
		}
		var here, there texel
		s.shuffled(&spot, s.size, &here)
		for axis := range spot.Place {
			spot.Place[axis] += step[axis]
		}
		s.shuffled(&spot, s.size, &there)
		both += float64((here.detail.Y - 1) * (there.detail.Y - 1))
		squares += float64((here.detail.Y - 1) * (here.detail.Y - 1))
	}
	return both / squares
}

func TestASurfaceDoesNotRepeatAndItsBedsRunLevelOnACliff(t *testing.T) {
	beds := painted(flatNormal, func(_, y int) (uint8, uint8) { return speckled(0, y) })
	set := setWith(map[Kind]*Surface{Grass: painted(flatNormal, speckled), Rock: beds})
	for _, step := range [][3]float64{{2, 0, 0}, {0, 0, 2}, {6, 0, 4}} { // whole tiles, which plain tiling would give 1
		if got := correlation(set.sampler(Grass), vec{0, 1, 0}, step); got > 0.5 {
			t.Errorf("%v m on, grass correlates by %.2f", step, got)
		}
	}
	for _, facing := range []vec{{0, 0, 1}, {-1, 0, 0}, {0.6, 0.8, 0}} {
		along := correlation(set.sampler(Rock), facing, [3]float64{37, 0, 53})
		up := correlation(set.sampler(Rock), facing, [3]float64{0, 0.3, 0})
		if along < 0.99 || up > 0.5 {
			t.Errorf("facing %v, beds correlate by %.2f along the cliff and by %.2f up it", facing, along, up)
		}
	}
}

// A normal map that leans to the picture's top by 30° leans north on the level, and up on a wall.
func TestGreenPointsToThePicturesTop(t *testing.T) {
	leaning := painted(color.NRGBA{R: 128, G: 191, B: 238, A: 255}, speckled)
	sampler := setWith(map[Kind]*Surface{Road: leaning}).sampler(Road)
	for normal, want := range map[vec]vec{{0, 1, 0}: {0, 0, -0.577}, {0, 0, 1}: {0, 0.577, 0}, {-1, 0, 0}: {0, 0.577, 0}} {
		var got texel
		sampler.shuffled(&Spot{Normal: normal, Across: vec{0.01, 0, 0}, Along: vec{0, 0.01, 0.01}}, 2, &got)
		if got.tilt.Minus(xyz{X: want[0], Y: want[1], Z: want[2]}).Length() > 0.02 {
			t.Errorf("on %v it tilts by %v, want %v", normal, got.tilt, want)
		}
	}
}
