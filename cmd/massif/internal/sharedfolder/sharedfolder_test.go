package sharedfolder

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/gofrs/flock"

	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/internal/wholefile"
)

// A job's folder is set up when its file "recipe" holds the job's recipe.
type job struct {
	dir, recipe string
	force       bool
	setUps      *atomic.Int64 // or nil
}

func (j job) Inspect() (bool, error) {
	stored, err := os.ReadFile(filepath.Join(j.dir, "recipe"))
	if err == nil && string(stored) != j.recipe && !j.force {
		return false, errors.New("another recipe")
	}
	return string(stored) == j.recipe, nil
}

func (j job) SetUp(run *Run) error {
	if j.setUps != nil {
		j.setUps.Add(1)
	}
	time.Sleep(time.Millisecond) // it gives the others time to barge in
	return run.WriteBytes(filepath.Join(j.dir, "recipe"), []byte(j.recipe))
}

func (j job) join(t *testing.T) *Run {
	run := testtool.Must(Join(t.Context(), j.dir, j))
	t.Cleanup(run.Leave)
	return run
}

func withAndWithoutLocks(t *testing.T, test func(t *testing.T, hasLocks bool)) {
	t.Run("locks", func(t *testing.T) { test(t, true) })
	t.Run("none", func(t *testing.T) {
		tryLock = func(lock *flock.Flock) (bool, error) {
			return false, errors.Join(os.WriteFile(lock.Path(), nil, 0o666), errors.ErrUnsupported)
		}
		defer func() { tryLock = (*flock.Flock).TryLock }()
		test(t, false)
	})
}

func namesIn(dir string) (names []string) {
	for _, entry := range testtool.Must(os.ReadDir(dir)) {
		names = append(names, entry.Name())
	}
	return names
}

// kill does to a run what the system does to a killed process.
func kill(run *Run) {
	if run.marks.lock != nil {
		testtool.Must(0, run.marks.lock.Close())
	}
}

func silence(run *Run) {
	longAgo := time.Now().Add(-patience - time.Minute)
	testtool.Must(0, os.Chtimes(run.marks.path(run.marks.owner, alive), longAgo, longAgo))
}

func TestOfRunsThatComeTogetherOnlyOneRecipesGetIn(t *testing.T) {
	withAndWithoutLocks(t, func(t *testing.T, _ bool) {
		for round := range 12 {
			dir, force := filepath.Join(t.TempDir(), "new", "world"), round%2 == 1
			runs := make([]*Run, 8)
			var setUps atomic.Int64
			var all sync.WaitGroup
			for i := range runs {
				all.Go(func() { runs[i], _ = Join(t.Context(), dir, job{dir, fmt.Sprint(i % 2), force, &setUps}) })
			}
			all.Wait()
			winner := string(testtool.Must(os.ReadFile(filepath.Join(dir, "recipe"))))
			for i, run := range runs {
				if (run != nil) != (fmt.Sprint(i%2) == winner) {
					t.Errorf("recipe %s won, and run %d is %v", winner, i, run)
				}
				if run != nil {
					run.Leave()
				}
			}
			if names := namesIn(dir); setUps.Load() != 1 || !slices.Equal(names, []string{"recipe"}) {
				t.Fatalf("the folder was set up %d times, and holds %v", setUps.Load(), names)
			}
		}
	})
}

func TestAFolderIsTakenOverOnlyFromTheDead(t *testing.T) {
	withAndWithoutLocks(t, func(t *testing.T, hasLocks bool) {
		dir := t.TempDir()
		first, second := job{dir: dir, recipe: "a"}.join(t), job{dir: dir, recipe: "b", force: true}
		expectRefusal := func() {
			t.Helper()
			_, err := Join(t.Context(), dir, second)
			testtool.Refused(t, err, "another run is still writing")
		}
		expectRefusal()
		if hasLocks {
			silence(first) // as after Ctrl-Z
			expectRefusal()
			kill(first)
		} else {
			silence(first)
			first.marks.beat()
			expectRefusal()
			silence(first)
		}
		second.join(t).Leave()
		testtool.Refused(t, first.WriteBytes(filepath.Join(dir, "late"), nil), "stood still")
		if names := namesIn(dir); !slices.Equal(names, []string{"recipe"}) {
			t.Errorf("the folder holds %v", names)
		}
	})
}

func TestALockThatAnotherMachineCannotSeeIsNoSignOfDeath(t *testing.T) {
	dir := t.TempDir()
	remote := job{dir: dir, recipe: "a"}.join(t)
	kill(remote)
	marks := remote.marks
	testtool.Must(0, os.Rename(marks.path(marks.owner, locked), marks.path(marks.owner, "lock-elsewhere")))
	_, err := Join(t.Context(), dir, job{dir: dir, recipe: "b", force: true})
	testtool.Refused(t, err, "another run is still writing")
}

func TestSweepingSparesAllThatMayLive(t *testing.T) {
	withAndWithoutLocks(t, func(t *testing.T, _ bool) {
		dir := t.TempDir()
		same := job{dir: dir, recipe: "a"}
		sweeper, living, dead := same.join(t), same.join(t), same.join(t)
		spared := map[string]*wholefile.Batch{"own": sweeper.NewBatch(), "living": living.NewBatch(), "other": {}}
		for name, batch := range spared {
			testtool.Must(0, batch.WriteBytes(filepath.Join(dir, name), nil))
		}
		doomed := dead.NewBatch()
		defer doomed.Discard()
		testtool.Must(0, doomed.WriteBytes(filepath.Join(dir, "dead"), nil))
		testtool.Must(0, os.WriteFile(filepath.Join(dir, ".massif-OFRELEASETWO.tmp"), nil, 0o666))
		kill(dead)
		silence(dead)
		testtool.Must(0, sweeper.Sweep(dir))
		for _, batch := range spared {
			testtool.Must(0, batch.Commit())
		}
		if names := namesIn(dir); !slices.Equal(names, []string{marksFolder, "living", "other", "own", "recipe"}) {
			t.Errorf("the folder holds %v", names)
		}
	})
}
