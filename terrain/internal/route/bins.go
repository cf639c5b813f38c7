package route

import (
	"math"

	"github.com/massif-terrain/massif/internal/plane"
)

// bins divide a corridor into small squares, and each square into sectors of heading.
type bins struct {
	band  *corridor
	all   []bin
	least []float32 // of the keys in each square, or 0
}

// A bin holds the best state of a square and a sector.
type bin struct {
	key   float32 // 0 while it is empty
	state int32
}

const (
	sectors = 16
	// spent is the key of a bin whose state has gone on.
	spent = -1
	// mostSquares holds the bins of one search to 128 MiB.
	mostSquares = 1 << 20
)

func (c *corridor) squareCount() int { return c.count * c.squares * c.squares }

func newBins(band *corridor) bins {
	count := band.squareCount()
	return bins{band: band, all: make([]bin, count*sectors), least: make([]float32, count)}
}

// of gives the bin of a pose, unless that lies outside the corridor or is spent.
func (b *bins) of(p pose) (index int, isOpen bool) {
	column, row := b.band.locate(p.at)
	east, south := column+0.5, row+0.5
	number := int(b.band.cells[int(south)*b.band.w+int(east)].number)
	if number == 0 {
		return 0, false
	}
	squareOf := func(v float64) int { return int((v - math.Floor(v)) * float64(b.band.squares)) }
	index = (((number-1)*b.band.squares+squareOf(south))*b.band.squares+squareOf(east))*sectors + sectorOf(p.heading)
	return index, b.all[index].key != spent
}

// wants reports whether a key beats that of its bin, and is within some slack of the least that its square has seen.
func (b *bins) wants(index int, key, slack float32) bool {
	least, held := &b.least[index/sectors], b.all[index].key
	if *least == 0 || key < *least {
		*least = key
	}
	return key < unreached && key-*least <= slack && (held == 0 || key < held)
}

func sectorOf(heading plane.Point) (sector int) {
	const tangent = 0.41421356 // of 22.5°
	x, y := math.Abs(heading[0]), math.Abs(heading[1])
	for _, isSo := range [...]bool{heading[0] < 0, heading[1] < 0, x < y, min(x, y) < tangent*max(x, y)} {
		sector *= 2
		if isSo {
			sector++
		}
	}
	return sector
}
