package memory

import (
	"runtime/debug"

	"golang.org/x/sys/unix"
)

// UseHugePages asks Linux to back the start of the heap with pages of 2 MB, which many systems give only when asked.
// Grids are large and are touched once or twice, so a fault for every 4 kB of them is a fifth of a short run.
func UseHugePages() {
	const reserve = 512 << 20
	if Check(4*reserve, "") != nil { // under a limit, even untouched memory may count
		return
	}
	// The runtime keeps the advice on these addresses, and fills them first once they are free.
	_ = unix.Madvise(make([]byte, reserve), unix.MADV_HUGEPAGE) // a kernel without them refuses, which is no harm
	debug.FreeOSMemory()
}
