package drawing

import (
	"context"
	"image"
	"image/draw"
	"math"
	"sync"

	"golang.org/x/image/vector"

	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
)

// bandRows is how many rows are drawn at a time, in floats that stay in cache.
const bandRows = 16

// A sprite is a shape, ready to be drawn band by band.
type sprite struct {
	Shape
	box   image.Rectangle
	stops [][4]float32
}

// Raster draws the picture, anti-aliased and dithered. What no shape covers is clear.
func (p *Picture) Raster(ctx context.Context) (*image.NRGBA, error) {
	picture := image.NewNRGBA(image.Rect(0, 0, p.W, p.H))
	var sprites []sprite
	for _, layer := range p.Layers {
		for _, s := range layer.Shapes {
			sprites = append(sprites, newSprite(s, picture.Rect))
		}
	}
	bands := sync.Pool{New: func() any {
		return &band{pixels: make([][4]float32, p.W*bandRows), cover: make([]uint8, p.W*bandRows), clip: make([]uint8, p.W*bandRows)}
	}}
	err := parallel.For(ctx, (p.H-1)/bandRows+1, func(i int) error {
		b := bands.Get().(*band)
		defer bands.Put(b)
		b.Rectangle = image.Rect(0, i*bandRows, p.W, (i+1)*bandRows).Intersect(picture.Rect)
		clear(b.pixels)
		for j := range sprites {
			b.draw(&sprites[j])
		}
		b.store(picture)
		return nil
	})
	for _, layer := range p.Layers {
		for _, text := range layer.Texts {
			text.Draw(picture)
		}
	}
	return picture, err
}

func newSprite(s Shape, within image.Rectangle) sprite {
	made := sprite{Shape: s}
	for _, polygon := range s.Polygons {
		for _, p := range polygon {
			x, y := int(math.Floor(p[0])), int(math.Floor(p[1]))
			made.box = made.box.Union(image.Rect(x, y, x+1, y+1))
		}
	}
	made.box = made.box.Intersect(within)
	for _, stop := range s.Paint.Stops {
		c := stop.Clamped()
		made.stops = append(made.stops, [4]float32{float32(c.R), float32(c.G), float32(c.B), float32(stop.Alpha)})
	}
	made.stops = append(made.stops, made.stops[len(made.stops)-1])
	return made
}

// at is the paint a share t of the way along, times its alpha.
func (s *sprite) at(t float64) (c [4]float32) {
	along := float32(portable.Clamp(t, 0, 1)) * float32(len(s.stops)-2)
	from, to, f := &s.stops[int(along)], &s.stops[int(along)+1], along-float32(int(along))
	alpha := from[3] + f*(to[3]-from[3])
	r, g, b := from[0]+f*(to[0]-from[0]), from[1]+f*(to[1]-from[1]), from[2]+f*(to[2]-from[2])
	return [4]float32{alpha * r, alpha * g, alpha * b, alpha}
}

type band struct {
	image.Rectangle
	pixels      [][4]float32 // times alpha
	cover, clip []uint8
	clipped     bool // nothing of the clipping shape is in the band
	rasterizer  vector.Rasterizer
}

func (b *band) draw(s *sprite) {
	box := s.box.Intersect(b.Rectangle)
	if !s.Inside {
		b.clipped = box.Empty()
	}
	if box.Empty() || b.clipped {
		return
	}
	b.scan(s)
	if s.Inside {
		for i, inside := range b.clip {
			b.cover[i] = uint8((uint(b.cover[i])*uint(inside) + 255) >> 8)
		}
	} else {
		copy(b.clip, b.cover)
	}
	for y := box.Min.Y; y < box.Max.Y; y++ {
		start := (y-b.Min.Y)*b.Dx() + box.Min.X
		s.paintRow(b.pixels[start:][:box.Dx()], b.cover[start:][:box.Dx()], box.Min.X, y)
	}
}

// scan finds how much of each pixel the shape covers.
func (b *band) scan(s *sprite) {
	b.rasterizer.Reset(b.Dx(), b.Dy())
	b.rasterizer.DrawOp = draw.Src
	top, rows := float64(b.Min.Y), float64(b.Dy())
	for _, polygon := range s.Polygons {
		from := polygon[len(polygon)-1]
		for _, to := range polygon {
			// Each edge adds its own area, so those outside the band can be left out and the rest cut to it.
			if y0, y1 := portable.Clamp(from[1]-top, 0, rows), portable.Clamp(to[1]-top, 0, rows); y0 != y1 {
				lean := (to[0] - from[0]) / (to[1] - from[1])
				b.rasterizer.MoveTo(float32(from[0]+lean*(y0+top-from[1])), float32(y0))
				b.rasterizer.LineTo(float32(from[0]+lean*(y1+top-from[1])), float32(y1))
			}
			from = to
		}
	}
	mask := &image.Alpha{Pix: b.cover, Stride: b.Dx(), Rect: image.Rect(0, 0, b.Dx(), b.Dy())}
	b.rasterizer.Draw(mask, mask.Rect, image.Opaque, image.Point{})
}

func (s *sprite) paintRow(pixels [][4]float32, cover []uint8, left, y int) {
	paint, middle := &s.Paint, float64(y)+0.5
	c := s.at(0)
	if paint.Top != paint.Bottom {
		c = s.at((middle - paint.Top) / (paint.Bottom - paint.Top))
	}
	for i, covered := range cover {
		if covered == 0 {
			continue
		}
		if paint.Radius > 0 {
			dx, dy := float64(left+i)+0.5-paint.Centre[0], middle-paint.Centre[1]
			c = s.at(math.Sqrt(dx*dx+dy*dy) / paint.Radius)
		}
		if p := &pixels[i]; covered == 255 && c[3] == 1 {
			*p = c
		} else {
			k := float32(covered) * (1.0 / 255)
			kept := 1 - k*c[3]
			p[0], p[1], p[2], p[3] = p[0]*kept+k*c[0], p[1]*kept+k*c[1], p[2]*kept+k*c[2], p[3]*kept+k*c[3]
		}
	}
}

// bayer is an ordered dither. It hides the steps of a gradient as noise would, and still compresses well.
var bayer = [4][4]float32{{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}}

func (b *band) store(picture *image.NRGBA) {
	for y := b.Min.Y; y < b.Max.Y; y++ {
		row := picture.Pix[y*picture.Stride:]
		for x, p := range b.pixels[(y-b.Min.Y)*b.Dx():][:b.Dx()] {
			if p[3] > 0 {
				scale, dither := 255/p[3], (bayer[y&3][x&3]+0.5)/16
				red, green, blue := int32(p[0]*scale+dither), int32(p[1]*scale+dither), int32(p[2]*scale+dither)
				*(*[4]uint8)(row[4*x:]) = [4]uint8{uint8(red), uint8(green), uint8(blue), uint8(int32(p[3]*255 + 0.5))}
			}
		}
	}
}
