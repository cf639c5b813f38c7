package dem

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/klauspost/compress/zlib"

	"github.com/massif-terrain/massif/internal/parallel"
)

// OpenEXR in scan lines, as "OpenEXR File Layout" describes it.

const exrSignature = "\x76\x2F\x31\x01"

const exrPlain, exrRuns, exrZipLine, exrZipBlock = 0, 1, 2, 3

// An exrLayout is where one channel's samples lie in a line.
type exrLayout struct {
	sampleType
	top, w, h, compression int
	before, pixelBytes     int // for each pixel: the bytes of the channels before it, and of all
	table                  int // where the offsets of the blocks start
}

func readEXRHeader(s source) (l exrLayout, _ error) {
	const tiledOrDeepOrParts = 0x02 | 0x08 | 0x10
	head, word := s.head(1<<20), func(b []byte) int { return int(int32(binary.LittleEndian.Uint32(b))) }
	if len(head) < 8 {
		return l, io.ErrUnexpectedEOF
	} else if head[5]&tiledOrDeepOrParts != 0 {
		return l, errors.New("it is tiled, deep or in several parts; save it in scan lines")
	}
	attributes, rest := map[string][]byte{}, head[8:]
	for len(rest) == 0 || rest[0] != 0 {
		parts := bytes.SplitN(rest, []byte{0}, 3) // its name, its type and the rest
		if len(parts) < 3 || len(parts[2]) < 4 || word(parts[2]) < 0 || word(parts[2]) > len(parts[2])-4 {
			return l, io.ErrUnexpectedEOF
		}
		attributes[string(parts[0])], rest = parts[2][4:][:word(parts[2])], parts[2][4+word(parts[2]):]
	}
	window, compression := attributes["dataWindow"], attributes["compression"]
	if len(window) != 16 || len(compression) != 1 {
		return l, errors.New("its OpenEXR header is damaged")
	}
	l.top, l.compression, l.table = word(window[4:]), int(compression[0]), len(head)-len(rest)+1
	l.w, l.h = word(window[8:])-word(window)+1, word(window[12:])-l.top+1
	if l.compression > exrZipBlock {
		return l, errors.New("it has PIZ, PXR24, B44 or DWA compression; save it with ZIP, RLE or none")
	}
	best := -2
	for channels := attributes["channels"]; len(channels) > 1; {
		name, fields, _ := bytes.Cut(channels, []byte{0})
		if len(fields) < 16 || word(fields) < 0 || word(fields) > 2 || word(fields[8:]) != 1 || word(fields[12:]) != 1 {
			return l, errors.New("its channels are damaged or subsampled")
		}
		t := []sampleType{{tiffUnsigned, 4, nil}, {tiffFloat, 2, nil}, {tiffFloat, 4, nil}}[word(fields)]
		if rank := slices.Index([]string{"B", "G", "Z", "V", "Y", "R"}, string(name[bytes.LastIndexByte(name, '.')+1:])); rank > best {
			best, l.sampleType, l.before = rank, t, l.pixelBytes
		}
		l.pixelBytes, channels = l.pixelBytes+t.bytes, fields[16:]
	}
	if l.order = binary.LittleEndian; l.pixelBytes == 0 {
		return l, errors.New("it has no channel")
	}
	return l, checkSize(l.w, l.h)
}

func readEXR(s source) (*raster, error) {
	l, err := readEXRHeader(s)
	if err != nil {
		return nil, err
	}
	if int64(l.w*l.h)*int64(l.pixelBytes)/mostDeflated > s.Size() {
		return nil, fmt.Errorf("its %d bytes cannot hold %dx%d pixels, so it is cut off or damaged", s.Size(), l.w, l.h)
	}
	r, err := newRaster(l.sampleType.String()+" OpenEXR", l.w, l.h)
	if err != nil {
		return nil, err
	}
	lines, lineBytes := 1, l.w*l.pixelBytes
	if l.compression == exrZipBlock {
		lines = 16
	}
	return r, parallel.For(s.ctx, (l.h-1)/lines+1, func(i int) error {
		rows := min(lines, l.h-i*lines)
		data, err := l.block(s, i, l.top+i*lines, rows*lineBytes)
		for y := 0; err == nil && y < rows; y++ {
			l.decode(r.Heights.Row(i*lines+y), data[y*lineBytes+l.w*l.before:], l.bytes, math.NaN())
		}
		return err
	})
}

// block gives the bytes of some lines, the first of which is top.
func (l exrLayout) block(s source, i, top, size int) ([]byte, error) {
	offset, err := s.span(uint64(l.table+8*i), 8)
	if err != nil {
		return nil, err
	}
	start := binary.LittleEndian.Uint64(offset)
	header, err := s.span(start, 8)
	if err != nil {
		return nil, err
	}
	stored, err := s.span(start+8, uint64(binary.LittleEndian.Uint32(header[4:])))
	damaged := errors.New("a block of its lines is damaged")
	switch {
	case err != nil:
		return nil, err
	case int(int32(binary.LittleEndian.Uint32(header))) != top:
		return nil, damaged
	case len(stored) == size: // what would not shrink is stored as it is
		return stored, nil
	}
	var packed []byte
	if l.compression == exrRuns {
		packed = unpackEXRRuns(stored)
	} else if inflater, err := zlib.NewReader(bytes.NewReader(stored)); err == nil {
		if packed, err = io.ReadAll(io.LimitReader(inflater, int64(size)+1)); err != nil {
			return nil, damaged
		}
	}
	if len(packed) != size || l.compression == exrPlain {
		return nil, damaged
	}
	// The bytes are stored as differences, those at even places first.
	data := make([]byte, size)
	for k := 1; k < size; k++ {
		packed[k] += packed[k-1] - 128
	}
	for k := range data {
		data[k] = packed[k/2+k%2*((size+1)/2)]
	}
	return data, nil
}

func unpackEXRRuns(data []byte) (out []byte) {
	for len(data) > 1 {
		if n := int(int8(data[0])); n < 0 {
			end := min(1-n, len(data))
			out, data = append(out, data[1:end]...), data[end:]
		} else {
			out, data = append(out, bytes.Repeat(data[1:2], n+1)...), data[2:]
		}
	}
	return out
}
