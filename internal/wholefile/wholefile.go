// Package wholefile writes files that appear whole or not at all. Each is written
// under a temporary name beside its place, and renamed when all are done.
package wholefile

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const prefix, suffix = ".massif-", ".tmp"

// IsTemporary reports whether a name is that of a file which a killed run may have left.
func IsTemporary(name string) bool {
	return strings.HasPrefix(name, prefix) && strings.HasSuffix(name, suffix)
}

// A Batch is files that are not yet in place. Its user must call Discard in the end.
type Batch struct {
	pending []pending
	folders []string // that it made, outermost first
}

type pending struct{ temporary, target, named string }

// failure words an error without the temporary name.
func failure(path string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	} else if inner, ok := errors.AsType[*os.LinkError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// Resolve is the absolute path that writing to path reaches, through any symbolic links.
func Resolve(path string) string {
	path, _ = filepath.Abs(path) // it fails only without a working directory, and then so does the write
	for range 40 {
		if parent := filepath.Dir(path); parent != path {
			path = filepath.Join(Resolve(parent), filepath.Base(path))
		}
		if _, err := os.Stat(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			break // a loop of links, among others
		}
		link, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(link) {
			link = filepath.Join(filepath.Dir(path), link)
		}
		path = link
	}
	return path
}

// Existing describes the file that writing to path would replace, even by way of a folder that is not there yet.
func Existing(path string) (fs.FileInfo, error) {
	if info, err := os.Stat(path); err == nil && info.Mode()&(fs.ModeDevice|fs.ModeNamedPipe) != 0 {
		return info, nil // the link to a pipe may not be a path
	}
	return os.Stat(Resolve(path))
}

// Probe finds out, leaving nothing behind, whether path can be written.
func Probe(path string) error {
	info, err := Existing(path)
	switch {
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return failure(path, err)
	case err != nil:
	case info.IsDir():
		return failure(path, errors.New("it is a folder"))
	case !info.Mode().IsRegular():
		return nil
	case info.Mode().Perm()&0o222 == 0:
		return failure(path, errors.New("it is read-only"))
	}
	folder := filepath.Dir(Resolve(path))
	if missing := missingFolders(folder); len(missing) > 0 {
		folder = filepath.Dir(missing[0])
	}
	file, err := createIn(folder)
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("%s takes no new files", folder)
	}
	if err != nil {
		return failure(path, err)
	}
	return errors.Join(file.Close(), remove(file.Name()))
}

func remove(path string) error {
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

func missingFolders(folder string) (missing []string) {
	for ; folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
		if _, err := os.Lstat(folder); err == nil {
			break
		}
		missing = append(missing, folder)
	}
	slices.Reverse(missing)
	return missing
}

func createIn(folder string) (*os.File, error) {
	return os.OpenFile(filepath.Join(folder, prefix+rand.Text()[:12]+suffix), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// Write adds a file and returns its size. A device or a pipe is written directly.
func (b *Batch) Write(ctx context.Context, path string, encode func(io.Writer) error) (int64, error) {
	file, err := b.open(path)
	if err != nil {
		return 0, failure(path, err)
	}
	defer context.AfterFunc(ctx, func() { _ = file.SetDeadline(time.Now()) })() // it frees a write to a stalled pipe
	counter := &counter{ctx: ctx, file: file}
	err = encode(counter)
	if closing := file.Close(); err == nil {
		err = closing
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
	if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
		return nil, err
	}
	file, err := createIn(filepath.Dir(target))
	if err != nil {
		return nil, err
	}
	if b.pending = append(b.pending, pending{file.Name(), target, path}); old != nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	return file, nil
}

// Commit puts the files in place, in the order that they were written.
func (b *Batch) Commit() error {
	for ; len(b.pending) > 0; b.pending = b.pending[1:] {
		if err := os.Rename(b.pending[0].temporary, b.pending[0].target); err != nil {
			return failure(b.pending[0].named, err)
		}
	}
	b.folders = nil
	return nil
}

// Discard removes what was not committed. There is nothing to be done if it cannot.
func (b *Batch) Discard() {
	for _, p := range b.pending {
		_ = os.Remove(p.temporary)
	}
	for _, folder := range slices.Backward(b.folders) {
		_ = os.Remove(folder)
	}
	*b = Batch{}
}

// WriteBytes writes one small file.
func WriteBytes(path string, data []byte) error {
	var b Batch
	defer b.Discard()
	_, err := b.Write(context.Background(), path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
	if err != nil {
		return err
	}
	return b.Commit()
}

// A counter writes in pieces, so that an interruption is noticed soon.
type counter struct {
	ctx   context.Context
	file  *os.File
	bytes int64
}

func (c *counter) Write(p []byte) (written int, err error) {
	for piece := range slices.Chunk(p, 8<<20) {
		if err := c.ctx.Err(); err != nil {
			return written, err
		}
		n, err := c.file.Write(piece)
		if written, c.bytes = written+n, c.bytes+int64(n); err != nil {
			return written, err
		}
	}
	return written, nil
}
