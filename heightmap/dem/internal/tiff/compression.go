package tiff

import (
	"bytes"
	"cmp"
	"fmt"
	"io"

	"github.com/klauspost/compress/lzw"
	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"

	"github.com/massif-terrain/massif/heightmap/dem/internal/source"
)

type compression struct {
	open        func(stored []byte) (io.ReadCloser, error)
	mostPerByte uint64 // that one byte can unpack to
}

// Values of the tag Compression.
const (
	uncompressed = 1
	byLZW        = 5
	byDeflate    = 8
	byPackBits   = 32773
	byOldDeflate = 32946
	byZstd       = 50000
)

var compressions = map[int]compression{
	uncompressed: {open: openPlain, mostPerByte: 1},
	byLZW:        {open: openLZW, mostPerByte: 4096},
	byDeflate:    {open: openDeflate, mostPerByte: source.MostDeflated},
	byOldDeflate: {open: openDeflate, mostPerByte: source.MostDeflated},
	byPackBits:   {open: openPackBits, mostPerByte: 64},
	byZstd:       {open: openZstd, mostPerByte: 1 << 16},
}

// otherCompressions are left to GDAL.
var otherCompressions = map[int]string{
	2: "CCITT", 3: "CCITT", 4: "CCITT",
	6: "JPEG", 7: "JPEG",
	34712: "JPEG 2000",
	34887: "LERC",
	34925: "LZMA",
	50001: "WebP",
	50002: "JPEG XL", 52546: "JPEG XL",
}

func compressionName(code int) string {
	return cmp.Or(otherCompressions[code], fmt.Sprint("type ", code))
}

func openPlain(stored []byte) (io.ReadCloser, error) {
	return io.NopCloser(bytes.NewReader(stored)), nil
}

func openDeflate(stored []byte) (io.ReadCloser, error) {
	return zlib.NewReader(bytes.NewReader(stored))
}

func openLZW(stored []byte) (io.ReadCloser, error) {
	reader := lzw.NewReader(bytes.NewReader(stored), lzw.MSB, 8).(*lzw.Reader)
	reader.SetAldusCompatible(true)
	return reader, nil
}

func openZstd(stored []byte) (io.ReadCloser, error) {
	const widestWindow = 1 << 27 // bytes
	decoder, err := zstd.NewReader(bytes.NewReader(stored), zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(widestWindow))
	if err != nil {
		return nil, err
	}
	return decoder.IOReadCloser(), nil
}

// openPackBits reads counts: n stands before n + 1 bytes as they are, and −n before one byte that is repeated n + 1 times.
// A cut-off run ends the data early.
func openPackBits(stored []byte) (io.ReadCloser, error) {
	const padding = -128
	var unpacked []byte
	for len(stored) > 1 {
		switch count := int(int8(stored[0])); {
		case count >= 0:
			end := min(count+2, len(stored))
			unpacked = append(unpacked, stored[1:end]...)
			stored = stored[end:]
		case count == padding:
			stored = stored[1:]
		default:
			unpacked = append(unpacked, bytes.Repeat(stored[1:2], 1-count)...)
			stored = stored[2:]
		}
	}
	return openPlain(unpacked)
}

// unpack gives the rows of a strip or tile, or nil if the file leaves it out.
func (l *layout) unpack(block int) ([]byte, error) {
	const likelyPerByte = 16 // a claim alone gets no more memory
	if l.lengths[block] == 0 {
		return nil, nil
	}
	stored, err := l.file.Span(l.offsets[block], l.lengths[block])
	if err != nil {
		return nil, err
	}
	reader, err := l.compression.open(stored)
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	size := l.blockBytes(block)
	unpacked := bytes.NewBuffer(make([]byte, 0, min(size, likelyPerByte*len(stored))+bytes.MinRead))
	_, err = io.CopyN(unpacked, source.Stoppable(l.file.Context, reader), int64(size))
	return unpacked.Bytes(), err
}
