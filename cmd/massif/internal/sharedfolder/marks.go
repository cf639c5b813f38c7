package sharedfolder

import (
	"crypto/rand"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"github.com/massif-terrain/massif/internal/wholefile"
)

// marksFolder has a file OWNER.KIND for each mark.
const marksFolder = ".massif-runs"

// The kinds of mark.
const (
	claiming = "claim"
	working  = "work"
	// alive is written again at each heartbeat.
	alive = "alive"
)

const (
	heartbeat = 10 * time.Second
	// patience is how long a run may go without a heartbeat. It outlasts the minute for which NFS caches a file's time.
	patience = 2 * time.Minute
)

// locked is the kind of mark that a run holds a lock on, so that its death is known at once. It names the machine,
// because some network disks grant locks that other machines do not see.
var locked = func() string {
	host, _ := os.Hostname() // machines without one count as the same
	return fmt.Sprintf("lock-%08x", crc32.ChecksumIEEE([]byte(host)))
}()

// tryLock is a variable so that tests can take locks away.
var tryLock = (*flock.Flock).TryLock

// marks are the files by which one run shows that it is there.
type marks struct {
	dir, owner string
	lock       *flock.Flock // or nil, where the disk has no locks
	stop       chan struct{}
	beating    sync.WaitGroup
}

func newMarks(folder string) *marks {
	const letters = 12
	return &marks{dir: filepath.Join(folder, marksFolder), owner: rand.Text()[:letters]}
}

func (m *marks) path(owner, kind string) string { return filepath.Join(m.dir, owner+"."+kind) }

// add leaves a mark. The signs of life come before the first.
func (m *marks) add(kind string) error {
	if m.stop == nil {
		if err := m.create(alive); err != nil {
			return err
		}
		m.takeLock()
		m.stop = make(chan struct{})
		m.beating.Go(m.keepBeating)
	}
	return m.create(kind)
}

func (m *marks) create(kind string) error {
	err := wholefile.InFolder(m.dir, func() error { return os.WriteFile(m.path(m.owner, kind), nil, 0o666) })
	if err != nil {
		return fmt.Errorf("cannot write into %s: %w", filepath.Dir(m.dir), errors.Unwrap(err))
	}
	return nil
}

func (m *marks) takeLock() {
	lock := flock.New(m.path(m.owner, locked), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	if held, _ := tryLock(lock); held {
		m.lock = lock
	} else {
		m.remove(locked) // the heartbeat serves alone
	}
}

func (m *marks) keepBeating() {
	for {
		select {
		case <-m.stop:
			return
		case <-time.After(heartbeat):
			m.beat()
		}
	}
}

// beat writes, and sets no time, so that all runs go by the disk's one clock. It never makes a lost mark again.
func (m *marks) beat() {
	if file, err := os.OpenFile(m.path(m.owner, alive), os.O_WRONLY, 0); err == nil {
		_, _ = file.WriteString("\n") // if the disk is full, the run's own files will say so
		_ = file.Close()
	}
}

// lost reports whether another run has taken this one for dead.
func (m *marks) lost() bool {
	_, err := os.Stat(m.path(m.owner, alive))
	return errors.Is(err, fs.ErrNotExist)
}

// others lists the living runs that have a kind of mark, and takes away the marks of dead ones.
func (m *marks) others(kind string) (living []string, err error) {
	m.beat()
	own, err := os.Stat(m.path(m.owner, alive))
	if err != nil {
		return nil, m.lostError()
	}
	entries, err := os.ReadDir(m.dir)
	for _, entry := range entries {
		owner, ofKind := strings.CutSuffix(entry.Name(), "."+kind)
		if !ofKind || owner == m.owner {
			continue
		}
		if m.lives(owner, own.ModTime()) {
			living = append(living, owner)
		} else {
			m.bury(owner, entries)
		}
	}
	return living, err
}

func (m *marks) lostError() error {
	return fmt.Errorf("this run stood still for so long that another may have taken %s over; run it again to carry on", filepath.Dir(m.dir))
}

func (m *marks) lives(owner string, now time.Time) bool {
	lock := flock.New(m.path(owner, locked), flock.SetFlag(os.O_RDONLY))
	defer lock.Close()
	if free, err := lock.TryRLock(); err == nil {
		return !free
	}
	file, err := os.Open(m.path(owner, alive)) // opening it has NFS fetch its time afresh
	if err != nil {
		return !errors.Is(err, fs.ErrNotExist)
	}
	defer file.Close()
	info, err := file.Stat()
	return err != nil || now.Sub(info.ModTime()) < patience
}

// bury takes a dead run's marks away. Its heartbeat goes first, which stops it if it was only asleep.
func (m *marks) bury(owner string, entries []fs.DirEntry) {
	_ = os.Remove(m.path(owner, alive)) // another run may have been quicker
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), owner+".") {
			_ = os.Remove(filepath.Join(m.dir, entry.Name()))
		}
	}
}

// remove takes a mark away. One that stays is buried by a later run.
func (m *marks) remove(kind string) { _ = wholefile.Remove(m.path(m.owner, kind)) }

func (m *marks) removeAll() {
	if m.stop != nil {
		close(m.stop)
		m.beating.Wait()
		m.stop = nil
	}
	if m.lock != nil {
		_ = m.lock.Close() // Windows cannot remove an open file
	}
	for _, kind := range []string{alive, locked, claiming, working} {
		m.remove(kind)
	}
	_ = os.Remove(m.dir) // it stays while others are there
}
