package prop

import (
	"image"

	"github.com/massif-terrain/massif/internal/portable"
)

// A bark is plates between furrows.
type bark struct {
	color   rgb
	around  int32   // plates round a stem
	along   float32 // and along the texture
	furrows float32 // from 0 to 1: how dark the gaps between them are
	scars   float32 // from 0 to 1: how dark the marks are that run round the stem
	lichen  float32 // from 0 to 1
}

// The bark's strip of the texture, in shares of its side. Its sides meet, and it has a margin that carries on.
const (
	barkLeft  = 1.0 / 64
	barkWidth = 0.25 - 2*barkLeft
)

var paleLichen = rgb{0.19, 0.22, 0.14}

func (b bark) paint(texture *image.NRGBA, key uint32) {
	side := texture.Rect.Dx()
	for y := range side {
		v := float32(y) / float32(side)
		for x := range side / 4 {
			u := ((float32(x)+0.5)/float32(side) - barkLeft) / barkWidth
			texture.SetNRGBA(x, y, encoded(b.at(u-portable.Floor(u), v, key), 1))
		}
	}
}

func (b bark) at(u, v float32, key uint32) rgb {
	grain := smoothNoise(key, 40*u, 110*v, 40)
	patches := smoothNoise(key+1, 4*u, 9*v+0.2*grain, 4)
	// Furrows lie where a noise that is drawn out along the stem passes through zero.
	plates := smoothNoise(key+2, float32(b.around)*u, b.along*v+0.45*grain, b.around)
	furrow := portable.Smoothstep(0.36, 0.04, portable.Abs(plates+0.2*grain))
	light := (1.15 + 0.4*grain + 0.3*patches + 0.4*b.furrows*plates) * (1 - 0.85*b.furrows*furrow)
	if b.scars > 0 {
		light *= 1 - b.scars*portable.Smoothstep(0.35, 0.6, smoothNoise(key+3, 5*u, 60*v, 5)-0.35*patches+0.2*grain)
	}
	lichen := b.lichen * portable.Smoothstep(0.35, 0.6, patches+0.5*grain) * (1 - furrow)
	return b.color.Scaled(light).Towards(paleLichen, lichen)
}
