package shading

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

// A Relief is a surface that shades itself. Nothing outside its frame casts a shadow.
//
// Its methods give one result for each sample of a window, row by row, or nil if the
// window or the relief is unusable. They work on the calling goroutine, best on
// windows of about [heightmap.BlockSide] a side.
type Relief struct {
	Frame   heightmap.Frame
	Surface heightmap.Field
}

func (r Relief) usable(w heightmap.Window) bool {
	return r.Surface != nil && r.Frame.Check() == nil && w.Check() == nil && w.Grow(2*sunSteps.reach()).Check() == nil
}

// Normals are unit normals from central differences, one-sided on the world's rim.
func (r Relief) Normals(w heightmap.Window) []Vec {
	if !r.usable(w) {
		return nil
	}
	heights, world := heightmap.Borrow(r.Surface, w.Grow(1)), r.Frame.Window(w.Level)
	defer heightmap.Release(heights)
	cellX, cellZ := r.Frame.Cell(w.Level)
	normals, n := make([]Vec, w.W*w.H), [3][]float32(newRows(3, w.W))
	for y := w.Y; y < w.Y+w.H; y++ {
		above, below := neighbours(y, world.H)
		north, row, south := heights.Row(y - above)[1:], heights.Row(y), heights.Row(y + below)[1:]
		perZ := float32(1 / (cellZ * float64(above+below)))
		findNormals(n[0], n[1], n[2], row, row[2:], north, south, float32(0.5/cellX), perZ)
		for _, rim := range [2]int{0, world.W - 1} {
			if i := rim - w.X; i >= 0 && i < w.W {
				west, east := neighbours(rim, world.W)
				perX := float32(1 / (cellX * float64(west+east)))
				findNormals(n[0][i:i+1], n[1][i:], n[2][i:], row[i+1-west:], row[i+1+east:], north[i:], south[i:], perX, perZ)
			}
		}
		interleave(normals[(y-w.Y)*w.W:][:w.W], &n)
	}
	return normals
}

// neighbours says how far to look before and after sample i of n.
func neighbours(i, n int) (before, after int) {
	switch {
	case n > 1 && i == 0:
		return 0, 1
	case n > 1 && i == n-1:
		return 1, 0
	}
	return 1, 1
}

// Sunlight is the share of the sun that each sample sees, with a soft edge. It
// leaves out the angle at which the light strikes.
func (r Relief) Sunlight(w heightmap.Window, sun Vec) []float32 {
	if !r.usable(w) {
		return nil
	}
	const halfEdge = 1.2 // degrees; wider than the real sun, to hide the grid
	azimuth, elevation := angles(sun)
	elevation = portable.Clamp(elevation, -88, 88)
	if !(elevation <= 88) {
		return nil
	}
	clear, hidden := portable.Slope(elevation-halfEdge), portable.Slope(elevation+halfEdge)
	skyline := r.newSkyline(w, []Vec{Direction(azimuth, 0)}, sunSteps, true)
	defer skyline.release()
	shares, slopes := make([]float32, w.W*w.H), make([]float32, skyline.W)
	for y := w.Y; y < w.Y+w.H; y++ {
		skyline.row(slopes, 0, y)
		ease(shares[(y-w.Y)*w.W:][:w.W], slopes[w.X-skyline.X:], hidden, clear)
	}
	return shares
}
