package main

import (
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"image"
	"image/draw"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/terrain"
)

// meanDifference is in levels of 255.
func meanDifference(a, b image.Image) (mean float64) {
	size := a.Bounds().Size()
	for i := range size.X * size.Y {
		r1, g1, b1, _ := a.At(i%size.X, i/size.X).RGBA()
		r2, g2, b2, _ := b.At(i%size.X, i/size.X).RGBA()
		mean += float64(max(r1, r2)-min(r1, r2)+max(g1, g2)-min(g1, g2)+max(b1, b2)-min(b1, b2)) / 257 / 3
	}
	return mean / float64(size.X*size.Y)
}

func keyWords(name string) []string {
	keys := terrain.Keys()
	return keys[slices.IndexFunc(keys, func(k terrain.Key) bool { return k.Name == name })].Words
}

func TestTheSVGAndTheLayersMatchThePNG(t *testing.T) {
	t.Chdir(t.TempDir())
	methods := keyWords("scape.method")
	for i, palette := range append(keyWords("scape.palette"), "#fed,#213") {
		extras := []string{"", "--lake 0.3 --trees 0.7 --snow 0.6", "--wrap --ridges 9 --set scape.random=lcg"}[i%3]
		massif(t, "scape --size 640x360 --set world.size=129 --seed %d --palette %s --method %s %s -o a.png -o a.svg --parallax %[1]d",
			i, palette, methods[i%len(methods)], extras)
		picture := readPNG("a.png")
		stack := image.NewRGBA(picture.Bounds())
		for _, layer := range testtool.Must(filepath.Glob(fmt.Sprint(i, "/*.png"))) {
			draw.Draw(stack, stack.Rect, readPNG(layer), image.Point{}, draw.Over)
		}
		testtool.Run(t, "rsvg-convert", "-o", "svg.png", "a.svg")
		svg, layers := meanDifference(picture, readPNG("svg.png")), meanDifference(picture, stack)
		if t.Logf("%s: the SVG differs by %.2f and the layers by %.2f", palette, svg, layers); svg > 2 || layers > 0.5 {
			t.Fail()
		}
	}
}

type ridges struct {
	Title  string
	Ridges []struct{ Points [][2]float64 }
}

func readRidges(path string) (r ridges) {
	testtool.Must(0, json.Unmarshal(read(path), &r))
	return r
}

func TestWrappedLayersJoinInHeightAndSlope(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, method := range keyWords("scape.method") {
		massif(t, "scape --size 1200x400 --set world.size=129 --wrap --method %s --palette alpine -o a.json -o a.png", method)
		for i, ridge := range readRidges("a.json").Ridges {
			p, n := ridge.Points, len(ridge.Points)-1
			in, out := math.Atan2(p[n][1]-p[n-1][1], p[n][0]-p[n-1][0]), math.Atan2(p[1][1]-p[0][1], p[1][0]-p[0][0])
			if p[0] != [2]float64{0, p[n][1]} || p[n][0] != 1200 || math.Abs(in-out) > 1e-6 {
				t.Errorf("%s ridge %d runs from %v to %v, and bends from %g to %g", method, i, p[0], p[n], in, out)
			}
		}
		picture := readPNG("a.png").(*image.RGBA)
		column := func(x int) image.Image {
			return &image.RGBA{Pix: picture.Pix[4*x:], Stride: picture.Stride, Rect: image.Rect(0, 0, 1, 400)}
		}
		if step := meanDifference(column(0), column(1199)); step > 1.5 {
			t.Errorf("%s has a seam of %g levels", method, step)
		}
	}
}

func TestRidgesSitWhereTheyAreTold(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, method := range keyWords("scape.method") {
		massif(
			t,
			"scape --size 400x200 --set world.size=65 --method %s --ridges 3 --flatness 1 "+
				"--set scape.far=0.7 --set scape.near=0.3 -o a.json",
			method,
		)
		for i, ridge := range readRidges("a.json").Ridges {
			if slices.ContainsFunc(ridge.Points, func(p [2]float64) bool { return math.Abs(p[1]-float64(60+40*i)) > 1e-6 }) {
				t.Errorf("a level %s ridge %d starts at %v", method, i, ridge.Points[0])
			}
		}
	}
}

func TestEveryScapeKeyAcrossAndBeyondItsRange(t *testing.T) {
	testtool.Slow(t)
	t.Chdir(t.TempDir())
	methods := keyWords("scape.method")
	for _, key := range terrain.Keys() {
		for i, value := range testtool.ValuesAround(key.Takes, key.Words) {
			if !strings.HasPrefix(key.Name, "scape.") || key.Name == "scape.size" && len(value) > 3 {
				continue
			}
			var stderr strings.Builder
			args := strings.Fields(
				"scape -o a.svg -o a.png --quiet --size 48x32 --preset classic --set world.size=9 " +
					"--trees 1 --lake 0.2 --snow 0.5 --wrap --method " + methods[i%len(methods)],
			)
			if run(t.Context(), append(args, "--set", key.Name+"="+value), &stderr, &stderr) != 0 {
				if !strings.Contains(stderr.String(), key.Name) {
					t.Errorf("%s=%s gives %s", key.Name, value, &stderr)
				}
			} else if svg := string(read("a.svg")); key.Name != "scape.title" &&
				(strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf")) {
				t.Errorf("%s=%s gives a point that is not finite", key.Name, value)
			}
		}
	}
}

func TestATitleStaysText(t *testing.T) {
	t.Chdir(t.TempDir())
	const title = `<b>&"`
	for _, command := range []string{"scape", "section --preset classic"} {
		massif(t, "%s --size 99 --title %s -o a.svg -o a.json", command, title)
		var svg struct {
			Title  string `xml:"title"`
			Groups []struct {
				ID string `xml:"id,attr"`
			} `xml:"g"`
		}
		if err := xml.Unmarshal(read("a.svg"), &svg); err != nil || svg.Title != title || readRidges("a.json").Title != title ||
			len(svg.Groups) < 5 ||
			svg.Groups[1].ID == "" {
			t.Errorf("%s gives %+v, %v", command, svg, err)
		}
	}
}

func TestASectionAlongARowIsThatRow(t *testing.T) {
	t.Chdir(t.TempDir())
	massif(t, "generate --size 301x101 -o surface.r32 --map bedrock=bedrock.r32")
	for row, line := range map[int]string{50: "", 57: "--from -6000,280 --to 6000,280"} {
		massif(t, "section --size 301x101 %s -o a.csv -o a.svg -o a.png", line)
		table := testtool.Must(csv.NewReader(strings.NewReader(string(read("a.csv")))).ReadAll())
		if len(table) != 302 || strings.Join(table[0], ",") != "distance,x,z,bedrock,surface" ||
			!strings.HasPrefix(strings.Join(table[2], ","), fmt.Sprint("40,-5960,", 40*(row-50), ",")) {
			t.Fatalf("the table has %d lines and starts %v", len(table), table[:3])
		}
		for column, name := range map[int]string{3: "bedrock.r32", 4: "surface.r32"} {
			for x, want := range testtool.Floats(read(name))[301*row:][:301] {
				if got := float32(testtool.Must(strconv.ParseFloat(table[x+1][column], 32))); got != want {
					t.Fatalf("%s at %d,%d is %g, want %g", name, x, row, got, want)
				}
			}
		}
	}
	writeGrid("ramp.asc", 633, 2, func(x, _ int) float32 { return float32(x) * 100 / 632 })
	massif(t, "section ramp.asc -o a.svg") // 1264 m on 1264 pixels, and 116 m on 428
	if svg := string(read("a.svg")); !strings.Contains(svg, "Vertical exaggeration 3.69×") || !strings.Contains(svg, "Height (m)") {
		t.Error("the chart does not state its exaggeration")
	}
}
