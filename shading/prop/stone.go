package prop

import (
	"image"

	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading/material"
)

// paintStone makes the texture that all rocks share: beds, flakes, grit, cracks and lichen. The numbers were tuned by eye.
func paintStone(palette *material.Palette, flora Flora) *image.NRGBA {
	const side = 512
	p := painter{canvas: newCanvas(side), dice: newDice("stone")}
	base := palette.Scree.Towards(palette.Rock, 0.12)
	for i := range p.texels {
		c := stoneAt(float32(i%side)/side, float32(i/side)/side, base, palette.PaleRock, p.key)
		grit := 0.85 + 0.3*noise.Unit(noise.Hash(p.key, int32(i), 0))
		p.texels[i] = texel{r: grit * c[0], g: grit * c[1], b: grit * c[2], alpha: 1}
	}
	for range 26 {
		paintCrack(p, base.Scaled(0.3))
	}
	crusts := []rgb{base.Towards(rgb{0.42, 0.43, 0.38}, 0.6), base.Scaled(0.45), base.Towards(rgb{0.25, 0.28, 0.1}, 0.6)}
	switch flora {
	case Dry:
		crusts = []rgb{base.Scaled(0.6), base.Towards(palette.PaleRock, 0.6)}
	case Tropical:
		crusts[2] = palette.Forest.Towards(palette.Grass, 0.4) // moss
	}
	for i := range 30 * len(crusts) {
		paintLichen(p, crusts[i%len(crusts)])
	}
	texture := image.NewNRGBA(image.Rect(0, 0, side, side))
	p.copyTo(texture, image.Point{})
	return texture
}

func stoneAt(x, y float32, base, pale rgb, key uint32) rgb {
	broad := smoothNoise(key, 6*x+2*y, 6*y-2*x, never)
	rough := smoothNoise(key+1, 58*x+25*y, 58*y-25*x, never)
	beds := smoothNoise(key+2, 6*x, 40*y+1.2*broad+0.2*rough, never)
	light := 1 + 0.27*broad + 0.15*rough + 0.1*beds
	light += 0.25 * flake(key+3, 11*x+4*y+0.12*rough+0.2*beds, 19*y-3*x+0.25*beds+0.14*rough)
	light += 0.2 * flake(key+4, 41*x-13*y+0.2*beds, 62*y+13*x+0.3*rough)
	return base.Towards(pale, 0.3*portable.Smoothstep(-0.3, 0.8, beds-broad)).Scaled(light)
}

// flake cuts the plane into the cells of a Voronoi diagram. Each has a brightness of its own, within about ±1, and is darker
// at its top, as if it lay in the shade of the one above.
func flake(key uint32, x, y float32) float32 {
	const positive = 256 // so that the conversion to an integer rounds down
	x, y = x+positive, y+positive
	nearest, light := float32(4), float32(0)
	for corner := range int32(4) {
		column, row := int32(x)+corner&1, int32(y)+corner>>1
		hash := noise.Hash(key, column, row)
		dx := x - float32(column) - 0.7*(float32(hash&0xFF)/0xFF-0.5)
		dy := y - float32(row) - 0.7*(float32(hash>>8&0xFF)/0xFF-0.5)
		if distance := dx*dx + dy*dy; distance < nearest {
			nearest, light = distance, 1.7*(noise.Unit(hash)-0.5)-0.5*dy
		}
	}
	return light
}

// paintCrack follows a bed or a joint.
func paintCrack(p painter, color rgb) {
	at := spot{X: p.unit(), Y: p.unit()}
	angle := p.about(0.4)
	if p.unit() < 0.6 {
		angle += turn / 4
	}
	steps := int(p.within(6, 26))
	for i := range steps {
		to := at.Add(towards(angle + p.about(0.6)).Mul(0.012))
		p.draw(blade{from: at, to: to, width: 0.0004 * float64(min(i, steps-i, 5)), color: color})
		at = to
	}
}

// paintLichen is a colony of specks, thickest at its middle.
func paintLichen(p painter, color rgb) {
	middle, size := spot{X: p.unit(), Y: p.unit()}, p.unit()
	radius := 0.008 + 0.045*size*size
	for range 12 + int(170*size*size) {
		at := middle.Add(towards(p.within(0, turn)).Mul(radius * p.unit()))
		to := at.Add(towards(p.within(0, turn)).Mul(0.004))
		p.draw(blade{from: at, to: to, width: p.within(0.001, 0.006), color: color.Scaled(float32(p.within(0.8, 1.2)))})
	}
}
