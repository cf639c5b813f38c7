package dem

import (
	"archive/zip"
	"compress/gzip"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/heightmap"
)

// unpack takes the elevation file out of a zip or gzip archive, and passes any other file on.
func unpack(s source) (source, error) {
	var content io.Reader
	var err error
	switch {
	case s.starts("\x1F\x8B\x08"):
		s.name = strings.TrimSuffix(strings.ToLower(s.name), ".gz")
		content, err = gzip.NewReader(s.SectionReader)
	case s.starts("PK\x03\x04"):
		content, err = s.enterZip()
	default:
		return s, nil
	}
	if err != nil {
		return s, err
	}
	limit := int64(4*heightmap.MaxSamples + 1<<20)
	if strings.EqualFold(path.Ext(s.name), ".hgt") {
		limit = 2*3601*3601 + 1
	}
	data, err := io.ReadAll(io.LimitReader(content, limit))
	if int64(len(data)) == limit {
		err = fmt.Errorf("%s in it unpacks to %d bytes or more, which is too large", s.name, limit)
	}
	s.SectionReader = inMemory(data)
	return s, err
}

// enterZip opens the only elevation file in an archive, and takes its name and its .prj.
func (s *source) enterZip() (io.Reader, error) {
	archive, err := zip.NewReader(s, s.Size())
	if err != nil {
		return nil, fmt.Errorf("the zip archive is damaged or cut off (%w)", err)
	}
	// Archives often hold a picture of the data too, so pictures count only if nothing else does.
	for _, extensions := range [][]string{{".hgt", ".tif", ".tiff", ".asc", ".r16", ".raw", ".r32"}, {".png", ".jpg", ".jpeg"}} {
		var found []*zip.File
		for _, file := range archive.File {
			if slices.Contains(extensions, strings.ToLower(path.Ext(file.Name))) && !strings.HasPrefix(path.Base(file.Name), ".") {
				found = append(found, file)
			}
		}
		if len(found) > 1 {
			return nil, fmt.Errorf("it holds both %q and %q; unpack it and name one", found[0].Name, found[1].Name)
		}
		if len(found) == 1 {
			if beside, err := archive.Open(projectionOf(found[0].Name)); err == nil {
				s.projection = readProjection(beside)
			}
			s.name = path.Base(found[0].Name)
			return found[0].Open()
		}
	}
	return nil, fmt.Errorf("none of the %d files in the archive is an elevation file", len(archive.File))
}
