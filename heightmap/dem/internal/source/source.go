// Package source is a file that a codec reads: on the disk, in an archive or in memory, with the files beside it.
//
// Every read fails once the file's context has ended, so a codec that reads as it goes needs no check of its own.
package source

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/internal/plaintext"
)

// Hints are what the user says of a file, as far as a codec needs to know. The zero value says nothing.
type Hints struct {
	Encoding  string // of a picture's colours
	RawFormat string
	W, H      int      // samples in a raw file
	NoData    *float64 // the stored value that marks a void; NaN says that none does
}

// NoDataOr is the stored value that marks a void: the user's, or else the one that a file declares.
func (h Hints) NoDataOr(declared float64) float64 {
	if h.NoData != nil {
		return *h.NoData
	}
	return declared
}

// A File is an open file, and how to read it.
type File struct {
	*io.SectionReader
	Hints
	Context context.Context
	Name    string // its path in the folder, with slashes
	Folder  Folder // or nil
	closer  io.Closer
	start   string // its first bytes
}

const longestSignature = 8 // bytes

// Open opens a file on the disk.
func Open(ctx context.Context, name string, hints Hints) (File, error) {
	return File{Hints: hints, Context: ctx}.In(Disk(filepath.Dir(name)), filepath.Base(name))
}

// FromMemory is a file that has none beside it.
func FromMemory(ctx context.Context, data []byte, name string, hints Hints) File {
	return newFile(ctx, Bytes(data), name, hints)
}

// Bytes lets data be read as a file's content is.
func Bytes(data []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

// In opens a file of a folder, to be read as f is.
func (f File) In(folder Folder, name string) (File, error) {
	if folder == nil {
		return File{}, fs.ErrNotExist
	}
	content, closer, err := folder.Open(name)
	if err != nil {
		return File{}, err
	}
	inner := newFile(f.Context, content, name, f.Hints)
	inner.Folder = folder
	inner.closer = closer
	return inner, nil
}

func newFile(ctx context.Context, content *io.SectionReader, name string, hints Hints) File {
	f := File{SectionReader: stoppable(ctx, content), Hints: hints, Context: ctx, Name: name}
	f.start = string(f.Head(longestSignature))
	return f
}

// Close lets go of the file.
func (f File) Close() {
	if f.closer != nil {
		_ = f.closer.Close() // it was only read
	}
}

// Extension is in lower case, with its dot.
func (f File) Extension() string { return strings.ToLower(path.Ext(f.Name)) }

// HasExtension reports whether the Extension is one of some.
func (f File) HasExtension(extensions ...string) bool {
	return slices.Contains(extensions, f.Extension())
}

// FromStart reads the whole file.
func (f File) FromStart() io.Reader { return bufio.NewReader(io.NewSectionReader(f, 0, f.Size())) }

// Head is the first bytes, or all there are.
func (f File) Head(n int) []byte {
	head := make([]byte, n)
	n, _ = f.ReadAt(head, 0) // a real fault comes back when the rest is read
	return head[:n]
}

// Starts reports whether the file starts with one of some signatures.
func (f File) Starts(signatures ...string) bool {
	return slices.ContainsFunc(signatures, func(signature string) bool { return strings.HasPrefix(f.start, signature) })
}

// Span reads bytes that must lie within the file.
func (f File) Span(offset, length uint64) ([]byte, error) {
	size := uint64(f.Size())
	if offset > size || length > size-offset {
		return nil, io.ErrUnexpectedEOF
	}
	data := make([]byte, length)
	if n, err := f.ReadAt(data, int64(offset)); n < len(data) {
		return nil, err
	}
	return data, nil
}

// Text is the start of a file as an editor saved it, in UTF-8.
func (f File) Text() string {
	const mostBytes = 16 << 20
	data, _ := io.ReadAll(io.LimitReader(plaintext.NewReader(f.FromStart()), mostBytes)) // what is cut off fails to parse
	return strings.TrimRight(string(data), DOSEnd+"\x00")
}

// DOSEnd is the character with which old programs end a text.
const DOSEnd = "\x1A"

// MostDeflated is how many bytes one byte of deflate can stand for.
const MostDeflated = 1032

var errCutOff = errors.New("the file is cut off; copy or download it again")

// Explained names an early end for what it is.
func Explained(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errCutOff
	}
	return err
}
