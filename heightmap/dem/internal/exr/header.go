package exr

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap/dem/internal/raster"
	"github.com/massif-terrain/massif/heightmap/dem/internal/source"
)

// A layout is where one channel's samples lie.
type layout struct {
	raster.SampleType
	w, h        int
	top         int // the number of the first line
	compression byte
	bytesBefore int // for each pixel, of the channels before this one
	pixelBytes  int // of all the channels
	table       int // where the offsets of the blocks start
}

// int32At reads the i-th of the 32-bit numbers that some bytes start with.
func int32At(data []byte, i int) int { return int(int32(binary.LittleEndian.Uint32(data[4*i:]))) }

func readHeader(f source.File) (l layout, _ error) {
	const (
		longestHeader = 1 << 20
		flagsAt       = 5
		attributesAt  = 8

		tiled     = 0x02
		deep      = 0x08
		multipart = 0x10
	)
	head := f.Head(longestHeader)
	if len(head) < attributesAt {
		return l, io.ErrUnexpectedEOF
	}
	if head[flagsAt]&(tiled|deep|multipart) != 0 {
		return l, errors.New("it is tiled, deep or in several parts; save it in scan lines")
	}
	attributes, rest, err := readAttributes(head[attributesAt:])
	if err != nil {
		return l, err
	}
	window, compression := attributes["dataWindow"], attributes["compression"]
	if len(window) != 16 || len(compression) != 1 {
		return l, errors.New("its OpenEXR header is damaged")
	}
	left, top, right, bottom := int32At(window, 0), int32At(window, 1), int32At(window, 2), int32At(window, 3)
	l = layout{w: right - left + 1, h: bottom - top + 1, top: top, compression: compression[0], table: len(head) - len(rest)}
	if l.compression > zipBlocks {
		return l, errors.New("it has PIZ, PXR24, B44 or DWA compression; save it with ZIP, RLE or none")
	}
	if err := l.chooseChannel(attributes["channels"]); err != nil {
		return l, err
	}
	return l, raster.CheckSize(l.w, l.h)
}

// readAttributes reads a name, a type, a length and a value for each, up to an empty name.
func readAttributes(data []byte) (attributes map[string][]byte, rest []byte, _ error) {
	attributes = map[string][]byte{}
	for len(data) == 0 || data[0] != 0 {
		name, afterName, _ := bytes.Cut(data, []byte{0})
		_, afterType, _ := bytes.Cut(afterName, []byte{0})
		if len(afterType) < 4 {
			return nil, nil, io.ErrUnexpectedEOF
		}
		length, value := int32At(afterType, 0), afterType[4:]
		if length < 0 || length > len(value) {
			return nil, nil, io.ErrUnexpectedEOF
		}
		attributes[string(name)] = value[:length]
		data = value[length:]
	}
	return attributes, data[1:], nil
}

// sampleTypes are in the order of their codes.
var sampleTypes = []raster.SampleType{
	{Kind: raster.Unsigned, Bytes: 4, Order: binary.LittleEndian},
	{Kind: raster.Float, Bytes: 2, Order: binary.LittleEndian},
	{Kind: raster.Float, Bytes: 4, Order: binary.LittleEndian},
}

// heightChannels are the names of those that may hold heights, the likeliest last.
var heightChannels = []string{"B", "G", "Z", "V", "Y", "R"}

// chooseChannel takes the likeliest channel of a list, or else its first.
func (l *layout) chooseChannel(list []byte) error {
	const fieldBytes = 16 // after a name: the type, some flags, and the steps between samples across and down
	damaged := errors.New("its channels are damaged or subsampled")
	bestRank := math.MinInt
	for len(list) > 1 {
		name, fields, _ := bytes.Cut(list, []byte{0})
		if len(fields) < fieldBytes {
			return damaged
		}
		code, stepX, stepY := int32At(fields, 0), int32At(fields, 2), int32At(fields, 3)
		if code < 0 || code >= len(sampleTypes) || stepX != 1 || stepY != 1 {
			return damaged
		}
		withoutLayer := name[bytes.LastIndexByte(name, '.')+1:]
		if rank := slices.Index(heightChannels, string(withoutLayer)); rank > bestRank {
			bestRank = rank
			l.SampleType = sampleTypes[code]
			l.bytesBefore = l.pixelBytes
		}
		l.pixelBytes += sampleTypes[code].Bytes
		list = fields[fieldBytes:]
	}
	if l.pixelBytes == 0 {
		return errors.New("it has no channel")
	}
	return nil
}
