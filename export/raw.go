package export

import (
	"bufio"
	"fmt"
	"io"
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

// A quantizer turns heights into the nearest of 65536 steps over a range, clipping what lies outside.
type quantizer struct{ lo, perMetre float64 }

func newQuantizer(heights *heightmap.Grid, over heightmap.Range) (quantizer, error) {
	if err := heights.Check(); err != nil {
		return quantizer{}, err
	}
	if span := over.Span(); !(span > 0) || math.IsInf(span, 0) {
		return quantizer{}, fmt.Errorf("the 16-bit range is %g to %g; it must be finite, with the low end first", over.Lo, over.Hi)
	}
	return quantizer{over.Lo, math.MaxUint16 / over.Span()}, nil
}

func (q quantizer) of(height float32) uint16 {
	return uint16(int32(portable.Clamp(float64((float64(height)-q.lo)*q.perMetre), 0, math.MaxUint16) + 0.5))
}

// R16 writes little-endian uint16 steps over a range, with no header. Heights outside it are clipped.
func R16(w io.Writer, heights *heightmap.Grid, over heightmap.Range) error {
	q, err := newQuantizer(heights, over)
	if err != nil {
		return err
	}
	buffered, steps := bufio.NewWriterSize(w, 1<<18), make([]uint16, heights.W)
	for y := range heights.H {
		for x, height := range heights.Row(heights.Y + y) {
			steps[x] = q.of(height)
		}
		if _, err := buffered.Write(bytesOf(steps)); err != nil {
			return err
		}
	}
	return buffered.Flush()
}

// R32 writes little-endian float32 metres, with no header.
func R32(w io.Writer, heights *heightmap.Grid) error {
	if err := heights.Check(); err != nil {
		return err
	}
	return writeAll(w, bytesOf(heights.Values))
}
