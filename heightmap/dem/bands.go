package dem

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"path"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// Samples with a .hdr file beside them: .bil, .bsq, .bip and .flt, in ESRI's dialect or ENVI's.

func (s source) bandHeader() (text string, found bool) {
	if text, found = s.textBeside(strings.TrimSuffix(s.name, path.Ext(s.name)) + ".hdr"); !found {
		text, found = s.textBeside(s.name + ".hdr")
	}
	return text, found && !strings.HasPrefix(text, "#?") // that is a picture of a sky
}

func hasBandHeader(s source) bool {
	if slices.Contains([]string{".bil", ".bsq", ".bip", ".flt"}, s.extension()) {
		return true
	}
	_, found := s.bandHeader()
	return found && slices.Contains([]string{".dem", ".img", ".dat", ".bin", ".raw", ""}, s.extension()) && !s.starts("EHFA_")
}

// A bandLayout is where the first band's samples lie.
type bandLayout struct {
	sampleType
	w, h, bands, skip int
	interleave        string // bil, bsq or bip
	rowBytes          int    // if the header gives them
	noData            float64
}

// A headerText is a header's values by their keys, in lower case.
type headerText struct {
	values map[string]string
	err    error // the first value that was no number
}

func (h *headerText) number(absent float64, keys ...string) float64 {
	for _, key := range keys {
		if text, given := h.values[key]; given {
			v, err := parseNumber(text)
			if err != nil {
				h.err = cmp.Or(h.err, fmt.Errorf("in its .hdr file, after %s, %w", key, err))
			}
			return v
		}
	}
	return absent
}

func (h *headerText) count(absent int, keys ...string) int {
	v := h.number(float64(absent), keys...)
	if v != math.Trunc(v) || v < 0 || v > math.MaxInt32 {
		h.err = cmp.Or(h.err, fmt.Errorf("in its .hdr file, %s must be a whole number", keys[0]))
		return 0
	}
	return int(v)
}

var enviEntry = regexp.MustCompile(`([^=\r\n;]+)=[^\S\r\n]*(\{[^}]*\}|[^\r\n]*)`)

func readBands(s source) (r *raster, err error) {
	text, found := s.bandHeader()
	if !found {
		return nil, errors.New("it needs its .hdr file beside it, which says how its samples are stored")
	}
	header, layout, describe := &headerText{values: map[string]string{}}, bandLayout{}, (*headerText).describeESRI
	if strings.HasPrefix(strings.ToUpper(strings.TrimSpace(text)), "ENVI") {
		for _, entry := range enviEntry.FindAllStringSubmatch(text, -1) {
			header.values[strings.Join(strings.Fields(strings.ToLower(entry[1])), " ")] = strings.TrimSpace(strings.Trim(entry[2], "{}"))
		}
		layout, describe = header.enviLayout(), (*headerText).describeENVI
	} else {
		for line := range strings.FieldsFuncSeq(strings.ToLower(text), func(r rune) bool { return r == '\n' || r == '\r' }) {
			if words := strings.FieldsFunc(line, func(r rune) bool { return unicode.IsSpace(r) || r == '=' }); len(words) > 1 {
				header.values[words[0]] = words[1]
			}
		}
		layout = header.esriLayout(s)
	}
	if header.err != nil {
		return nil, header.err
	}
	if r, err = layout.read(s); err == nil {
		describe(header, r)
	}
	return r, cmp.Or(err, header.err)
}

func (h *headerText) esriLayout(s source) bandLayout {
	l := bandLayout{
		w: h.count(0, "ncols"), h: h.count(0, "nrows"), bands: h.count(1, "nbands"), skip: h.count(0, "skipbytes"),
		interleave: cmp.Or(h.values["layout"], "bil"), rowBytes: h.count(0, "totalrowbytes"),
		noData: h.number(math.NaN(), "nodata", "nodata_value"),
	}
	bytes := int((s.Size() - int64(l.skip)) / max(int64(l.w)*int64(l.h), 1) / int64(max(l.bands, 1)))
	l.sampleType = sampleType{tiffSigned, h.count(8*min(max(bytes, 0), 8), "nbits") / 8, binary.LittleEndian}
	switch kind := h.values["pixeltype"]; {
	case strings.HasPrefix(kind, "float") || s.extension() == ".flt":
		l.kind = tiffFloat
	case strings.HasPrefix(kind, "unsigned") || kind == "" && (l.bytes == 1 || l.noData > math.MaxInt16):
		l.kind = tiffUnsigned
	}
	if order := h.values["byteorder"]; strings.HasPrefix(order, "m") || strings.HasPrefix(order, "big") {
		l.order = binary.BigEndian
	}
	return l
}

func (h *headerText) describeESRI(r *raster) {
	numbers := map[string]float64{}
	for _, key := range asciiKeys {
		if _, given := h.values[key]; given {
			numbers[key] = h.number(0, key)
		}
	}
	if r.Georeference = placeOfHeader(numbers, r.Heights.H); h.values["xdim"] != "" {
		dx, dy := h.number(1, "xdim"), h.number(1, "ydim", "xdim")
		origin := [2]float64{h.number(0, "ulxmap"), h.number(dy*float64(r.Heights.H-1), "ulymap")}
		r.Georeference = Georeference{Origin: origin, Column: [2]float64{dx, 0}, Row: [2]float64{0, -dy}}.ifSound()
	}
}

var enviTypes = map[int][2]int{
	1: {tiffUnsigned, 1}, 2: {tiffSigned, 2}, 3: {tiffSigned, 4}, 4: {tiffFloat, 4}, 5: {tiffFloat, 8},
	12: {tiffUnsigned, 2}, 13: {tiffUnsigned, 4}, 14: {tiffSigned, 8}, 15: {tiffUnsigned, 8},
}

func (h *headerText) enviLayout() bandLayout {
	t := enviTypes[h.count(1, "data type")]
	l := bandLayout{
		sampleType: sampleType{t[0], t[1], binary.LittleEndian}, noData: h.number(math.NaN(), "data ignore value"),
		w: h.count(0, "samples"), h: h.count(0, "lines"), bands: h.count(1, "bands"), skip: h.count(0, "header offset"),
		interleave: strings.ToLower(cmp.Or(h.values["interleave"], "bsq")),
	}
	if h.count(0, "byte order") == 1 {
		l.order = binary.BigEndian
	}
	return l
}

// describeENVI reads "map info": a name, a pixel counted from 1 at the corner, its coordinates, the cell size, and more by the name.
func (h *headerText) describeENVI(r *raster) {
	first := func(key string) float64 { return append(numbersIn(strings.Split(h.values[key], ",")), 0)[0] }
	r.scale, r.offset = first("data gain values"), first("data offset values")
	r.system = systemOfText(h.values["coordinate system string"])
	info := strings.ToUpper(h.values["map info"])
	fields := strings.Split(info, ",")
	if info == "" {
		return
	}
	n := numbersIn(fields[1:min(len(fields), 7)])
	if _, turn, _ := strings.Cut(strings.ReplaceAll(info, " ", ""), "ROTATION="); len(n) < 6 || strings.Trim(turn, "0.") != "" {
		h.err = errors.New("in its .hdr file, map info is damaged or has a rotation")
		return
	}
	r.Georeference = placed([6]float64{n[2] - float64((n[0]-1)*n[4]), n[4], 0, n[3] + float64((n[1]-1)*n[5]), 0, -n[5]})
	_, unit, _ := strings.Cut(strings.ReplaceAll(info, " ", ""), "UNITS=")
	switch name := strings.TrimSpace(fields[0]); {
	case r.system.known():
	case strings.HasPrefix(name, "GEOGRAPHIC"):
		r.system = inDegrees(strings.Contains(info, "WGS-84"))
	case name == "UTM" && len(fields) > 9:
		utm := fields[9] + name + "ZONE" + fields[7] + (strings.TrimSpace(fields[8]) + "N")[:1]
		r.system = system{unit: cmp.Or(unitNamed(unit), 1), name: utm, code: codeOf(&wktNode{values: []string{utm}})}
		r.system.describe("")
	default:
		r.system = system{unit: unitNamed(unit), name: name}
	}
}

func (l bandLayout) read(s source) (*raster, error) {
	switch {
	case l.w == 0 || l.h == 0:
		return nil, errors.New("its .hdr file does not give its columns and rows")
	case !slices.Contains([]int{1, 2, 4, 8}, l.bytes) || l.kind == tiffFloat && l.bytes < 4 || l.bands < 1 || l.bands > 1<<12:
		return nil, errors.New("its .hdr file gives a type of sample or a number of bands that holds no heights")
	}
	if err := checkSize(l.w, l.h); err != nil {
		return nil, err
	}
	stride, rowBytes := l.bytes, max(l.rowBytes, l.w*l.bytes*l.bands)
	needed := int64(l.skip) + int64(rowBytes)*int64(l.h)
	if l.interleave == "bip" {
		stride *= l.bands
	} else if l.interleave == "bsq" {
		rowBytes = l.w * l.bytes
	}
	if s.Size() < needed || s.Size() >= needed+int64(rowBytes)*int64(l.h)/2 {
		return nil, fmt.Errorf("it has %d bytes, and by its .hdr file should have %d, so one of them is cut off or wrong", s.Size(), needed)
	}
	r, err := newRaster(l.sampleType.String()+" samples with a header", l.w, l.h)
	if err != nil {
		return nil, err
	}
	r.setType(l.sampleType)
	for y := range l.h {
		row, err := s.span(uint64(l.skip+y*rowBytes), uint64((l.w-1)*stride+l.bytes))
		if err != nil {
			return nil, err
		}
		l.decode(r.Heights.Row(y), row, stride, s.noData(l.noData))
	}
	return r, nil
}
