package recipe

import (
	"math"

	"github.com/massif-terrain/massif/heightmap/dem"
)

func noData(p *NoData) value {
	given := numbers("a number", 1, false, between(-math.MaxFloat64, math.MaxFloat64, false),
		func() []float64 { return []float64{p.Value} }, func(v []float64) bool { *p = NoData{Given: true, Value: v[0]}; return true })
	return or("auto", p, orAs("none", p, NoData{None: true}, given))
}

func voids(p *Voids) value {
	const mostMetres = 1e9
	level := numbers("metres "+fromTo(-mostMetres, mostMetres), 1, false, between(-mostMetres, mostMetres, false),
		func() []float64 { return []float64{p.Height} }, func(v []float64) bool { *p = Voids{Level: true, Height: v[0]}; return true })
	return or("fill", p, orAs("cut", p, Voids{Cut: true}, level))
}

func bounds(p *dem.Bounds) value {
	const farthest = 1e12
	return numbers("W,S,E,N, with W below E and S below N", 4, false, between(-farthest, farthest, false),
		func() []float64 { return []float64{p.West, p.South, p.East, p.North} },
		func(v []float64) bool {
			*p = dem.Bounds{West: v[0], South: v[1], East: v[2], North: v[3]}
			return p.West < p.East && p.South < p.North
		})
}
