package dem

import (
	"context"
	"errors"
	"fmt"
	"image/color"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/geotiff"
	"github.com/massif-terrain/massif/internal/parallel"
)

const tiffUnsigned, tiffSigned, tiffFloat = 1, 2, 3

// A tiff is the layout of an image's samples. Strips are blocks as wide as the image.
type tiff struct {
	*tiffTags
	source
	w, h, bands      int
	bytes, kind      int // of one sample
	blockW, blockH   int
	interleaved      int // bands in one block
	offsets, lengths []uint64
	codec            tiffCodec
}

func readTIFF(s source) (*raster, error) {
	tags, err := readTIFFTags(s)
	if err != nil {
		return nil, err
	}
	t := &tiff{tiffTags: tags, source: s}
	if err := t.readLayout(); err != nil {
		return nil, err
	}
	r, err := t.raster()
	if err != nil {
		return nil, err
	}
	r.placeTIFF(tags)
	return r, nil
}

func (t *tiff) unsupported(what, fix string) error {
	return fmt.Errorf("it uses %s, which massif does not read; run: gdal_translate %s-co COMPRESS=DEFLATE %q fixed.tif", what, fix, t.name)
}

func (t *tiff) readLayout() error {
	t.w, t.h, t.bands = t.number(geotiff.Width, 0), t.number(geotiff.Height, 0), t.number(geotiff.SamplesPerPixel, 1)
	if err := checkSize(t.w, t.h); err != nil {
		return err
	}
	compression, bits := t.number(geotiff.Compression, 1), t.number(geotiff.Bits, 1)
	if t.codec = tiffCodecs[compression]; t.codec.open == nil {
		return t.unsupported(codecName(compression)+" compression", "")
	}
	t.bytes, t.kind = bits/8, t.number(geotiff.SampleFormat, tiffUnsigned)
	oddDepth := bits != 8 && bits != 16 && bits != 32 && bits != 64
	if oddDepth || t.kind < tiffUnsigned || t.kind > tiffFloat || t.kind == tiffFloat && bits == 8 {
		return t.unsupported(fmt.Sprintf("%d-bit samples of format %d", bits, t.kind), "-ot Float32 -co NBITS=32 ")
	}
	if predictor := t.number(geotiff.Predictor, 1); predictor < 1 || predictor > 3 {
		return t.unsupported(fmt.Sprint("predictor ", predictor), "")
	}
	if t.bands < 1 || t.bands > 64 {
		return t.unsupported(fmt.Sprint(t.bands, " bands"), "-b 1 ")
	}
	t.blockW, t.blockH = t.number(geotiff.TileWidth, t.w), t.number(geotiff.TileHeight, min(t.number(geotiff.RowsPerStrip, t.h), t.h))
	t.offsets = append(t.numbers(geotiff.TileOffsets), t.numbers(geotiff.StripOffsets)...)
	t.lengths = append(t.numbers(geotiff.TileBytes), t.numbers(geotiff.StripBytes)...)
	if t.interleaved = t.bands; t.number(geotiff.Planar, 1) == 2 {
		t.interleaved = 1
	}
	if t.blockW < 1 || t.blockH < 1 || t.blockW > max(2*t.w, 1<<14) ||
		len(t.offsets) != t.blocks()*t.bands/t.interleaved || len(t.lengths) != len(t.offsets) {
		return fmt.Errorf("its %d strips or tiles do not fit the %dx%d samples that its header claims", len(t.offsets), t.w, t.h)
	}
	return t.checkBlocks()
}

// checkBlocks refuses, before the grid is allocated, a file that cannot hold what it claims.
func (t *tiff) checkBlocks() error {
	stored, size := false, uint64(t.Size())
	for i, length := range t.lengths {
		if t.offsets[i] > size || length > size-t.offsets[i] {
			return io.ErrUnexpectedEOF
		}
		if stored = stored || length > 0; length > 0 && uint64(t.blockBytes(i)) > length*t.codec.mostPerByte {
			return fmt.Errorf("a strip or tile of %d bytes cannot hold the %d that its header claims", length, t.blockBytes(i))
		}
	}
	if !stored {
		return errAllVoid
	}
	return nil
}

func (t *tiff) across() int { return (t.w-1)/t.blockW + 1 }
func (t *tiff) blocks() int { return t.across() * ((t.h-1)/t.blockH + 1) }

// block is the part of the image in a strip or tile.
func (t *tiff) block(i int) heightmap.Window {
	i %= t.blocks()
	block := heightmap.Window{X: i % t.across() * t.blockW, Y: i / t.across() * t.blockH, W: t.blockW, H: t.blockH}
	return heightmap.Window{W: t.w, H: t.h}.Intersect(block)
}

func (t *tiff) rowBytes() int        { return t.blockW * t.interleaved * t.bytes }
func (t *tiff) blockBytes(i int) int { return t.rowBytes() * t.block(i).H }

func (t *tiff) raster() (*raster, error) {
	format := fmt.Sprintf("%s%d TIFF", [...]string{tiffUnsigned: "uint", tiffSigned: "int", tiffFloat: "float"}[t.kind], 8*t.bytes)
	const rgb = 2
	colours := 1
	if t.number(geotiff.Photometric, 1) == rgb && t.bands >= 3 {
		colours = 3
	}
	wanted := colours
	if extra := t.number(geotiff.ExtraSamples, 0); t.bands == colours+1 && (extra == 1 || extra == 2) {
		wanted++ // alpha
	}
	bands := make([][]float32, wanted)
	for i := range bands {
		var err error
		if bands[i], err = t.band(i); err != nil {
			return nil, err
		}
	}
	r := &raster{Elevation: Elevation{Format: format, Heights: &heightmap.Grid{Window: heightmap.Window{W: t.w, H: t.h}, Values: bands[0]}}}
	grey := true
	for i, v := range bands[0] {
		if wanted > colours && bands[colours][i] == 0 {
			bands[0][i] = void
		} else if colours == 3 && !isVoid(v) {
			grey = grey && v == bands[1][i] && v == bands[2][i]
		}
	}
	if !grey {
		return t.fromColours(format, bands)
	}
	if t.kind == tiffUnsigned {
		r.full = math.Ldexp(1, 8*t.bytes) - 1
	}
	if t.bytes == 1 {
		r.Step = 1
	}
	return r, nil
}

func (t *tiff) fromColours(format string, bands [][]float32) (*raster, error) {
	if t.kind != tiffUnsigned || t.bytes > 2 {
		return nil, t.unsupported("colour in "+format, "-b 1 ")
	}
	scale := [...]float32{1: 257, 2: 1}[t.bytes]
	return picture{format: format, w: t.w, h: t.h, bits: 8 * t.bytes, at: func(x, y int) color.NRGBA64 {
		i := y*t.w + x
		if isVoid(bands[0][i] + bands[1][i] + bands[2][i]) {
			return color.NRGBA64{}
		}
		r, g, b := uint16(bands[0][i]*scale), uint16(bands[1][i]*scale), uint16(bands[2][i]*scale)
		return color.NRGBA64{R: r, G: g, B: b, A: math.MaxUint16}
	}}.raster(t.Encoding)
}

func (t *tiff) band(band int) ([]float32, error) {
	noData, err := strconv.ParseFloat(strings.TrimSpace(t.text(geotiff.GDALNoData)), 64)
	if err != nil {
		if noData = math.NaN(); t.kind == tiffSigned && t.bytes == 2 {
			noData = math.MinInt16 // SRTM's void, whose tag is often lost
		}
	}
	if t.kind == tiffFloat && t.bytes == 4 {
		noData = float64(float32(noData))
	}
	values, first := make([]float32, t.w*t.h), band/t.interleaved*t.blocks()
	err = parallel.For(context.Background(), t.blocks(), func(i int) error {
		data, err := t.decodeBlock(first + i)
		if err != nil {
			return errors.New("a strip or tile is damaged, or shorter than its header claims: " + err.Error())
		}
		w := t.block(i)
		for y := range w.H {
			row := values[(w.Y+y)*t.w+w.X:][:w.W]
			for x := range row {
				if row[x] = void; data != nil {
					if v := t.sample(data[y*t.rowBytes()+(x*t.interleaved+band%t.interleaved)*t.bytes:][:t.bytes]); v != noData {
						row[x] = float32(v)
					}
				}
			}
		}
		return nil
	})
	return values, err
}

func (t *tiff) sample(b []byte) float64 {
	bits, spare := unsigned(t.order, b), 64-8*len(b)
	switch {
	case t.kind == tiffUnsigned:
		return float64(bits)
	case t.kind == tiffSigned:
		return float64(int64(bits<<spare) >> spare)
	case len(b) == 4:
		return float64(math.Float32frombits(uint32(bits)))
	case len(b) == 8:
		return math.Float64frombits(bits)
	case bits&0x7C00 == 0x7C00:
		return math.NaN()
	}
	// A half float is a float32 with a shorter exponent.
	return math.Ldexp(float64(math.Float32frombits(uint32(bits&0x8000<<16|bits&0x7FFF<<13))), 127-15)
}
