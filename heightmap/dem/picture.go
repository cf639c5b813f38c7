package dem

import (
	"bufio"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"io"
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
	config, err := jpeg.DecodeConfig(bufio.NewReader(s))
	if err != nil {
		return nil, err
	}
	if err := checkSize(config.Width, config.Height); err != nil {
		return nil, err
	}
	const mostPixelsPerByte = 512 // a block of 64 takes at least a bit
	if int64(config.Width*config.Height/mostPixelsPerByte) > s.Size() {
		return nil, fmt.Errorf("its %d bytes cannot hold %dx%d pixels, so it is cut off or damaged", s.Size(), config.Width, config.Height)
	}
	img, err := jpeg.Decode(bufio.NewReader(io.NewSectionReader(s, 0, s.Size())))
	if errors.As(err, new(jpeg.FormatError)) {
		err = fmt.Errorf("it is cut off or damaged (%w)", err)
	}
	if err != nil {
		return nil, err
	}
	p := newPicture("JPEG", img, 8)
	p.lossy = true
	return p.raster(s.Encoding)
}

func (p picture) raster(encoding Encoding) (*raster, error) {
	r, err := newRaster(p.format, p.w, p.h)
	if err != nil {
		return nil, err
	}
	if encoding == "" {
		if encoding = p.recognise(); encoding == "" {
			return nil, Doubt{"it is in colour, and does not look like Terrain-RGB or Terrarium", EncodingOption}
		}
		if encoding != Gray {
			r.assume(EncodingOption, "its colours look like %s, and are read so", encoding)
		}
	}
	value := map[Encoding]func(color.NRGBA64) float32{Gray: brightness, TerrainRGB: terrainRGB, Terrarium: terrarium}[encoding]
	if encoding == Gray {
		r.setBrightness(p.bits)
	} else {
		r.Format += ", " + string(encoding)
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
	}
}

// brightness weighs the channels by Rec. 601, as JPEG does. It leaves a grey as it is.
func brightness(c color.NRGBA64) float32 {
	return float32(float64(299*int(c.R)+587*int(c.G)+114*int(c.B)) / 1000)
}

func packed(c color.NRGBA64) int { return int(c.R>>8)<<16 | int(c.G>>8)<<8 | int(c.B>>8) }

func terrainRGB(c color.NRGBA64) float32 { return float32(float64(packed(c)-100000) / 10) }

func terrarium(c color.NRGBA64) float32 { return float32(packed(c)-32768<<8) / 256 }

// recognise names the encoding if the pixels leave no doubt. Earthly heights keep
// red within a few values, and where Terrarium's red steps, its green rolls over.
func (p picture) recognise() Encoding {
	leastRed, mostRed, tint, steps, rollovers := 255, 0, 0, 0, 0
	for y := range p.h {
		var last color.NRGBA64
		for x := range p.w {
			c := p.at(x, y)
			if c.A != 0 {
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
	case tint == 0 || p.lossy && tint <= 6<<8:
		return Gray
	case p.lossy || p.bits > 8:
		return ""
	case mostRed == 1 || mostRed == 2:
		return TerrainRGB
	case leastRed >= 85 && mostRed <= 162 && (2*rollovers > steps || leastRed == 128 && mostRed == 128):
		return Terrarium
	}
	return ""
}
