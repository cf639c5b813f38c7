package shading

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/testtool"
)

var frame = heightmap.Frame{W: 401, H: 301, CellX: 2, CellZ: 2}

func reliefOf(height func(x, z float64) float64) Relief {
	return Relief{frame, testtool.Formula(frame, height)}
}

func hills(x, z float64) float64 {
	return 60*math.Sin(x/70+1)*math.Cos(z/55) + 9*math.Sin(x/11+z/17)
}

func near[F float32 | float64](t testing.TB, what string, got F, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(float64(got)-want) <= tolerance) {
		t.Errorf("%s is %v, want %v ± %v", what, got, want, tolerance)
	}
}

func transferAt(r Relief, x, y int) (Vec, SH) {
	w := heightmap.Window{X: x, Y: y, W: 1, H: 1}
	normals := r.Normals(w)
	return normals[0], r.Transfer(w, normals)[0]
}

func lightOf(t testing.TB, name string, options LightOptions) *Light {
	sky, err := NamedSky(name)
	if err != nil {
		t.Fatal(err)
	}
	light, err := NewLight(sky, options)
	if err != nil {
		t.Fatal(err)
	}
	return light
}

func TestFlatGroundUnderAUniformSkyShowsItsAlbedo(t *testing.T) {
	for _, x := range []int{0, 200, 400} {
		normal, transfer := transferAt(reliefOf(func(x, z float64) float64 { return 7 }), x, 0)
		for i, want := range OpenGround() {
			near(t, "a coefficient", transfer[i], float64(want), 1e-4)
		}
		albedo := RGB{0.2, 0.5, 0.9}
		for c, got := range lightOf(t, "uniform", LightOptions{Bounce: 0.3}).Shade(albedo, normal, &transfer, 1) {
			near(t, "a channel", got, float64(albedo[c]), 1e-3)
		}
	}
}

func TestATiltedPlaneSeesItsShareOfTheSky(t *testing.T) {
	for _, degrees := range []float64{10, 30, 60} {
		angle := degrees * math.Pi / 180
		normal, transfer := transferAt(reliefOf(func(x, z float64) float64 { return math.Tan(angle) * (0.6*x + 0.8*z) }), 200, 150)
		near(t, "the normal's X", normal[0], -0.6*math.Sin(angle), 1e-4)
		near(t, "the normal's Z", normal[2], -0.8*math.Sin(angle), 1e-4)
		near(t, "the openness", transfer.Openness(), (1+math.Cos(angle))/2, 2e-3)
	}
}

// traced is the transfer integral, summed direction by direction over marched horizons.
func traced(height func(x, z float64) float64, x, z float64, normal Vec) (transfer [9]float64) {
	const around, upwards = 128, 90
	for a := range around {
		level, horizon := Direction(360*(float64(a)+0.5)/around, 0), 0.0
		for d := 2.0; ; d += 2 {
			px, pz := x+d*float64(level[0]), z+d*float64(level[2])
			if math.Abs(px) > frame.Width()/2 || math.Abs(pz) > frame.Depth()/2 {
				break
			}
			horizon = max(horizon, math.Atan((height(px, pz)-height(x, z))/d))
		}
		step := (math.Pi/2 - horizon) / upwards
		for e := horizon + step/2; e < math.Pi/2; e += step {
			direction := Direction(360*(float64(a)+0.5)/around, e*180/math.Pi)
			for i, harmonic := range Basis(direction) {
				transfer[i] += float64(harmonic*max(normal.Dot(direction), 0)) * math.Cos(e) * step * 2 / around
			}
		}
	}
	return transfer
}

func TestTransferFollowsTracedHorizons(t *testing.T) {
	const samples = 25
	var squares float64
	for i := range samples {
		x, y := i*97%frame.W, i*53%frame.H
		normal, got := transferAt(reliefOf(hills), x, y)
		var wrong, size float64
		for i, want := range traced(hills, frame.X(x, 0), frame.Z(y, 0), normal) {
			wrong, size = math.Hypot(wrong, float64(got[i])-want), math.Hypot(size, want)
		}
		squares += wrong * wrong / (size * size)
	}
	near(t, "the relative RMS error", math.Sqrt(squares/samples), 0, 0.03)
}

func TestAWallCastsAShadowOfTheRightLength(t *testing.T) {
	for _, height := range []float64{20, 60, 200} {
		wall := reliefOf(func(x, z float64) float64 {
			if x >= 296 && x < 330 {
				return height
			}
			return 0
		})
		shares := wall.Sunlight(heightmap.Window{Y: 150, W: 348, H: 1}, Direction(90, 30))
		edge := slices.IndexFunc(shares, func(share float32) bool { return share < 0.5 })
		want := height / math.Tan(math.Pi/6)
		near(t, "the shadow's length", 296-frame.X(edge, 0), want, 2+0.02*want)
		near(t, "sunlight at the wall's foot", shares[347], 0, 0)
		near(t, "sunlight far from it", shares[0], 1, 0)
	}
}

func TestASunInTheEastLightsEastFaces(t *testing.T) {
	cone := reliefOf(func(x, z float64) float64 { return -0.8 * math.Hypot(x, z) })
	light := lightOf(t, "noon", LightOptions{Sun: &Sun{90, 20}})
	brightness := func(x, y int) float32 {
		normal, transfer := transferAt(cone, x, y)
		share := cone.Sunlight(heightmap.Window{X: x, Y: y, W: 1, H: 1}, light.Sun)[0]
		return light.Falling(normal, &transfer, share).Luminance()
	}
	east, north, west := brightness(300, 150), brightness(200, 50), brightness(100, 150)
	if east < 1.5*north || north < 1.5*west || west <= 0 {
		t.Errorf("east, north and west faces get %v, %v and %v", east, north, west)
	}
}

func TestNothingOutsideTheWorldCastsAShadow(t *testing.T) {
	walled := reliefOf(func(x, z float64) float64 {
		if x > frame.Width()/2 {
			return 1000
		}
		return 0
	})
	_, transfer := transferAt(walled, 395, 150)
	near(t, "the openness", transfer.Openness(), 1, 1e-3)
}

func TestAnyWindowEqualsTheCropOfTheWhole(t *testing.T) {
	small := heightmap.Frame{W: 150, H: 70, CellX: 2, CellZ: 3}
	r, sun := Relief{small, testtool.Formula(small, hills)}, Direction(230, 15)
	testtool.Property(t, func(t *rapid.T) {
		whole := small.Window(rapid.IntRange(0, 2).Draw(t, "level"))
		part := testtool.Window(t, whole)
		normals, partNormals := r.Normals(whole), r.Normals(part)
		transfers, partTransfers := r.Transfer(whole, normals), r.Transfer(part, partNormals)
		shares, partShares := r.Sunlight(whole, sun), r.Sunlight(part, sun)
		for i := range part.W * part.H {
			j := whole.Index(part.X+i%part.W, part.Y+i/part.W)
			if partNormals[i] != normals[j] || partTransfers[i] != transfers[j] || partShares[i] != shares[j] {
				t.Fatalf("sample %d of %+v differs from the whole", i, part)
			}
		}
	})
}

func TestKernelsEqualTheirPlainTwins(t *testing.T) {
	testtool.Property(t, func(t *rapid.T) {
		n := 16 * rapid.IntRange(1, 9).Draw(t, "n")
		row := func(n int) []float32 { return rapid.SliceOfN(rapid.Float32Range(-3, 3), n, n).Draw(t, "row") }
		a, b := row(n+9), row(n)
		probes := []probe{{-3, 1, 0.25, 0.5}, {4, 5, 0, 0.1}, {0, -4, 0.9, 2}}
		fast, plain := make([]float32, n), make([]float32, n)
		double(fast, a, b)
		steepen(fast, b, a, 4, probes)
		doublePlain(plain, a, b)
		steepenByEach(plain, b, a, 4, probes)
		if !slices.Equal(fast, plain) {
			t.Fatalf("kernels gave %v, twins %v", fast, plain)
		}
	})
}

func TestFallingByRowsIsFallingSampleBySample(t *testing.T) {
	frame := heightmap.Frame{W: 90, H: 60, CellX: 10, CellZ: 14}
	relief := Relief{frame, heightmap.FieldFunc(func(dst *heightmap.Grid) {
		for i := range dst.Values {
			dst.Values[i] = float32(90 * math.Sin(float64((dst.X+i%dst.W)<<dst.Level)/7) * math.Cos(float64((dst.Y+i/dst.W)<<dst.Level)/5))
		}
	})}
	w := heightmap.Window{X: 51, Y: 3, W: 39, H: 20}
	light := testtool.Must(NewLight(testtool.Must(NamedSky("sunset")), LightOptions{Bounce: 0.3}))
	normals := relief.Normals(w)
	transfer, sun := relief.Transfer(w, normals), relief.Sunlight(w, light.Sun)
	for i, got := range relief.Falling(w, normals, light) {
		for c, want := range light.Falling(normals[i], &transfer[i], sun[i]) {
			if math.Abs(float64(got[c]-want)) > 1e-5 {
				t.Fatalf("sample %d gets %g, want %g", i, got[c], want)
			}
		}
	}
}
