// Package archive reads zip, tar and gzip files. Their members are unpacked into memory one at a time, and never onto the disk.
package archive

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/heightmap/dem/internal/source"
)

// An Archive is a [source.Folder].
type Archive struct {
	names []string
	// unpack gives a member, and the size that the archive claims for it.
	unpack func(i int) (content io.Reader, size int64, err error)

	gzipped bool          // it is one file
	outside source.Folder // where that file's side files lie, or nil
}

const (
	zipSignature  = "PK\x03\x04"
	gzipSignature = "\x1F\x8B\x08"
)

// A stream reads an archive's content from its start.
type stream func() (io.Reader, error)

// Of gives nil for a file that is no archive.
func Of(f source.File) (*Archive, error) {
	switch {
	case f.Starts(zipSignature):
		return ofZip(f)
	case f.Starts(gzipSignature):
		return ofGzip(f)
	case isTar(f.FromStart()):
		return ofTar(func() (io.Reader, error) { return f.FromStart(), nil })
	}
	return nil, nil
}

// Gzipped gives the name and the start of what a gzip file holds, without unpacking the rest.
func Gzipped(f source.File, headBytes int) (name string, head []byte, is bool) {
	content, err := gzip.NewReader(f.FromStart())
	if err != nil {
		return "", nil, false
	}
	head, _ = io.ReadAll(io.LimitReader(content, int64(headBytes))) // a fault comes back when it is unpacked
	return nameInGzip(f), head, true
}

func nameInGzip(f source.File) string {
	if f.HasExtension(".gz") {
		return source.Stem(f.Name)
	}
	return f.Name
}

// Open finds a member in any letter case.
func (a *Archive) Open(name string) (*io.SectionReader, io.Closer, error) {
	i := slices.IndexFunc(a.names, func(own string) bool { return strings.EqualFold(path.Clean(own), path.Clean(name)) })
	if i < 0 && a.outside != nil {
		return a.outside.Open(name)
	}
	if i < 0 {
		return nil, nil, fs.ErrNotExist
	}
	content, size, err := a.unpack(i)
	if err != nil {
		return nil, nil, err
	}
	data, err := readMember(content, name, size)
	return source.Bytes(data), nil, err
}

func ofGzip(f source.File) (*Archive, error) {
	inflated := func() (io.Reader, error) { return gzip.NewReader(f.FromStart()) }
	content, err := inflated()
	if err != nil {
		return nil, err
	}
	if isTar(content) {
		return ofTar(inflated)
	}
	unpack := func(int) (io.Reader, int64, error) {
		trailer, err := f.Span(uint64(f.Size()-4), 4) // the size, less any multiple of 4 GiB
		if err != nil {
			return nil, 0, err
		}
		size := min(int64(binary.LittleEndian.Uint32(trailer)), f.Size()*source.MostDeflated)
		content, err := inflated()
		return content, size, err
	}
	return &Archive{names: []string{nameInGzip(f)}, unpack: unpack, gzipped: true, outside: f.Folder}, nil
}

func ofZip(f source.File) (*Archive, error) {
	const largestClaim = 1 << 40 // bytes
	members, err := zip.NewReader(f, f.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no name is ever used as a path
		return nil, fmt.Errorf("the zip archive is damaged or cut off (%w)", err)
	}
	a := &Archive{unpack: func(i int) (io.Reader, int64, error) {
		content, err := members.File[i].Open()
		return content, int64(min(members.File[i].UncompressedSize64, largestClaim)), err
	}}
	for _, member := range members.File {
		a.names = append(a.names, strings.ReplaceAll(member.Name, `\`, "/"))
	}
	return a, nil
}

func isTar(content io.Reader) bool {
	const (
		magic   = "ustar"
		magicAt = 257
	)
	head := make([]byte, magicAt+len(magic))
	_, err := io.ReadFull(content, head)
	return err == nil && string(head[magicAt:]) == magic
}

// ofTar reads the archive anew for each member, since a tar has no index.
func ofTar(fromStart stream) (*Archive, error) {
	content, err := fromStart()
	if err != nil {
		return nil, err
	}
	a := &Archive{unpack: func(i int) (io.Reader, int64, error) { return tarMember(fromStart, i) }}
	members := tar.NewReader(content)
	for {
		header, err := members.Next()
		if err == io.EOF {
			return a, nil
		}
		if err != nil {
			return nil, err
		}
		a.names = append(a.names, header.Name)
	}
}

func tarMember(fromStart stream, i int) (_ io.Reader, size int64, _ error) {
	content, err := fromStart()
	if err != nil {
		return nil, 0, err
	}
	members := tar.NewReader(content)
	for range i + 1 {
		header, err := members.Next()
		if err != nil {
			return nil, 0, err
		}
		size = header.Size
	}
	return members, size, nil
}
