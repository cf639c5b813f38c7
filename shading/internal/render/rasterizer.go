package render

import (
	"context"

	"github.com/massif-terrain/massif/internal/portable"
)

// A fragment is the nearest surface at one sample of the picture.
type fragment struct {
	nearness  float32 // the world's side over the depth; 0 where there is nothing
	color     rgb     // already dimmed by the haze
	clearness float32 // the share of its own light that the haze lets through
	water     float32 // how much it mirrors
}

// A vertex is a fragment at a place in the picture, counted in samples. The zero value is a hole.
// One behind the near plane has a nearness below 0: see [lens.project].
type vertex struct {
	x, y float32
	fragment
}

// A canvas is a depth buffer for a band of the picture. It is measured in samples.
type canvas struct {
	width       int
	top, bottom int // its first row, and the one after its last
	fragments   []fragment
	lens        lens
}

func newCanvas(width, top, rows int, l lens) *canvas {
	return &canvas{width: width, top: top, bottom: top + rows, fragments: make([]fragment, width*rows), lens: l}
}

// index is where a sample of the picture lies among the fragments.
func (c *canvas) index(x, y int) int { return (y-c.top)*c.width + x }

func (c *canvas) row(y int) []fragment { return c.fragments[c.index(0, y):][:c.width] }

func (c *canvas) drawSheet(ctx context.Context, s *sheet) error {
	for _, r := range s.runs {
		if r.bottom < float32(c.top) || r.top > float32(c.bottom) {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		north, south := s.rowsOf(r)
		for i := range r.cells {
			c.triangle(&north[i], &south[i], &north[i+1])
			c.triangle(&south[i+1], &north[i+1], &south[i])
		}
	}
	return nil
}

// covering gives the samples, within lo to hi, whose centres lie between two values.
func covering(least, greatest float32, lo, hi int) (from, to int) {
	limit := func(v float32) int { return int(portable.Clamp(v+0.5, float32(lo), float32(hi))) }
	return limit(least), limit(greatest)
}

// triangle draws a counter-clockwise triangle with edge functions (Pineda 1988).
func (c *canvas) triangle(p, q, r *vertex) {
	if p.nearness <= 0 || q.nearness <= 0 || r.nearness <= 0 {
		c.clipped([3]*vertex{p, q, r})
		return
	}
	facesTheEye := (q.y-p.y)*(r.x-p.x)-(q.x-p.x)*(r.y-p.y) > 0
	if !facesTheEye {
		return
	}
	top, bottom := covering(min(p.y, q.y, r.y), max(p.y, q.y, r.y), c.top, c.bottom)
	if top >= bottom {
		return
	}
	left, right := covering(min(p.x, q.x, r.x), max(p.x, q.x, r.x), 0, c.width)
	for y := top; y < bottom; y++ {
		row := c.row(y)
		centreY := float32(y) + 0.5
		py, qy, ry := p.y-centreY, q.y-centreY, r.y-centreY
		for x := left; x < right; x++ {
			centreX := float32(x) + 0.5
			px, qx, rx := p.x-centreX, q.x-centreX, r.x-centreX

			// Both triangles of an edge round its two products alike, so no sample falls between them.
			toP := float32(qy*rx) - float32(qx*ry)
			toQ := float32(ry*px) - float32(rx*py)
			toR := float32(py*qx) - float32(px*qy)
			if toP < 0 || toQ < 0 || toR < 0 {
				continue
			}
			area := toP + toQ + toR

			// Weighed by nearness, the shares are right in perspective.
			toP, toQ, toR = toP*p.nearness, toQ*q.nearness, toR*r.nearness
			sum := toP + toQ + toR
			if sum > row[x].nearness*area {
				toP, toQ, toR = toP/sum, toQ/sum, toR/sum
				row[x] = fragment{
					nearness:  sum / area,
					color:     p.color.Scaled(toP).Plus(q.color.Scaled(toQ)).Plus(r.color.Scaled(toR)),
					clearness: toP*p.clearness + toQ*q.clearness + toR*r.clearness,
					water:     toP*p.water + toQ*q.water + toR*r.water,
				}
			}
		}
	}
}

// disc draws over the samples whose centres it covers.
func (c *canvas) disc(centreX, centreY, radius float32, f fragment) {
	top, bottom := covering(centreY-radius, centreY+radius, c.top, c.bottom)
	left, right := covering(centreX-radius, centreX+radius, 0, c.width)
	for y := top; y < bottom; y++ {
		row := c.row(y)
		down := float32(y) + 0.5 - centreY
		for x := left; x < right; x++ {
			across := float32(x) + 0.5 - centreX
			if f.nearness > row[x].nearness && across*across+down*down <= radius*radius {
				row[x] = f
			}
		}
	}
}
