package shading

import (
	"cmp"
	"fmt"
	"math"

	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/heightmap"
)

// A Camera is a perspective view with a level horizon. Angles are in degrees.
type Camera struct {
	Position [3]float64 // metres east, up and south
	Heading  float64    // the azimuth that it looks towards
	Pitch    float64    // below 0 looks down
	FOV      float64    // from the picture's top to its bottom
	Aspect   float64    // the picture's width over its height
}

// A Viewpoint says from where to look at a terrain. Angles are in degrees.
type Viewpoint struct {
	Azimuth, Elevation float64 // of the camera, seen from the terrain
	FOV                float64 // before zooming; default 35
	Zoom               float64 // 1, the default, shows the whole terrain
	Aspect             float64 // default 16/9
}

// FrameCamera places a camera so that heights, a window of the frame, fill its picture.
func FrameCamera(heights *heightmap.Grid, frame heightmap.Frame, view Viewpoint) (Camera, error) {
	if err := cmp.Or(heights.Check(), frame.Check()); err != nil {
		return Camera{}, err
	}
	view.FOV, view.Zoom, view.Aspect = cmp.Or(view.FOV, 35), cmp.Or(view.Zoom, 1), cmp.Or(view.Aspect, 16.0/9)
	camera := Camera{Heading: view.Azimuth + 180, Pitch: -view.Elevation, FOV: view.FOV, Aspect: view.Aspect}
	if err := camera.check(); err != nil || !(view.Zoom > 0 && view.Zoom <= 1000) {
		return Camera{}, cmp.Or(err, fmt.Errorf("the zoom is %g; it must be above 0 and at most 1000", view.Zoom))
	}
	right, up, forward := camera.axes()
	tanY := math.Tan(view.FOV * math.Pi / 360)
	points := outline(heights, frame)

	// Each side of the view is a plane; push it in until it touches the terrain.
	const fill = 0.92
	touch := func(side r3.Vector, tan float64) (middle, depth float64) {
		a, b := math.Inf(-1), math.Inf(-1)
		for _, p := range points {
			a, b = max(a, p.Dot(side)-tan*p.Dot(forward)), max(b, -p.Dot(side)-tan*p.Dot(forward))
		}
		return (a - b) / 2, -(a + b) / (2 * tan)
	}
	aspect := view.Aspect
	if view.Zoom > 1 {
		aspect = max(aspect, 16.0/9) // a tall close-up is the middle of the wide one
	}
	x, depthX := touch(right, fill*tanY*aspect)
	y, depthY := touch(up, fill*tanY)
	eye := right.Mul(x).Add(up.Mul(y)).Add(forward.Mul(min(depthX, depthY)))

	// Zooming in keeps the skyline under a band of sky and, if there is room, the near side's cut face out of view.
	var centre float64
	if view.Zoom > 1 {
		ease, half := min(4*(view.Zoom-1), 1), tanY/view.Zoom
		eye = eye.Sub(right.Mul(ease * x))
		skyline, cut := math.Inf(-1), math.Inf(-1)
		for _, p := range points {
			if d := p.Sub(eye); math.Abs(d.Dot(right)/d.Dot(forward)) <= half*view.Aspect {
				if skyline = max(skyline, d.Dot(up)/d.Dot(forward)); p.facing.Dot(d) < 0 {
					cut = max(cut, d.Dot(up)/d.Dot(forward))
				}
			}
		}
		if !math.IsInf(skyline, 0) {
			centre = ease * min(max(skyline-0.62*half, cut+half), skyline-0.15*half)
		}
	}
	camera.Position = [3]float64{eye.X, eye.Y, eye.Z}
	camera.Pitch = min(max(camera.Pitch+math.Atan(centre)*180/math.Pi, -90), 90)
	camera.FOV = min(math.Atan(tanY/view.Zoom)*360/math.Pi, 170)
	return camera, nil
}

// An outlinePoint on the terrain's rim knows which way its cut face looks.
type outlinePoint struct {
	r3.Vector
	facing r3.Vector
}

// outline is a lattice of points on the terrain and under its corners, enough to frame it by.
func outline(heights *heightmap.Grid, frame heightmap.Frame) (points []outlinePoint) {
	const steps = 96
	base, outwards := plinth(heights, frame), map[int]float64{0: -1, steps: 1}
	for j := range steps + 1 {
		for i := range steps + 1 {
			x, y := heights.X+i*(heights.W-1)/steps, heights.Y+j*(heights.H-1)/steps
			p := r3.Vector{X: frame.X(x, heights.Level), Y: float64(heights.At(x, y)), Z: frame.Z(y, heights.Level)}
			if points = append(points, outlinePoint{p, r3.Vector{X: outwards[i], Z: outwards[j]}}); i%steps == 0 && j%steps == 0 {
				points = append(points, outlinePoint{Vector: r3.Vector{X: p.X, Y: base, Z: p.Z}})
			}
		}
	}
	return points
}

// plinth is the height down to which a picture draws the terrain's cut sides.
func plinth(heights *heightmap.Grid, frame heightmap.Frame) float64 {
	return heights.Range().Lo - 0.012*max(frame.Width(), frame.Depth())
}

func (c Camera) check() error {
	sum := c.Position[0] + c.Position[1] + c.Position[2] + c.Heading + c.Aspect
	if math.IsNaN(sum) || math.IsInf(sum, 0) || !(math.Abs(c.Pitch) <= 90 && c.FOV > 0 && c.FOV < 180 && c.Aspect > 0) {
		return fmt.Errorf("the camera %+v needs finite values, a pitch within ±90, "+
			"a field of view between 0 and 180 and an aspect above 0", c)
	}
	return nil
}

func (c Camera) axes() (right, up, forward r3.Vector) {
	vector := func(v Vec) r3.Vector { return r3.Vector{X: float64(v[0]), Y: float64(v[1]), Z: float64(v[2])} }
	right, forward = vector(Direction(c.Heading+90, 0)), vector(Direction(c.Heading, c.Pitch))
	return right, right.Cross(forward), forward
}
