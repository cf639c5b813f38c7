// Package pgm reads Netpbm's grey pictures, in bytes or in text.
package pgm

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"

	"github.com/massif-terrain/massif/heightmap/dem/internal/asciigrid"
	"github.com/massif-terrain/massif/heightmap/dem/internal/raster"
	"github.com/massif-terrain/massif/heightmap/dem/internal/source"
	"github.com/massif-terrain/massif/internal/plaintext"
)

// A file starts with one of these.
const (
	InBytes = "P5"
	InText  = "P2"
)

var (
	// A header is the signature, the width, the height and the value of white, with spaces or comments between.
	headerPattern = regexp.MustCompile(`^P([25])((?:\s|#[^\n\r]*[\n\r])+\d{1,9}){3}\s`)
	comment       = regexp.MustCompile(`#[^\n\r]*`)
)

// Read gives brightness.
func Read(f source.File) (*raster.Raster, error) {
	const longestHeader = 4096
	header := headerPattern.Find(f.Head(longestHeader))
	var signature string
	var w, h, white int
	if _, err := fmt.Sscan(comment.ReplaceAllString(string(header), ""), &signature, &w, &h, &white); err != nil {
		return nil, errors.New("its PGM header is cut off or damaged")
	}
	if white < 1 || white > math.MaxUint16 || int64(w*h) > f.Size() {
		return nil, fmt.Errorf("its %d bytes cannot hold %dx%d samples up to %d, so it is cut off or damaged", f.Size(), w, h, white)
	}
	r, err := raster.New("PGM", w, h)
	if err != nil {
		return nil, err
	}
	samples := raster.SampleType{Kind: raster.Unsigned, Bytes: 1, Order: binary.BigEndian}
	if white > math.MaxUint8 {
		samples.Bytes = 2
	}
	r.SetType(samples)
	r.Full = float64(white)
	r.Brightness = true
	body := io.NewSectionReader(f, int64(len(header)), f.Size())
	if signature == InBytes {
		return r, r.ReadRows(body, samples, math.NaN())
	}
	return r, readText(r.Heights.Values, body)
}

func readText(values []float32, text io.Reader) error {
	words := asciigrid.Words(text)
	for i := range values {
		if !words.Scan() {
			return io.ErrUnexpectedEOF
		}
		v, err := plaintext.Number(words.Text())
		if err != nil {
			return err
		}
		values[i] = float32(v)
	}
	return nil
}
