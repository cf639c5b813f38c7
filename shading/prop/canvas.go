package prop

import (
	"image"
	"image/color"
	"math"

	"github.com/golang/geo/r2"
	"github.com/lucasb-eyer/go-colorful"

	"github.com/massif-terrain/massif/internal/portable"
)

// A spot is a place on a canvas: x from 0 at the left to 1 at the right, and y from 0 at the bottom to 1 at the top.
type spot = r2.Point

// towards is the unit vector so many radians clockwise from the canvas's top.
func towards(angle float64) spot {
	x, y := math.Sincos(angle)
	return spot{X: x, Y: y}
}

// A texel's colour is linear, and multiplied by its alpha.
type texel struct{ r, g, b, alpha float32 }

func (t *texel) cover(r, g, b, alpha float32) {
	t.r += (r - t.r) * alpha
	t.g += (g - t.g) * alpha
	t.b += (b - t.b) * alpha
	t.alpha += (1 - t.alpha) * alpha
}

// A canvas is a square picture, stored from the bottom row up, that starts transparent.
type canvas struct {
	side   int
	texels []texel
}

func newCanvas(side int) *canvas { return &canvas{side: side, texels: make([]texel, side*side)} }

// A blade is a shape about a straight line: a twig, a needle or a leaf. Widths are shares of the canvas's side.
type blade struct {
	from, to spot
	width    float64
	outline  func(along float32) float32 // the share of the width, from 0 at the foot to 1 at the tip; nil is even
	color    rgb
	fold     float32 // how much brighter one half is than the other
}

func (c *canvas) draw(b blade) {
	side := float64(c.side)
	from, to := b.from.Mul(side), b.to.Mul(side)
	length := float32(to.Sub(from).Norm())
	if length == 0 {
		return
	}
	half := float32(b.width * side / 2)
	reach := float64(half) + 1
	dx, dy := float32(to.X-from.X)/length, float32(to.Y-from.Y)/length
	// The outermost texels stay clear, so that nothing bleeds in from a neighbour in the atlas.
	left, right := max(int(min(from.X, to.X)-reach), 1), min(int(max(from.X, to.X)+reach), c.side-2)
	bottom, top := max(int(min(from.Y, to.Y)-reach), 1), min(int(max(from.Y, to.Y)+reach), c.side-2)
	for y := bottom; y <= top; y++ {
		py := float32(y) + 0.5 - float32(from.Y)
		for x := left; x <= right; x++ {
			px := float32(x) + 0.5 - float32(from.X)
			along, across := px*dx+py*dy, px*dy-py*dx
			if across > half+0.5 || across < -half-0.5 || along < -0.5 || along > length+0.5 {
				continue
			}
			edge := half
			if b.outline != nil {
				edge *= b.outline(portable.Clamp(along/length, 0, 1))
			}
			alpha := portable.Clamp(edge+0.5-portable.Abs(across), 0, 1)
			light := 1 + b.fold*portable.Clamp(across, -0.5, 0.5)
			c.texels[y*c.side+x].cover(light*b.color[0], light*b.color[1], light*b.color[2], alpha)
		}
	}
}

// stamp draws another canvas, smaller and turned, with the middle of its bottom edge at a spot.
func (c *canvas) stamp(source *canvas, foot spot, angle, scale float64) {
	along := towards(angle).Mul(1 / scale)
	for y := 1; y < c.side-1; y++ {
		for x := 1; x < c.side-1; x++ {
			p := spot{X: float64(x) + 0.5, Y: float64(y) + 0.5}.Mul(1 / float64(c.side)).Sub(foot)
			u, v := 0.5+p.Cross(along), p.Dot(along)
			if u < 0 || u >= 1 || v < 0 || v >= 1 {
				continue
			}
			t := source.texels[int(v*float64(source.side))*source.side+int(u*float64(source.side))]
			if t.alpha >= cutOff {
				c.texels[y*c.side+x] = texel{r: t.r / t.alpha, g: t.g / t.alpha, b: t.b / t.alpha, alpha: 1}
			}
		}
	}
}

// cutOff is the alpha under which a card is cut away.
const cutOff = 0.5

// mean is the colour of what is painted, and the share of the canvas that is not cut away.
func (c *canvas) mean() (_ rgb, solid float64) {
	var sum texel
	for _, t := range c.texels {
		if t.alpha >= cutOff {
			sum = texel{r: sum.r + t.r, g: sum.g + t.g, b: sum.b + t.b, alpha: sum.alpha + t.alpha}
			solid++
		}
	}
	return rgb{sum.r, sum.g, sum.b}.Scaled(1 / max(sum.alpha, 1)), solid / float64(len(c.texels))
}

// copyTo gives transparent texels the mean colour, so that filtering darkens no edge.
func (c *canvas) copyTo(texture *image.NRGBA, corner image.Point) {
	mean, _ := c.mean()
	clear := encoded(mean, 0)
	for i, t := range c.texels {
		shown := clear
		if t.alpha > 0 {
			shown = encoded(rgb{t.r, t.g, t.b}.Scaled(1/t.alpha), t.alpha)
		}
		texture.SetNRGBA(corner.X+i%c.side, corner.Y+c.side-1-i/c.side, shown)
	}
}

func encoded(c rgb, alpha float32) color.NRGBA {
	code := c.SRGB()
	return color.NRGBA{R: code[0], G: code[1], B: code[2], A: uint8(255*alpha + 0.5)}
}

// decoded is the linear value of each sRGB code.
var decoded = func() (table [256]float32) {
	for code := range table {
		value, _, _ := colorful.Color{R: float64(code) / 255}.LinearRgb()
		table[code] = float32(value)
	}
	return table
}()

// A cell is a square of a texture.
type cell struct{ left, top, side float32 } // in shares of the texture's side

// uv is where a spot of a cell lies in the texture.
func (c cell) uv(x, y float64) [2]float32 {
	return [2]float32{c.left + c.side*float32(x), c.top + c.side*float32(1-y)}
}

func (c cell) canvasIn(texture *image.NRGBA) *canvas {
	return newCanvas(int(c.side * float32(texture.Rect.Dx())))
}

func (c cell) fill(texture *image.NRGBA, from *canvas) {
	side := float32(texture.Rect.Dx())
	from.copyTo(texture, image.Pt(int(c.left*side), int(c.top*side)))
}

// A plant's texture has its bark down the left quarter, and these cells.
var (
	sprayCells = [2]cell{{left: 0.25, top: 0, side: 0.375}, {left: 0.625, top: 0, side: 0.375}}
	boughCells = [2]cell{{left: 0.25, top: 0.375, side: 0.25}, {left: 0.5, top: 0.375, side: 0.25}}
	deadCell   = cell{left: 0.75, top: 0.375, side: 0.25}
)

// clumpCell is one of the small cells that hold pictures of a crown's parts.
func clumpCell(i int, texture *image.NRGBA) cell {
	const texels = 32
	side := texels / float32(texture.Rect.Dx())
	perRow := int(0.75 / side)
	return cell{left: 0.25 + side*float32(i%perRow), top: 0.625 + side*float32(i/perRow), side: side}
}
