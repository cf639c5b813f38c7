package dem

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem/internal/raster"
	"github.com/massif-terrain/massif/internal/testtool"
)

var must = testtool.Must[*Elevation]

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.9g, want %.9g", what, got, want)
	}
}

func paint[P interface {
	image.Image
	Set(int, int, color.Color)
}](picture P, at func(x, y int) color.Color) P {
	for i := range picture.Bounds().Dx() * picture.Bounds().Dy() {
		picture.Set(i%picture.Bounds().Dx(), i/picture.Bounds().Dx(), at(i%picture.Bounds().Dx(), i/picture.Bounds().Dx()))
	}
	return picture
}

func asPNG(picture image.Image) []byte {
	var file bytes.Buffer
	testtool.Must(0, png.Encode(&file, picture))
	return file.Bytes()
}

func waves(x, y int) float64 {
	return 1500 + 900*math.Sin(float64(x)/7)*math.Cos(float64(y)/5) + float64(x*y%13)
}

func grey16(w, h int) *image.Gray16 {
	return paint(image.NewGray16(image.Rect(0, 0, w, h)), func(x, y int) color.Color { return color.Gray16{Y: uint16(20 * waves(x, y))} })
}

var whole16 = Options{Range: heightmap.Range{Hi: 65535}}

func TestEveryKindOfPNG(t *testing.T) {
	dir, picture := t.TempDir(), grey16(37, 29)
	source := filepath.Join(dir, "source.png")
	testtool.Must(0, os.WriteFile(source, asPNG(picture), 0o666))
	for _, form := range []struct{ colorType, bits int }{
		{0, 1}, {0, 2}, {0, 4}, {0, 8}, {0, 16}, {2, 8}, {2, 16}, {3, 8}, {4, 8}, {4, 16}, {6, 8}, {6, 16},
	} {
		for _, interlace := range []string{"None", "PNG"} {
			path := filepath.Join(dir, "form.dat")
			testtool.Run(t, "mogrify", "-depth", fmt.Sprint(form.bits), "-interlace", interlace, "-define",
				fmt.Sprint("png:color-type=", form.colorType), "-define", fmt.Sprint("png:bit-depth=", form.bits), "-write",
				"png:"+path, "-format", "null", source)
			if header := testtool.Must(os.ReadFile(path))[24:29]; int(header[0]) != form.bits || int(header[1]) != form.colorType ||
				(header[4] == 1) != (interlace == "PNG") {
				t.Fatalf("ImageMagick wrote %v for %v", header, form)
			}
			e := must(Open(path, whole16))
			for i, h := range e.Heights.Values {
				near(t, fmt.Sprint(form, interlace), float64(h), float64(picture.Gray16At(i%37, i/37).Y),
					65535/float64(int(1)<<form.bits-1)*0.999)
			}
			if (e.Step > 0) != (form.bits < 16) {
				t.Errorf("%v has a step of %g", form, e.Step)
			}
		}
	}
}

func encoded(pack func(height float64) int) []byte {
	return asPNG(paint(image.NewNRGBA(image.Rect(0, 0, 40, 40)), func(x, y int) color.Color {
		v := pack(math.Round(waves(x, y) / 4))
		return color.NRGBA{uint8(v >> 16), uint8(v >> 8), uint8(v), 255 * uint8(min(x+y, 1))}
	}))
}

func TestColourEncodings(t *testing.T) {
	for encoding, data := range map[Encoding][]byte{
		TerrainRGB: encoded(func(h float64) int { return int(h+10000) * 10 }),
		Terrarium:  encoded(func(h float64) int { return int(h+32768) * 256 }),
	} {
		e := must(Decode(data, "tile.png", Options{}))
		if near(t, string(encoding), float64(e.Heights.At(9, 4)), math.Round(waves(9, 4)/4), 0); e.Voids != 1 ||
			!strings.Contains(e.Format, string(encoding)) {
			t.Errorf("%s has %d voids", e.Format, e.Voids)
		}
	}
	earthy := func(x, y int) color.Color { return color.NRGBA{uint8(110 + x), uint8(70 + x), uint8(y), 255} }
	brown := asPNG(paint(image.NewNRGBA(image.Rect(0, 0, 40, 40)), earthy))
	if _, err := Decode(brown, "photo.png", Options{}); err == nil || err.(Doubt).Option != EncodingOption {
		t.Errorf("a colour picture gives %v", err)
	}
	near(t, "its brightness",
		float64(must(Decode(brown, "", Options{Encoding: Gray, Range: heightmap.Range{Hi: 255}})).Heights.At(0, 0)), 0.299*110+0.587*70,
		1e-3)
}

const grid = "ncols 3\nnrows 2\nxllcorner 10\nyllcorner 20\ncellsize 2.5\nNODATA_value -9999\n1.5 2 3\n4 5 -6.25\n"

func TestTextGridsAsPeopleSaveThem(t *testing.T) {
	for _, text := range []string{
		grid, "\uFEFF" + grid, strings.ToUpper(grid), strings.ReplaceAll(grid, "\n", "\r\n\r\n"),
		strings.ReplaceAll(grid, " ", "\t"), strings.ReplaceAll(grid, "\n", " "),
		strings.ReplaceAll(grid, ".", ","), strings.ReplaceAll(grid, " ", ";"),
		strings.ReplaceAll(grid, " ", "\u00A0"), strings.ReplaceAll(grid, "-6", "−6"), grid + "\x1A",
		testtool.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(grid)),
		strings.Replace(grid, "cellsize 2.5", "dx 2.5 dy 2.5", 1),
		strings.Replace(grid, "xllcorner 10\nyllcorner 20", "yllcenter 21.25\nxllcenter 11.25", 1),
	} {
		e := must(Decode([]byte(text), "grid.txt", Options{}))
		if !slices.Equal(e.Heights.Values, []float32{1.5, 2, 3, 4, 5, -6.25}) || e.CellZ != 2.5 ||
			e.Georeference.Origin != [2]float64{11.25, 23.75} {
			t.Errorf("%q gives %v, %g m apart, at %v", text, e.Heights.Values, e.CellZ, e.Georeference.Origin)
		}
	}
	for word, text := range map[string]string{
		"more values": grid + "7", "row 2, column 2": strings.Replace(grid, " 5 ", " five ", 1),
		"one decimal mark":     strings.Replace(grid, " 5 ", " 1,234 ", 1),
		"promises 20000x20000": strings.Replace(grid, "3\nnrows 2", "20000\nnrows 20000", 1),
		"needs nrows":          strings.Replace(grid, "nrows 2", "", 1),
		"every sample":         "ncols 2 nrows 2 -9999 nan -9999 -9999",
	} {
		_, err := Decode([]byte(text), "grid.asc", Options{})
		testtool.Refused(t, err, word)
	}
	degrees := must(Decode([]byte("ncols 2 nrows 2 xllcenter 7 yllcenter 59.9995 cellsize 0.001 100 200 300 400"), "", Options{}))
	near(t, "a thousandth of a degree of longitude at 60°", degrees.CellX, 55.800, 0.001)
	near(t, "and of latitude", degrees.CellZ, 111.412, 0.001)
}

func zipped(files map[string][]byte) []byte {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for name, content := range files {
		testtool.Must(testtool.Must(archive.Create(name)).Write(content))
	}
	testtool.Must(0, archive.Close())
	return data.Bytes()
}

func gzipped(content []byte) []byte {
	var data bytes.Buffer
	w := gzip.NewWriter(&data)
	testtool.Must(w.Write(content))
	testtool.Must(0, w.Close())
	return data.Bytes()
}

func TestAProjectionGivesAGridItsUnits(t *testing.T) {
	const text = "ncols 2 nrows 2 xllcenter 7 yllcenter 59.75 cellsize 0.5 1 1 1 1"
	for projection, want := range map[string][2]float64{ // the cell from west to east, and the height
		"\uFEFF" + `GEOGCS["GCS_WGS_1984"]`: {27900, 1}, "Projection    GEOGRAPHIC\r\nUnits DD": {27900, 1},
		"Projection UTM\nZunits NO\nUnits METERS":        {0.5, 1},
		`PROJCS["x",GEOGCS["y"],UNIT["Foot",0.3048]]`:    {0.1524, 0.3048},
		`PROJCS["x",UNIT["Foot_US",0.3048006096012192]]`: {0.1524003, 0.3048006}, "Units FEET": {0.1524003, 0.3048006},
	} {
		dir := t.TempDir()
		files := map[string][]byte{"a.asc": []byte(text), "a.prj": []byte(projection)}
		files["b.zip"] = zipped(files)
		for name, data := range files {
			testtool.Must(0, os.WriteFile(filepath.Join(dir, name), data, 0o666))
		}
		for _, name := range []string{"a.asc", "b.zip"} {
			e := must(Open(filepath.Join(dir, name), Options{}))
			near(t, projection+" in "+name, e.CellX/want[0], 1, 1e-6)
			near(t, projection+" in "+name, float64(e.Heights.Values[0]), want[1], 1e-7)
		}
	}
}

func TestValuesThatMayBeBrightnessAreFlagged(t *testing.T) {
	files := samples(t)
	for _, name := range []string{"zstd-big.tif", "grey.png"} {
		data := bytes.Replace(files[name], []byte{0x83, 0x0E, 0, 12}, []byte{0x83, 0x0F, 0, 12}, 1) // the TIFF loses its pixel scale
		data = bytes.Replace(data, []byte("unittype"), []byte("whatever"), 1)
		if e := must(Decode(data, name, Options{})); e.Assumptions[0].Option != RangeOption {
			t.Errorf("%s assumes %v", name, e.Assumptions)
		}
	}
	feet := must(Decode([]byte("\x00\x00\x00\x00\x00\x00\xFF\xFF"), "a.r16", Options{Range: heightmap.Range{Hi: 1000}, Unit: Feet}))
	near(t, "1000 feet", feet.Heights.Range().Hi, 304.8, 1e-4)
}

func TestHGT(t *testing.T) {
	var data []byte
	for i := range 1201 * 1201 {
		data = binary.BigEndian.AppendUint16(data, uint16(i%1201-i/1201))
	}
	binary.BigEndian.PutUint16(data[2*(1201*7+9):], 0x8000)
	for name, file := range map[string][]byte{
		"s31w070.HGT": data, "S31W070.hgt.gz": gzipped(data),
		"x.zip": zipped(map[string][]byte{"a/S31W070.hgt": data, "__MACOSX/._S31W070.hgt": nil, "look.png": nil}),
	} {
		e := must(Decode(file, name, Options{}))
		if e.Heights.At(0, 1200) != -1200 || e.Heights.At(9, 7) != 2 || e.Voids != 1 || e.Georeference.Origin != [2]float64{-70, -30} {
			t.Errorf("%s: corner %g, void %g, at %v", name, e.Heights.At(0, 1200), e.Heights.At(9, 7), e.Georeference.Origin)
		}
		near(t, "three seconds of longitude", e.CellX, 80.0, 0.05)
	}
	for length := 0; length < len(data); length += 1 + length/3 {
		_, err := Decode(data[:length], "N00E000.hgt", Options{})
		testtool.Refused(t, err)
	}
}

// samples has a small file for each reader.
func samples(t testing.TB) map[string][]byte {
	var photo bytes.Buffer
	testtool.Must(0, jpeg.Encode(&photo, grey16(16, 9), nil))
	files := map[string][]byte{
		"grey.png": asPNG(grey16(9, 7)), "colour.png": encoded(func(h float64) int { return int(h+10000) * 10 }), "a.jpg": photo.Bytes(),
		"a.asc": []byte(grid), "a.r16": make([]byte, 2*3*5), "a.r32": make([]byte, 4*3*5),
		"a.zip": zipped(map[string][]byte{"a.asc": []byte(grid)}), "a.asc.gz": gzipped([]byte(grid)),
	}
	for _, path := range testtool.Must(filepath.Glob("../../testdata/tiff/*.tif")) {
		files[filepath.Base(path)] = testtool.Must(os.ReadFile(path))
	}
	return files
}

func TestFilesCutShortAtEveryLength(t *testing.T) {
	for name, data := range samples(t) {
		options := Options{W: 3, H: 5}
		whole := must(Decode(data, name, options))
		if name == "a.asc" { // a text cut inside its last number cannot be told from a whole one
			data = data[:len(data)-len("6.25\n")+1]
		}
		for length := range data {
			if e, err := Decode(data[:length], name, options); err == nil &&
				(!slices.Equal(e.Heights.Values, whole.Heights.Values) || e.CellX != whole.CellX) {
				t.Errorf("%s cut to %d of %d bytes is misread", name, length, len(data))
			}
		}
	}
}

func TestLyingHeadersAllocateLittle(t *testing.T) {
	files := samples(t)
	picture, photo := files["grey.png"], files["a.jpg"]
	copy(picture[16:], "\x00\x00\x4E\x20\x00\x00\x4E\x20")
	binary.BigEndian.PutUint32(picture[29:], crc32.ChecksumIEEE(picture[12:29]))
	copy(photo[bytes.Index(photo, []byte{0xFF, 0xC0})+5:], "\x4E\x20\x4E\x20")
	tiff := files["lzw-int16.tif"]
	for _, tag := range []string{"\x00\x01\x03\x00", "\x01\x01\x03\x00", "\x16\x01\x03\x00"} {
		copy(tiff[bytes.Index(tiff, []byte(tag+"\x01\x00\x00\x00"))+8:], "\x20\x4E")
	}
	for _, data := range [][]byte{picture, photo, tiff, []byte("ncols 20000 nrows 20000 1 2 3")} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Decode(data, "", Options{})
		runtime.ReadMemStats(&after)
		if testtool.Refused(t, err, "000"); after.TotalAlloc-before.TotalAlloc > 1<<20 {
			t.Errorf("%d bytes were allocated before: %v", after.TotalAlloc-before.TotalAlloc, err)
		}
	}
}

func fuzzReader(f *testing.F, name string, extensions ...string) {
	for sample, data := range samples(f) {
		if slices.Contains(extensions, filepath.Ext(sample)) {
			f.Add(data)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if e, err := Decode(data, name, Options{}); err == nil &&
			(e.Frame().Check() != nil || e.Heights.Check() != nil || slices.ContainsFunc(e.Heights.Values, raster.IsVoid)) {
			t.Fatalf("an unusable %+v came with no error", e.Frame())
		}
	})
}

func FuzzPNG(f *testing.F)     { fuzzReader(f, "", ".png") }
func FuzzJPEG(f *testing.F)    { fuzzReader(f, "", ".jpg") }
func FuzzTIFF(f *testing.F)    { fuzzReader(f, "", ".tif") }
func FuzzASCII(f *testing.F)   { fuzzReader(f, "", ".asc") }
func FuzzRaw(f *testing.F)     { fuzzReader(f, "a.r32", ".r16", ".r32") }
func FuzzArchive(f *testing.F) { fuzzReader(f, "", ".zip", ".gz") }

func FuzzHGT(f *testing.F) {
	f.Add("N42E001", []byte{0x80, 0, 1, 2})
	f.Fuzz(func(t *testing.T, name string, pattern []byte) {
		const size = 2 * 1201 * 1201
		data := bytes.Repeat(append(pattern, 7), size/(len(pattern)+1)+1)[:size]
		if e, err := Decode(data, name+".hgt", Options{}); err == nil && e.Frame().Check() != nil {
			t.Fatalf("an unusable %+v came with no error", e.Frame())
		}
	})
}

func Example() {
	text := "ncols 3\nnrows 2\ncellsize 30\nNODATA_value -1\n10 -1 30\n10 20 30\n"
	elevation, err := Decode([]byte(text), "site.asc", Options{})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.0f, %g m apart, %d void\n", elevation.Heights.Values, elevation.CellX, elevation.Voids)
	// Output: [10 20 30 10 20 30], 30 m apart, 1 void
}
