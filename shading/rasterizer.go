package shading

import (
	"math"

	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
)

// A fragment is the nearest surface at one sample of the picture.
type fragment struct {
	nearness  float32 // the world's side over the depth; 0 where there is nothing
	color     RGB     // already dimmed by the haze
	clearness float32
	water     float32 // how much it mirrors
}

// A vertex is a fragment at a place in the picture, counted in samples. The zero value is a hole.
// One behind the near plane has a nearness below 0: see [lens.project].
type vertex struct {
	x, y float32
	fragment
}

// A sheet is a projected grid of vertices, in runs of cells that know which rows of the picture they touch.
type sheet struct {
	width    int
	vertices []vertex
	runs     []run
}

type run struct {
	first, cells int32
	top, bottom  float32
}

func newSheet(width, height int, project func(x, y int) vertex) *sheet {
	const runCells = 32
	runsAcross := (width + runCells - 2) / runCells
	s := &sheet{width, make([]vertex, width*height), make([]run, runsAcross*(height-1))}
	parallel.Rows(height, func(from, to int) {
		for i := from * width; i < to*width; i++ {
			s.vertices[i] = project(i%width, i/width)
		}
	})
	parallel.Rows(len(s.runs), func(from, to int) {
		for i := from; i < to; i++ {
			x := i % runsAcross * runCells
			first, cells := i/runsAcross*width+x, min(runCells, width-1-x)
			top, bottom := float32(math.MaxFloat32), float32(-math.MaxFloat32)
			behind := false
			for j := range 2 * (cells + 1) {
				if v := &s.vertices[first+j/2+j%2*width]; v.nearness > 0 {
					top, bottom = min(top, v.y), max(bottom, v.y)
				} else if v.nearness < 0 {
					behind = true
				}
			}
			if behind && top <= bottom { // it passes the eye, and may reach any row
				top, bottom = -math.MaxFloat32, math.MaxFloat32
			}
			s.runs[i] = run{int32(first), int32(cells), top, bottom}
		}
	})
	return s
}

// A canvas is a depth buffer for a band of the picture's rows.
type canvas struct {
	width, top, rows int
	fragments        []fragment
	lens             lens
}

func newCanvas(width, top, rows int, l lens) *canvas {
	return &canvas{width, top, rows, make([]fragment, width*rows), l}
}

func (c *canvas) draw(s *sheet) {
	for _, r := range s.runs {
		if r.bottom < float32(c.top) || r.top > float32(c.top+c.rows) {
			continue
		}
		north, south := s.vertices[r.first:][:r.cells+1], s.vertices[int(r.first)+s.width:][:r.cells+1]
		for i := range r.cells {
			c.triangle(&north[i], &south[i], &north[i+1])
			c.triangle(&south[i+1], &north[i+1], &south[i])
		}
	}
}

// covering gives the samples, within lo to hi, whose centres lie between the least and greatest of three values.
func covering(a, b, c float32, lo, hi int) (from, to int) {
	limit := func(v float32) int { return int(portable.Clamp(v+0.5, float32(lo), float32(hi))) }
	return limit(min(a, b, c)), limit(max(a, b, c))
}

// triangle draws a counter-clockwise triangle with edge functions (Pineda 1988).
func (c *canvas) triangle(p, q, r *vertex) {
	if p.nearness <= 0 || q.nearness <= 0 || r.nearness <= 0 {
		c.clipped([3]*vertex{p, q, r})
		return
	}
	if area := (q.y-p.y)*(r.x-p.x) - (q.x-p.x)*(r.y-p.y); !(area > 0) {
		return
	}
	top, bottom := covering(p.y, q.y, r.y, c.top, c.top+c.rows)
	if top >= bottom {
		return
	}
	left, right := covering(p.x, q.x, r.x, 0, c.width)
	for y := top; y < bottom; y++ {
		row, centre := c.fragments[(y-c.top)*c.width:], float32(y)+0.5
		py, qy, ry := p.y-centre, q.y-centre, r.y-centre
		for x := left; x < right; x++ {
			// Both triangles of an edge round its two products alike, so no sample falls between them.
			px, qx, rx := p.x-(float32(x)+0.5), q.x-(float32(x)+0.5), r.x-(float32(x)+0.5)
			toP, toQ, toR := float32(qy*rx)-float32(qx*ry), float32(ry*px)-float32(rx*py), float32(py*qx)-float32(px*qy)
			if toP < 0 || toQ < 0 || toR < 0 {
				continue
			}
			whole := toP + toQ + toR
			toP, toQ, toR = toP*p.nearness, toQ*q.nearness, toR*r.nearness
			if sum := toP + toQ + toR; sum > row[x].nearness*whole {
				toP, toQ, toR = toP/sum, toQ/sum, toR/sum
				row[x] = fragment{
					sum / whole,
					p.color.Scaled(toP).Plus(q.color.Scaled(toQ)).Plus(r.color.Scaled(toR)),
					toP*p.clearness + toQ*q.clearness + toR*r.clearness,
					toP*p.water + toQ*q.water + toR*r.water,
				}
			}
		}
	}
}
