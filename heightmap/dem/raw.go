package dem

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
)

func readRaw(s source, floats bool) (*raster, error) {
	format, sampleBytes := "raw 16-bit", 2
	if floats {
		format, sampleBytes = "raw float32", 4
	}
	samples := int(s.Size()) / sampleBytes
	w, h := s.W, s.H
	if w == 0 && h == 0 {
		w = int(math.Sqrt(float64(samples)))
		if h = w; int64(w*h*sampleBytes) != s.Size() {
			text := fmt.Sprintf("its %d bytes are no square of %s samples, so it is cut off or needs its size given", s.Size(), format)
			return nil, Doubt{text, SizeOption}
		}
	}
	if err := checkSize(w, h); err != nil {
		return nil, err
	}
	if int64(w*h*sampleBytes) != s.Size() {
		return nil, Doubt{fmt.Sprintf("it has %d bytes, and %dx%d %s samples take %d", s.Size(), w, h, format, w*h*sampleBytes), SizeOption}
	}
	r, err := newRaster(format, w, h)
	if err != nil {
		return nil, err
	}
	if floats {
		return r, r.readRows(s, 4, func(b []byte) float32 { return math.Float32frombits(binary.LittleEndian.Uint32(b)) })
	}
	r.full, r.bare = math.MaxUint16, true
	return r, r.readRows(s, 2, func(b []byte) float32 { return float32(binary.LittleEndian.Uint16(b)) })
}

// readRows fills r from samples of a fixed size with no header.
func (r *raster) readRows(in io.Reader, sampleBytes int, sample func([]byte) float32) error {
	buffer := make([]byte, 1<<18)
	for values := r.Heights.Values; len(values) > 0; {
		n := min(len(values), len(buffer)/sampleBytes)
		if _, err := io.ReadFull(in, buffer[:n*sampleBytes]); err != nil {
			return err
		}
		for i := range n {
			values[i] = sample(buffer[i*sampleBytes:])
		}
		values = values[n:]
	}
	return nil
}
