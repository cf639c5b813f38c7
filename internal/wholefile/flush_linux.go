package wholefile

import (
	"os"

	"golang.org/x/sys/unix"
)

// startFlushing has the disk begin on some bytes, so that little is left to wait for at the end.
func startFlushing(file *os.File, at int64, n int) {
	_ = unix.SyncFileRange(int(file.Fd()), at, int64(n), unix.SYNC_FILE_RANGE_WRITE) // the final flush reports any failure
}
