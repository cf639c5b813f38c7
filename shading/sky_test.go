package shading

import (
	"bytes"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
)

func TestTheBasisIsOrthonormal(t *testing.T) {
	const rows = 200
	var products [9][9]float64
	for row := range rows {
		for column := range 2 * rows {
			basis := Basis(texelDirection(column, row, 2*rows, rows))
			for i, a := range basis {
				for j, b := range basis {
					products[i][j] += float64(a*b) * texelSolidAngle(row, 2*rows, rows)
				}
			}
		}
	}
	for i := range 9 {
		products[i][i]--
		for j := range 9 {
			near(t, fmt.Sprintf("the error of product %d,%d", i, j), products[i][j], 0, 1e-3)
		}
	}
}

func TestTheBasisHasTheOrderOfThreeJS(t *testing.T) {
	want := []float64{0.282095, 0.488603 * 3 / 7, 0.488603 * 6 / 7, 0.488603 * 2 / 7, 1.092548 * 6 / 49,
		1.092548 * 18 / 49, 0.315392 * (108.0/49 - 1), 1.092548 * 12 / 49, 0.546274 * -5 / 49}
	for i, got := range Basis(Vec{2.0 / 7, 3.0 / 7, 6.0 / 7}) {
		near(t, fmt.Sprint("harmonic ", i), got, want[i], 1e-6)
	}
}

func TestTheOvercastSkyGivesSevenNinthsOfItsZenith(t *testing.T) {
	light, open := lightOf(t, "overcast", LightOptions{Exposure: 1}), OpenGround()
	near(t, "the light on open ground", light.Falling(Vec{0, 1, 0}, &open, 1)[0], 2*1.1*7/9, 0.09)
}

// radianceFile is a run-length coded picture whose pixels are 2^exponent(x, y) bright.
func radianceFile(width, height int, exponent func(x, y int) int) []byte {
	file := fmt.Appendf(nil, "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y %d +X %d\n", height, width)
	for y := range height {
		file = append(file, 2, 2, 0, byte(width))
		for range 3 {
			file = append(file, byte(128+width), 128)
		}
		file = append(file, byte(width))
		for x := range width {
			file = append(file, byte(129+exponent(x, y)))
		}
	}
	return file
}

func hdrLight(t *testing.T, file []byte, options LightOptions) *Light {
	sky, err := ReadHDR(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	light, err := NewLight(sky, options)
	if err != nil {
		t.Fatal(err)
	}
	return light
}

func TestAnEvenPictureIsAUniformSkyInEveryCoding(t *testing.T) {
	for name, file := range map[string][]byte{
		"run-length": radianceFile(16, 8, func(x, y int) int { return 1 }),
		"flat":       []byte("#?RGBE\r\n\r\n+Y 2 +X 4\r\n" + strings.Repeat("\x80\x80\x80\x82", 8)),
		"old runs":   []byte("#?RADIANCE\nEXPOSURE=2\n\n-Y 2 +X 4\n" + strings.Repeat("\x80\x80\x80\x83\x01\x01\x01\x03", 2)),
	} {
		light := hdrLight(t, file, LightOptions{})
		near(t, name+": the constant term", light.Sky[0][1], 2*math.Sqrt(4*math.Pi), 1e-3)
		near(t, name+": the eastward term", light.Sky[3][1], 0, 1e-3)
		if light.HasSun() {
			t.Errorf("%s: an even sky has a sun", name)
		}
	}
}

func TestAPicturesSunIsFoundTurnsWithItAndKeepsItsEnergy(t *testing.T) {
	file := radianceFile(120, 60, func(x, y int) int {
		if x == 60 && y == 20 {
			return 12
		}
		return -1
	})
	for _, rotation := range []float64{0, 70} {
		light := hdrLight(t, file, LightOptions{Rotation: rotation})
		azimuth, elevation := angles(light.Sun)
		near(t, "the sun's azimuth", azimuth, 91.5+rotation, 0.01)
		near(t, "the sun's elevation", elevation, 28.5, 0.01)

		whole := hdrLight(t, file, LightOptions{Rotation: rotation, NoSun: true})
		near(t, "the energy", light.Sky[0][0]+light.SunColor[0]*math.Pi*shConstant, float64(whole.Sky[0][0]), 1e-3)
		azimuth, _ = angles(Vec{whole.Sky[3][0], whole.Sky[1][0], whole.Sky[2][0]})
		near(t, "the azimuth of the first band", azimuth, 91.5+rotation, 0.01)
		near(t, "the radiance at the sun", whole.radiance(light.Sun)[0], 4096, 20)
	}
}

func TestACutOffPictureIsRefusedAtEveryLength(t *testing.T) {
	file := radianceFile(16, 8, func(x, y int) int { return x })
	for n := range len(file) {
		if _, err := ReadHDR(bytes.NewReader(file[:n])); err == nil || !strings.Contains(err.Error(), "cut off") {
			t.Fatalf("%d of %d bytes gave %v", n, len(file), err)
		}
	}
}

func FuzzReadHDR(f *testing.F) {
	f.Add(radianceFile(16, 8, func(x, y int) int { return x }))
	f.Add([]byte("#?RADIANCE\nEXPOSURE=2\n\n-Y 1 +X 4\n\x80\x80\x80\x83\x01\x01\x01\x03"))
	f.Fuzz(func(t *testing.T, file []byte) {
		if _, err := ReadHDR(bytes.NewReader(file)); err != nil {
			return
		}
		light := hdrLight(t, file, LightOptions{})
		if sum := float64(light.Sky[0].Plus(light.SunColor).Luminance()); math.IsNaN(sum) || math.IsInf(sum, 0) {
			t.Fatalf("the light is %v", sum)
		}
	})
}

func TestColoursAreReadAndWrittenAsSRGB(t *testing.T) {
	grey, _ := ParseColor(" 808080")
	near(t, "mid grey", grey[0], 0.21586, 1e-5)
	for code := range 256 {
		c, err := ParseColor(fmt.Sprintf("#%02X0000", code))
		if err != nil || c.SRGB()[0] != uint8(code) {
			t.Fatalf("code %d came back as %v, %v", code, c.SRGB(), err)
		}
	}
	for _, text := range []string{"", "red", "#12345", "#12345g", "#+1+2+3"} {
		if _, err := ParseColor(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func ExampleLight_Shade() {
	sky, _ := NamedSky("uniform")
	light, _ := NewLight(sky, LightOptions{})
	open := OpenGround()
	fmt.Printf("%.2f\n", light.Shade(RGB{0.2, 0.4, 0.1}, Vec{0, 1, 0}, &open, 1))
	// Output: [0.20 0.40 0.10]
}

func TestAHugeHDRIsRefusedByItsHeader(t *testing.T) {
	_, err := ReadHDR(strings.NewReader("#?RADIANCE\n\n-Y 65536 +X 65536\n"))
	testtool.Refused(t, err, "65536x65536", "32768x16384")
}
