package prop

import (
	"math"
	"slices"
)

// thinned has one card of a bough for each few sprays that lie together.
func (p *plant) thinned(boughGain float64) *plant {
	const (
		boughs  = 360
		overlap = 0.85 // the share of a few sprays' area that shows, since they hide one another
		tipsOut = 1.06 // sprays hide one another's dark feet more than their light tips
	)
	thin := *p
	thin.sprays = nil
	live := slices.DeleteFunc(slices.Clone(p.sprays), func(s spray) bool { return s.cell == deadCell })
	for i, group := range grouped(live, min(boughs, len(live)), spray.middle) {
		var middle point
		var area float64
		var tint rgb
		for _, s := range group {
			middle = middle.Add(s.middle().Mul(1 / float64(len(group))))
			tint = tint.Plus(s.tint.Scaled(tipsOut / float32(len(group))))
			area += s.along.Norm2()
		}
		like := group[i%len(group)]
		scale := math.Sqrt(overlap * boughGain * area / like.along.Norm2())
		along := like.along.Mul(scale)
		thin.sprays = append(thin.sprays, spray{
			foot: middle.Sub(along.Mul(0.5)), along: along, across: like.across.Mul(scale), cell: boughCells[i%2], tint: atMostWhite(tint),
		})
	}
	return &thin
}

func atMostWhite(c rgb) rgb { return rgb{min(c[0], 1), min(c[1], 1), min(c[2], 1)} }
