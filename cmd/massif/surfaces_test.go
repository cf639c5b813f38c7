package main

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lucasb-eyer/go-colorful"
	"golang.org/x/image/draw"

	"github.com/massif-terrain/massif/internal/laying"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/shading/surface"
)

func TestASurfacesGreenFollowsItsHeightsInEitherConvention(t *testing.T) {
	const side = 64
	t.Chdir(t.TempDir())
	for program, sign := range map[string]float64{"godot": 1, "unreal": -1} {
		printedBy(t, "surfaces", "--size", fmt.Sprint(side), "--for", program, "-o", program)
		heights, normals := readPNG(program+"/scree_height.png").(*image.Gray16), readPNG(program+"/scree_normal.png")
		for y := 1; y < side-1; y++ {
			for x := range side {
				// Ground that rises down the picture faces its top.
				rise := float64(heights.Gray16At(x, y+1).Y) - float64(heights.Gray16At(x, y-1).Y)
				_, green, _, _ := normals.At(x, y).RGBA()
				if lean := float64(green>>8) - 127.5; sign*rise*lean < 0 && lean*lean > 1 {
					t.Fatalf("for %s, green is %d where the ground rises by %g", program, green>>8, rise)
				}
			}
		}
	}
}

func TestTheSurfacesPicturesAndSizesAreThoseThatTheCommandWrites(t *testing.T) {
	const side, across = 256, 3
	pixels := "16"
	if *update {
		pixels = "512"
	}
	t.Chdir(t.TempDir())
	printed := printedBy(t, "surfaces", "--size", pixels, "-o", ".")
	page, path := string(read(filepath.Join(root, "docs", "surfaces.md"))), filepath.Join(root, "docs", "surfaces", "sheet.jpg")
	sheet := image.NewNRGBA(image.Rect(0, 0, across*side, across*side))
	for k := range laying.Count {
		name := surface.Kind(k).String()
		var size, relief float64
		_, line, _ := strings.Cut(printed, "\n"+name+" ")
		testtool.Must(fmt.Sscanf(line, "%g m square, with %g m", &size, &relief))
		if row := fmt.Sprintf("| `%s` | %g | %g |", name, size, relief); !strings.Contains(page, row) {
			t.Errorf("the manual has no row %s", row)
		}
		lit := sunlit(readPNG(name+"_albedo.png"), readPNG(name+"_normal.png"))
		place := image.Rect(0, 0, side, side).Add(image.Pt(k%across, k/across).Mul(side))
		draw.CatmullRom.Scale(sheet, place, lit, lit.Bounds(), draw.Src, nil)
	}
	if *update {
		var file bytes.Buffer
		testtool.Must(0, jpeg.Encode(&file, sheet, &jpeg.Options{Quality: 80}))
		testtool.Must(0, os.WriteFile(path, file.Bytes(), 0o666))
	}
	if shown := testtool.Must(jpeg.DecodeConfig(bytes.NewReader(read(path)))); shown.Width != sheet.Rect.Dx() {
		t.Errorf("the sheet is %d pixels wide", shown.Width)
	}
}

// sunlit is a surface under a sun at its top left.
func sunlit(albedos, normals image.Image) image.Image {
	const sky = 0.35
	sun := shading.Vec{-0.6, 0.6, 0.7}
	lit := image.NewNRGBA(albedos.Bounds())
	for y := range lit.Rect.Dy() {
		for x := range lit.Rect.Dx() {
			right, up, out, _ := normals.At(x, y).RGBA()
			normal := shading.Vec{float32(right) - 0x8000, float32(up) - 0x8000, float32(out) - 0x8000}.Unit()
			albedo, _ := colorful.MakeColor(albedos.At(x, y))
			r, g, b := albedo.LinearRgb()
			c := shading.RGB{float32(r), float32(g), float32(b)}.Scaled(sky + max(0, normal.Dot(sun))).ToneMapped().SRGB()
			lit.SetNRGBA(x, y, color.NRGBA{c[0], c[1], c[2], 255})
		}
	}
	return lit
}
