package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/massif-terrain/massif/internal/testtool"
)

func TestWildcardsMatchAsOnWindows(t *testing.T) {
	t.Chdir(t.TempDir())
	files := fstest.MapFS{}
	for name := range strings.FieldsSeq("b.tif A.TIF ._b.tif b.tif.aux.xml [1]x.tif 1x.asc n[2]/dem.tif south/dem.tif south/other.tif") {
		files[name] = &fstest.MapFile{}
	}
	testtool.Must(0, os.CopyFS(".", files))
	for patterns, want := range map[string]string{
		"*.tif":             "A.TIF [1]x.tif b.tif",
		"missing.tif ?.Tif": "missing.tif A.TIF b.tif",
		"[1]*":              "[1]x.tif",
		"n[2]/*.tif":        "n[2]/dem.tif",
		"*/dem.tif":         "n[2]/dem.tif south/dem.tif",
	} {
		if got := filepath.ToSlash(strings.Join(testtool.Must(expandWildcards(strings.Fields(patterns))), " ")); got != want {
			t.Errorf("%s gives %s, want %s", patterns, got, want)
		}
	}
	_, err := expandWildcards([]string{"*.hgt"})
	testtool.Refused(t, err, "no file matches *.hgt")
}
