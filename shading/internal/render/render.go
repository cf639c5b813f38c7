// Package render is the rasterizer behind shading.Render.
//
// The ground is projected once, as sheets of vertices (ground.go). Each band of the picture then has a depth buffer of its
// own, into which go the sheets (rasterizer.go, clip.go), the props' shadows (shadows.go) and the props (props.go, tufts.go).
// Last, each pixel averages its samples (resolve.go), and gains grain, reflections and air (grain.go, reflection.go, air.go).
package render

import (
	"context"
	"image"
	"math"

	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/internal/parallel"
)

const (
	// supersampling is how many samples are taken along each side of a pixel.
	supersampling = 2
	// bandRows is how many rows of pixels are drawn together.
	bandRows = 48
)

// Draw draws a scene under its sky, anti-aliased and tone-mapped.
func Draw(ctx context.Context, scene Scene, camera Camera, width, height int) (*image.NRGBA, error) {
	r := newRenderer(scene, camera, width, height)
	sheets, err := r.sheets(ctx)
	if err != nil {
		return nil, err
	}
	props, err := r.propsByBand(ctx)
	if err != nil {
		return nil, err
	}
	picture := image.NewNRGBA(image.Rect(0, 0, width, height))
	err = parallel.For(ctx, len(props), func(band int) error {
		return r.drawBand(ctx, picture, band, sheets, props[band])
	})
	if err != nil {
		return nil, err
	}
	return picture, nil
}

type renderer struct {
	Scene
	axes
	eye           r3.Vector
	width, height int     // pixels
	focal         float64 // pixels
	lens          lens

	whole *Layer          // the first layer
	span  heightmap.Range // of its heights
	side  float64         // metres along the terrain's longer side

	// horizon is the slope of the view to the backdrop's horizon. It is drawn
	// just behind the terrain, so that there is sky even when the camera looks down.
	horizon    float64
	hazeStarts float64 // metres from the eye
}

func newRenderer(scene Scene, camera Camera, width, height int) *renderer {
	const (
		horizonBeyondCentre = 0.85 // sides of the world
		hazeBeforeCentre    = 0.6  // sides of the world
	)
	r := &renderer{
		Scene:  scene,
		axes:   camera.axes(),
		eye:    linear.Place(camera.Position),
		width:  width,
		height: height,
		focal:  float64(height) / 2 / camera.halfHeight(),
		lens:   lens{x: float32(width*supersampling) / 2, y: float32(height*supersampling) / 2},
		whole:  &scene.Layers[0],
		span:   scene.Layers[0].Heights.Range(),
		side:   sideOf(scene.Layers[0].Heights, scene.Frame),
	}
	toHorizon := math.Hypot(r.eye.X, r.eye.Z) + horizonBeyondCentre*r.side
	r.horizon = min((r.span.Lo-r.eye.Y)/toHorizon, 0)
	r.hazeStarts = max(r.eye.Norm()-hazeBeforeCentre*r.side, 0)
	return r
}

// focalSamples is the focal length in samples of the picture.
func (r *renderer) focalSamples() float64 { return r.focal * supersampling }

func (r *renderer) drawBand(ctx context.Context, picture *image.NRGBA, band int, sheets []*sheet, props []placedProp) error {
	top := band * bandRows
	rows := min(bandRows, r.height-top)
	c := newCanvas(r.width*supersampling, top*supersampling, rows*supersampling, r.lens)
	for _, s := range sheets {
		if err := c.drawSheet(ctx, s); err != nil {
			return err
		}
	}
	if err := r.castShadows(ctx, c, props); err != nil {
		return err
	}
	for _, placed := range props {
		if err := ctx.Err(); err != nil {
			return err
		}
		prop := r.Prop(int(placed.index))
		r.drawProp(c, &prop)
	}
	for y := top; y < top+rows; y++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		r.resolveRow(picture.Pix[y*picture.Stride:], c, y)
	}
	return nil
}
