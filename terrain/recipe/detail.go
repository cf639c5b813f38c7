package recipe

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/massif-terrain/massif/heightmap/detail"
)

// Detail is the section [detail]: the ground between the solver's grid, or an input's cells, and half a metre.
type Detail struct {
	Amount float64
	Style  detail.Style // "" is auto
	// Version names the networks' weights and the processes between them, which never change once released. 0 is 1.
	Version int
}

func (r *Recipe) detailKeys() []key {
	d := &r.Detail
	return []key{
		{"detail.amount", "0", fraction(&d.Amount),
			"Crags, scree, ravines and grain down to half a metre, learned from lidar surveys. On a real place they are invented."},
		{"detail.style", "auto", or("auto", &d.Style, choice(&d.Style, detail.Alpine, detail.Soil, detail.Dry)).needing(someDetail),
			"The kind of ground. auto is alpine for steep land, and else soil."},
		{"detail.version", "1", detailVersion(&d.Version),
			"Which trained weights make the detail. Each version keeps its heights in every later release."},
	}
}

func detailVersion(p *int) value {
	const newest = 1
	v := among(p, newest)
	v.text = func() string { return strconv.Itoa(cmp.Or(*p, 1)) }
	v.explain = func(text string) error {
		if version, err := strconv.Atoi(text); err == nil && version > newest {
			return fmt.Errorf("it is %d, and this massif has only version %d; it needs a newer massif", version, newest)
		}
		return fmt.Errorf("it is %.40q; it must be %d", text, newest)
	}
	return v
}

func someDetail(r *Recipe) string {
	return unless(r.Detail.Amount > 0, "detail is off; add --set detail.amount=1")
}
