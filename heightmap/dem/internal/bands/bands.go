// Package bands reads samples that have a .hdr file beside them: .bil, .bsq, .bip and .flt, in ESRI's dialect or ENVI's.
package bands

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/heightmap/dem/internal/raster"
	"github.com/massif-terrain/massif/heightmap/dem/internal/source"
	"github.com/massif-terrain/massif/internal/plaintext"
)

// HeaderNames are where the header of a file is looked for, in order.
func HeaderNames(name string) []string { return []string{source.Stem(name) + ".hdr", name + ".hdr"} }

func headerBeside(f source.File) (text string, found bool) {
	for _, name := range HeaderNames(f.Name) {
		if text, found := f.TextBeside(name); found {
			return text, !strings.HasPrefix(text, "#?") // that is a picture of a sky
		}
	}
	return "", false
}

// Matches takes a file by its extension. One that other formats share needs a header too.
func Matches(f source.File) bool {
	const erdasSignature = "EHFA_"
	if f.HasExtension(".bil", ".bsq", ".bip", ".flt") {
		return true
	}
	if !f.HasExtension(".dem", ".img", ".dat", ".bin", ".raw", "") || f.Starts(erdasSignature) {
		return false
	}
	_, found := headerBeside(f)
	return found
}

// A dialect is a header that has been parsed.
type dialect interface {
	layout(f source.File) layout
	// describe gives a raster its place, and whatever else the header says.
	describe(r *raster.Raster)
	// fault is the first thing that was wrong in what has been asked for.
	fault() error
}

// Read reads the first band.
func Read(f source.File) (*raster.Raster, error) {
	text, found := headerBeside(f)
	if !found {
		return nil, errors.New("it needs its .hdr file beside it, which says how its samples are stored")
	}
	var header dialect
	if strings.HasPrefix(strings.ToUpper(strings.TrimSpace(text)), "ENVI") {
		header = parseENVI(text)
	} else {
		header = parseESRI(text)
	}
	samples := header.layout(f)
	if err := header.fault(); err != nil {
		return nil, err
	}
	r, err := samples.read(f)
	if err != nil {
		return nil, err
	}
	header.describe(r)
	return r, header.fault()
}

// A layout is where the first band's samples lie.
type layout struct {
	raster.SampleType
	w, h, bands int
	skip        int    // bytes before the first sample
	interleave  string // bil, bsq or bip: the bands take turns by line, by whole band or by pixel
	rowBytes    int    // if the header gives them
	noData      float64
}

func (l layout) check() error {
	const mostBands = 1 << 12
	if l.w == 0 || l.h == 0 {
		return errors.New("its .hdr file does not give its columns and rows")
	}
	knownType := slices.Contains([]int{1, 2, 4, 8}, l.Bytes) && (l.Kind != raster.Float || l.Bytes >= 4)
	if !knownType || l.bands < 1 || l.bands > mostBands {
		return errors.New("its .hdr file gives a type of sample or a number of bands that holds no heights")
	}
	return raster.CheckSize(l.w, l.h)
}

func (l layout) read(f source.File) (*raster.Raster, error) {
	if err := l.check(); err != nil {
		return nil, err
	}
	toNextSample := l.Bytes
	toNextRow := max(l.rowBytes, l.w*l.Bytes*l.bands)
	needed := int64(l.skip) + int64(toNextRow)*int64(l.h)
	switch l.interleave {
	case "bip":
		toNextSample *= l.bands
	case "bsq":
		toNextRow = l.w * l.Bytes
	}
	mostPadding := int64(toNextRow) * int64(l.h) / 2
	if f.Size() < needed || f.Size() >= needed+mostPadding {
		return nil, fmt.Errorf("it has %d bytes, and by its .hdr file should have %d, so one of them is cut off or wrong", f.Size(), needed)
	}
	r, err := raster.New(l.SampleType.String()+" samples with a header", l.w, l.h)
	if err != nil {
		return nil, err
	}
	r.SetType(l.SampleType)
	for y := range l.h {
		row, err := f.Span(uint64(l.skip+y*toNextRow), uint64((l.w-1)*toNextSample+l.Bytes))
		if err != nil {
			return nil, err
		}
		l.Decode(r.Heights.Row(y), row, toNextSample, f.NoDataOr(l.noData))
	}
	return r, nil
}

// entries are a header's values by their keys, which are in lower case.
type entries struct {
	values map[string]string
	err    error
}

func (e *entries) fault() error { return e.err }

// number is the value of the first of some keys that is given.
func (e *entries) number(absent float64, keys ...string) float64 {
	for _, key := range keys {
		text, given := e.values[key]
		if !given {
			continue
		}
		v, err := plaintext.Number(text)
		if err != nil {
			e.err = cmp.Or(e.err, fmt.Errorf("in its .hdr file, after %s, %w", key, err))
		}
		return v
	}
	return absent
}

func (e *entries) count(absent int, key string) int {
	v := e.number(float64(absent), key)
	if v != math.Trunc(v) || v < 0 || v > math.MaxInt32 {
		e.err = cmp.Or(e.err, fmt.Errorf("in its .hdr file, %s must be a whole number", key))
		return 0
	}
	return int(v)
}
