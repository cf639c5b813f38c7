// Package dem reads elevation files: PNG and JPEG (grey, Terrain-RGB or Terrarium),
// GeoTIFF, ESRI ASCII, SRTM .hgt, and raw .r16, .raw and .r32; also inside .zip or .gz.
//
// Whatever the file holds, the result is in metres with its north row first and its voids filled.
package dem

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/pngchunk"
)

// An Encoding says how an image's colours stand for heights.
type Encoding string

const (
	Gray       Encoding = "gray"        // brightness, over [Options.Range]
	TerrainRGB Encoding = "terrain-rgb" // −10000 + 0.1 × (65536 R + 256 G + B)
	Terrarium  Encoding = "terrarium"   // 256 R + G + B / 256 − 32768
)

// A Unit is what a file's heights are measured in.
type Unit string

const (
	Metres Unit = "metres"
	Feet   Unit = "feet"
)

// Options say what a file does not say for itself, and win over what it does. The zero value says nothing.
type Options struct {
	// Range is the heights that the least and greatest possible values stand for:
	// 0 and 65535 in a 16-bit image, 0 and 1 in a file of floats.
	Range        heightmap.Range
	CellX, CellZ float64 // metres between samples
	W, H         int     // samples in a raw file; without them it must be square
	Encoding     Encoding
	Unit         Unit
}

// An Elevation is the content of an elevation file.
type Elevation struct {
	Heights      *heightmap.Grid
	CellX, CellZ float64 // metres between samples
	Format       string  // for people to read, such as "16-bit PNG"
	Voids        int     // samples that had no data and were filled from their surroundings
	Step         float64 // metres between the levels of a file of 8 bits or fewer, or else 0
	Georeference *Georeference
	Assumptions  []Doubt
}

// Frame lays the heights on the ground.
func (e *Elevation) Frame() heightmap.Frame {
	if e.Heights == nil {
		return heightmap.Frame{}
	}
	return heightmap.Frame{W: e.Heights.W, H: e.Heights.H, CellX: e.CellX, CellZ: e.CellZ}
}

// A Doubt is something that a file left open. It is an error where no guess would be safe.
type Doubt struct {
	Text   string
	Option Option // what settles it
}

// An Option names a part of [Options].
type Option string

const (
	RangeOption    Option = "range"
	CellOption     Option = "cell size"
	SizeOption     Option = "size"
	EncodingOption Option = "encoding"
	UnitOption     Option = "unit"
)

func (d Doubt) Error() string { return d.Text }

// Open reads the file at path. For an ESRI ASCII grid it also reads a .prj file beside it.
func Open(path string, options Options) (*Elevation, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is a folder or a device; name an elevation file", path)
	}
	var projection string
	if beside, err := os.Open(projectionOf(strings.TrimSuffix(path, ".gz"))); err == nil {
		projection = readProjection(beside)
	}
	e, err := read(source{io.NewSectionReader(file, 0, info.Size()), filepath.Base(path), projection, options})
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	return e, nil
}

func projectionOf(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) + ".prj" }

func readProjection(file io.ReadCloser) string {
	defer file.Close()
	text, _ := io.ReadAll(io.LimitReader(file, 1<<16)) // a grid can do without it
	return string(text)
}

// Decode reads a file from memory. Formats without a signature are known by the name's
// extension, and an .hgt file's name gives its place.
func Decode(data []byte, name string, options Options) (*Elevation, error) {
	return read(source{inMemory(data), name, "", options})
}

type source struct {
	*io.SectionReader
	name       string
	projection string // the text of a .prj file
	Options
}

func inMemory(data []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

// head is the first bytes, or all there are.
func (s source) head(n int) []byte {
	head := make([]byte, n)
	n, _ = s.ReadAt(head, 0) // a real fault comes back when the rest is read
	return head[:n]
}

func (s source) starts(signatures ...string) bool {
	head := s.head(8)
	for _, signature := range signatures {
		if bytes.HasPrefix(head, []byte(signature)) {
			return true
		}
	}
	return false
}

var errCutOff = errors.New("the file is cut off; copy or download it again")

// explained names an early end for what it is.
func explained(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errCutOff
	}
	return err
}

func read(s source) (*Elevation, error) {
	if err := s.Options.check(); err != nil {
		return nil, err
	}
	s, err := unpack(s)
	if err != nil {
		return nil, explained(err)
	}
	r, err := decode(s)
	if err != nil {
		return nil, explained(err)
	}
	return r.elevation(s.Options)
}

func decode(s source) (*raster, error) {
	switch extension := strings.ToLower(filepath.Ext(s.name)); {
	case s.Size() == 0:
		return nil, errors.New("the file is empty")
	case s.starts(pngchunk.Signature):
		return readPNG(s)
	case s.starts("II*\x00", "MM\x00*", "II+\x00", "MM\x00+"):
		return readTIFF(s)
	case extension == ".r16" || extension == ".raw" || extension == ".r32":
		return readRaw(s, extension == ".r32")
	case extension == ".hgt":
		return readHGT(s)
	case s.starts("\xFF\xD8\xFF"):
		return readJPEG(s)
	case s.starts("\x76\x2F\x31\x01"):
		return nil, errors.New("it is OpenEXR, which massif writes but does not read; save it as a float TIFF")
	case isASCIIGrid(s):
		return readASCIIGrid(s)
	}
	return nil, errors.New("its content is not PNG, JPEG, TIFF or an ESRI ASCII grid, " +
		"and its name does not end in .hgt, .r16, .raw or .r32")
}

func (o Options) check() error {
	finite := func(v float64) bool { return math.Abs(v) < largestHeight }
	switch {
	case o.Range != heightmap.Range{} && !(o.Range.Lo < o.Range.Hi && finite(o.Range.Lo) && finite(o.Range.Hi)):
		return fmt.Errorf("the range is %g to %g; it must be finite, with the low end first", o.Range.Lo, o.Range.Hi)
	case (o.CellX != 0 || o.CellZ != 0) && !(usableCell(o.CellX) && usableCell(o.CellZ)):
		return fmt.Errorf("the cell size is %g by %g m; each must be from 1e-9 to 1e9", o.CellX, o.CellZ)
	case o.Encoding != "" && o.Encoding != Gray && o.Encoding != TerrainRGB && o.Encoding != Terrarium:
		return fmt.Errorf("the encoding is %q; it must be gray, terrain-rgb or terrarium", o.Encoding)
	case cmp.Or(o.Unit, Metres) != Metres && o.Unit != Feet:
		return fmt.Errorf("the unit is %q; it must be metres or feet", o.Unit)
	}
	return nil
}
