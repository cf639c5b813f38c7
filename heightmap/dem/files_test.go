package dem

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/heightmap/dem/internal/source"
	"github.com/massif-terrain/massif/internal/testtool"
)

// A watchedFolder notes each file that is opened in it.
type watchedFolder struct {
	source.Disk
	opened *[]string
}

func (w watchedFolder) Open(name string) (*io.SectionReader, io.Closer, error) {
	content, closer, err := w.Disk.Open(name)
	if err == nil {
		*w.opened = append(*w.opened, w.Path(name))
	}
	return content, closer, err
}

func TestFilesListsAllThatIsReadAndNothingElse(t *testing.T) {
	const (
		world = "30\n0\n0\n-30\n15\n15\n"
		aux   = "<PAMDataset></PAMDataset>"
	)
	picture, list := string(asPNG(grey16(3, 2))), fmt.Sprintf(virtual, "parts/b.png")
	for input, files := range map[string]map[string]string{
		"a.png":    {"a.png": picture, "a.PGW": world, "a.pngw": world, "a.wld": world, "a.prj": "Units METERS", "a.png.aux.xml": aux},
		"a.bil":    {"a.bil": "1234", "a.bil.hdr": "ncols 2\nnrows 2\n", "a.blw": world},
		"a.asc.gz": {"a.asc.gz": string(gzipped([]byte(grid))), "a.prj": "Units METERS", "a.asc.aux.xml": aux},
		"a.zip":    {"a.zip": string(zipped(map[string][]byte{"a.asc": []byte(grid)}))},
		"a.vrt":    {"a.vrt": list, "parts/b.png": picture, "parts/b.pgw": world},
		"a.vrt.gz": {"a.vrt.gz": string(gzipped([]byte(list))), "parts/b.png": picture, "parts/b.png.aux.xml": aux},
	} {
		dir := t.TempDir()
		testtool.Must(0, os.Mkdir(filepath.Join(dir, "parts"), 0o777))
		for name, content := range files {
			saved(dir, name, content)
		}
		saved(dir, "a.glb", "")
		saved(dir, "parts/c.png", picture)

		var opened []string
		f := testtool.Must(source.File{Context: t.Context()}.In(watchedFolder{source.Disk(dir), &opened}, input))
		testtool.Must(0, new(joiner).add(f, input))
		f.Close()
		slices.Sort(opened)
		opened = slices.Compact(opened)
		listed := Files(filepath.Join(dir, input))
		if len(opened) != len(files) || slices.ContainsFunc(opened, func(path string) bool { return !slices.Contains(listed, path) }) {
			t.Errorf("%s reads %q, and lists %q", input, opened, listed)
		}
		if slices.Contains(listed, filepath.Join(dir, "a.glb")) || slices.Contains(listed, filepath.Join(dir, "parts", "c.png")) {
			t.Errorf("%s lists %q", input, listed)
		}
	}
}

func TestFilesEndsAtAListThatNamesItself(t *testing.T) {
	dir := t.TempDir()
	a, b := saved(dir, "a.vrt", fmt.Sprintf(virtual, "b.vrt")), saved(dir, "b.vrt", fmt.Sprintf(virtual, "./a.vrt"))
	if listed := Files(a); !slices.Equal(listed, []string{a, b}) {
		t.Errorf("it lists %q", listed)
	}
}

func TestACellSizeThatOverrulesTheFilesOwnIsNoted(t *testing.T) {
	noted := func(data []byte, cell float64) string {
		return fmt.Sprint(must(Decode(data, "", Options{CellX: cell, CellZ: cell})).Assumptions)
	}
	surveyed := []byte(textGrid(0, 21, 11, ramp))
	got := noted(surveyed, 1.5)
	if !strings.Contains(got, "own cells are 30 by 30 m") || !strings.Contains(got, "600 by 300 m to 30 by 15 m") {
		t.Errorf("it notes %s", got)
	}
	const guessedDegrees = "ncols 2 nrows 2 xllcenter 7 yllcenter 60 cellsize 0.001 100 200 300 400"
	for _, got := range []string{noted(surveyed, 30.2), noted([]byte(guessedDegrees), 1.5), noted(asPNG(grey16(9, 7)), 1.5)} {
		if strings.Contains(got, "cell") {
			t.Errorf("a size that agrees, or that settles a doubt, gives %s", got)
		}
	}
}

func TestEveryStepOfReadingStopsWhenAsked(t *testing.T) {
	const w, h = 64, 48
	dir := t.TempDir()
	holed := func(x, y int) float64 {
		if (x+y)%9 == 0 {
			return -9999
		}
		return ramp(x, y)
	}
	west, east := saved(dir, "w.asc", textGrid(0, w, h, holed)), saved(dir, "e.asc.gz", string(gzipped([]byte(textGrid(w, w, h, ramp)))))
	colours := saved(dir, "a.png", string(encoded(func(h float64) int { return int(h+10000) * 10 })))
	for _, c := range []struct {
		paths     []string
		leastRows int // that must each be looked in at
	}{
		{[]string{west, east}, 4 * h}, // it is searched for walls twice, and each part is pasted
		{[]string{colours}, 2 * 40},
		{[]string{translator(t)("-co COMPRESS=DEFLATE -co BLOCKYSIZE=45")}, 45},
		{[]string{saved(dir, "a.vrt", fmt.Sprintf(virtual, "w.asc"))}, 2},
	} {
		looks := testtool.Interrupts(t, 12, func(ctx context.Context) error {
			_, err := Join(ctx, c.paths, Options{})
			if err != nil && err != context.Canceled {
				t.Errorf("it says %v", err)
			}
			return err
		})
		if looks < c.leastRows {
			t.Errorf("%s is read with only %d looks at the context", c.paths, looks)
		}
	}
	testtool.Interrupts(t, 12, func(ctx context.Context) error {
		_, err := OpenPicture(ctx, colours)
		return err
	})
}
