package dem

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"

	"github.com/klauspost/compress/lzw"
	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"

	"github.com/massif-terrain/massif/internal/geotiff"
)

type tiffCodec struct {
	open        func(data []byte) (io.ReadCloser, error)
	mostPerByte uint64 // that one byte can unpack to
}

var deflateCodec = tiffCodec{func(data []byte) (io.ReadCloser, error) { return zlib.NewReader(bytes.NewReader(data)) }, mostDeflated}

var tiffCodecs = map[int]tiffCodec{
	1: {func(data []byte) (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(data)), nil }, 1},
	5: {func(data []byte) (io.ReadCloser, error) {
		reader := lzw.NewReader(bytes.NewReader(data), lzw.MSB, 8).(*lzw.Reader)
		reader.SetAldusCompatible(true)
		return reader, nil
	}, 4096},
	8: deflateCodec, 32946: deflateCodec,
	32773: {func(data []byte) (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(unpackBits(data))), nil }, 64},
	50000: {func(data []byte) (io.ReadCloser, error) {
		decoder, err := zstd.NewReader(bytes.NewReader(data), zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(1<<27))
		if err != nil {
			return nil, err
		}
		return decoder.IOReadCloser(), nil
	}, 1 << 16},
}

func codecName(compression int) string {
	names := map[int]string{
		2: "CCITT", 3: "CCITT", 4: "CCITT", 6: "JPEG", 7: "JPEG",
		34712: "JPEG 2000", 34887: "LERC", 34925: "LZMA", 50001: "WebP", 50002: "JPEG XL", 52546: "JPEG XL",
	}
	if name, known := names[compression]; known {
		return name
	}
	return fmt.Sprint("type ", compression)
}

// unpackBits undoes PackBits. A cut-off run ends the data early.
func unpackBits(data []byte) (out []byte) {
	for len(data) > 1 {
		switch n := int(int8(data[0])); {
		case n >= 0:
			end := min(n+2, len(data))
			out, data = append(out, data[1:end]...), data[end:]
		case n == -128:
			data = data[1:]
		default:
			out, data = append(out, bytes.Repeat(data[1:2], 1-n)...), data[2:]
		}
	}
	return out
}

// decodeBlock gives the rows of a strip or tile in the file's byte order, or nil if the file leaves it out.
func (t *tiff) decodeBlock(i int) ([]byte, error) {
	if t.lengths[i] == 0 {
		return nil, nil
	}
	stored, err := t.span(t.offsets[i], t.lengths[i])
	if err != nil {
		return nil, err
	}
	reader, err := t.codec.open(stored)
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	unpacked := bytes.NewBuffer(make([]byte, 0, min(t.blockBytes(i), 16*len(stored))+bytes.MinRead))
	if _, err := io.CopyN(unpacked, reader, int64(t.blockBytes(i))); err != nil {
		return nil, err
	}
	predictor := t.number(geotiff.Predictor, 1)
	for rows := unpacked.Bytes(); len(rows) > 0; rows = rows[t.rowBytes():] {
		switch row := rows[:t.rowBytes()]; predictor {
		case 2:
			t.addSamples(row)
		case 3:
			t.addBytePlanes(row)
		}
	}
	return unpacked.Bytes(), nil
}

// place is where a sample keeps its byte of a significance, 0 being the least.
func (t *tiff) place(significance int) int {
	if t.sampleType.order == binary.BigEndian {
		return t.bytes - 1 - significance
	}
	return significance
}

// addSamples undoes predictor 2: each sample is stored as its difference from the one to its left.
func (t *tiff) addSamples(row []byte) {
	pixel, least, step := t.interleaved*t.bytes, t.place(0), t.place(1)-t.place(0)
	for start := pixel; start < len(row); start += t.bytes {
		for i, carry, n := start+least, 0, t.bytes; n > 0; i, n = i+step, n-1 {
			sum := int(row[i]) + int(row[i-pixel]) + carry
			row[i], carry = byte(sum), sum>>8
		}
	}
}

// addBytePlanes undoes predictor 3: the row is stored as differences of bytes, the most significant of every sample first.
func (t *tiff) addBytePlanes(row []byte) {
	for i := t.interleaved; i < len(row); i++ {
		row[i] += row[i-t.interleaved]
	}
	planes, samples := bytes.Clone(row), len(row)/t.bytes
	for plane := range t.bytes {
		place := t.place(t.bytes - 1 - plane)
		for i, b := range planes[plane*samples:][:samples] {
			row[i*t.bytes+place] = b
		}
	}
}
