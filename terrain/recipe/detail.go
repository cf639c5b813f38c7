package recipe

import "github.com/massif-terrain/massif/heightmap/detail"

// Detail is the section [detail]: the ground between the solver's grid, or an input's cells, and half a metre.
type Detail struct {
	Amount float64
	Style  detail.Style // "" is auto
}

func (r *Recipe) detailKeys() []key {
	d := &r.Detail
	return []key{
		{"detail.amount", "0", fraction(&d.Amount),
			"Crags, scree, ravines and grain down to half a metre, learned from lidar surveys. On a real place they are invented."},
		{"detail.style", "auto", or("auto", &d.Style, choice(&d.Style, detail.Alpine, detail.Soil, detail.Dry)).needing(someDetail),
			"The kind of ground. auto is alpine for steep land, and else soil."},
	}
}

func someDetail(r *Recipe) string {
	return unless(r.Detail.Amount > 0, "detail is off; add --set detail.amount=1")
}
