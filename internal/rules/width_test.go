package rules

import (
	"io/fs"
	"os"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/massif-terrain/massif/internal/testtool"
)

func TestNoLineOfCodeIsOver140Columns(t *testing.T) {
	const mostColumns, tab = 140, "    "
	root := os.DirFS("../..")
	testtool.Must(0, fs.WalkDir(root, ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && (entry.Name() == "testdata" || entry.Name() == "node_modules") {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(path, ".go") {
			return err
		}
		for i, line := range strings.Split(string(testtool.Must(fs.ReadFile(root, path))), "\n") {
			if columns := utf8.RuneCountInString(strings.ReplaceAll(line, "\t", tab)); columns > mostColumns {
				t.Errorf("%s:%d has %d columns", path, i+1, columns)
			}
		}
		return nil
	}))
}
