package picture

import (
	"context"
	"image/color"
	"math"

	"github.com/massif-terrain/massif/heightmap/dem/internal/raster"
)

// A survey is what tells the encodings apart.
type survey struct {
	// Of the pixels that are neither clear nor black, which is grey or else no data:
	tint              int // the greatest difference between two channels, in 16 bits
	leastRed, mostRed int // in 8 bits
	lowestAsRGB       int // decimetres
	redSteps          int // from one pixel to the next
	rollovers         int // those steps at which green jumps the other way

	// Of all the pixels:
	atZeroAsRGB int
	notGSI      bool // one is no height on Earth in that encoding
}

func (p Picture) survey(ctx context.Context) (survey, error) {
	const (
		greenJump  = 64 << 8
		lowestGSI  = -700 // metres
		highestGSI = 4000 // metres
	)
	s := survey{leastRed: math.MaxUint8, lowestAsRGB: math.MaxInt}
	var previous color.NRGBA64
	err := p.eachPixel(ctx, func(x, _ int, c color.NRGBA64) {
		west := previous
		previous = c
		asRGB := decimetresAsRGB(c)
		if asRGB == 0 {
			s.atZeroAsRGB++
		}
		if !s.notGSI {
			height := asGSI(c)
			s.notGSI = height < lowestGSI || height > highestGSI
		}
		if c.A == 0 || packed(c) == 0 {
			return
		}
		s.lowestAsRGB = min(s.lowestAsRGB, asRGB)
		s.leastRed = min(s.leastRed, int(c.R>>8))
		s.mostRed = max(s.mostRed, int(c.R>>8))
		s.tint = max(s.tint, int(max(c.R, c.G, c.B)-min(c.R, c.G, c.B)))
		if x > 0 && west.A != 0 && west.R != c.R {
			s.redSteps++
			opposed := (c.R > west.R) == (c.G < west.G)
			if opposed && max(c.G, west.G)-min(c.G, west.G) > greenJump {
				s.rollovers++
			}
		}
	})
	return s, err
}

// recognise names the encoding if the pixels leave no doubt.
func (p Picture) recognise(ctx context.Context) (string, error) {
	const faintTint = 6 << 8
	s, err := p.survey(ctx)
	exactBytes := !p.Lossy && p.Bits <= 8
	switch {
	case err != nil:
		return "", err
	case s.tint <= faintTint:
		return Gray, nil
	case exactBytes && s.looksLikeTerrainRGB(p.W*p.H):
		return terrainRGB, nil
	case exactBytes && s.looksLikeTerrarium():
		return terrarium, nil
	case !p.Lossy && !s.notGSI:
		return "", raster.Doubtf(raster.OfEncoding, "it is in colour, and may be one of Japan's gsi tiles, or Terrain-RGB of the deep sea")
	}
	return "", raster.Doubtf(raster.OfEncoding, "it is in colour, and does not look like Terrain-RGB or Terrarium")
}

// looksLikeTerrainRGB knows that earthly heights have a red of 1 or 2 at most. GSI's low land
// reads as a deep sea, so one that has such a sea must have level water at 0 m too.
func (s survey) looksLikeTerrainRGB(pixels int) bool {
	const (
		deepSea    = -10000 // decimetres
		leastShore = 0.01   // of the pixels
	)
	hasShore := float64(s.atZeroAsRGB) > leastShore*float64(pixels)
	return (s.mostRed == 1 || s.mostRed == 2) && (s.lowestAsRGB > deepSea || hasShore)
}

// looksLikeTerrarium knows that where its red steps, its green rolls over.
func (s survey) looksLikeTerrarium() bool {
	const (
		deepestRed = 85  // about −11,000 m
		lowlandRed = 128 // from 0 to 256 m
		highestRed = 162 // about 8,900 m
	)
	earthly := s.leastRed >= deepestRed && s.mostRed <= highestRed
	allLowland := s.leastRed == lowlandRed && s.mostRed == lowlandRed
	return earthly && (2*s.rollovers > s.redSteps || allLowland)
}
