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
	heights, world := heightmap.Read(r.Surface, w.Grow(1)), r.Frame.Window(w.Level)
	cellX, cellZ := r.Frame.Cell(w.Level)
	normals := make([]Vec, 0, w.W*w.H)
	for y := w.Y; y < w.Y+w.H; y++ {
		above, below := neighbours(y, world.H)
		north, row, south := heights.Row(y-above), heights.Row(y), heights.Row(y+below)
		perZ, perX := float32(1/(cellZ*float64(above+below))), [3]float32{1: float32(1 / cellX), 2: float32(0.5 / cellX)}
		for i := 1; i <= w.W; i++ {
			west, east := neighbours(w.X+i-1, world.W)
			x, z := (row[i-west]-row[i+east])*perX[west+east], (north[i]-south[i])*perZ
			normals = append(normals, upright(x, z))
		}
	}
	return normals
}

// upright is the unit vector along (x, 1, z). Gradients are capped so that their squares stay finite.
func upright(x, z float32) Vec {
	const steepest = 1e6
	x, z = portable.Clamp(x, -steepest, steepest), portable.Clamp(z, -steepest, steepest)
	up := 1 / portable.Sqrt(x*x+z*z+1)
	return Vec{x * up, up, z * up}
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
	shares, slopes := make([]float32, 0, w.W*w.H), make([]float32, skyline.W)
	for y := w.Y; y < w.Y+w.H; y++ {
		skyline.row(slopes, 0, y)
		for _, slope := range slopes[w.X-skyline.X:][:w.W] {
			shares = append(shares, portable.Smoothstep(hidden, clear, slope))
		}
	}
	return shares
}
