package bands

import (
	"cmp"
	"encoding/binary"
	"errors"
	"math"
	"regexp"
	"strings"

	"github.com/massif-terrain/massif/heightmap/dem/internal/raster"
	"github.com/massif-terrain/massif/heightmap/dem/internal/source"
	"github.com/massif-terrain/massif/internal/crs"
	"github.com/massif-terrain/massif/internal/plaintext"
)

// An enviHeader has entries such as "data type = 4". A value in braces may run over several lines.
type enviHeader struct{ entries }

var enviEntry = regexp.MustCompile(`([^=\r\n;]+)=[^\S\r\n]*(\{[^}]*\}|[^\r\n]*)`)

func parseENVI(text string) *enviHeader {
	values := map[string]string{}
	for _, entry := range enviEntry.FindAllStringSubmatch(text, -1) {
		key := strings.Join(strings.Fields(strings.ToLower(entry[1])), " ")
		values[key] = strings.TrimSpace(strings.Trim(entry[2], "{}"))
	}
	return &enviHeader{entries{values: values}}
}

var enviTypes = map[int]raster.SampleType{
	1:  {Kind: raster.Unsigned, Bytes: 1},
	2:  {Kind: raster.Signed, Bytes: 2},
	3:  {Kind: raster.Signed, Bytes: 4},
	4:  {Kind: raster.Float, Bytes: 4},
	5:  {Kind: raster.Float, Bytes: 8},
	12: {Kind: raster.Unsigned, Bytes: 2},
	13: {Kind: raster.Unsigned, Bytes: 4},
	14: {Kind: raster.Signed, Bytes: 8},
	15: {Kind: raster.Unsigned, Bytes: 8},
}

func (h *enviHeader) layout(source.File) layout {
	l := layout{
		SampleType: enviTypes[h.count(1, "data type")],
		noData:     h.number(math.NaN(), "data ignore value"),
		w:          h.count(0, "samples"),
		h:          h.count(0, "lines"),
		bands:      h.count(1, "bands"),
		skip:       h.count(0, "header offset"),
		interleave: strings.ToLower(cmp.Or(h.values["interleave"], "bsq")),
	}
	l.Order = binary.LittleEndian
	if h.count(0, "byte order") == 1 {
		l.Order = binary.BigEndian
	}
	return l
}

// ofFirstBand is the first of a list that has a number for each band, or 0.
func (h *enviHeader) ofFirstBand(key string) float64 {
	if numbers := plaintext.Numbers(strings.Split(h.values[key], ",")...); numbers != nil {
		return numbers[0]
	}
	return 0
}

func (h *enviHeader) describe(r *raster.Raster) {
	r.Scale = h.ofFirstBand("data gain values")
	r.Offset = h.ofFirstBand("data offset values")
	r.System = crs.FromText(h.values["coordinate system string"])
	info := mapInfo(strings.ToUpper(h.values["map info"]))
	if info == "" {
		return
	}
	r.Place, h.err = info.place()
	if !r.System.Known() {
		r.System = info.system()
	}
}

// A mapInfo is a projection's name, a pixel counted from 1 at the corner, its coordinates and the cell size.
// UTM goes on with its zone, hemisphere and datum. Last come any settings, such as UNITS=FEET.
type mapInfo string

func (m mapInfo) fields() []string { return strings.Split(string(m), ",") }

// after is all that follows a setting's name.
func (m mapInfo) after(setting string) string {
	_, rest, _ := strings.Cut(strings.ReplaceAll(string(m), " ", ""), setting+"=")
	return rest
}

func (m mapInfo) place() (*raster.Place, error) {
	fields := m.fields()
	n := plaintext.Numbers(fields[1:min(len(fields), 7)]...)
	turned := strings.Trim(m.after("ROTATION"), "0.") != ""
	if len(n) < 6 || turned {
		return nil, errors.New("in its .hdr file, map info is damaged or has a rotation")
	}
	column, row := n[0]-1, n[1]-1
	east, north := n[2], n[3]
	cellWidth, cellHeight := n[4], n[5]
	return raster.NorthUpByCorner(east-float64(column*cellWidth), north+float64(row*cellHeight), cellWidth, cellHeight), nil
}

func (m mapInfo) system() crs.System {
	const (
		zone = 7 + iota
		hemisphere
		datum
	)
	fields := m.fields()
	name := strings.TrimSpace(fields[0])
	unit := crs.UnitNamed(m.after("UNITS"))
	switch {
	case strings.HasPrefix(name, "GEOGRAPHIC"):
		return crs.InDegrees(strings.Contains(string(m), "WGS-84"))
	case name == "UTM" && len(fields) > datum:
		northOrSouth := cmp.Or(strings.TrimSpace(fields[hemisphere]), "N")[:1]
		return crs.Named(fields[datum]+"UTMZONE"+fields[zone]+northOrSouth, cmp.Or(unit, 1))
	}
	return crs.System{Unit: unit, Name: name}
}
