package dem

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/heightmap/dem/internal/exr"
	"github.com/massif-terrain/massif/internal/crs"
	"github.com/massif-terrain/massif/internal/plaintext"
	"github.com/massif-terrain/massif/internal/testtool"
)

func saved(dir, name, content string) string {
	path := filepath.Join(dir, name)
	testtool.Must(0, os.WriteFile(path, []byte(content), 0o666))
	return path
}

// textGrid has cells of 30 m, with its south-west corner that many cells east of the origin.
func textGrid(east, w, h int, at func(x, y int) float64) string {
	text := fmt.Sprintf("ncols %d\nnrows %d\nxllcorner %d\nyllcorner 0\ncellsize 30\nNODATA_value -1\n", w, h, 30*east)
	for i := range w * h {
		text += fmt.Sprintf("%g ", at(east+i%w, i/w))
	}
	return text
}

func ramp(x, y int) float64 { return float64(200 + 3*x + y) }

// groundByGDAL is the metres between a file's middle sample and its neighbours to the east and the south.
func groundByGDAL(t *testing.T, path string, w, h int) (east, south float64) {
	x, y := float64(w)/2, float64(h)/2
	command := exec.Command("gdaltransform", "-t_srs", "+proj=geocent +datum=WGS84", path)
	command.Stdin = strings.NewReader(fmt.Sprintf("%g %g\n%g %g\n%g %g\n", x, y, x+1, y, x, y+1))
	var p [3]r3.Vector
	fields := plaintext.Numbers(strings.Fields(string(testtool.Must(command.Output())))...)
	for i := range p {
		p[i] = r3.Vector{X: fields[3*i], Y: fields[3*i+1], Z: fields[3*i+2]}
	}
	return p[0].Distance(p[1]), p[0].Distance(p[2])
}

func TestRandomFormsEqualGDALsReading(t *testing.T) {
	testtool.Need(t, "gdaltransform")
	random, source := rand.New(rand.NewPCG(1, 2)), translator(t)("")
	pick := func(options ...string) string { return options[random.IntN(len(options))] }
	systems := []struct {
		code, corners string
		height        float64 // metres in a unit
		onlyInTIFF    bool
	}{
		{"32631", "500000 4001350 502100 4000000", 1, false}, {"2056", "2600000 1201350 2602100 1200000", 1, false},
		{"2263", "984000 201350 986100 200000", crs.SurveyFoot, false}, {"2222", "700000 501350 702100 500000", crs.Foot, false},
		{"2263+5703", "984000 201350 986100 200000", 1, true}, {"26918+6360", "500000 4001350 502100 4000000", crs.SurveyFoot, true},
		{"4326", "6 60.045 6.07 60", 1, false}, {"4269", "-120 -30 -119.93 -30.045", 1, false},
		{"3857", "0 8400413 2100 8399063", 1, false}, {"3395", "0 -5000000 2100 -5001350", 1, false},
		{"4087", "0 5001350 2100 5000000", 1, false},
	}
	formats := [][2]string{{"GTiff", "tif"}, {"GTiff", "tif"}, {"AAIGrid", "asc"}, {"EHdr", "bil"}, {"ENVI", "dat"}, {"HFA", "img"}}
	var forms, extensions []string
	var heightUnits []float64
	for range testtool.Rounds(12, 48) {
		system, format := systems[random.IntN(len(systems))], formats[random.IntN(len(formats))]
		form := []string{
			"-q -a_srs EPSG:" + system.code, "-a_ullr", system.corners, "-ot", pick("Byte", "Int16", "UInt16", "Int32", "Float32"),
			pick("", "-a_scale 0.5 -a_offset 40"),
		}
		if system.onlyInTIFF || format[0] == "GTiff" {
			format = formats[0]
			form = append(form, pick("", "-co TILED=YES"), pick("", "-co ENDIANNESS=BIG"), pick("", "-co BIGTIFF=YES"),
				pick("", "-co COMPRESS=LZW", "-co COMPRESS=DEFLATE", "-co COMPRESS=ZSTD"), pick("", "-co GEOTIFF_VERSION=1.1"))
		}
		forms = append(forms, strings.Join(append(form, "-of", format[0]), " "))
		extensions, heightUnits = append(extensions, format[1]), append(heightUnits, system.height)
	}
	for form, file := range translateEach(t, source, forms, func(i int) string { return extensions[i] }) {
		t.Run(forms[form], func(t *testing.T) {
			t.Parallel()
			path := file.path
			e, want := must(Open(path, Options{})), file.heights
			const gridScale = 0.005 // a survey's grid, or a projection's sphere, is this close to the ground
			east, south := groundByGDAL(t, path, 70, 45)
			near(t, "the cell from west to east", e.CellX/east, 1, gridScale)
			near(t, "the cell from north to south", e.CellZ/south, 1, gridScale)
			if !slices.Equal(e.Holes, []int32{6*70 + 5}) {
				t.Fatalf("the voids are %v", e.Holes)
			}
			for i := 0; i < len(want) && !t.Failed(); i++ {
				if i != int(e.Holes[0]) {
					near(t, "a height", float64(e.Heights.Values[i]), float64(want[i])*heightUnits[form], 1e-4)
				}
			}
		})
	}
}

func TestOtherFormatsThatGDALWrites(t *testing.T) {
	dir := t.TempDir()
	original := saved(dir, "source.asc", textGrid(0, 20, 12, ramp))
	want := must(Open(original, Options{}))
	for name, driver := range map[string]string{"a.xyz": "XYZ", "b.bil": "EHdr", "c.bil": "ENVI", "d.img": "HFA", "e.vrt": "VRT"} {
		path := filepath.Join(dir, name)
		testtool.Run(t, "gdal_translate", "-q", "-of", driver, original, path)
		e := must(Open(path, Options{}))
		if testtool.SameBits(t, e.Heights, want.Heights); e.CellX != 30 || e.Georeference.Origin != [2]float64{15, 345} {
			t.Errorf("%s has cells of %g m at %v", driver, e.CellX, e.Georeference.Origin)
		}
	}
}

func TestUndeclaredNoDataIsAVoidAndATrenchIsNot(t *testing.T) {
	for _, value := range []float64{-9999, -32768, -32767, 65535} {
		text := []byte(textGrid(0, 20, 12, func(x, y int) float64 {
			if x == 7 && y == 5 {
				return value
			}
			return ramp(x, y)
		}))
		e := must(Decode(text, "a.asc", Options{}))
		near(t, "a filled void", float64(e.Heights.At(7, 5)), ramp(7, 5), 0.01)
		if !slices.ContainsFunc(e.Assumptions, func(d Doubt) bool { return d.Option == NoDataOption }) {
			t.Errorf("%g is voided with no warning", value)
		}
		near(t, "a kept sample", float64(must(Decode(text, "a.asc", Options{NoData: new(math.NaN())})).Heights.At(7, 5)), value, 0)
		near(t, "a levelled void", float64(must(Decode(text, "a.asc", Options{VoidHeight: new(-2.0)})).Heights.At(7, 5)), -2, 0)
	}
	trench := textGrid(0, 20, 12, func(x, y int) float64 { return ramp(x, y) - 10199 })
	near(t, "a trench's floor", float64(must(Decode([]byte(trench), "a.asc", Options{})).Heights.At(0, 0)), -9999, 0)
}

func TestJoinedPartsEqualTheWhole(t *testing.T) {
	dir, ctx := t.TempDir(), context.Background()
	west, east := saved(dir, "w.asc", textGrid(0, 8, 12, ramp)), saved(dir, "e.asc", textGrid(8, 12, 12, ramp))
	whole := must(Decode([]byte(textGrid(0, 20, 12, ramp)), "", Options{}))
	testtool.SameBits(t, must(Join(ctx, []string{east, west}, Options{})).Heights, whole.Heights)

	part := must(Join(ctx, []string{west, east}, Options{Bounds: Bounds{West: 150, South: 60, East: 330, North: 300}}))
	if g := part.Heights; g.W != 6 || g.H != 8 || float64(g.At(0, 0)) != ramp(5, 2) || float64(g.At(5, 7)) != ramp(10, 9) {
		t.Errorf("the part within the bounds is %dx%d: %v", g.W, g.H, g.Values)
	}
	apart := must(Join(ctx, []string{west, saved(dir, "far.asc", textGrid(10, 10, 12, ramp))}, Options{}))
	near(t, "the voids in a gap of two columns", float64(apart.Voids), 2*12, 0)

	translate := translator(t)
	_, err := Join(ctx, []string{translate("-a_srs EPSG:32632"), translate("-a_srs EPSG:32633")}, Options{})
	testtool.Refused(t, err, "different coordinate systems")
}

func TestAnArchivesPreviewsAndMasksAreLeftOut(t *testing.T) {
	counts := []byte("ncols 2 nrows 2 7 7 7 7")
	data := zipped(map[string][]byte{"browse.png": asPNG(grey16(9, 7)), "a_num.asc": counts, "a.asc": []byte(grid)})
	near(t, "the first height", float64(must(Decode(data, "a.zip", Options{})).Heights.At(0, 0)), 1.5, 0)
}

const virtual = `<VRTDataset rasterXSize="3" rasterYSize="2"><VRTRasterBand band="1"><SimpleSource>` +
	`<SourceFilename>%s</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>`

func TestAVRTNamesOnlyLocalFiles(t *testing.T) {
	for _, name := range []string{"/vsicurl/http://127.0.0.1/a.tif", "http://127.0.0.1/a.tif", `\\127.0.0.1\share\a.tif`} {
		_, err := Open(saved(t.TempDir(), "a.vrt", fmt.Sprintf(virtual, name)), Options{})
		testtool.Refused(t, err, "only local files")
	}
}

func TestRawFormatsAndRowOrder(t *testing.T) {
	e := must(Decode([]byte{0, 1, 0, 2, 0xFF, 0xFD, 1, 0}, "a.raw", Options{RawFormat: "i16be", SouthFirst: true}))
	if !slices.Equal(e.Heights.Values, []float32{-3, 256, 1, 2}) {
		t.Errorf("the heights are %v", e.Heights.Values)
	}
}

const points = "x y z\n0 0 4\n30 0 5\n60 0 6.5\n0 30 1\n30 30 2\n60 30 3\n"

func TestXYZAsPeopleSaveIt(t *testing.T) {
	for _, text := range []string{
		points, "\uFEFF" + points, strings.ReplaceAll(points, " ", ","), strings.ReplaceAll(points, "\n", "\r\n"),
		strings.NewReplacer(" ", ";", ".", ",").Replace(points), strings.ReplaceAll(points, " ", ", "),
		"Survey of the site\n\n" + points, strings.NewReplacer("z\n", "z,remarks\n", "\n", ",seen twice over\n", " ", ",").Replace(points),
	} {
		e := must(Decode([]byte(text), "a.xyz", Options{}))
		if !slices.Equal(e.Heights.Values, []float32{1, 2, 3, 4, 5, 6.5}) || e.CellX != 30 {
			t.Errorf("%q gives %v, %g m apart", text, e.Heights.Values, e.CellX)
		}
	}
}

func TestADamagedFirstPointIsNoHeader(t *testing.T) {
	_, err := Decode([]byte(strings.Replace(points, "0 0 4", "REF 0 4", 1)), "a.xyz", Options{})
	testtool.Refused(t, err, "REF 0 4")
}

// FuzzNewerReaders puts the data in a zip, as each kind of file or side file in turn.
func FuzzNewerReaders(f *testing.F) {
	seeds := [][2]string{
		{"a.xyz", points}, {"a.pgm", "P2 2 2 255 1 2 3 4"}, {"a.vrt", fmt.Sprintf(virtual, "b.txt")}, {"a.exr", exr.Signature},
		{"a.hdr", "ncols 2\nnrows 2\nnbits 8\n"}, {"a.prj", `PROJCS["x",GEOGCS["y"],UNIT["Foot",0.3048]]`},
		{"a.blw", "30\n0\n0\n-30\n15\n15\n"}, {"a.bil.aux.xml", "<PAMDataset><GeoTransform>0,1,0,0,0,-1</GeoTransform></PAMDataset>"},
	}
	const firstSideFile = 4
	for _, path := range testtool.Must(filepath.Glob("../../testdata/exr/*.exr")) {
		f.Add(uint8(3), testtool.Must(os.ReadFile(path)))
	}
	for i, seed := range seeds {
		f.Add(uint8(i), []byte(seed[1]))
	}
	f.Fuzz(func(t *testing.T, kind uint8, data []byte) {
		i, files := int(kind)%len(seeds), map[string][]byte{"b.txt": []byte(grid)}
		if i >= firstSideFile {
			files["a.bil"], files["a.hdr"] = []byte{1, 2, 3, 4}, []byte(seeds[firstSideFile][1])
		}
		files[seeds[i][0]] = data
		if e, err := Decode(zipped(files), "a.zip", Options{}); err == nil && (e.Frame().Check() != nil || e.Heights.Check() != nil) {
			t.Fatalf("an unusable %+v came with no error", e.Frame())
		}
	})
}
