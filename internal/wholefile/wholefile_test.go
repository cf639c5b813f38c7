package wholefile

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
)

func writing(text string, then error) func(io.Writer) error {
	return func(w io.Writer) error {
		testtool.Must(io.WriteString(w, text))
		return then
	}
}

func TestAFailedBatchChangesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	testtool.Must(0, os.WriteFile("old", []byte("kept"), 0o600))
	var batch Batch
	testtool.Must(batch.Write(t.Context(), "old", writing("replaced", nil)))
	_, err := batch.Write(t.Context(), "new/folder/file", writing("half", io.ErrShortWrite))
	batch.Discard()
	testtool.Refused(t, err, "cannot write new/folder/file: short write")
	if entries := testtool.Must(os.ReadDir(".")); len(entries) != 1 || string(testtool.Must(os.ReadFile("old"))) != "kept" {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestLinksAndModesSurvive(t *testing.T) {
	t.Chdir(t.TempDir())
	testtool.Must(0, os.WriteFile("real", nil, 0o600))
	if os.Symlink("real", "link") != nil || os.Symlink("loop", "loop") != nil {
		t.Skip("symbolic links cannot be made here")
	}
	testtool.Must(0, WriteBytes("link", []byte("new")))
	if info := testtool.Must(os.Stat("real")); info.Size() != 3 || info.Mode().Perm() != 0o600 ||
		testtool.Must(os.Readlink("link")) != "real" {
		t.Errorf("the link's target has %d bytes and mode %v", info.Size(), info.Mode())
	}
	testtool.Refused(t, Probe(filepath.Join("loop", "file")), "symbolic links")
	testtool.Refused(t, Probe(filepath.Join("real", "file")), "not a directory")
	testtool.Refused(t, Probe("."), "folder")
}

func TestFilesReachTheDiskBeforeTheirNamesAndTheLastFolderComesLast(t *testing.T) {
	t.Chdir(t.TempDir())
	testtool.Must(0, os.Mkdir("records", 0o777))
	var flushes []string
	var mutex sync.Mutex
	syncFile = func(file *os.File) error {
		mutex.Lock()
		defer mutex.Unlock()
		inPlace := slices.Concat(testtool.Must(filepath.Glob("tile")), testtool.Must(filepath.Glob("records/note")))
		flushes = append(flushes, fmt.Sprint(IsTemporary(filepath.Base(file.Name())), len(inPlace)))
		return nil
	}
	defer func() { syncFile = (*os.File).Sync }()
	var batch Batch
	testtool.Must(batch.Write(t.Context(), "tile", writing("a", nil)))
	testtool.Must(batch.Write(t.Context(), "records/note", writing("b", nil)))
	testtool.Must(0, batch.Commit())
	if want := []string{"true 0", "true 0", "false 1", "false 2"}; !slices.Equal(flushes, want) {
		t.Errorf("got %q, want %q", flushes, want)
	}
	syncFile = func(*os.File) error { return io.ErrShortWrite }
	if testtool.Refused(t, WriteBytes("tile", []byte("new")), "short write"); string(testtool.Must(os.ReadFile("tile"))) != "a" {
		t.Error("a file that could not be flushed replaced the old one")
	}
}
