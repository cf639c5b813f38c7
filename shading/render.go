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
	// Water, if set, is how much each sample mirrors, from 0 to 1.
	Water []float32
	// Voids, if set, says which samples are cut out.
	Voids []bool
	// Patches are parts of the terrain at finer levels, the coarsest first. Each lies within the one before.
	Patches []Patch
	// Props stand on the terrain and cast shadows on it.
	Props []Prop
}

// A Patch is part of a [Scene] in more detail.
type Patch struct {
	Heights *heightmap.Grid
	Colors  []RGB
	Water   []float32 // or nil
	Voids   []bool    // or nil
}

func (s Scene) patches() []Patch {
	return append([]Patch{{s.Heights, s.Colors, s.Water, s.Voids}}, s.Patches...)
}

func (s Scene) check() error {
	for _, p := range s.patches() {
		if err := p.Heights.Check(); err != nil {
			return err
		}
		n := len(p.Heights.Values)
		extrasFit := (p.Water == nil || len(p.Water) == n) && (p.Voids == nil || len(p.Voids) == n)
		if s.Light == nil || s.Light.radiance == nil || len(p.Colors) != n || !extrasFit {
			return errors.New("a scene needs a light from NewLight and one colour for each height, and as many of water and voids or none")
		}
	}
	for i := range s.Props {
		p := &s.Props[i]
		sum := float64(p.Position[0] + p.Position[1] + p.Position[2] + p.Height + p.Yaw + p.Ground.Dot(p.Ground))
		if int(p.Kind) >= len(crowns) || !(p.Height > 0) || math.IsNaN(sum) || math.IsInf(sum, 0) {
			return fmt.Errorf("the prop %+v needs a known kind, a height above 0 and finite values", *p)
		}
	}
	return s.Frame.Check()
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
	if err := cmp.Or(scene.check(), camera.check()); err != nil {
		return nil, err
	}
	if min(width, height) < 1 || max(width, height) > 1<<14 {
		return nil, fmt.Errorf("the picture is %dx%d; each side must be from 1 to 16384", width, height)
	}
	r := newRenderer(scene, camera, width, height)
	sheets := r.ground()
	if scene.Ocean == nil {
		sheets = append(sheets, r.sides()...)
	}
	const bandRows = 48
	picture := image.NewNRGBA(image.Rect(0, 0, width, height))
	props := r.propsByBand((height-1)/bandRows+1, bandRows*supersampling)
	err := parallel.For(ctx, len(props), func(i int) error {
		top, rows := i*bandRows, min(bandRows, height-i*bandRows)
		canvas := newCanvas(width*supersampling, top*supersampling, rows*supersampling, r.lens)
		for _, s := range sheets {
			canvas.draw(s)
		}
		r.drawProps(canvas, props[i])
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
	lens    lens
	layers  []Patch // the whole terrain, and then its patches
}

func newRenderer(scene Scene, camera Camera, width, height int) *renderer {
	r := &renderer{
		Scene: scene, width: width, height: height, span: scene.Heights.Range(), size: max(scene.Frame.Width(), scene.Frame.Depth()),
		eye:   r3.Vector{X: camera.Position[0], Y: camera.Position[1], Z: camera.Position[2]},
		focal: float64(height) / 2 / math.Tan(camera.FOV*math.Pi/360),
	}
	r.right, r.up, r.forward = camera.axes()
	r.lens, r.layers = lens{float32(width*supersampling) / 2, float32(height*supersampling) / 2}, scene.patches()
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

func (r *renderer) project(p r3.Vector, color RGB, water float32) vertex {
	d := p.Sub(r.eye)
	clear, perSide := r.clearness(d.Norm(), p.Y), r.focal*supersampling/r.size
	return r.lens.project(eyePoint{
		float32(d.Dot(r.right) * perSide), float32(-d.Dot(r.up) * perSide), float32(d.Dot(r.forward) / r.size),
		fragment{color: color.Scaled(clear), clearness: clear, water: water},
	})
}

func (r *renderer) point(h *heightmap.Grid, x, y int) r3.Vector {
	return r3.Vector{X: r.Frame.X(h.X+x, h.Level), Y: float64(h.Values[y*h.W+x]), Z: r.Frame.Z(h.Y+y, h.Level)}
}

// ground is a sheet for each patch, with a hole for the next. They overlap a little, which hides the crack between them.
func (r *renderer) ground() (sheets []*sheet) {
	const overlap = 2 // cells
	base := plinth(r.Heights, r.Frame)
	for k, patch := range r.layers {
		h, hole := patch.Heights, heightmap.Window{}
		if k+1 < len(r.layers) && r.layers[k+1].Heights.Level < h.Level {
			finer := r.layers[k+1].Heights
			hole = finer.Coarser(h.Level - finer.Level).Grow(-overlap - 1)
		}
		sheets = append(sheets, newSheet(h.W, h.H, func(x, y int) vertex {
			if hole.Contains(h.X+x, h.Y+y) {
				return vertex{}
			} else if patch.voidAt(x, y) {
				return r.footOfWall(&patch, x, y, base)
			}
			return r.project(r.point(h, x, y), patch.Colors[y*h.W+x], patch.waterAt(y*h.W+x))
		}))
	}
	return sheets
}

func (p *Patch) voidAt(x, y int) bool {
	return p.Voids != nil && p.Voids[min(max(y, 0), p.Heights.H-1)*p.Heights.W+min(max(x, 0), p.Heights.W-1)]
}

// footOfWall lowers a void beside the ground to the plinth. Any other is a hole.
func (r *renderer) footOfWall(p *Patch, x, y int, base float64) vertex {
	for near := range 9 {
		if !p.voidAt(x+near%3-1, y+near/3-1) {
			foot := r.point(p.Heights, x, y)
			foot.Y = base
			return r.project(foot, r.earth(Vec{0, 1, 0}).Scaled(0.4), 0)
		}
	}
	return vertex{}
}

// earth is the colour of a cut face.
func (r *renderer) earth(facing Vec) RGB {
	return r.Light.Shade(RGB{0.13, 0.11, 0.095}, facing, &SH{0: shConstant / 2}, 0.7)
}

func (p *Patch) waterAt(i int) float32 {
	if p.Water == nil {
		return 0
	}
	return p.Water[i]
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
		earth := r.earth(side.facing)
		sheets = append(sheets, newSheet(side.samples, 2, func(i, lower int) vertex {
			p := r.point(r.Heights, side.x+i*side.stepX, side.y+i*side.stepY)
			if r.layers[0].voidAt(side.x+i*side.stepX, side.y+i*side.stepY) {
				return vertex{}
			} else if lower == 1 {
				return r.project(r3.Vector{X: p.X, Y: base, Z: p.Z}, earth.Scaled(0.6), 0)
			}
			return r.project(p, earth, 0)
		}))
	}
	return sheets
}
