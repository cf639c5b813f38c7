package wholefile

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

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
		_, isTemporary := OwnerOf(filepath.Base(file.Name()))
		flushes = append(flushes, fmt.Sprint(isTemporary, len(inPlace)))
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

func TestAFileInUseIsTriedAgainBeforeTheCauseIsNamed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		denied := func(err error) bool { return err == os.ErrPermission }
		heldFor := func(span time.Duration) error {
			released := time.Now().Add(span)
			return whileInUse(denied, func() error {
				if time.Now().Before(released) {
					return os.ErrPermission
				}
				return nil
			})
		}
		testtool.Must(0, heldFor(2*time.Second))
		testtool.Refused(t, heldFor(5*time.Second), "another program has it open")
		testtool.Refused(t, whileInUse(denied, func() error { return io.ErrShortWrite }), "short write")
	})
}

func TestAFolderThatAnotherRunRemovesIsMadeAgain(t *testing.T) {
	folder, tries := filepath.Join(t.TempDir(), "shared"), 0
	testtool.Must(0, InFolder(folder, func() error {
		if tries++; tries == 1 {
			testtool.Must(0, os.Remove(folder))
		}
		return os.WriteFile(filepath.Join(folder, "file"), nil, 0o666)
	}))
	if tries != 2 {
		t.Errorf("it took %d tries", tries)
	}
}
