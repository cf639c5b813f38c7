package render

import (
	"context"
	"math"

	"github.com/massif-terrain/massif/internal/parallel"
)

// A sheet is a projected grid of vertices.
type sheet struct {
	width    int
	vertices []vertex
	runs     []run
}

// A run is a few cells in a row that know which rows of the picture they touch, so that a band can pass them by.
type run struct {
	first       int32 // the vertex at its north-west corner
	cells       int32
	top, bottom float32 // samples of the picture
}

const runCells = 32

func newSheet(ctx context.Context, width, height int, project func(x, y int) vertex) (*sheet, error) {
	runsAcross := (width - 1 + runCells - 1) / runCells
	s := &sheet{
		width:    width,
		vertices: make([]vertex, width*height),
		runs:     make([]run, runsAcross*(height-1)),
	}
	err := parallel.For(ctx, height, func(y int) error {
		for x := range width {
			s.vertices[y*width+x] = project(x, y)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return s, parallel.For(ctx, height-1, func(y int) error {
		for i := range runsAcross {
			x := i * runCells
			s.runs[y*runsAcross+i] = s.newRun(y*width+x, min(runCells, width-1-x))
		}
		return nil
	})
}

func (s *sheet) newRun(first, cells int) run {
	r := run{first: int32(first), cells: int32(cells), top: math.MaxFloat32, bottom: -math.MaxFloat32}
	var anyAhead, anyBehind bool
	north, south := s.rowsOf(r)
	for _, row := range [2][]vertex{north, south} {
		for i := range row {
			if v := &row[i]; v.nearness > 0 {
				anyAhead = true
				r.top = min(r.top, v.y)
				r.bottom = max(r.bottom, v.y)
			} else if v.nearness < 0 {
				anyBehind = true
			}
		}
	}
	if anyAhead && anyBehind { // it passes the eye, and may reach any row
		r.top, r.bottom = -math.MaxFloat32, math.MaxFloat32
	}
	return r
}

// rowsOf gives the vertices along each side of a run.
func (s *sheet) rowsOf(r run) (north, south []vertex) {
	return s.vertices[r.first:][:r.cells+1], s.vertices[int(r.first)+s.width:][:r.cells+1]
}
