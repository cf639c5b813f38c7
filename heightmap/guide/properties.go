package guide

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/massif-terrain/massif/internal/crs"
)

// A property is a field of a feature, as text. A row of kinds says which kinds have it.
type property struct {
	want string // for a message
	text func(*Feature) string
	set  func(f *Feature, text string) (understood bool)
}

var properties = map[string]property{
	"height":    heightProperty,
	"level":     heightProperty,
	"width":     numberProperty(aLength, parseLength, func(f *Feature) *float64 { return &f.Width }),
	"max_grade": numberProperty("a number such as 0.12, or 12%", parseShare, func(f *Feature) *float64 { return &f.MaxGrade }),
	"radius":    numberProperty("metres above 0, or a length such as 80 ft", aboveZero(parseLength), radiusOf),
	"amount":    amountProperty,
	"route":     routeProperty,
	"bridge":    switchProperty(func(f *Feature) *bool { return &f.Bridge }),
	"tunnel":    switchProperty(func(f *Feature) *bool { return &f.Tunnel }),
	"mapped":    switchProperty(func(f *Feature) *bool { return &f.Mapped }),
}

const aLength = "a plain number of metres, or a length such as 3.5 m or 12 ft"

var heightProperty = property{
	want: aLength,
	text: func(f *Feature) string {
		if f.Height == nil {
			return ""
		}
		return formatNumber(*f.Height)
	},
	set: func(f *Feature, text string) bool {
		height, understood := parseLength(text)
		if understood {
			f.Height = &height
		}
		return understood
	},
}

func radiusOf(f *Feature) *float64 { return &f.Radius }

var amountProperty = property{
	want: "above 0: metres to raise or lower by, or up to 1 for smooth",
	text: func(f *Feature) string { return formatNumber(f.Amount) },
	set: func(f *Feature, text string) (understood bool) {
		parse := parseLength
		if f.Kind == Smooth {
			parse = parseShare
		}
		f.Amount, understood = aboveZero(parse)(text)
		return understood
	},
}

func aboveZero(parse func(string) (float64, bool)) func(string) (float64, bool) {
	return func(text string) (float64, bool) {
		v, understood := parse(text)
		return v, understood && v > 0
	}
}

func numberProperty(want string, parse func(string) (float64, bool), field func(*Feature) *float64) property {
	return property{
		want: want,
		text: func(f *Feature) string { return formatNumber(*field(f)) },
		set: func(f *Feature, text string) bool {
			v, understood := parse(text)
			if understood {
				*field(f) = v
			}
			return understood
		},
	}
}

func switchProperty(field func(*Feature) *bool) property {
	return property{
		text: func(f *Feature) string { return strconv.FormatBool(*field(f)) },
		set: func(f *Feature, text string) bool {
			*field(f) = isOn(text)
			return true
		},
	}
}

// routeProperty takes only a plain yes. Maps use the same name for what a road is part of: route=hiking, route=66.
var routeProperty = property{
	text: func(f *Feature) string { return strconv.FormatBool(f.Route) },
	set: func(f *Feature, text string) bool {
		f.Route = slices.Contains([]string{"true", "t", "yes", "y", "on", "1", "1.0"}, strings.ToLower(text))
		return true
	},
}

// isOn takes any word but a denial for yes, since OpenStreetMap names the sort: bridge=viaduct, building=barn.
func isOn(text string) bool {
	switch strings.ToLower(text) {
	case "", "no", "n", "false", "f", "off", "0", "0.0", "none", "null", "nan", "n/a", "na", "-":
		return false
	case "building_passage", "low_water_crossing": // a tunnel and a bridge that lie on the ground
		return false
	}
	return true
}

// setText leaves the property as it is if the text is empty.
func (f *Feature) setText(name, text string) error {
	if text != "" && !properties[name].set(f, text) {
		return fmt.Errorf("its %s is %.40q; it must be %s", name, text, properties[name].want)
	}
	return nil
}

func formatNumber(v float64) string { return strconv.FormatFloat(v+0, 'f', -1, 64) }

// thousandsOrDecimals is a number such as 1,725, whose comma may be either mark.
var thousandsOrDecimals = regexp.MustCompile(`^[-+]?[1-9]\d{0,2},\d{3}$`)

func parseNumber(text string) (float64, bool) {
	text = strings.ReplaceAll(strings.TrimSpace(text), "−", "-")
	if !thousandsOrDecimals.MatchString(text) {
		text = strings.Replace(text, ",", ".", 1)
	}
	v, err := strconv.ParseFloat(text, 64)
	return v, err == nil
}

func parseShare(text string) (float64, bool) {
	text, inPercent := strings.CutSuffix(text, "%")
	v, understood := parseNumber(text)
	if inPercent {
		v /= 100
	}
	return v, understood
}

var (
	withUnit      = regexp.MustCompile(`^(.*[\d.])[\s\x{A0}]*([a-z'′]+)\.?$`)
	feetAndInches = regexp.MustCompile(`^(\d+)['′] ?([\d.]+)["″]$`)
	metresIn      = map[string]float64{
		"m": 1, "meter": 1, "meters": 1, "metre": 1, "metres": 1, "cm": 0.01, "km": 1000,
		"ft": crs.Foot, "foot": crs.Foot, "feet": crs.Foot, "'": crs.Foot, "′": crs.Foot,
	}
)

// parseLength gives metres.
func parseLength(text string) (float64, bool) {
	if v, understood := parseNumber(text); understood {
		return v, true
	}
	const micrometres = 1e6
	tidied := func(metres float64) float64 { return roundTo(metres, micrometres) }
	if match := feetAndInches.FindStringSubmatch(text); match != nil {
		feet, _ := parseNumber(match[1]) // it is all digits
		inches, understood := parseNumber(match[2])
		return tidied((feet + inches/12) * crs.Foot), understood
	}
	if match := withUnit.FindStringSubmatch(strings.ToLower(text)); match != nil {
		v, understood := parseNumber(match[1])
		unit, known := metresIn[match[2]]
		return tidied(v * unit), understood && known
	}
	return 0, false
}
