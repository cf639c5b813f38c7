package dem

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
)

// translator has gdal_translate rewrite a grid of 70x45 with one void, at 5,6.
func translator(t *testing.T) func(options string) string {
	dir, text := t.TempDir(), "ncols 70 \nnrows 45\nxllcorner 500000\nyllcorner 4000000\ncellsize 30\nNODATA_value 0\n"
	for i := range 70 * 45 {
		if i == 6*70+5 {
			text += "0 "
		} else {
			text += fmt.Sprintf("%.3f ", waves(i%70, i/70)/20)
		}
	}
	testtool.Must(0, os.WriteFile(filepath.Join(dir, "a.asc"), []byte(text), 0o666))
	return func(options string) string {
		path := filepath.Join(t.TempDir(), "a.tif")
		testtool.Run(t, "gdal_translate", append(strings.Fields("-q "+options), filepath.Join(dir, "a.asc"), path)...)
		return path
	}
}

func TestTIFFFormsEqualGDALsReading(t *testing.T) {
	translate, forms := translator(t), []string{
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
	for _, form := range forms {
		t.Run(form, func(t *testing.T) {
			t.Parallel()
			path := translate(form)
			e, want := must(Open(path, Options{})), testtool.ReadByGDAL(t, path)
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
	translate := translator(t)
	for form, want := range map[string][3]float64{ // cell sizes, and the factor on heights
		"-a_srs EPSG:32631": {30, 30, 1},
		"-a_srs EPSG:4326 -a_ullr 6 45.0225 6.07 44.9775": {78.847, 111.132, 1},
		"-a_srs EPSG:3857 -a_ullr 0 8400413 2100 8399063": {15, 15, 1}, // at 60° north
		"-a_srs EPSG:2263":       {9.144, 9.144, 0.3048006},
		"-a_srs EPSG:2263+5703":  {9.144, 9.144, 1},
		"-a_srs EPSG:26918+6360": {30, 30, 0.3048006},
	} {
		e := must(Open(translate(form), Options{}))
		near(t, form+": the cell from west to east", e.CellX, want[0], 0.002)
		near(t, form+": the cell from north to south", e.CellZ, want[1], 0.002)
		near(t, form+": the first height", float64(e.Heights.At(0, 0)), 75*want[2], 1e-4)
	}
	southUp := must(Open(translate("-a_ullr 0 0 700 450"), Options{}))
	near(t, "the south-west corner of a file that starts in the south", float64(southUp.Heights.At(0, 44)), 75, 0)
}

func TestOtherCodecsGoThroughGDALOrAreRefusedByName(t *testing.T) {
	translate := translator(t)
	for _, codec := range []string{"JPEG", "LZMA", "LERC"} {
		path := translate("-ot Byte -co COMPRESS=" + codec)
		want := float64(testtool.ReadByGDAL(t, path)[20*70+20])
		near(t, codec+" by way of GDAL", float64(must(Open(path, Options{})).Heights.At(20, 20)), want, 0)
		_, err := Decode(testtool.Must(os.ReadFile(path)), "it's.tif", Options{})
		testtool.Refused(t, err, codec, `gdal_translate -co COMPRESS=DEFLATE 'it'\''s.tif'`)
	}
}
