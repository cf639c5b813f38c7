package dem

import (
	"image"
	"image/color"
	"image/jpeg"
	"math"
)

// A picture is an image's pixels in 16 bits a channel, with straight alpha.
type picture struct {
	format     string
	w, h, bits int
	at         func(x, y int) color.NRGBA64
	lossy      bool
}

func newPicture(format string, img image.Image, bits int) picture {
	return picture{format: format, w: img.Bounds().Dx(), h: img.Bounds().Dy(), bits: bits, at: func(x, y int) color.NRGBA64 {
		switch c := img.At(x, y).(type) {
		case color.NRGBA: // the colour model would round it through premultiplied alpha
			return color.NRGBA64{R: 257 * uint16(c.R), G: 257 * uint16(c.G), B: 257 * uint16(c.B), A: 257 * uint16(c.A)}
		default:
			return color.NRGBA64Model.Convert(c).(color.NRGBA64)
		}
	}}
}

func readJPEG(s source) (*raster, error) {
	const mostPixelsPerByte = 512 // a block of 64 takes at least a bit
	return readPicture(s, "JPEG", jpeg.DecodeConfig, jpeg.Decode, mostPixelsPerByte, true)
}

func (p picture) raster(s source) (*raster, error) {
	encoding := s.Encoding
	r, err := newRaster(p.format, p.w, p.h)
	if err != nil {
		return nil, err
	}
	if encoding == "" {
		if encoding = p.recognise(); encoding == "" && p.mayBeGSI() {
			return nil, Doubt{"it is in colour, and may be one of Japan's gsi tiles, or Terrain-RGB of the deep sea", EncodingOption}
		} else if encoding == "" {
			return nil, Doubt{"it is in colour, and does not look like Terrain-RGB or Terrarium", EncodingOption}
		}
		if encoding != Gray {
			r.assume(EncodingOption, "its colours look like %s, and are read so", encoding)
		}
	}
	value := encodings[encoding]
	if encoding == Gray {
		r.setBrightness(p.bits)
	} else {
		r.Format, r.suspects = r.Format+", "+string(encoding), []float32{value(color.NRGBA64{})} // black
	}
	for y := range p.h {
		row := r.Heights.Row(y)
		for x := range row {
			if c := p.at(x, y); c.A == 0 {
				row[x] = void
			} else {
				row[x] = value(c)
			}
		}
	}
	return r, nil
}

// setBrightness says that r's values run from 0 to 65535 and came from so many bits.
func (r *raster) setBrightness(bits int) {
	r.full, r.bare = math.MaxUint16, true
	if bits <= 8 {
		r.Step = math.MaxUint16 / float64(int(1)<<bits-1)
		r.perLevel = r.Step
	}
}

// brightness weighs the channels by Rec. 601, as JPEG does. It leaves a grey as it is.
func brightness(c color.NRGBA64) float32 {
	return float32(float64(299*int(c.R)+587*int(c.G)+114*int(c.B)) / 1000)
}

func packed(c color.NRGBA64) int { return int(c.R>>8)<<16 | int(c.G>>8)<<8 | int(c.B>>8) }

func terrainRGB(c color.NRGBA64) float32 { return float32(float64(packed(c)-100000) / 10) }

func terrarium(c color.NRGBA64) float32 { return float32(packed(c)-32768<<8) / 256 }

// gsi is centimetres in 24-bit two's complement, whose least value is no data.
func gsi(c color.NRGBA64) float32 {
	if packed(c) == 1<<23 {
		return void
	}
	return float32(float64(int32(packed(c)<<8)>>8) / 100)
}

var encodings = map[Encoding]func(color.NRGBA64) float32{
	Gray: brightness, TerrainRGB: terrainRGB, Terrarium: terrarium, GSI: gsi, asColours: packedColour,
}

// mayBeGSI reports whether every pixel is a height on Earth in that encoding.
func (p picture) mayBeGSI() bool {
	const lowest, highest = -700, 4000
	for i := range p.w * p.h {
		if h := gsi(p.at(i%p.w, i/p.w)); h < lowest || h > highest {
			return false
		}
	}
	return !p.lossy
}

// recognise names the encoding if the pixels leave no doubt. Earthly heights keep
// red within a few values, and where Terrarium's red steps, its green rolls over.
func (p picture) recognise() Encoding {
	const faintTint, leastRGBHeight = 6 << 8, -1000
	leastRed, mostRed, tint, steps, rollovers := 255, 0, 0, 0, 0
	lowestAsRGB := float32(math.MaxFloat32)
	for y := range p.h {
		var last color.NRGBA64
		for x := range p.w {
			c := p.at(x, y)
			if c.A != 0 && packed(c) != 0 { // black is grey, or else no data
				lowestAsRGB = min(lowestAsRGB, terrainRGB(c))
				leastRed, mostRed = min(leastRed, int(c.R>>8)), max(mostRed, int(c.R>>8))
				tint = max(tint, int(max(c.R, c.G, c.B)-min(c.R, c.G, c.B)))
				if last.A != 0 && last.R != c.R {
					if steps++; (c.R > last.R) == (c.G < last.G) && max(c.G, last.G)-min(c.G, last.G) > 64<<8 {
						rollovers++
					}
				}
			}
			last = c
		}
	}
	switch {
	case tint <= faintTint:
		return Gray
	case p.lossy || p.bits > 8:
		return ""
	case (mostRed == 1 || mostRed == 2) && (lowestAsRGB > leastRGBHeight || p.hasShoreAsRGB()):
		return TerrainRGB
	case leastRed >= 85 && mostRed <= 162 && (2*rollovers > steps || leastRed == 128 && mostRed == 128):
		return Terrarium
	}
	return ""
}

// hasShoreAsRGB tells Terrain-RGB with a deep sea from GSI's tiles, whose low land reads as just such a sea.
// Only the former has level water at 0 m.
func (p picture) hasShoreAsRGB() bool {
	const leastShare = 0.01
	atZero := 0
	for i := range p.w * p.h {
		if terrainRGB(p.at(i%p.w, i/p.w)) == 0 {
			atZero++
		}
	}
	return float64(atZero) > leastShare*float64(p.w*p.h)
}
