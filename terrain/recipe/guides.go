package recipe

import (
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/massif-terrain/massif/heightmap/erosion"
	"github.com/massif-terrain/massif/heightmap/guide"
)

// mostGuideBytes leaves room for the rest of a recipe, and for the quoting that it gets inside an output.
const mostGuideBytes = MaxBytes - 64<<10

// readGuides is what a recipe needs to know of its guides.
type readGuides struct {
	text     string // tidied
	steering string // names the first feature that steers the land, or is ""
}

// lastGuides spares reading up to a megabyte again for each of a run's many checks, none of which can be interrupted.
var lastGuides atomic.Pointer[readGuides]

func parseGuides(text string) (readGuides, error) {
	if last := lastGuides.Load(); last != nil && last.text == text {
		return *last, nil
	}
	features, err := guide.Parse(text)
	if err != nil {
		return readGuides{}, err
	}
	read := readGuides{text: guide.Format(features)}
	if len(read.text) > mostGuideBytes {
		return readGuides{}, fmt.Errorf("they take %d bytes, and a recipe has room for %d; simplify them, or round their coordinates",
			len(read.text), mostGuideBytes)
	}
	if i := slices.IndexFunc(features, func(f guide.Feature) bool { return !f.IsEarthwork() && !f.IsBrush() }); i >= 0 {
		read.steering = features[i].String()
	}
	if len(features) > 0 {
		lastGuides.Store(&read)
	}
	return read, nil
}

func guides(p *string) value {
	return value{
		want:   "features such as peak height=1800 0,500; road 0,0 900,40",
		quoted: true,
		text:   func() string { return *p },
		explain: func(text string) error {
			_, err := parseGuides(text)
			return err
		},
		parse: func(text string) bool {
			read, err := parseGuides(text)
			*p = read.text
			return err == nil && text != ""
		},
	}
}

// checkGuides refuses a feature that only the evolve method can grow.
func (r Recipe) checkGuides() error {
	read, _ := parseGuides(r.Guides.Features) // the key has been read
	if read.steering == "" || r.Erosion.Method == erosion.Evolve && r.Erosion.Amount > 0 {
		return nil
	}
	wayOut := "use --preset alps, cordillera, dolomites, fjords or uplands, or --set erosion.method=evolve with some --erosion"
	if r.Source == FromInput {
		wayOut = "an elevation file takes only flat, road and the brushes"
	}
	return &KeyError{Key: "guides.features", Problem: fmt.Sprintf("%s needs the evolve method to grow it; %s", read.steering, wayOut)}
}
