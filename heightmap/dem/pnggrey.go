package dem

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zlib"
	"golang.org/x/sync/errgroup"

	"github.com/massif-terrain/massif/internal/pngchunk"
)

// readGrey16 is the quick way through the usual heightmap: 16-bit grey, not
// interlaced. One goroutine inflates while another undoes the filters. Its
// plain twin is readAnyPNG.
func readGrey16(pixels []pngchunk.Chunk, w, h int) (*raster, error) {
	r, err := newRaster("16-bit PNG", w, h)
	if err != nil {
		return nil, err
	}
	r.setBrightness(16)
	stride, bands := 1+2*w, make(chan []byte, 4)
	var inflating errgroup.Group
	inflating.Go(func() error {
		defer close(bands)
		return inflate(pixels, stride, h, bands)
	})
	above, y := make([]byte, 2*w), 0
	for band := range bands {
		for ; len(band) > 0; band, y = band[stride:], y+1 {
			row, values := band[1:stride], r.Heights.Row(y)
			if band[0] > 4 {
				err = errors.New("a row has an unknown filter")
			}
			unfilter(band[0], row, above)
			for x := range values {
				values[x] = float32(uint16(row[2*x])<<8 | uint16(row[2*x+1]))
			}
			above = row
		}
	}
	if err = errors.Join(inflating.Wait(), err); err != nil {
		return nil, fmt.Errorf("its pixels are damaged or fewer than its header claims (%v)", err)
	}
	return r, nil
}

func inflate(pixels []pngchunk.Chunk, stride, rows int, bands chan<- []byte) error {
	inflater, err := zlib.NewReader(bufio.NewReaderSize(&chunkReader{rest: pixels}, 1<<16))
	if err != nil {
		return err
	}
	for rows > 0 {
		band := make([]byte, stride*min(rows, 1+1<<18/stride))
		if _, err := io.ReadFull(inflater, band); err != nil {
			return err
		}
		bands <- band
		rows -= len(band) / stride
	}
	if n, err := io.CopyN(io.Discard, inflater, 1); n > 0 {
		return errors.New("there is data after the last row")
	} else if err != io.EOF {
		return err
	}
	return nil
}

// A chunkReader reads the bodies of chunks as one stream.
type chunkReader struct {
	body bytes.Reader
	rest []pngchunk.Chunk
}

func (c *chunkReader) Read(p []byte) (int, error) {
	for c.body.Len() == 0 && len(c.rest) > 0 {
		body, err := c.rest[0].Body()
		if err != nil {
			return 0, err
		}
		c.body.Reset(body)
		c.rest = c.rest[1:]
	}
	return c.body.Read(p)
}

// unfilter undoes one of PNG's five filters, for pixels of two bytes.
func unfilter(filter byte, row, above []byte) {
	above = above[:len(row)]
	switch filter {
	case 1:
		for i := 2; i < len(row); i++ {
			row[i] += row[i-2]
		}
	case 2:
		for i := range row {
			row[i] += above[i]
		}
	case 3:
		row[0], row[1] = row[0]+above[0]/2, row[1]+above[1]/2
		for i := 2; i < len(row); i++ {
			row[i] += byte((int(row[i-2]) + int(above[i])) / 2)
		}
	case 4:
		var leftHigh, leftLow, cornerHigh, cornerLow int
		for i := 0; i+1 < len(row); i += 2 {
			high, low := int(above[i]), int(above[i+1])
			leftHigh, leftLow = (int(row[i])+paeth(leftHigh, high, cornerHigh))&255, (int(row[i+1])+paeth(leftLow, low, cornerLow))&255
			row[i], row[i+1], cornerHigh, cornerLow = byte(leftHigh), byte(leftLow), high, low
		}
	}
}

// paeth is whichever neighbour is nearest to left + up − corner.
func paeth(left, up, corner int) int {
	toLeft, toUp, toCorner := max(up-corner, corner-up), max(left-corner, corner-left), max(left+up-2*corner, 2*corner-left-up)
	if toCorner < toUp {
		up = corner
	}
	if min(toUp, toCorner) < toLeft {
		left = up
	}
	return left
}
