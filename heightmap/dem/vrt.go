package dem

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"math"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/namedfile"
	"github.com/massif-terrain/massif/internal/portable"
)

// A .vrt is GDAL's list of files, each laid into a rectangle of one grid.

func isVRT(s source) bool { return bytes.Contains(s.head(256), []byte("<VRTDataset")) }

type vrtSource struct {
	XMLName  xml.Name
	Filename struct {
		Name     string `xml:",chardata"`
		Relative int    `xml:"relativeToVRT,attr"`
	} `xml:"SourceFilename"`
	SourceBand              string
	SrcRect, DstRect        *vrtRectangle
	NODATA, LUT, Exponent   string
	ScaleRatio, ScaleOffset float64
}

type vrtRectangle struct {
	X float64 `xml:"xOff,attr"`
	Y float64 `xml:"yOff,attr"`
	W float64 `xml:"xSize,attr"`
	H float64 `xml:"ySize,attr"`
}

func (v vrtRectangle) window() heightmap.Window {
	whole := func(v float64) int { return int(portable.Clamp(v, -1e9, 1e9)) }
	x, y := whole(math.Floor(v.X)), whole(math.Floor(v.Y))
	return heightmap.Window{X: x, Y: y, W: whole(math.Ceil(v.X+v.W)) - x, H: whole(math.Ceil(v.Y+v.H)) - y}
}

// readVRT opens only the files that lie within the bounds.
func readVRT(s source) (*raster, error) {
	var d gdalDataset
	if err := decodeXML(s.asText(), &d); err != nil {
		return nil, fmt.Errorf("its XML is damaged: %v", err)
	}
	if len(d.VirtualBands) == 0 || d.Kind != "" || !slices.Contains([]string{"", "VRTSourcedRasterBand"}, d.VirtualBands[0].Kind) {
		return nil, errors.New("it warps or computes its heights, and is not a plain list of files; run gdal_translate on it")
	}
	part, place := heightmap.Window{W: d.W, H: d.H}, d.place()
	if place != nil && !place.turned() && s.Bounds != (Bounds{}) {
		if part = place.within(s.Bounds, part); part.Empty() {
			return nil, errors.New("none of it lies within the bounds, which must be in its own coordinates")
		}
	}
	r, err := newVoidRaster("VRT", part.W, part.H)
	if err != nil {
		return nil, err
	}
	// While the files are laid in, places are counted in the whole grid's cells, with north upwards.
	r.Georeference = placed([6]float64{float64(part.X), 1, 0, -float64(part.Y), 0, -1})
	for _, listed := range d.VirtualBands[0].Others {
		wanted := listed.DstRect == nil || !listed.DstRect.window().Intersect(part).Empty()
		if strings.HasSuffix(listed.XMLName.Local, "Source") && wanted {
			if err := listed.layInto(r, s); err != nil {
				return nil, fmt.Errorf("%.200s in it: %w", listed.Filename.Name, err)
			}
		}
	}
	r.Georeference = nil
	if d.describe(r, s.Options); place != nil {
		r.Georeference = new(place.Part(float64(part.X), float64(part.Y), 1, 1))
	}
	return r, nil
}

func (v *vrtSource) layInto(r *raster, vrt source) error {
	name := strings.ReplaceAll(strings.TrimSpace(v.Filename.Name), `\`, "/")
	switch {
	case namedfile.IsRemote(name) || strings.HasPrefix(name, "/vsi"):
		return errors.New("only local files are read; download it first")
	case v.LUT+v.Exponent != "" || cmp.Or(strings.TrimSpace(v.SourceBand), "1") != "1":
		return errors.New("only the first band is read, as it is stored; run gdal_translate on the .vrt")
	case v.Filename.Relative == 1 || !filepath.IsAbs(filepath.FromSlash(name)):
		name = path.Join(path.Dir(vrt.name), name)
	}
	s, err := vrt.in(vrt.folder, name)
	if err != nil {
		return err
	}
	defer s.close()
	part, err := decode(s)
	if err != nil {
		return err
	}
	if noData := numbersIn([]string{v.NODATA}); noData != nil {
		part.voidValue(s.noData(noData[0]))
	}
	whole := vrtRectangle{W: float64(part.Heights.W), H: float64(part.Heights.H)}
	from, to := *cmp.Or(v.SrcRect, &whole), *cmp.Or(v.DstRect, &whole)
	used, dx, dy := from.window().Intersect(part.Heights.Window), to.W/from.W, to.H/from.H
	at := placed([6]float64{to.X + float64(dx*(float64(used.X)-from.X)), dx, 0, -to.Y - float64(dy*(float64(used.Y)-from.Y)), 0, -dy})
	if used.Empty() || at == nil {
		return nil
	}
	if used != part.Heights.Window {
		part.Heights = part.Heights.Crop(used)
		part.Heights.X, part.Heights.Y = 0, 0
	}
	for i, value := range part.Heights.Values {
		part.Heights.Values[i] = float32(float64(float64(value)/orOne(part.perLevel)*orOne(v.ScaleRatio)) + v.ScaleOffset)
	}
	r.paste(part.Heights, at)
	return nil
}
