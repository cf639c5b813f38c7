// Package meshopt encodes the streams of glTF's EXT_meshopt_compression, from the appendices of its specification.
package meshopt

import (
	"encoding/binary"

	"github.com/massif-terrain/massif/internal/parallel"
)

const (
	attributesHeader = 0xA0
	groupSize        = 16
	leastTail        = 32
)

// Attributes encodes elements of stride bytes, a multiple of 4 up to 256, in mode ATTRIBUTES. There must be at least one.
// Each byte is stored as its difference from the same byte of the element before, so small differences are what is cheap.
func Attributes(data []byte, stride int) []byte {
	const blocksAtOnce = 64
	blockBytes := min(8192/stride&^(groupSize-1), 256) * stride
	pieceBytes := blocksAtOnce * blockBytes
	stream := []byte{attributesHeader}
	_ = parallel.Ordered((len(data)-1)/pieceBytes+1, func(i int) []byte { // appending cannot fail
		piece := make([]byte, 0, min(pieceBytes, len(data))/2)
		for from := i * pieceBytes; from < min((i+1)*pieceBytes, len(data)); from += blockBytes {
			piece = appendBlock(piece, data[max(from-stride, 0):][:stride], data[from:min(from+blockBytes, len(data))])
		}
		return piece
	}, func(piece []byte) error {
		stream = append(stream, piece...)
		return nil
	})
	stream = append(stream, make([]byte, max(leastTail-stride, 0))...)
	return append(stream, data[:stride]...)
}

// appendBlock adds a block's differences, one byte of the element at a time. before is the element before the block.
func appendBlock(stream, before, block []byte) []byte {
	stride := len(before)
	count := len(block) / stride
	groups := (count + groupSize - 1) / groupSize
	var deltas [256]byte
	for lane, last := range before {
		for i := range count {
			v := block[i*stride+lane]
			difference := int8(v - last)
			deltas[i], last = byte(difference<<1^difference>>7), v // zigzag
		}
		header := len(stream)
		stream = append(stream, make([]byte, (groups+3)/4)...)
		for g := range groups {
			var mode byte
			stream, mode = appendGroup(stream, (*[groupSize]byte)(deltas[g*groupSize:]))
			stream[header+g/4] |= mode << (g % 4 * 2)
		}
	}
	return stream
}

// appendGroup picks the shortest of the four modes: nothing, 2 or 4 bits with whole bytes for what overflows them, or 8 bits.
func appendGroup(stream []byte, deltas *[groupSize]byte) (_ []byte, mode byte) {
	if *deltas == [groupSize]byte{} {
		return stream, 0
	}
	inTwoBits, inFourBits := groupSize/4, groupSize/2
	for _, d := range deltas {
		inTwoBits, inFourBits = inTwoBits+(int(d)+256-3)>>8, inFourBits+(int(d)+256-15)>>8 // adds 1 from 3, and from 15
	}
	if min(inTwoBits, inFourBits) >= groupSize {
		return append(stream, deltas[:]...), 3
	}
	mode, overflow := byte(1), byte(3)
	if inFourBits < inTwoBits {
		mode, overflow = 2, 15
	}
	bits := 2 * int(mode)
	var packed uint64
	var overflows [groupSize + 1]byte
	n := 0
	for _, d := range deltas {
		packed, overflows[n] = packed<<bits|uint64(min(d, overflow)), d
		n += (int(d) + 256 - int(overflow)) >> 8
	}
	if mode == 1 {
		stream = binary.BigEndian.AppendUint32(stream, uint32(packed))
	} else {
		stream = binary.BigEndian.AppendUint64(stream, packed)
	}
	return append(stream, overflows[:n]...), mode
}
