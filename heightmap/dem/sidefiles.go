package dem

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
)

// readSideFiles takes what GDAL would from the files beside r's own.
func (r *raster) readSideFiles(s source) error {
	stem, extension := strings.TrimSuffix(s.name, path.Ext(s.name)), s.extension()
	if text, found := s.textBeside(stem + ".prj"); found && !r.system.known() {
		if r.system = systemOfText(text); !r.system.known() {
			r.assume(CellOption, "%s.prj names no coordinate system that massif knows, so it is left out", path.Base(stem))
		}
	}
	worlds := []string{extension + "w", ".wld"}
	if len(extension) > 2 {
		worlds = append(worlds, extension[:2]+extension[len(extension)-1:]+"w")
	}
	for _, world := range worlds {
		if text, found := s.textBeside(stem + world); found && r.Georeference == nil {
			if r.Georeference, r.bySideFile = parseWorldFile(text), true; r.Georeference == nil {
				return fmt.Errorf("its world file, %s, must hold six numbers and no other text", stem+world)
			}
		}
	}
	if text, found := s.textBeside(s.name + ".aux.xml"); found {
		var aux gdalDataset
		if err := decodeXML(text, &aux); err != nil {
			return fmt.Errorf("%s.aux.xml is damaged: %v", s.name, err)
		}
		aux.describe(r, s.Options)
	}
	mask, err := s.beside(s.name + ".msk")
	if err != nil {
		return nil
	}
	defer mask.close()
	images, err := readTIFFDirectories(mask)
	if err != nil {
		return fmt.Errorf("%s is damaged: %v", mask.name, explained(err))
	}
	return r.applyMask(mask, cmp.Or(images.mask, images.main))
}

// numbersIn reads a list of numbers, or gives nil.
func numbersIn(words []string) (numbers []float64) {
	for _, word := range words {
		v, err := parseNumber(strings.TrimSpace(word))
		if numbers = append(numbers, v); err != nil {
			return nil
		}
	}
	return numbers
}

// parseWorldFile reads ESRI's six lines, the last two of which are the middle of the first cell.
func parseWorldFile(text string) *Georeference {
	n := numbersIn(strings.Fields(text))
	if len(n) != 6 {
		return nil
	}
	return Georeference{Origin: [2]float64{n[4], n[5]}, Column: [2]float64{n[0], n[1]}, Row: [2]float64{n[2], n[3]}}.ifSound()
}

func decodeXML(text string, into any) error {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it is UTF-8 by now
	return decoder.Decode(into)
}

// A gdalDataset is an .aux.xml or a .vrt, which have much in common.
type gdalDataset struct {
	W            int    `xml:"rasterXSize,attr"`
	H            int    `xml:"rasterYSize,attr"`
	Kind         string `xml:"subClass,attr"`
	SRS          string
	GeoTransform string
	Bands        []gdalBand `xml:"PAMRasterBand"`
	VirtualBands []gdalBand `xml:"VRTRasterBand"`
}

type gdalBand struct {
	Number                               int    `xml:"band,attr"`
	Kind                                 string `xml:"subClass,attr"`
	NoDataValue, UnitType, Scale, Offset string
	Others                               []vrtSource `xml:",any"`
}

func (d *gdalDataset) place() *Georeference {
	if t := numbersIn(strings.Split(d.GeoTransform, ",")); len(t) == 6 {
		return placed([6]float64(t))
	}
	return nil
}

// describe lets the dataset overrule what r's own file said, as it does in GDAL.
func (d *gdalDataset) describe(r *raster, o Options) {
	if s := systemOfText(d.SRS); s.known() {
		r.system = s
	}
	r.Georeference = cmp.Or(d.place(), r.Georeference)
	for _, band := range slices.Concat(d.Bands, d.VirtualBands) {
		if band.Number > 1 {
			continue
		}
		if noData := numbersIn([]string{band.NoDataValue}); noData != nil {
			r.voidValue(o.noData(noData[0]))
		}
		r.setUnit(band.UnitType)
		if n := numbersIn([]string{cmp.Or(band.Scale, "1"), cmp.Or(band.Offset, "0")}); n != nil && band.Scale+band.Offset != "" {
			r.scale, r.offset, r.bare = n[0]/orOne(r.perLevel), n[1], false
		}
	}
}
