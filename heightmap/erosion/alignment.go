package erosion

import (
	"math"
	"slices"
)

// alignment is how strongly the upper two thirds of the world slope along the grid's
// axes or its diagonals: the slope-weighted mean of cos 4θ or of cos 8θ, whichever is further from 0.
func (st *stage) alignment() float64 {
	world, h, width := st.master.Window(st.height.Level), st.height.Values, st.height.W
	sorted := st.height.Crop(world).Values
	slices.Sort(sorted)
	var fourfold, eightfold, total float64
	for y := range world.H {
		for i := st.height.Index(0, y); i < st.height.Index(world.W, y); i++ {
			east, south := scharr(h, i, 1, width), scharr(h, i, width, 1)
			eastSquare, southSquare := float64(east*east), float64(south*south)
			if square := eastSquare + southSquare; square > 0 && h[i] > sorted[len(sorted)/3] {
				slope, cos4 := math.Sqrt(square), 1-8*eastSquare*southSquare/(square*square)
				fourfold, eightfold, total = fourfold+float64(slope*cos4), eightfold+float64(slope*(float64(2*cos4*cos4)-1)), total+slope
			}
		}
	}
	return max(math.Abs(fourfold), math.Abs(eightfold)) / (total + 1e-300)
}

// scharr is a gradient along one step that favours no direction (Scharr 2000).
func scharr(h []float32, i, along, across int) float64 {
	rise := func(i int) float64 { return float64(h[i+along] - h[i-along]) }
	return float64(10*rise(i)) + float64(3*(rise(i-across)+rise(i+across)))
}
