package studio

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/shading/surface"
	"github.com/massif-terrain/massif/terrain"
)

// nameOf tells one text from another.
func nameOf(text string) string { return fmt.Sprintf("%.8x", sha256.Sum256([]byte(text))) }

// layerNames tell one state of each layer from another: the solved land, the finished surface, and its colours.
type layerNames struct {
	Land   string `json:"land"`
	Shape  string `json:"shape"`
	Colors string `json:"colors"`
	// Touches are the strokes, pads and roads as text, and Untouched names the colours without them.
	Touches   string `json:"touches"`
	Untouched string `json:"untouched"`
}

func namesOf(r terrain.Recipe) (names layerNames) {
	name := func() string { return nameOf(r.TOML()) }
	haze := r.Preview.Haze // the air comes with the colours
	var blank terrain.Recipe
	r.Light, r.Scatter, r.Mesh, r.Output = blank.Light, blank.Scatter, blank.Mesh, blank.Output
	r.Preview, r.Tiles, r.Scape = blank.Preview, blank.Tiles, blank.Scape
	r.Shape.MaskChecksum = 0 // a world fills these in
	for _, k := range surface.Kinds() {
		r.Surfaces.Of(k).Checksum = 0
	}
	r.Guides.Features, names.Touches = splitGuides(r.Guides.Features)
	touched := nameOf(names.Touches)
	names.Untouched = nameOf(fmt.Sprint(name(), haze))
	names.Colors = nameOf(names.Untouched + touched)
	r.Surfaces = blank.Surfaces
	r.Palette, r.Materials, r.Water.Clarity, r.Water.Beach = blank.Palette, blank.Materials, blank.Water.Clarity, blank.Water.Beach
	names.Shape = nameOf(name() + touched)
	r.Snow = blank.Snow
	names.Land = name()
	return names
}

// betweenGuides is what guide.Format puts there.
const betweenGuides = "; "

// splitGuides parts a recipe's guides into those that steer the land, and those that touch it only where they lie.
// It reads only each one's first word, since there may be thousands.
func splitGuides(features string) (steering, touches string) {
	var far, near []string
	for text := range strings.SplitSeq(features, betweenGuides) {
		kind, _, _ := strings.Cut(text, " ")
		if f := (guide.Feature{Kind: guide.Kind(kind)}); f.IsBrush() || f.IsEarthwork() {
			near = append(near, text)
		} else {
			far = append(far, text)
		}
	}
	return strings.Join(far, betweenGuides), strings.Join(near, betweenGuides)
}

// withoutRoutes leaves out the roads that find their own way.
func withoutRoutes(features string) string {
	isRouted := func(text string) bool { return strings.Contains(text, " route=true ") }
	return strings.Join(slices.DeleteFunc(strings.Split(features, betweenGuides), isRouted), betweenGuides)
}
