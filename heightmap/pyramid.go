package heightmap

import (
	"sync"

	"github.com/massif-terrain/massif/internal/parallel"
)

// Pyramid makes a field of a grid. Level 0 has the grid's values, with its
// north-west sample at (0, 0), and each further level is a smoothed half of the
// one before. Beyond the edges, slopes carry on. The grid must not change afterwards.
func Pyramid(g *Grid) (Field, error) {
	if err := g.Check(); err != nil {
		return nil, err
	}
	var p pyramid
	p[0] = func() *Grid { return &Grid{Window{W: g.W, H: g.H}, g.Values} }
	for level := 1; level < len(p); level++ {
		p[level] = sync.OnceValue(func() *Grid { return halve(p[level-1]()) })
	}
	return &p, nil
}

// A pyramid builds each level when it is first read.
type pyramid [MaxLevel + 1]func() *Grid

func (p *pyramid) Fill(dst *Grid) { extend(dst, p[dst.Level]()) }

// extend copies src to dst, and fills the rest of dst by reflecting src through its edges.
func extend(dst, src *Grid) {
	dst.Paste(src)
	inside := dst.Intersect(src.Window)
	if inside == dst.Window {
		return
	}
	for y := dst.Y; y < dst.Y+dst.H; y++ {
		row := dst.Row(y)
		for x := dst.X; x < dst.X+dst.W; x++ {
			if inside.Contains(x, y) {
				x += inside.W - 1
			} else {
				row[x-dst.X] = reflected(src, x, y)
			}
		}
	}
}

func reflected(g *Grid, x, y int) float32 {
	edgeX, edgeY := min(max(x, 0), g.W-1), min(max(y, 0), g.H-1)
	edge := g.At(edgeX, edgeY)
	return edge + (edge - g.At(2*edgeX-x, edgeY)) + (edge - g.At(edgeX, 2*edgeY-y))
}

// halve keeps every second sample, weighted 1-2-1 with its neighbours.
func halve(fine *Grid) *Grid {
	coarse := NewGrid(fine.Coarser(1))
	parallel.Rows(coarse.H, func(from, to int) {
		three := NewGrid(Window{X: -1, W: 2*coarse.W + 1, H: 3, Level: fine.Level})
		for y := from; y < to; y++ {
			three.Y = 2*y - 1
			extend(three, fine)
			north, middle, south := three.Row(2*y-1), three.Row(2*y), three.Row(2*y+1)
			for x := range middle {
				middle[x] = oneTwoOne(north[x], middle[x], south[x])
			}
			row := coarse.Row(y)
			for x := range row {
				row[x] = oneTwoOne(middle[2*x], middle[2*x+1], middle[2*x+2])
			}
		}
	})
	return coarse
}

func oneTwoOne(a, b, c float32) float32 { return float32((a + c + (b + b)) * 0.25) }
