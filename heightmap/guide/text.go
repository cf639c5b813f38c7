package guide

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"
)

// Format writes features on one line, as a recipe stores them:
//
//	peak height=1800 name=Old+Man 100,2500; road width=4 0,0 900,-40; flat 0,0 90,0 0,90 0,0
//
// A slash comes before each hole of a polygon.
func Format(features []Feature) string {
	texts := make([]string, len(features))
	for i, f := range features {
		words := []string{string(f.Kind)}
		add := func(given bool, property, value string) {
			if given {
				words = append(words, property+"="+value)
			}
		}
		row, _ := rowOf(f.Kind)
		usual := newFeature(f.Kind, 0)
		for _, name := range row.properties {
			value := properties[name].text(&f)
			add(value != properties[name].text(&usual), name, value)
		}
		add(f.CRS != "", "crs", strings.ReplaceAll(url.QueryEscape(f.CRS), "%3A", ":"))
		add(f.Name != "", "name", url.QueryEscape(f.Name))
		add(f.Number > 0 && f.Number != i+1, "number", strconv.Itoa(f.Number))
		for j, part := range f.Parts {
			if j > 0 {
				words = append(words, "/")
			}
			for _, p := range part {
				words = append(words, formatNumber(p[0])+","+formatNumber(p[1]))
			}
		}
		texts[i] = strings.Join(words, " ")
	}
	return strings.Join(texts, "; ")
}

// Parse reads what [Format] writes.
func Parse(text string) (features []Feature, _ error) {
	for entry := range strings.SplitSeq(text, ";") {
		words := strings.Fields(entry)
		if len(words) == 0 {
			continue
		}
		f := newFeature(Kind(strings.ToLower(words[0])), len(features)+1)
		f.Parts = make([][][2]float64, 1)
		row, err := rowOf(f.Kind)
		for i := 1; err == nil && i < len(words); i++ {
			err = f.readWord(row, words[i])
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", f, err)
		}
		if err := f.tidy(); err != nil {
			return nil, err
		}
		features = append(features, f)
	}
	return features, checkCount(features)
}

func (f *Feature) readWord(row kindRow, word string) (err error) {
	switch property, value, assigns := strings.Cut(word, "="); {
	case word == "/":
		f.Parts = append(f.Parts, nil)
	case assigns && slices.Contains(row.properties, property):
		if err = f.setText(property, value); property == "route" && !f.Route && isOn(value) { // only a map has another use for it
			return fmt.Errorf("its route is %.40q; it must be true or false", value)
		}
		return err
	case assigns && property == "name":
		f.Name, err = url.QueryUnescape(value)
	case assigns && property == "crs":
		f.CRS, err = url.QueryUnescape(value)
	case assigns && property == "number":
		f.Number, err = strconv.Atoi(value)
	default:
		first, second, _ := strings.Cut(word, ",")
		east, eastErr := strconv.ParseFloat(first, 64)
		north, northErr := strconv.ParseFloat(second, 64)
		last := &f.Parts[len(f.Parts)-1]
		*last, err = append(*last, [2]float64{east, north}), cmp.Or(eastErr, northErr)
	}
	if err != nil {
		return fmt.Errorf("%.40q is neither a point such as 100,-250 nor one of its properties", word)
	}
	return nil
}
