package main

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
)

func TestTheGeneratedFilesAreCurrent(t *testing.T) {
	testtool.Slow(t)
	found := 0
	testtool.Must(0, filepath.WalkDir("../../..", func(path string, entry fs.DirEntry, err error) error {
		if entry.Name() == "node_modules" {
			return filepath.SkipDir
		} else if entry.Name() != "rows.go" {
			return err
		}
		found++
		for name, text := range testtool.Must(generate(filepath.Dir(path))) {
			if stored, _ := os.ReadFile(filepath.Join(filepath.Dir(path), name)); !bytes.Equal(stored, text) {
				t.Errorf("%s beside %s is out of date; run go generate ./...", name, path)
			}
		}
		return nil
	}))
	if found == 0 {
		t.Error("there is no rows.go")
	}
}

func TestWhatCannotBeVectorizedIsRefused(t *testing.T) {
	dir := t.TempDir()
	const text = "package p\n\nfunc sumPlain(a []float32) {\nfor i := range a {\na[i] += a[i-1]\n}\n}\n"
	testtool.Must(0, os.WriteFile(filepath.Join(dir, "rows.go"), []byte(text), 0o666))
	_, err := generate(dir)
	testtool.Refused(t, err, "rows.go:5")
}
