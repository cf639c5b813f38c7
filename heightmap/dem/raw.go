package dem

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"

	"github.com/massif-terrain/massif/heightmap"
)

var rawTypes = map[RawFormat]sampleType{
	"u8":    {tiffUnsigned, 1, binary.LittleEndian},
	"u16le": {tiffUnsigned, 2, binary.LittleEndian}, "u16be": {tiffUnsigned, 2, binary.BigEndian},
	"i16le": {tiffSigned, 2, binary.LittleEndian}, "i16be": {tiffSigned, 2, binary.BigEndian},
	"f32le": {tiffFloat, 4, binary.LittleEndian}, "f32be": {tiffFloat, 4, binary.BigEndian},
}

// RawFormats lists what [Options.RawFormat] takes.
func RawFormats() []RawFormat {
	return []RawFormat{"u8", "u16le", "u16be", "i16le", "i16be", "f32le", "f32be"}
}

func readRaw(s source) (*raster, error) {
	usual := map[bool]RawFormat{false: "u16le", true: "f32le"}[s.extension() == ".r32"]
	t := rawTypes[cmp.Or(s.RawFormat, usual)]
	w, h, fits := s.rawSize(t)
	if s.RawFormat == "" {
		if likelier := s.likelierFormat(usual); likelier != "" {
			return nil, Doubt{fmt.Sprintf("its bytes make no terrain as %s, but do as %s", usual, likelier), RawFormatOption}
		}
	}
	if !fits && s.W == 0 {
		text := fmt.Sprintf("its %d bytes are no square of %s samples, so it is cut off or needs its size given", s.Size(), t)
		return nil, Doubt{text, SizeOption}
	} else if !fits {
		return nil, Doubt{fmt.Sprintf("it has %d bytes, and %dx%d %s samples take %d", s.Size(), w, h, t, w*h*t.bytes), SizeOption}
	}
	r, err := newRaster(map[int]string{1: "raw 8-bit", 2: "raw 16-bit", 4: "raw float32"}[t.bytes], w, h)
	if err != nil {
		return nil, err
	}
	r.setType(t)
	r.bare = t.kind == tiffUnsigned
	return r, r.readRows(s, t, s.noData(math.NaN()))
}

func (s source) rawSize(t sampleType) (w, h int, fits bool) {
	if w, h = s.W, s.H; w == 0 && h == 0 {
		w = int(math.Sqrt(float64(s.Size() / int64(t.bytes))))
		h = w
	}
	return w, h, w > 0 && h > 0 && max(w, h) <= heightmap.MaxSamples && int64(w*h*t.bytes) == s.Size()
}

// likelierFormat is one in which the bytes are plainly terrain, if in the usual one they plainly are not.
func (s source) likelierFormat(usual RawFormat) (likelier RawFormat) {
	const noisy, timesSmoother, leastBytes = 0.1, 3, 256
	if s.Size() < leastBytes {
		return ""
	}
	own, wraps := s.roughness(rawTypes[usual])
	best := min(own/timesSmoother, noisy)
	for _, format := range RawFormats() {
		other, otherWraps := s.roughness(rawTypes[format])
		if own > noisy && other < best {
			likelier, best = format, other
		} else if format == "i16le" && usual == "u16le" && wraps && !otherWraps && other < noisy {
			return format // heights below 0 have wrapped round to the top
		}
	}
	return likelier
}

// roughness is the mean step between samples over their span, in some rows across the file: about a third for noise.
// It is infinite if the samples do not fit the file, or are mostly absurd. wraps says that some step from one end of 16 bits to the other.
func (s source) roughness(t sampleType) (share float64, wraps bool) {
	const rowsRead, mostColumns, wrapStep, tiny = 64, 1 << 14, 60000, 1e-20
	w, h, fits := s.rawSize(t)
	if !fits {
		return math.Inf(1), false
	}
	row, data := make([]float32, min(w, mostColumns)), make([]byte, min(w, mostColumns)*t.bytes)
	lo, hi := math.Inf(1), math.Inf(-1)
	var steps, counted, absurd float64
	for i := range rowsRead {
		_, _ = s.ReadAt(data, int64(i*h/rowsRead*w*t.bytes)) // a fault comes back when the rest is read
		t.decode(row, data, t.bytes, math.NaN())
		for x := 1; x < len(row); x++ {
			a, b := float64(row[x-1]), float64(row[x])
			if v := math.Abs(b); v != 0 && v < tiny || v > largestHeight && v < 1e37 {
				absurd++
			} else if !isVoid(row[x-1]) && !isVoid(row[x]) {
				steps, counted, lo, hi = steps+math.Abs(a-b), counted+1, min(lo, a, b), max(hi, a, b)
				// A cliff from black to white has both ends exactly.
				wraps = wraps || math.Abs(a-b) > wrapStep && max(a, b) < math.MaxUint16 && t.bytes == 2
			}
		}
	}
	if absurd > counted/10 {
		return math.Inf(1), false
	}
	return steps / max(counted*(hi-lo), tiny), wraps
}
