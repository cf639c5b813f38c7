// Package exr reads OpenEXR in scan lines, as "OpenEXR File Layout" describes it.
package exr

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/klauspost/compress/zlib"

	"github.com/massif-terrain/massif/heightmap/dem/internal/raster"
	"github.com/massif-terrain/massif/heightmap/dem/internal/source"
	"github.com/massif-terrain/massif/internal/parallel"
)

// Signature starts every file.
const Signature = "\x76\x2F\x31\x01"

// The compressions that are read, by their codes.
const (
	uncompressed = iota
	runLengths
	zipLines
	zipBlocks
)

var errDamagedBlock = errors.New("a block of its lines is damaged")

// Read reads the channel that is likeliest to hold heights.
func Read(f source.File) (*raster.Raster, error) {
	l, err := readHeader(f)
	if err != nil {
		return nil, err
	}
	if int64(l.w*l.h)*int64(l.pixelBytes)/source.MostDeflated > f.Size() {
		return nil, fmt.Errorf("its %d bytes cannot hold %dx%d pixels, so it is cut off or damaged", f.Size(), l.w, l.h)
	}
	r, err := raster.New(l.SampleType.String()+" OpenEXR", l.w, l.h)
	if err != nil {
		return nil, err
	}
	linesInBlock := 1
	if l.compression == zipBlocks {
		linesInBlock = 16
	}
	lineBytes := l.w * l.pixelBytes
	blocks := (l.h + linesInBlock - 1) / linesInBlock
	return r, parallel.For(f.Context, blocks, func(block int) error {
		first := block * linesInBlock
		lines := min(linesInBlock, l.h-first)
		stored, err := l.storedBlock(f, block, l.top+first)
		if err != nil {
			return err
		}
		data, err := l.unpack(stored, lines*lineBytes)
		if err != nil {
			return err
		}
		for y := range lines { // a line has all of one channel, and then all of the next
			l.Decode(r.Heights.Row(first+y), data[y*lineBytes+l.w*l.bytesBefore:], l.Bytes, math.NaN())
		}
		return nil
	})
}

// storedBlock gives the bytes of a block, which must start at a line.
func (l layout) storedBlock(f source.File, block, line int) ([]byte, error) {
	offset, err := f.Span(uint64(l.table+8*block), 8)
	if err != nil {
		return nil, err
	}
	start := binary.LittleEndian.Uint64(offset)
	header, err := f.Span(start, 8) // its line and its length
	if err != nil {
		return nil, err
	}
	stored, err := f.Span(start+8, uint64(binary.LittleEndian.Uint32(header[4:])))
	if err == nil && int32At(header, 0) != line {
		return nil, errDamagedBlock
	}
	return stored, err
}

func (l layout) unpack(stored []byte, size int) ([]byte, error) {
	if len(stored) == size { // what would not shrink is stored as it is
		return stored, nil
	}
	var shuffled []byte
	switch l.compression {
	case runLengths:
		shuffled = unpackRuns(stored)
	case zipLines, zipBlocks:
		shuffled = inflate(stored, size+1)
	}
	if len(shuffled) != size {
		return nil, errDamagedBlock
	}
	return unshuffle(shuffled), nil
}

// inflate gives nil for damaged data.
func inflate(stored []byte, mostBytes int) []byte {
	inflater, err := zlib.NewReader(bytes.NewReader(stored))
	if err != nil {
		return nil
	}
	data, err := io.ReadAll(io.LimitReader(inflater, int64(mostBytes)))
	if err != nil {
		return nil
	}
	return data
}

// unpackRuns reads counts: −n stands before n bytes as they are, and n before one byte that is repeated n + 1 times.
func unpackRuns(data []byte) (out []byte) {
	for len(data) > 1 {
		count := int(int8(data[0]))
		if count < 0 {
			end := min(1-count, len(data))
			out = append(out, data[1:end]...)
			data = data[end:]
		} else {
			out = append(out, bytes.Repeat(data[1:2], count+1)...)
			data = data[2:]
		}
	}
	return out
}

// unshuffle undoes what helps bytes to pack: those at even places come first, and each is stored as its step from the last.
func unshuffle(shuffled []byte) []byte {
	const noStep = 128
	for i := 1; i < len(shuffled); i++ {
		shuffled[i] += shuffled[i-1] - noStep
	}
	evens := (len(shuffled) + 1) / 2
	data := make([]byte, len(shuffled))
	for i := range data {
		data[i] = shuffled[i%2*evens+i/2]
	}
	return data
}
