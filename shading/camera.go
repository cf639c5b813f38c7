package shading

import (
	"cmp"
	"fmt"
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/shading/internal/render"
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
	const (
		usualFOV    = 35 // degrees
		usualAspect = 16.0 / 9
		mostZoom    = 1000
	)
	camera := Camera{
		Heading: view.Azimuth + 180,
		Pitch:   -view.Elevation,
		FOV:     cmp.Or(view.FOV, usualFOV),
		Aspect:  cmp.Or(view.Aspect, usualAspect),
	}
	if err := cmp.Or(heights.Check(), frame.Check(), camera.check()); err != nil {
		return Camera{}, err
	}
	zoom := cmp.Or(view.Zoom, 1)
	if !(zoom > 0 && zoom <= mostZoom) {
		return Camera{}, fmt.Errorf("the zoom is %g; it must be above 0 and at most %d", zoom, mostZoom)
	}
	return Camera(render.Framing(render.Camera(camera), zoom, heights, frame)), nil
}

func (c Camera) check() error {
	placed := finite(c.Position[0] + c.Position[1] + c.Position[2] + c.Heading + c.Aspect)
	aimed := math.Abs(c.Pitch) <= 90 && c.FOV > 0 && c.FOV < 180 && c.Aspect > 0
	if !placed || !aimed {
		return fmt.Errorf("the camera %+v needs finite values, a pitch within ±90, "+
			"a field of view between 0 and 180 and an aspect above 0", c)
	}
	return nil
}

// finite is given the sum of several values, which is finite only if each is.
func finite(sum float64) bool { return !math.IsNaN(sum) && !math.IsInf(sum, 0) }
