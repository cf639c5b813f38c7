// Package memory refuses work that the machine has no room for, since running out cannot be recovered from.
package memory

import (
	"fmt"
	"math"
	"os"
	"path"
	"runtime"
	"runtime/debug"
	"strings"
)

// unchecked is the most bytes that are taken for granted.
const unchecked = 64 << 20

// Check returns an error if so many more bytes are known not to be available. what is a subject, such as "its 9x9 samples".
func Check(bytes int64, what string) error {
	if bytes <= unchecked {
		return nil
	}
	if bytes > available() {
		debug.FreeOSMemory()
	}
	if room := available(); bytes > room {
		return fmt.Errorf("%s would need about %d MB of memory, and %d MB are available; use a smaller part of it",
			what, bytes/1e6, max(room, 0)/1e6)
	}
	return nil
}

// available is the least room that Linux leaves: in the machine, in the control group, and under the limits on the process.
// Where there are no such files to read, it is without limit.
func available() int64 {
	const kB, runtimeReserve = 1024, 256 << 20
	room := int64(math.MaxInt64)
	if free, known := numberAfter("/proc/meminfo", "MemAvailable:"); known {
		swap, _ := numberAfter("/proc/meminfo", "SwapFree:")
		room = (free + swap) * kB
	}
	for limit, used := range map[string]string{"Max address space": "VmSize:", "Max data size": "VmData:"} {
		if most, known := numberAfter("/proc/self/limits", limit); known {
			taken, _ := numberAfter("/proc/self/status", used)
			room = min(room, most-taken*kB-runtimeReserve+reusable())
		}
	}
	groups, _ := os.ReadFile("/proc/self/cgroup")
	_, own, _ := strings.Cut(string(groups), "0::")
	resident, _ := numberAfter("/proc/self/status", "VmRSS:")
	limits := []string{"/sys/fs/cgroup/memory/memory.limit_in_bytes"}
	for dir := path.Clean("/" + strings.TrimSpace(own)); ; dir = path.Dir(dir) {
		if limits = append(limits, path.Join("/sys/fs/cgroup", dir, "memory.max")); dir == "/" {
			break
		}
	}
	for _, file := range limits {
		if most, known := numberAfter(file, ""); known {
			room = min(room, most-resident*kB)
		}
	}
	return room
}

// reusable is the address space that the heap has mapped and is not using.
func reusable() int64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapIdle)
}

func numberAfter(file, label string) (n int64, known bool) {
	text, _ := os.ReadFile(file) // another system has none
	_, rest, found := strings.Cut(string(text), label)
	_, err := fmt.Sscan(rest, &n)
	return n, found && err == nil
}
