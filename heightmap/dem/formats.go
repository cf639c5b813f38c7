package dem

import (
	"bytes"
	"errors"
	"slices"

	"github.com/massif-terrain/massif/internal/pngchunk"
)

// A format is one row of the table of what is read. The first that matches a file reads it.
type format struct {
	matches func(source) bool
	read    func(source) (*raster, error)
}

func signed(signatures ...string) func(source) bool {
	return func(s source) bool { return s.starts(signatures...) }
}

func named(extensions ...string) func(source) bool {
	return func(s source) bool { return slices.Contains(extensions, s.extension()) }
}

// Files with no header come before the short signatures, which their samples could spell.
var formats = []format{
	{signed(pngchunk.Signature), readPNG},
	{signed("II*\x00", "MM\x00*", "II+\x00", "MM\x00+"), readTIFF},
	{hasBandHeader, readBands},
	{func(s source) bool { return s.RawFormat != "" }, readRaw},
	{named(".r16", ".raw", ".r32"), readRaw},
	{named(".hgt"), readHGT},
	{signed("\xFF\xD8\xFF"), readJPEG},
	{signed(exrSignature), readEXR},
	{func(s source) bool { return s.starts("RIFF") && bytes.HasSuffix(s.head(12), []byte("WEBP")) }, readWebP},
	{signed("BM"), readBMP},
	{signed("P5", "P2"), readPGM},
	{isASCIIGrid, readASCIIGrid},
	{func(s source) bool { return gdalDriverFor(s) != "" }, refuseForGDAL},
	{isXYZ, readXYZ},
}

// decode gives a file's values as it stores them, with what it and its side files say of them.
func decode(s source) (*raster, error) {
	i := slices.IndexFunc(formats, func(f format) bool { return f.matches(s) })
	switch {
	case s.Size() == 0:
		return nil, errors.New("the file is empty")
	case i < 0:
		return nil, errors.New("its content is in no format that massif knows, such as GeoTIFF, PNG or a text grid, " +
			"and its name does not end in .hgt, .r16, .raw or .r32")
	}
	r, err := formats[i].read(s)
	if need, ok := errors.AsType[needsGDAL](err); ok {
		r, err = need.read(s)
	}
	if err != nil {
		return nil, explained(err)
	}
	return r, r.readSideFiles(s)
}
