// Package wholefile writes files that appear whole or not at all. Each is written
// under a temporary name beside its place, flushed to the disk, and renamed when all are done.
package wholefile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// A Batch is files that are not yet in place. Its user must call Discard in the end.
type Batch struct {
	// Owner, if set, goes into the names of its temporary files. It is made of the letters of [crypto/rand.Text].
	Owner string

	pending []pending
	folders []string // that it made, outermost first
}

type pending struct {
	temporary, target, named string
	flushed                  chan error // gives one result, once the file is on the disk and closed
}

// failure words an error without the temporary name.
func failure(path string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	} else if inner, ok := errors.AsType[*os.LinkError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// Write adds a file and returns its size. A device or a pipe is written directly.
// The writer is an io.WriterAt too.
func (b *Batch) Write(ctx context.Context, path string, encode func(io.Writer) error) (int64, error) {
	before := len(b.pending)
	file, err := b.open(path)
	if err != nil {
		return 0, failure(path, err)
	}
	defer context.AfterFunc(ctx, func() { _ = file.SetDeadline(time.Now()) })() // it frees a write to a stalled pipe
	counter := &counter{ctx: ctx, file: file}
	if err = encode(counter); err == nil && len(b.pending) > before {
		flushed := make(chan error, 1)
		b.pending[before].flushed = flushed
		go func() { flushed <- cmp.Or(flush(file), file.Close()) }() // the caller need not wait for the disk
	} else {
		err = cmp.Or(err, file.Close())
	}
	if err != nil {
		return 0, failure(path, err)
	}
	return counter.bytes, nil
}

func (b *Batch) open(path string) (*os.File, error) {
	old, err := Existing(path)
	if err == nil && !old.Mode().IsRegular() {
		return os.OpenFile(path, os.O_WRONLY, 0)
	}
	target := Resolve(path)
	b.folders = append(b.folders, missingFolders(filepath.Dir(target))...)
	var file *os.File
	err = InFolder(filepath.Dir(target), func() (err error) {
		file, err = createIn(filepath.Dir(target), b.Owner)
		return err
	})
	if err != nil {
		return nil, err
	}
	if b.pending = append(b.pending, pending{temporary: file.Name(), target: target, named: path}); old != nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	return file, nil
}

// Commit puts the files in place, in the order that they were written. That order also holds
// through a power cut from one folder to the next, so a last file elsewhere can vouch for the others.
func (b *Batch) Commit() error {
	if err := b.waitForDisk(); err != nil {
		return err
	}
	if err := b.waitUntilReplaceable(); err != nil {
		return err
	}
	for ; len(b.pending) > 0; b.pending = b.pending[1:] {
		p := b.pending[0]
		if err := rename(p.temporary, p.target); err != nil {
			return failure(p.named, err)
		}
		if folder := filepath.Dir(p.target); len(b.pending) == 1 || filepath.Dir(b.pending[1].target) != folder {
			flushFolder(folder)
		}
	}
	for _, made := range b.folders {
		flushFolder(filepath.Dir(made))
	}
	b.folders = nil
	return nil
}

// Discard removes what was not committed. There is nothing to be done if it cannot.
func (b *Batch) Discard() {
	_ = b.waitForDisk() // Windows cannot remove an open file
	for _, p := range b.pending {
		_ = Remove(p.temporary)
	}
	for _, folder := range slices.Backward(b.folders) {
		_ = os.Remove(folder)
	}
	*b = Batch{Owner: b.Owner}
}

// WriteBytes adds one small file.
func (b *Batch) WriteBytes(path string, data []byte) error {
	_, err := b.Write(context.Background(), path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
	return err
}

// WriteBytes writes one small file.
func WriteBytes(path string, data []byte) error {
	var b Batch
	defer b.Discard()
	if err := b.WriteBytes(path, data); err != nil {
		return err
	}
	return b.Commit()
}

// A counter writes in pieces, so that an interruption is noticed soon.
type counter struct {
	ctx      context.Context
	file     *os.File
	bytes    int64
	flushing int64 // how many bytes the disk has been asked to begin on
}

// WriteAt serves a file that is written out of order. It fails on a pipe.
func (c *counter) WriteAt(p []byte, at int64) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := c.file.WriteAt(p, at)
	c.bytes = max(c.bytes, at+int64(n))
	startFlushing(c.file, at, n)
	return n, err
}

func (c *counter) Write(p []byte) (written int, err error) {
	for piece := range slices.Chunk(p, 8<<20) {
		if err := c.ctx.Err(); err != nil {
			return written, err
		}
		n, err := c.file.Write(piece)
		c.flushAhead(c.bytes + int64(n))
		if written, c.bytes = written+n, c.bytes+int64(n); err != nil {
			return written, err
		}
	}
	return written, nil
}

func (c *counter) flushAhead(upTo int64) {
	const least = 4 << 20
	if upTo-c.flushing >= least {
		startFlushing(c.file, c.flushing, int(upTo-c.flushing))
		c.flushing = upTo
	}
}
