//go:build !linux

package wholefile

import "os"

func startFlushing(*os.File, int64, int) {}
