package dem

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/massif-terrain/massif/internal/plaintext"
)

// A folder is where a file lies among others: on the disk, or in an archive.
type folder interface {
	// open gives a file by its path from the folder, with slashes. The error is fs.ErrNotExist if there is none.
	open(name string) (*io.SectionReader, io.Closer, error)
}

// A source is an open file, and how to read it.
type source struct {
	*io.SectionReader
	Options
	ctx    context.Context
	name   string // its path in the folder
	folder folder // or nil
	closer io.Closer
	// mayRunGDAL is false for a file from memory, which is read in Go or not at all.
	mayRunGDAL bool
}

func (s source) close() {
	if s.closer != nil {
		_ = s.closer.Close() // it was only read
	}
}

func (s source) extension() string { return strings.ToLower(path.Ext(s.name)) }

func (s source) fromStart() io.Reader { return bufio.NewReader(io.NewSectionReader(s, 0, s.Size())) }

// in opens a file of a folder, to be read as s is.
func (s source) in(f folder, name string) (_ source, err error) {
	if f == nil {
		return s, fs.ErrNotExist
	}
	s.name, s.folder = name, f
	s.SectionReader, s.closer, err = f.open(name)
	return s, err
}

// beside opens a side file, whose extension may be in capitals.
func (s source) beside(name string) (source, error) {
	side, err := s.in(s.folder, name)
	if errors.Is(err, fs.ErrNotExist) {
		return s.in(s.folder, strings.TrimSuffix(name, path.Ext(name))+strings.ToUpper(path.Ext(name)))
	}
	return side, err
}

func (s source) textBeside(name string) (text string, found bool) {
	side, err := s.beside(name)
	if err != nil {
		return "", false
	}
	defer side.close()
	return side.asText(), true
}

// asText is the start of a file as an editor saved it, in UTF-8.
func (s source) asText() string {
	const most = 16 << 20
	data, _ := io.ReadAll(io.LimitReader(plaintext.NewReader(s.fromStart()), most)) // what is cut off fails to parse
	return strings.TrimRight(string(data), "\x1A\x00")
}

func inMemory(data []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

// head is the first bytes, or all there are.
func (s source) head(n int) []byte {
	head := make([]byte, n)
	n, _ = s.ReadAt(head, 0) // a real fault comes back when the rest is read
	return head[:n]
}

func (s source) starts(signatures ...string) bool {
	head := s.head(8)
	for _, signature := range signatures {
		if bytes.HasPrefix(head, []byte(signature)) {
			return true
		}
	}
	return false
}

var errCutOff = errors.New("the file is cut off; copy or download it again")

// explained names an early end for what it is.
func explained(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errCutOff
	}
	return err
}

// A diskFolder is a path on the disk.
type diskFolder string

func (d diskFolder) open(name string) (*io.SectionReader, io.Closer, error) {
	if name = filepath.FromSlash(name); !filepath.IsAbs(name) {
		name = filepath.Join(string(d), name)
	}
	info, err := os.Stat(name) // first, since opening a pipe would wait
	if err == nil && !info.Mode().IsRegular() {
		return nil, nil, fmt.Errorf("%s is a folder or a device; name a file", name)
	}
	file, openErr := os.Open(name)
	if openErr != nil || err != nil {
		return nil, nil, cmp.Or(openErr, err)
	}
	return io.NewSectionReader(file, 0, info.Size()), file, nil
}
