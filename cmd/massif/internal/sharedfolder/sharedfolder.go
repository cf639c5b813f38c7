// Package sharedfolder lets any number of runs, on any number of machines, write the same work into one folder,
// and keeps out a run with other work. It needs no locks, and leaves nothing behind.
//
// A run leaves a mark before it looks for the marks of others, so of two that come together at least one sees the other
// (Dekker's rule). A run that must first make the folder its own, by a claim, steps back from any other claim and tries again.
package sharedfolder

import (
	"context"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/massif-terrain/massif/internal/wholefile"
)

// Work is what a run writes into a folder, such as the tiles of one recipe.
type Work interface {
	// Inspect reports whether the folder is set up for this work, and changes nothing. An error refuses the run.
	Inspect() (setUp bool, err error)
	// SetUp makes the folder this work's. It follows an Inspect, and no other run is in the folder.
	SetUp(*Run) error
}

// A Run is one writer's stay in a folder. Its user must call Leave in the end.
type Run struct {
	dir   string
	marks *marks
}

// Join enters a folder, which it makes if need be, once the folder is set up for the work.
func Join(ctx context.Context, dir string, work Work) (*Run, error) {
	const firstPause, longestPause = 5 * time.Millisecond, 2 * time.Second
	for pause := firstPause; ctx.Err() == nil; pause = min(2*pause, longestPause) {
		setUp, err := work.Inspect()
		if err != nil {
			return nil, err
		}
		run := &Run{dir, newMarks(dir)}
		var entered bool
		if setUp {
			entered, err = run.enter(work)
		} else {
			entered, err = run.claim(work)
		}
		if entered && err == nil {
			return run, nil
		}
		run.Leave()
		if err != nil {
			return nil, err
		}
		select {
		case <-ctx.Done():
		case <-time.After(rand.N(pause)): // at random, so that two runs do not meet again
		}
	}
	return nil, ctx.Err()
}

// markUnlessClaimed leaves a mark, and reports whether the folder is free of the claims of others.
func (r *Run) markUnlessClaimed(kind string) (free bool, err error) {
	if err := r.marks.add(kind); err != nil {
		return false, err
	}
	claimants, err := r.marks.others(claiming)
	return len(claimants) == 0, err
}

// enter joins the runs in a folder that looked set up. It does not if that has changed.
func (r *Run) enter(work Work) (entered bool, err error) {
	if free, err := r.markUnlessClaimed(working); !free || err != nil {
		return false, err
	}
	return work.Inspect()
}

// claim sets a folder up, unless an equal run has just done so.
func (r *Run) claim(work Work) (entered bool, err error) {
	if free, err := r.markUnlessClaimed(claiming); !free || err != nil {
		return false, err
	}
	setUp, err := work.Inspect()
	if err == nil && !setUp {
		err = r.takeOver(work)
	}
	if err != nil {
		return false, err
	}
	err = r.marks.add(working)
	r.marks.remove(claiming)
	return true, err
}

func (r *Run) takeOver(work Work) error {
	workers, err := r.marks.others(working)
	if err != nil {
		return err
	}
	if len(workers) > 0 {
		return fmt.Errorf("another run is still writing other files into %s; name another folder, or stop that run and try again "+
			"(one that was killed may count for up to %.0f minutes)", r.dir, patience.Minutes())
	}
	return work.SetUp(r)
}

// NewBatch is for the run's files. No other run deletes its temporary files while this one lives.
func (r *Run) NewBatch() *wholefile.Batch { return &wholefile.Batch{Owner: r.marks.owner} }

// Commit puts a batch in place, unless the run was silent for so long that another took it for dead.
func (r *Run) Commit(batch *wholefile.Batch) error {
	if r.marks.lost() {
		return r.marks.lostError()
	}
	return batch.Commit()
}

// WriteBytes writes one small file.
func (r *Run) WriteBytes(path string, data []byte) error {
	batch := r.NewBatch()
	defer batch.Discard()
	if err := batch.WriteBytes(path, data); err != nil {
		return err
	}
	return r.Commit(batch)
}

// Leave takes the run's marks away.
func (r *Run) Leave() { r.marks.removeAll() }
