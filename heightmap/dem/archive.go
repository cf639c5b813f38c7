package dem

import (
	"archive/tar"
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/memory"
)

// An archive is a zip, a tar or a gzip file. Its members are unpacked into memory one at a time, and never onto the disk.
type archive struct {
	names  []string
	unpack func(i int) (content io.Reader, size int64, err error)
	// outside is where a gzipped file's side files lie, or nil.
	outside folder
}

func (a *archive) open(name string) (*io.SectionReader, io.Closer, error) {
	i := slices.IndexFunc(a.names, func(own string) bool { return strings.EqualFold(path.Clean(own), path.Clean(name)) })
	if i < 0 && a.outside != nil {
		return a.outside.open(name)
	} else if i < 0 {
		return nil, nil, fs.ErrNotExist
	}
	content, size, err := a.unpack(i)
	if err != nil {
		return nil, nil, err
	}
	data, err := readMember(content, name, size)
	return inMemory(data), nil, err
}

// readMember refuses what is too large before it unpacks much. size is what the archive claims, which may be too little.
func readMember(content io.Reader, name string, size int64) ([]byte, error) {
	buffered := bufio.NewReaderSize(content, 4096)
	head, _ := buffered.Peek(4096) // a fault comes back when the rest is read
	if isASCIIGrid(source{SectionReader: inMemory(head)}) {
		if _, w, h, err := newWords(bytes.NewReader(head)).gridHeader(); err != nil && w*h > 0 {
			return nil, err
		}
	}
	limit := int64(4*heightmap.MaxSamples + 1<<20)
	if strings.EqualFold(path.Ext(name), ".hgt") {
		limit = 2 * largestHGT * largestHGT
	}
	what := fmt.Sprintf("%s in it", path.Base(name))
	var data []byte
	for want := min(max(size, 0), limit) + 1; ; want = min(2*want+1<<16, limit+1) {
		if size > limit || int64(len(data)) > limit {
			return nil, fmt.Errorf("%s unpacks to more than %d bytes, which is too large", what, limit)
		}
		if err := memory.Check(2*want, what); err != nil { // its heights take about as much again
			return nil, err
		}
		const mostUnproven = 64 << 20 // a claim alone gets no more
		if len(data) == 0 {
			want = min(want, mostUnproven)
		}
		data = slices.Grow(data, int(want)-len(data))
		for len(data) < int(want) {
			n, err := buffered.Read(data[len(data):want])
			if data = data[:len(data)+n]; err == io.EOF {
				return data, nil
			} else if err != nil {
				return nil, err
			}
		}
	}
}

// asArchive gives nil for a file that is no archive.
func asArchive(s source) (*archive, error) {
	isTar := func(r io.Reader) bool {
		const magicAt = 257
		head := make([]byte, magicAt+5)
		_, err := io.ReadFull(r, head)
		return err == nil && string(head[magicAt:]) == "ustar"
	}
	stream := func() (io.Reader, error) { return s.fromStart(), nil }
	switch {
	case s.starts("PK\x03\x04"):
		return asZip(s)
	case s.starts("\x1F\x8B\x08"):
		stream = func() (io.Reader, error) { return gzip.NewReader(s.fromStart()) }
	case !isTar(s.fromStart()):
		return nil, nil
	}
	content, err := stream()
	if err != nil {
		return nil, err
	} else if isTar(content) {
		return asTar(s.ctx, stream)
	}
	name := s.name
	if s.extension() == ".gz" {
		name = name[:len(name)-len(".gz")]
	}
	return &archive{names: []string{name}, outside: cmp.Or[folder](s.folder, &archive{}), unpack: func(int) (io.Reader, int64, error) {
		trailer, _ := s.span(uint64(max(s.Size()-4, 0)), 4) // the size, less any multiple of 4 GiB
		content, err := stream()
		return content, min(int64(unsigned(binary.LittleEndian, trailer)), s.Size()*mostDeflated), err
	}}, nil
}

func asZip(s source) (*archive, error) {
	files, err := zip.NewReader(s, s.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no name is ever used as a path
		return nil, fmt.Errorf("the zip archive is damaged or cut off (%w)", err)
	}
	a := &archive{unpack: func(i int) (io.Reader, int64, error) {
		content, err := files.File[i].Open()
		return content, int64(min(files.File[i].UncompressedSize64, 1<<40)), err
	}}
	for _, file := range files.File {
		a.names = append(a.names, strings.ReplaceAll(file.Name, `\`, "/"))
	}
	return a, nil
}

// asTar reads the archive anew for each member, since a tar has no index.
func asTar(ctx context.Context, stream func() (io.Reader, error)) (*archive, error) {
	walk := func(stop func(i int, header *tar.Header) bool) (*tar.Reader, error) {
		content, err := stream()
		files := tar.NewReader(content)
		for i := 0; err == nil && ctx.Err() == nil; i++ {
			var header *tar.Header
			if header, err = files.Next(); err == nil && stop(i, header) {
				break
			}
		}
		return files, cmp.Or(ctx.Err(), err)
	}
	a := &archive{unpack: func(wanted int) (_ io.Reader, size int64, _ error) {
		files, err := walk(func(i int, header *tar.Header) bool { size = header.Size; return i == wanted })
		return files, size, err
	}}
	if _, err := walk(func(_ int, header *tar.Header) bool { a.names = append(a.names, header.Name); return false }); err != io.EOF {
		return nil, err
	}
	return a, nil
}

// Archives hold masks, counts and pictures of the data too. Each kind here counts only if there is none of a kind before it.
var (
	rasterKinds = [][]string{
		{".hgt", ".tif", ".tiff", ".asc", ".bil", ".flt", ".img", ".nc", ".dem", ".dt0", ".dt1", ".dt2", ".exr", ".r16", ".raw", ".r32"},
		{".xyz", ".bsq", ".bip", ".jp2", ".vrt"},
		{".png", ".webp", ".pgm", ".bmp"},
		{".jpg", ".jpeg"},
	}
	notElevation = regexp.MustCompile(`(?i)(^|[_.-])(num|msk|stk|mask|qa\w*|swb|hem|wbm|edm|flm|acm|ql|browse|thumb\w*|preview|` +
		`hillshade|shaded?|slope|aspect|ortho\w*|src|tid)([_.-]|$)`)
)

// rasters are the members that hold elevation.
func (a *archive) rasters() ([]string, error) {
	if a.outside != nil {
		return a.names, nil
	}
	for _, spared := range []bool{false, true} {
		for _, extensions := range rasterKinds {
			found := slices.DeleteFunc(slices.Clone(a.names), func(name string) bool {
				hidden, other := strings.HasPrefix(path.Base(name), "."), notElevation.MatchString(path.Base(name))
				return hidden || other != spared || !slices.Contains(extensions, strings.ToLower(path.Ext(name)))
			})
			if slices.Sort(found); len(found) > 0 {
				return found, nil
			}
		}
	}
	return nil, fmt.Errorf("none of the %d files in the archive is an elevation file", len(a.names))
}
