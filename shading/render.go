package shading

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"math"

	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
)

// A Scene is a lit terrain, ready to be drawn.
type Scene struct {
	Frame   heightmap.Frame
	Heights *heightmap.Grid
	Colors  []RGB // for each height, from [Light.Shade]
	Light   *Light
	Haze    float64 // 0 is clear air and 1 a misty day
	// Ocean, if set, carries the sea on from the terrain's edges to the horizon.
	Ocean *Ocean
}

// An Ocean is level water.
type Ocean struct {
	Level float64 // metres
	Color RGB     // lit
}

// supersampling is how many samples are taken along each side of a pixel.
const supersampling = 2

// Render draws a scene under its sky, anti-aliased and tone-mapped. The picture's
// size decides the aspect.
func Render(ctx context.Context, scene Scene, camera Camera, width, height int) (*image.NRGBA, error) {
	if err := cmp.Or(scene.Heights.Check(), scene.Frame.Check(), camera.check()); err != nil {
		return nil, err
	}
	if scene.Light == nil || scene.Light.radiance == nil || len(scene.Colors) != len(scene.Heights.Values) {
		return nil, errors.New("a scene needs a light from NewLight and one colour for each height")
	}
	if min(width, height) < 1 || max(width, height) > 1<<14 {
		return nil, fmt.Errorf("the picture is %dx%d; each side must be from 1 to 16384", width, height)
	}
	r := newRenderer(scene, camera, width, height)
	sheets := []*sheet{r.ground()}
	if scene.Ocean == nil {
		sheets = append(sheets, r.sides()...)
	}
	const bandRows = 48
	picture := image.NewNRGBA(image.Rect(0, 0, width, height))
	err := parallel.For(ctx, (height-1)/bandRows+1, func(i int) error {
		top, rows := i*bandRows, min(bandRows, height-i*bandRows)
		canvas := newCanvas(width*supersampling, top*supersampling, rows*supersampling)
		for _, s := range sheets {
			canvas.draw(s)
		}
		for y := top; y < top+rows; y++ {
			r.resolve(picture.Pix[y*picture.Stride:], canvas, y)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return picture, nil
}

type renderer struct {
	Scene
	eye, right, up, forward r3.Vector
	width, height           int
	focal                   float64 // pixels
	span                    heightmap.Range
	size                    float64 // metres along the terrain's longer side
	// horizon is the slope of the view to the backdrop's horizon. It is drawn
	// just behind the terrain, so that there is sky even when the camera looks down.
	horizon float64
	nearest float64 // metres from the eye to where haze starts
}

func newRenderer(scene Scene, camera Camera, width, height int) *renderer {
	r := &renderer{
		Scene: scene, width: width, height: height, span: scene.Heights.Range(), size: max(scene.Frame.Width(), scene.Frame.Depth()),
		eye:   r3.Vector{X: camera.Position[0], Y: camera.Position[1], Z: camera.Position[2]},
		focal: float64(height) / 2 / math.Tan(camera.FOV*math.Pi/360),
	}
	r.right, r.up, r.forward = camera.axes()
	r.horizon = min((r.span.Lo-r.eye.Y)/(math.Hypot(r.eye.X, r.eye.Z)+0.85*r.size), 0)
	r.nearest = max(r.eye.Norm()-0.6*r.size, 0)
	return r
}

// clearness is the share of a point's own light that reaches the eye. Haze lies thickest in the valleys.
func (r *renderer) clearness(distance, height float64) float32 {
	far := float32(max(distance-r.nearest, 0) / r.size)
	low := portable.Exp2(float32(-2.2 * (height - r.span.Lo) / (r.span.Span() + 0.02*r.size)))
	return portable.Exp2(-float32(r.Haze) * far * far * (0.25 + 1.6*low))
}

func (r *renderer) project(p r3.Vector, color RGB) vertex {
	d := p.Sub(r.eye)
	depth := d.Dot(r.forward)
	if depth < 1e-4*r.size {
		return vertex{}
	}
	scale, clear := r.focal*supersampling/depth, r.clearness(d.Norm(), p.Y)
	return vertex{
		x:        float32(float64(r.width*supersampling)/2 + d.Dot(r.right)*scale),
		y:        float32(float64(r.height*supersampling)/2 - d.Dot(r.up)*scale),
		fragment: fragment{float32(r.size / depth), color.Scaled(clear), clear},
	}
}

func (r *renderer) point(x, y int) r3.Vector {
	h := r.Heights
	return r3.Vector{X: r.Frame.X(h.X+x, h.Level), Y: float64(h.Values[y*h.W+x]), Z: r.Frame.Z(h.Y+y, h.Level)}
}

func (r *renderer) ground() *sheet {
	return newSheet(r.Heights.W, r.Heights.H, func(x, y int) vertex { return r.project(r.point(x, y), r.Colors[y*r.Heights.W+x]) })
}

// sides are the four cut faces of the terrain, down to a plinth.
func (r *renderer) sides() (sheets []*sheet) {
	east, south, base := r.Heights.W-1, r.Heights.H-1, plinth(r.Heights, r.Frame)
	for _, side := range []struct {
		x, y, stepX, stepY, samples int
		facing                      Vec
	}{
		{0, south, 1, 0, east + 1, Vec{0, 0, 1}}, {east, south, 0, -1, south + 1, Vec{1, 0, 0}},
		{east, 0, -1, 0, east + 1, Vec{0, 0, -1}}, {0, 0, 0, 1, south + 1, Vec{-1, 0, 0}},
	} {
		halfOpen := SH{0: shConstant / 2}
		earth := r.Light.Shade(RGB{0.13, 0.11, 0.095}, side.facing, &halfOpen, 0.7)
		sheets = append(sheets, newSheet(side.samples, 2, func(i, lower int) vertex {
			p := r.point(side.x+i*side.stepX, side.y+i*side.stepY)
			if lower == 1 {
				return r.project(r3.Vector{X: p.X, Y: base, Z: p.Z}, earth.Scaled(0.6))
			}
			return r.project(p, earth)
		}))
	}
	return sheets
}

// backdrop is what a pixel shows without the terrain, and the colour of the haze there.
func (r *renderer) backdrop(x, y int) (behind, haze RGB) {
	across, up := float64(x)+0.5-float64(r.width)/2, float64(r.height)/2-float64(y)-0.5
	ray := r.forward.Mul(r.focal).Add(r.right.Mul(across)).Add(r.up.Mul(up))
	level := math.Sqrt(ray.X*ray.X+ray.Z*ray.Z) + 1e-9
	// The visible band of sky is stretched, so that a long lens still sees it deepen.
	ahead := math.Abs(r.right.Z*ray.X-r.right.X*ray.Z) + 1e-9 // not level, which would bend the horizon
	above := (ray.Y/ahead - r.horizon) * max(0.9*r.focal/float64(r.height), 1)
	towards := func(rise float64) RGB {
		return r.Light.radiance(Vec{float32(ray.X / level), float32(rise), float32(ray.Z / level)}.Unit())
	}
	if above >= 0 {
		behind = towards(above + 0.02)
		return behind, behind
	}
	haze = towards(0.02 - 0.06*above).Scaled(float32(1 - 0.4*portable.Smoothstep(0, -0.9, above)))
	if r.Ocean == nil || ray.Y >= 0 {
		return haze, haze
	}
	distance := ray.Norm() * (r.Ocean.Level - r.eye.Y) / ray.Y
	clear := r.clearness(distance, r.Ocean.Level) * float32(portable.Smoothstep(0, -0.03, above))
	return haze.Towards(r.Ocean.Color, clear), haze
}

// resolve averages the samples of one row of pixels.
func (r *renderer) resolve(pixels []byte, c *canvas, y int) {
	const weight = 1.0 / (supersampling * supersampling)
	for x := range r.width {
		var sum RGB
		var covered, clear float32
		for j := range supersampling {
			for _, f := range c.fragments[(y*supersampling+j-c.top)*c.width+x*supersampling:][:supersampling] {
				if f.nearness > 0 {
					sum, covered, clear = sum.Plus(f.color), covered+1, clear+f.clearness
				}
			}
		}
		behind, haze := r.backdrop(x, y)
		color := sum.Plus(haze.Scaled(covered - clear)).Scaled(weight).Plus(behind.Scaled(1 - covered*weight))
		// Dithering by about one 8-bit step keeps the sky from banding.
		dither := 1 + 0.014*(noise.Unit(noise.Hash(0, int32(x), int32(y)))-0.5)
		srgb := color.ToneMapped().Scaled(dither).SRGB()
		*(*[4]byte)(pixels[4*x:]) = [4]byte{srgb[0], srgb[1], srgb[2], 255}
	}
}
