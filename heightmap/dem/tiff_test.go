package dem

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
)

// wavyGrid saves a text grid of 70x45 with one void, at 5,6.
func wavyGrid(t *testing.T) string {
	var text strings.Builder
	text.WriteString("ncols 70 \nnrows 45\nxllcorner 500000\nyllcorner 4000000\ncellsize 30\nNODATA_value 0\n")
	for i := range 70 * 45 {
		if i == 6*70+5 {
			text.WriteString("0 ")
		} else {
			fmt.Fprintf(&text, "%.3f ", waves(i%70, i/70)/20)
		}
	}
	return saved(t.TempDir(), "a.asc", text.String())
}

// translator has gdal_translate rewrite that grid.
func translator(t *testing.T) func(options string) string {
	grid := wavyGrid(t)
	return func(options string) string {
		path := filepath.Join(t.TempDir(), "a.tif")
		testtool.Run(t, "gdal_translate", append(strings.Fields("-q "+options), grid, path)...)
		return path
	}
}

// A translation is a file that GDAL wrote, and its first band as GDAL reads it.
type translation struct {
	path    string
	heights []float32
}

// translateEach is gdal_translate with each set of options. A new process takes longer than all the work, so one does them all.
func translateEach(t *testing.T, source string, forms []string, extension func(form int) string) []translation {
	const script = `import sys
from osgeo import gdal
gdal.UseExceptions()
for options, path in zip(sys.argv[2::2], sys.argv[3::2]):
    gdal.Translate(path, sys.argv[1], options=options.split())
    gdal.Translate(path + ".read/band.bil", path, options="-b 1 -ot Float32 -unscale -of ENVI")`
	const utility = "gdal_edit.py" // the Python that runs it has GDAL
	testtool.Need(t, utility)
	firstLine, _, _ := strings.Cut(string(testtool.Must(os.ReadFile(testtool.Must(exec.LookPath(utility))))), "\n")
	command := append(strings.Fields(strings.TrimPrefix(firstLine, "#!")), "-c", script, source)
	all := make([]translation, len(forms))
	for i, form := range forms {
		all[i].path = filepath.Join(t.TempDir(), "a."+extension(i))
		testtool.Must(0, os.Mkdir(all[i].path+".read", 0o777))
		command = append(command, form, all[i].path)
	}
	testtool.Run(t, command[0], command[1:]...)
	for i := range all {
		all[i].heights = testtool.Floats(testtool.Must(os.ReadFile(all[i].path + ".read/band.bil")))
	}
	return all
}

func asTIFF(int) string { return "tif" }

func TestTIFFFormsEqualGDALsReading(t *testing.T) {
	forms := []string{
		"-of COG -co BLOCKSIZE=128 -outsize 300 200 -co COMPRESS=DEFLATE -co PREDICTOR=YES",
		"-co NBITS=16", "-ot Int16 -a_scale 0.25 -a_offset -100",
		"-ot Int16 -scale 1 120 -900 900 -co COMPRESS=LZW -co PREDICTOR=2", "-ot UInt16 -b 1 -b 1 -co COMPRESS=LZW -co PREDICTOR=2",
		"-b 1 -b 1 -co INTERLEAVE=BAND -co COMPRESS=DEFLATE", "-b 1 -b 1 -co COMPRESS=ZSTD -co PREDICTOR=3",
		"-ot Byte -b 1 -b 1 -b 1", "-outsize 900 700 -co COMPRESS=LZW -co BLOCKYSIZE=700",
	}
	layouts := []string{
		"",
		"-co ENDIANNESS=BIG -co BLOCKYSIZE=7",
		"-co BIGTIFF=YES -co TILED=YES -co BLOCKXSIZE=32 -co BLOCKYSIZE=16",
		"-co BIGTIFF=YES -co ENDIANNESS=BIG -co TILED=YES",
	}
	for i, kind := range []string{"Byte", "Int16", "UInt16", "Int32", "UInt32", "Float32", "Float64"} {
		for j, codec := range []string{
			"NONE", "PACKBITS", "LZW", "DEFLATE -co PREDICTOR=2", "ZSTD -co PREDICTOR=2",
			"LZW -co PREDICTOR=3", "DEFLATE -co PREDICTOR=3",
		} {
			if !strings.HasSuffix(codec, "3") {
				forms = append(forms, fmt.Sprintf("-ot %s -co COMPRESS=%s %s", kind, codec, layouts[(i+j)%len(layouts)]))
			} else if strings.HasPrefix(kind, "Float") { // GDAL 3.6 cannot read back its own big-endian files with predictor 3
				forms = append(forms, fmt.Sprintf("-ot %s -co COMPRESS=%s %s", kind, codec, layouts[(i+j)%2*2]))
			}
		}
	}
	for i, file := range translateEach(t, wavyGrid(t), forms, asTIFF) {
		t.Run(forms[i], func(t *testing.T) {
			e, want := must(Open(file.path, Options{})), file.heights
			differing := 0
			for i, h := range e.Heights.Values {
				if h != want[i] {
					differing++
				}
			}
			if differing != e.Voids || e.Voids < 1 || e.Voids > len(want)/1000 {
				t.Errorf("%d samples differ from GDAL's, with %d voids", differing, e.Voids)
			}
			near(t, "the width", e.CellX*float64(e.Heights.W), 70*30, 1e-6)
		})
	}
}

func TestTIFFUnitsBecomeMetres(t *testing.T) {
	wanted := map[string][3]float64{ // cell sizes, and the factor on heights
		"-a_srs EPSG:32631": {30, 30, 1},
		"-a_srs EPSG:4326 -a_ullr 6 45.0225 6.07 44.9775": {78.847, 111.132, 1},
		"-a_srs EPSG:3857 -a_ullr 0 8400413 2100 8399063": {15, 15, 1}, // at 60° north
		"-a_srs EPSG:2263":       {9.144, 9.144, 0.3048006},
		"-a_srs EPSG:2263+5703":  {9.144, 9.144, 1},
		"-a_srs EPSG:26918+6360": {30, 30, 0.3048006},
	}
	forms := slices.Sorted(maps.Keys(wanted))
	files := translateEach(t, wavyGrid(t), append(forms, "-a_ullr 0 0 700 450"), asTIFF)
	for i, form := range forms {
		e, want := must(Open(files[i].path, Options{})), wanted[form]
		near(t, form+": the cell from west to east", e.CellX, want[0], 0.002)
		near(t, form+": the cell from north to south", e.CellZ, want[1], 0.002)
		near(t, form+": the first height", float64(e.Heights.At(0, 0)), 75*want[2], 1e-4)
	}
	southUp := must(Open(files[len(forms)].path, Options{}))
	near(t, "the south-west corner of a file that starts in the south", float64(southUp.Heights.At(0, 44)), 75, 0)
}

func TestOtherCodecsGoThroughGDALOrAreRefusedByName(t *testing.T) {
	const compressed = "-ot Byte -co COMPRESS="
	forms := []string{compressed + "JPEG", compressed + "LZMA", compressed + "LERC"}
	for i, file := range translateEach(t, wavyGrid(t), forms, asTIFF) {
		codec, path, want := strings.TrimPrefix(forms[i], compressed), file.path, float64(file.heights[20*70+20])
		near(t, codec+" by way of GDAL", float64(must(Open(path, Options{})).Heights.At(20, 20)), want, 0)
		_, err := Decode(testtool.Must(os.ReadFile(path)), "it's.tif", Options{})
		testtool.Refused(t, err, codec, `gdal_translate -co COMPRESS=DEFLATE 'it'\''s.tif'`)
	}
}
