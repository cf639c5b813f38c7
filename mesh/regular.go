package mesh

import (
	"fmt"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
)

// Regular triangulates every step-th row and column, and the last of each, with
// points row by row. Each cell is cut along its more level diagonal, which
// follows ridges and valleys where one fixed diagonal would saw across them.
func Regular(heights *heightmap.Grid, step int) (*Triangulation, error) {
	if err := checkGrid(heights); err != nil {
		return nil, err
	}
	if step < 1 {
		return nil, fmt.Errorf("the step is %d; it must be 1 or more", step)
	}
	columns, rows := everyStep(heights.W, step), everyStep(heights.H, step)
	across := len(columns)
	cells := (across - 1) * (len(rows) - 1)
	t := &Triangulation{Window: heights.Window, Points: make([]Point, across*len(rows)), Indices: make([]uint32, 6*cells)}
	parallel.Rows(len(rows), func(from, to int) {
		for j := from; j < to; j++ {
			for i, x := range columns {
				t.Points[j*across+i] = Point{int32(heights.X + x), int32(heights.Y + rows[j])}
			}
			if j > 0 {
				north, south := heights.Row(heights.Y+rows[j-1]), heights.Row(heights.Y+rows[j])
				cutCells(t.Indices[6*(across-1)*(j-1):], uint32((j-1)*across), columns, north, south)
			}
		}
	})
	if step > 1 {
		t.MaxError = measure(t, heights)
	}
	return t, nil
}

// cutCells fills in one row of cells, whose north-west point has the index first.
//
//	nw ── ne
//	│      │
//	sw ── se
func cutCells(indices []uint32, first uint32, columns []int, north, south []float32) {
	for i, west := range columns[:len(columns)-1] {
		east, nw := columns[i+1], first+uint32(i)
		ne, sw := nw+1, nw+uint32(len(columns))
		se := sw + 1
		var falling uint32 // 1 to cut from nw to se; arithmetic, since a branch would be a coin toss
		if portable.Abs(north[west]-south[east]) < portable.Abs(north[east]-south[west]) {
			falling = 1
		}
		cell := indices[6*i:][:6]
		cell[0], cell[1], cell[2] = nw, sw, ne+falling*(se-ne)
		cell[3], cell[4], cell[5] = se, ne, sw-falling*(sw-nw)
	}
}

func everyStep(samples, step int) (kept []int) {
	for i := 0; i < samples-1; i += min(step, samples) {
		kept = append(kept, i)
	}
	return append(kept, samples-1)
}

func checkGrid(heights *heightmap.Grid) error {
	if err := heights.Check(); err != nil {
		return err
	}
	if heights.W < 2 || heights.H < 2 {
		return fmt.Errorf("a grid of %dx%d samples has no cells; a mesh needs at least 2x2", heights.W, heights.H)
	}
	return nil
}
