package wholefile

import (
	"errors"
	"os"
	"syscall"
)

// syncFile is a variable so that tests can watch it.
var syncFile = (*os.File).Sync

// flush waits until a file is on the disk. Some file systems cannot say.
func flush(file *os.File) error {
	if err := syncFile(file); !errors.Is(err, syscall.EINVAL) && !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	return nil
}

// flushFolder does the same for the names in a folder, where the system allows it. Windows does not.
func flushFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_ = syncFile(folder)
		_ = folder.Close()
	}
}

// waitForDisk returns when no file of the batch is being flushed any more.
func (b *Batch) waitForDisk() (first error) {
	for i, p := range b.pending {
		if p.flushed == nil {
			continue
		}
		if err := <-p.flushed; err != nil && first == nil {
			first = failure(p.named, err)
		}
		b.pending[i].flushed = nil
	}
	return first
}
