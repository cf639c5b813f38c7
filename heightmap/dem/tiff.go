package dem

import (
	"errors"
	"fmt"
	"image/color"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/geotiff"
	"github.com/massif-terrain/massif/internal/memory"
	"github.com/massif-terrain/massif/internal/parallel"
)

const tiffUnsigned, tiffSigned, tiffFloat = 1, 2, 3

const tiffRGB = 2

// A tiff is the layout of an image's samples. Strips are blocks as wide as the image.
type tiff struct {
	*tiffTags
	source
	w, h, bands int
	sampleType
	isMask, oneBit   bool
	blockW, blockH   int
	interleaved      int // bands in one block
	offsets, lengths []uint64
	codec            tiffCodec
}

func readTIFF(s source) (*raster, error) {
	images, err := readTIFFDirectories(s)
	if err != nil {
		return nil, err
	}
	t := &tiff{tiffTags: images.main, source: s}
	if err := t.readLayout(); err != nil {
		return nil, err
	}
	r, err := t.raster()
	if err == nil && images.mask != nil {
		err = r.applyMask(s, images.mask)
	}
	if err != nil {
		return nil, err
	}
	r.placeTIFF(images.main)
	return r, nil
}

// applyMask voids the samples at which an image of the same size is 0.
func (r *raster) applyMask(s source, tags *tiffTags) error {
	s.NoData = new(math.NaN())
	t := &tiff{tiffTags: tags, source: s, isMask: true}
	if err := t.readLayout(); err != nil {
		return fmt.Errorf("in its mask: %v", explained(err))
	}
	if t.w != r.Heights.W || t.h != r.Heights.H {
		return fmt.Errorf("its mask has %dx%d samples, and it has %dx%d", t.w, t.h, r.Heights.W, r.Heights.H)
	}
	mask, err := t.band(0)
	for i := 0; err == nil && i < len(mask); i++ {
		if !(mask[i] > 0) {
			r.Heights.Values[i] = void
		}
	}
	return err
}

func (t *tiff) unsupported(what, options string) error {
	return needsGDAL{"it uses " + what, "GTiff", strings.Fields(options)}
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
	t.sampleType.order = t.tiffTags.order
	if t.oneBit = t.isMask && bits == 1; t.oneBit {
		t.bytes, bits = 1, 8
	}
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
	const bytesToFill = 6 // for each void
	stored, size, left := false, uint64(t.Size()), 0
	for i, length := range t.lengths {
		if t.offsets[i] > size || length > size-t.offsets[i] {
			return io.ErrUnexpectedEOF
		}
		if length == 0 {
			left += t.block(i).W * t.block(i).H
		}
		if stored = stored || length > 0; length > 0 && uint64(t.blockBytes(i)) > length*t.codec.mostPerByte {
			return fmt.Errorf("a strip or tile of %d bytes cannot hold the %d that its header claims", length, t.blockBytes(i))
		}
	}
	if !stored {
		return errAllVoid
	}
	return memory.Check(int64(4*t.w*t.h*min(t.bands, 4)+bytesToFill*left), fmt.Sprintf("its %dx%d samples", t.w, t.h))
}

func (t *tiff) across() int { return (t.w-1)/t.blockW + 1 }
func (t *tiff) blocks() int { return t.across() * ((t.h-1)/t.blockH + 1) }

// block is the part of the image in a strip or tile.
func (t *tiff) block(i int) heightmap.Window {
	i %= t.blocks()
	block := heightmap.Window{X: i % t.across() * t.blockW, Y: i / t.across() * t.blockH, W: t.blockW, H: t.blockH}
	return heightmap.Window{W: t.w, H: t.h}.Intersect(block)
}

func (t *tiff) rowBytes() int {
	if t.oneBit {
		return (t.blockW + 7) / 8
	}
	return t.blockW * t.interleaved * t.bytes
}

func (t *tiff) blockBytes(i int) int { return t.rowBytes() * t.block(i).H }

func (t *tiff) raster() (*raster, error) {
	format := t.sampleType.String() + " TIFF"
	colours := 1
	if t.number(geotiff.Photometric, 1) == tiffRGB && t.bands >= 3 {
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
	if t.Encoding == asColours {
		return t.colours(format, bands, colours)
	} else if !grey {
		return t.fromColours(format, bands)
	}
	r.setType(t.sampleType)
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
	}}.raster(t.source)
}

func (t *tiff) declaredNoData() float64 {
	if noData, err := strconv.ParseFloat(strings.TrimSpace(t.text(geotiff.GDALNoData)), 64); err == nil {
		return noData
	} else if t.kind == tiffSigned && t.bytes == 2 {
		return math.MinInt16 // SRTM's void, whose tag is often lost
	}
	return math.NaN()
}

func (t *tiff) band(band int) ([]float32, error) {
	noData := t.declaredNoData()
	if t.number(geotiff.Photometric, 1) != tiffRGB { // for colours the option is a height, and applies later
		noData = t.noData(noData)
	}
	values, first := make([]float32, t.w*t.h), band/t.interleaved*t.blocks()
	err := parallel.For(t.ctx, t.blocks(), func(i int) error {
		data, err := t.decodeBlock(first + i)
		if err != nil {
			return errors.New("a strip or tile is damaged, or shorter than its header claims: " + err.Error())
		}
		w := t.block(i)
		for y := range w.H {
			row := values[(w.Y+y)*t.w+w.X:][:w.W]
			if data != nil && !t.oneBit {
				t.decode(row, data[y*t.rowBytes()+band%t.interleaved*t.bytes:], t.interleaved*t.bytes, noData)
				continue
			}
			for x := range row {
				if row[x] = void; data != nil {
					row[x] = float32(data[y*t.rowBytes()+x/8] >> (7 - x%8) & 1)
				}
			}
		}
		return nil
	})
	return values, err
}
