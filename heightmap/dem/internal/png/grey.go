package png

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/klauspost/compress/zlib"
	"golang.org/x/sync/errgroup"

	"github.com/massif-terrain/massif/heightmap/dem/internal/raster"
	"github.com/massif-terrain/massif/heightmap/dem/internal/source"
	"github.com/massif-terrain/massif/internal/pngchunk"
)

var errFilter = errors.New("a row has an unknown filter")

// waitingBatches is how far inflating may run ahead.
const waitingBatches = 4

// readGrey16 is the quick way through the usual heightmap: 16-bit grey, not
// interlaced. One goroutine inflates while another undoes the filters. Its
// plain twin is readAny.
func readGrey16(ctx context.Context, pixels []pngchunk.Chunk, w, h int) (*raster.Raster, error) {
	r, err := raster.New("16-bit PNG", w, h)
	if err != nil {
		return nil, err
	}
	r.SetBrightness(16)
	lineBytes := 1 + 2*w // a filter, and the samples
	batches := make(chan []byte, waitingBatches)
	var inflating errgroup.Group
	inflating.Go(func() error {
		defer close(batches)
		return inflate(ctx, pixels, lineBytes, h, batches)
	})
	lastRow := make([]byte, 2*w)
	above := lastRow
	y := 0
	for batch := range batches {
		for line := range slices.Chunk(batch, lineBytes) {
			filter, row := line[0], line[1:]
			if filter > byPaeth {
				err = errFilter
			}
			unfilter(filter, row, above)
			values := r.Heights.Row(y)
			for x := range values {
				values[x] = float32(uint16(row[2*x])<<8 | uint16(row[2*x+1]))
			}
			above = row
			y++
		}
		above = append(lastRow[:0], above...) // since the batch's memory is used again
	}
	if err := errors.Join(inflating.Wait(), err); err != nil {
		return nil, fmt.Errorf("its pixels are damaged or fewer than its header claims (%v)", err)
	}
	return r, nil
}

// inflate sends batches of whole lines.
func inflate(ctx context.Context, pixels []pngchunk.Chunk, lineBytes, lines int, batches chan<- []byte) error {
	const batchBytes = 1 << 18
	inflater, err := zlib.NewReader(bufio.NewReaderSize(&chunkReader{rest: pixels}, 1<<16))
	if err != nil {
		return err
	}
	var buffers [waitingBatches + 2][]byte // with one that is being filled, and one that is being read
	for turn := 0; lines > 0; turn = (turn + 1) % len(buffers) {
		count := min(lines, 1+batchBytes/lineBytes)
		if buffers[turn] == nil {
			buffers[turn] = make([]byte, count*lineBytes)
		}
		batch := buffers[turn][:count*lineBytes]
		if _, err := io.ReadFull(source.Stoppable(ctx, inflater), batch); err != nil {
			return err
		}
		batches <- batch
		lines -= count
	}
	return checkEnd(inflater)
}

// checkEnd reads on after the last row, as far as the checksum.
func checkEnd(inflater io.Reader) error {
	extra, err := io.CopyN(io.Discard, inflater, 1)
	if extra > 0 {
		return errors.New("there is data after the last row")
	}
	if err != io.EOF {
		return err
	}
	return nil
}

// A chunkReader reads the bodies of chunks as one stream.
type chunkReader struct {
	body   bytes.Reader
	buffer []byte
	rest   []pngchunk.Chunk
}

func (c *chunkReader) Read(p []byte) (int, error) {
	for c.body.Len() == 0 && len(c.rest) > 0 {
		body, err := c.rest[0].BodyIn(&c.buffer)
		if err != nil {
			return 0, err
		}
		c.body.Reset(body)
		c.rest = c.rest[1:]
	}
	return c.body.Read(p)
}

// A row is stored as its difference from one of these guesses, or as it is.
const (
	byLeft = 1 + iota
	byAbove
	byMean
	byPaeth
)

// unfilter undoes one of PNG's filters, for pixels of two bytes.
func unfilter(filter byte, row, above []byte) {
	above = above[:len(row)]
	switch filter {
	case byLeft:
		for i := 2; i < len(row); i++ {
			row[i] += row[i-2]
		}
	case byAbove:
		for i := range row {
			row[i] += above[i]
		}
	case byMean:
		row[0] += above[0] / 2
		row[1] += above[1] / 2
		for i := 2; i < len(row); i++ {
			row[i] += byte((int(row[i-2]) + int(above[i])) / 2)
		}
	case byPaeth:
		var leftHigh, leftLow, cornerHigh, cornerLow int
		for i := 0; i+1 < len(row); i += 2 {
			upHigh, upLow := int(above[i]), int(above[i+1])
			leftHigh = (int(row[i]) + paeth(leftHigh, upHigh, cornerHigh)) & 0xFF
			leftLow = (int(row[i+1]) + paeth(leftLow, upLow, cornerLow)) & 0xFF
			row[i], row[i+1] = byte(leftHigh), byte(leftLow)
			cornerHigh, cornerLow = upHigh, upLow
		}
	}
}

// paeth is whichever neighbour is nearest to left + up − corner.
func paeth(left, up, corner int) int {
	toLeft := max(up-corner, corner-up)
	toUp := max(left-corner, corner-left)
	toCorner := max(left+up-2*corner, 2*corner-left-up)
	if toCorner < toUp {
		up = corner
	}
	if min(toUp, toCorner) < toLeft {
		left = up
	}
	return left
}
