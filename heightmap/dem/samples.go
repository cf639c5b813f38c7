package dem

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
)

// A sampleType is how one number is stored.
type sampleType struct {
	kind, bytes int // the kind is TIFF's
	order       binary.ByteOrder
}

func (t sampleType) String() string {
	return fmt.Sprint([...]string{tiffUnsigned: "uint", tiffSigned: "int", tiffFloat: "float"}[t.kind], 8*t.bytes)
}

func (t sampleType) value(b []byte) float64 {
	bits, spare := unsigned(t.order, b), 64-8*len(b)
	switch {
	case t.kind == tiffUnsigned:
		return float64(bits)
	case t.kind == tiffSigned:
		return float64(int64(bits<<spare) >> spare)
	case len(b) == 4:
		return float64(math.Float32frombits(uint32(bits)))
	case len(b) == 8:
		return math.Float64frombits(bits)
	case bits&0x7C00 == 0x7C00:
		return math.NaN()
	}
	// A half float is a float32 with a shorter exponent.
	return math.Ldexp(float64(math.Float32frombits(uint32(bits&0x8000<<16|bits&0x7FFF<<13))), 127-15)
}

// asStored rounds a value that was written in decimal to the one that the samples would hold.
func (t sampleType) asStored(v float64) float64 {
	if t.kind == tiffFloat && t.bytes == 4 {
		return float64(float32(v))
	}
	return v
}

// setType says what r's values can be, for a range to be laid over.
func (r *raster) setType(t sampleType) {
	if t.kind == tiffUnsigned {
		r.full = math.Ldexp(1, 8*t.bytes) - 1
	}
	if t.bytes == 1 {
		r.Step = 1
	}
}

// readRows fills r from samples that follow each other with nothing between.
func (r *raster) readRows(in io.Reader, t sampleType, noData float64) error {
	buffer := make([]byte, 1<<18)
	for values := r.Heights.Values; len(values) > 0; {
		n := min(len(values), len(buffer)/t.bytes)
		if _, err := io.ReadFull(in, buffer[:n*t.bytes]); err != nil {
			return err
		}
		t.decode(values[:n], buffer, t.bytes, noData)
		values = values[n:]
	}
	return nil
}

// decode fills values from samples that start so many bytes apart.
func (t sampleType) decode(values []float32, data []byte, stride int, noData float64) {
	noData = t.asStored(noData)
	for i := range values {
		if v := t.value(data[i*stride:][:t.bytes]); v != noData {
			values[i] = float32(v)
		} else {
			values[i] = void
		}
	}
}
