package tiff

import (
	"bytes"
	"encoding/binary"
)

// Values of the tag Predictor: how a row was changed so that it would pack better.
const (
	noPredictor = 1 + iota
	bySamples
	byBytePlanes
)

// unpredict leaves a row's samples in the file's byte order.
func (l *layout) unpredict(row []byte) {
	switch l.predictor {
	case bySamples:
		l.addSamples(row)
	case byBytePlanes:
		l.addBytePlanes(row)
	}
}

// byteAt is where a sample keeps its byte of a significance, 0 being the least.
func (l *layout) byteAt(significance int) int {
	if l.Order == binary.BigEndian {
		return l.Bytes - 1 - significance
	}
	return significance
}

// addSamples takes a row in which each sample is its difference from the one to its left. It adds byte by byte, with a carry.
func (l *layout) addSamples(row []byte) {
	pixelBytes := l.interleaved * l.Bytes
	least := l.byteAt(0)
	toHigher := l.byteAt(1) - least
	for sample := pixelBytes; sample < len(row); sample += l.Bytes {
		i := sample + least
		carry := 0
		for range l.Bytes {
			sum := int(row[i]) + int(row[i-pixelBytes]) + carry
			row[i] = byte(sum)
			carry = sum >> 8
			i += toHigher
		}
	}
}

// addBytePlanes takes a row of differences between bytes, which has the most significant byte of every sample first.
func (l *layout) addBytePlanes(row []byte) {
	for i := l.interleaved; i < len(row); i++ {
		row[i] += row[i-l.interleaved]
	}
	planes := bytes.Clone(row)
	samples := len(row) / l.Bytes
	for plane := range l.Bytes {
		inSample := l.byteAt(l.Bytes - 1 - plane)
		for i, b := range planes[plane*samples:][:samples] {
			row[i*l.Bytes+inSample] = b
		}
	}
}
