package recipe

import (
	"fmt"

	"github.com/massif-terrain/massif/heightmap/erosion"
	"github.com/massif-terrain/massif/heightmap/guide"
)

// mostGuideBytes leaves room for the rest of a recipe, and for the quoting that it gets inside an output.
const mostGuideBytes = MaxBytes - 64<<10

func guides(p *string) value {
	read := func(text string) (string, error) {
		features, err := guide.Parse(text)
		if text = guide.Format(features); len(text) > mostGuideBytes {
			err = fmt.Errorf("they take %d bytes, and a recipe has room for %d; simplify them, or round their coordinates",
				len(text), mostGuideBytes)
		}
		return text, err
	}
	return value{
		want: "features such as peak height=1800 0,500; road 0,0 900,40", quoted: true, text: func() string { return *p },
		explain: func(text string) error { _, err := read(text); return err },
		parse: func(text string) bool {
			tidied, err := read(text)
			*p = tidied
			return err == nil && text != ""
		},
	}
}

// checkGuides refuses a feature that only the evolve method can grow.
func (r Recipe) checkGuides() error {
	features, _ := guide.Parse(r.Guides.Features) // the key has been read
	for _, f := range features {
		wayOut := "use --preset alps, cordillera, dolomites, fjords or uplands, or --set erosion.method=evolve with some --erosion"
		if r.Source == FromInput {
			wayOut = "an elevation file takes only flat and road"
		}
		if !f.IsEarthwork() && (r.Erosion.Method != erosion.Evolve || r.Erosion.Amount == 0) {
			return &KeyError{Key: "guides.features", Problem: fmt.Sprintf("%s needs the evolve method to grow it; %s", f, wayOut)}
		}
	}
	return nil
}
