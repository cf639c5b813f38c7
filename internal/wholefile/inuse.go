package wholefile

import (
	"errors"
	"io/fs"
	"os"
	"time"
)

// errInUse stands for Windows's "Access is denied", which names no cause.
var errInUse = errors.New("another program has it open, or you may not replace it; close it there and try again")

// whileInUse repeats an action on a file for as long as a virus scanner or an engine's importer usually holds one.
func whileInUse(isInUse func(error) bool, action func() error) error {
	const firstPause, longestPause = time.Millisecond, time.Second // about two seconds in all
	for pause := firstPause; ; pause *= 2 {
		if err := action(); !isInUse(err) {
			return err
		}
		if pause/2 > longestPause {
			return errInUse
		}
		time.Sleep(pause)
	}
}

func rename(from, to string) error {
	return whileInUse(isInUse, func() error { return os.Rename(from, to) })
}

// Remove deletes a file, if it is there.
func Remove(path string) error {
	if err := whileInUse(isInUse, func() error { return os.Remove(path) }); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// waitUntilReplaceable keeps a file that is in use from stopping a batch halfway.
func (b *Batch) waitUntilReplaceable() error {
	for _, p := range b.pending {
		if err := whileInUse(isInUse, func() error { return checkReplaceable(p.target) }); err != nil {
			return failure(p.named, err)
		}
	}
	return nil
}
