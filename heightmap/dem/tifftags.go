package dem

import (
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"strings"

	"github.com/massif-terrain/massif/internal/geotiff"
)

// tiffTags is one image directory of a TIFF or BigTIFF file.
type tiffTags struct {
	order   binary.ByteOrder
	entries map[int]tiffEntry
}

type tiffEntry struct {
	kind uint64
	data []byte
}

var tiffTypeBytes = map[uint64]uint64{
	geotiff.Byte: 1, geotiff.ASCII: 1, geotiff.Short: 2, geotiff.Long: 4, geotiff.Double: 8, geotiff.Long8: 8,
}

// span reads bytes that must lie within the file.
func (s source) span(offset, length uint64) ([]byte, error) {
	if size := uint64(s.Size()); offset > size || length > size-offset {
		return nil, io.ErrUnexpectedEOF
	}
	data := make([]byte, length)
	if n, err := s.ReadAt(data, int64(offset)); n < len(data) {
		return nil, err
	}
	return data, nil
}

// unsigned reads a number of 1, 2, 4 or 8 bytes.
func unsigned(order binary.ByteOrder, b []byte) uint64 {
	switch len(b) {
	case 1:
		return uint64(b[0])
	case 2:
		return uint64(order.Uint16(b))
	case 4:
		return uint64(order.Uint32(b))
	}
	return order.Uint64(b)
}

// tiffImages are the first image that is not an overview or a mask, and the first mask that is no overview.
type tiffImages struct{ main, mask *tiffTags }

func readTIFFDirectories(s source) (images tiffImages, _ error) {
	t, word, countBytes := &tiffTags{order: binary.LittleEndian}, uint64(4), uint64(2)
	if s.starts("MM") {
		t.order = binary.BigEndian
	}
	if s.starts("II+", "MM\x00+") {
		word, countBytes = 8, 8
	}
	link, entryBytes := word, 4+2*word
	number := func(offset, length uint64) (uint64, error) {
		data, err := s.span(offset, length)
		if err != nil {
			return 0, err
		}
		return unsigned(t.order, data), nil
	}
	for range 64 {
		start, err := number(link, word)
		if err != nil {
			return images, err
		}
		count, err := number(start, countBytes)
		if err != nil {
			return images, err
		}
		if start == 0 || count > 4096 {
			break
		}
		directory, err := s.span(start+countBytes, count*entryBytes+word)
		if err != nil {
			return images, err
		}
		if err := t.readEntries(s, directory[:count*entryBytes], word); err != nil {
			return images, err
		}
		const overview, mask = 1, 4
		if kind := t.number(geotiff.SubfileType, 0) & (overview | mask); kind == 0 {
			images.main = cmp.Or(images.main, new(*t))
		} else if kind == mask {
			images.mask = cmp.Or(images.mask, new(*t))
		}
		link = start + countBytes + count*entryBytes
	}
	if images.main == nil {
		return images, errors.New("its TIFF directory is damaged or holds no full image")
	}
	return images, nil
}

func (t *tiffTags) readEntries(s source, directory []byte, word uint64) (err error) {
	t.entries = map[int]tiffEntry{}
	for total := uint64(0); len(directory) > 0; directory = directory[4+2*word:] {
		kind, count := unsigned(t.order, directory[2:4]), unsigned(t.order, directory[4:4+word])
		length, data := min(count, 1<<40)*tiffTypeBytes[kind], directory[4+word:][:word]
		if length > word {
			if total += length; total > 2*uint64(s.Size()) {
				return io.ErrUnexpectedEOF
			}
			if data, err = s.span(unsigned(t.order, data), length); err != nil {
				return err
			}
		}
		t.entries[int(t.order.Uint16(directory))] = tiffEntry{kind, data[:length]}
	}
	return nil
}

func (t *tiffTags) numbers(tag int) (numbers []uint64) {
	entry := t.entries[tag]
	for data, size := entry.data, tiffTypeBytes[entry.kind]; len(data) > 0; data = data[size:] {
		numbers = append(numbers, unsigned(t.order, data[:size]))
	}
	return numbers
}

// number is a tag's first value, capped so that products of two fit an int.
func (t *tiffTags) number(tag, absent int) int {
	if numbers := t.numbers(tag); len(numbers) > 0 {
		return int(min(numbers[0], math.MaxInt32))
	}
	return absent
}

func (t *tiffTags) doubles(tag int) (doubles []float64) {
	if t.entries[tag].kind == geotiff.Double {
		for _, bits := range t.numbers(tag) {
			doubles = append(doubles, math.Float64frombits(bits))
		}
	}
	return doubles
}

func (t *tiffTags) text(tag int) string {
	return strings.TrimRight(string(t.entries[tag].data), "\x00")
}
