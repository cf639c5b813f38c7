package render

import (
	"math"

	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/linear"
)

// A Camera is a shading.Camera. Angles are in degrees.
type Camera struct {
	Position [3]float64
	Heading  float64
	Pitch    float64
	FOV      float64
	Aspect   float64
}

// axes are a camera's own directions.
type axes struct{ right, up, forward r3.Vector }

func (c Camera) axes() axes {
	right := linear.Wide(linear.Direction(c.Heading+90, 0))
	forward := linear.Wide(linear.Direction(c.Heading, c.Pitch))
	return axes{right: right, up: right.Cross(forward), forward: forward}
}

// halfHeight is half the picture's height, at a depth of 1.
func (c Camera) halfHeight() float64 { return math.Tan(c.FOV * math.Pi / 360) }

// Framing moves a camera so that heights, a window of the frame, fill its picture, and then zooms it.
func Framing(camera Camera, zoom float64, heights *heightmap.Grid, frame heightmap.Frame) Camera {
	const (
		fill       = 0.92 // the share of the picture that the terrain spans
		wideAspect = 16.0 / 9
		widestFOV  = 170  // degrees
		fullyAimed = 0.25 // the zoom beyond 1 over which the camera turns from the whole terrain to its skyline
	)
	view := framer{axes: camera.axes(), outline: outline(heights, frame)}
	halfHeight := camera.halfHeight()
	aspect := camera.Aspect
	if zoom > 1 {
		aspect = max(aspect, wideAspect) // a tall close-up is the middle of the wide one
	}
	across, depthByWidth := view.touch(view.right, fill*halfHeight*aspect)
	up, depthByHeight := view.touch(view.up, fill*halfHeight)
	eye := view.right.Mul(across).Add(view.up.Mul(up)).Add(view.forward.Mul(min(depthByWidth, depthByHeight)))

	var tilt float64 // rise over run
	if zoom > 1 {
		aimed := min((zoom-1)/fullyAimed, 1)
		eye = eye.Sub(view.right.Mul(aimed * across))
		tilt = aimed * view.tiltToSkyline(eye, halfHeight/zoom, camera.Aspect)
	}
	camera.Position = [3]float64{eye.X, eye.Y, eye.Z}
	camera.Pitch = min(max(camera.Pitch+math.Atan(tilt)*180/math.Pi, -90), 90)
	camera.FOV = min(math.Atan(halfHeight/zoom)*360/math.Pi, widestFOV)
	return camera
}

// A framer fits a view with fixed axes to the terrain.
type framer struct {
	axes
	outline []outlinePoint
}

// touch pushes two opposite sides of the view in until each touches the terrain. They are planes that open by
// a slope along an axis. It gives where they then meet: how far along that axis, and how far forward.
func (f framer) touch(axis r3.Vector, slope float64) (along, forward float64) {
	positive, negative := math.Inf(-1), math.Inf(-1)
	for _, p := range f.outline {
		opening := slope * p.place.Dot(f.forward)
		positive = max(positive, p.place.Dot(axis)-opening)
		negative = max(negative, -p.place.Dot(axis)-opening)
	}
	return (positive - negative) / 2, -(positive + negative) / (2 * slope)
}

// tiltToSkyline keeps the skyline under a band of sky and, if there is room, the near side's cut face out of view.
func (f framer) tiltToSkyline(eye r3.Vector, halfHeight, aspect float64) float64 {
	// How far the skyline may stand above the picture's middle, as shares of its upper half.
	const (
		highestSkyline = 0.62
		lowestSkyline  = 0.15
	)
	skyline, topOfCut := math.Inf(-1), math.Inf(-1)
	for _, p := range f.outline {
		sight := p.place.Sub(eye)
		depth := sight.Dot(f.forward)
		inView := math.Abs(sight.Dot(f.right)/depth) <= halfHeight*aspect
		if !inView {
			continue
		}
		rise := sight.Dot(f.up) / depth
		skyline = max(skyline, rise)
		if p.facing.Dot(sight) < 0 {
			topOfCut = max(topOfCut, rise)
		}
	}
	if math.IsInf(skyline, 0) {
		return 0
	}
	tilt := max(skyline-highestSkyline*halfHeight, topOfCut+halfHeight)
	return min(tilt, skyline-lowestSkyline*halfHeight)
}

type outlinePoint struct {
	place  r3.Vector
	facing r3.Vector // which way the cut face under it looks, if it is on the rim
}

// outline is a lattice of points on the terrain and under its corners, enough to frame it by.
func outline(heights *heightmap.Grid, frame heightmap.Frame) (points []outlinePoint) {
	const steps = 96
	base := plinth(heights, frame)
	outwards := [steps + 1]float64{0: -1, steps: 1}
	for row := range steps + 1 {
		for column := range steps + 1 {
			place := pointOf(frame, heights, column*(heights.W-1)/steps, row*(heights.H-1)/steps)
			facing := r3.Vector{X: outwards[column], Z: outwards[row]}
			points = append(points, outlinePoint{place: place, facing: facing})
			if isCorner := facing.X != 0 && facing.Z != 0; isCorner {
				place.Y = base
				points = append(points, outlinePoint{place: place})
			}
		}
	}
	return points
}
