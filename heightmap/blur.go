package heightmap

// blurReach is the most samples that a blur reads to each side.
const blurReach = 5

// Blur averages source over a bell that falls to nothing at radius metres. A wide
// bell is applied at a coarser level, so the cost does not grow with the radius.
func Blur(source Field, frame Frame, radius float64) Field {
	if source == nil || frame.Check() != nil || !(radius >= 0) {
		return nil
	}
	radius = min(radius, 16*max(frame.Width(), frame.Depth())) // the world is all but a point in such a bell
	direct := FieldFunc(func(dst *Grid) {
		cellX, cellZ := frame.Cell(dst.Level)
		src := Borrow(source, dst.Grow(blurReach))
		defer Release(src)
		convolve(dst, src, bell(radius/cellX), bell(radius/cellZ))
	})
	level := 0
	for level < MaxLevel && radius > (blurReach+1)*min(frame.Cell(level)) {
		level++
	}
	return FieldFunc(func(dst *Grid) {
		if dst.Level >= level {
			direct(dst)
		} else {
			interpolate(dst, direct, level, identity, identity, bSpline)
		}
	})
}

// bell gives the weights (1 − (d/radius)²)² of the samples at d = 1, 2, …,
// scaled so that both sides and the centre sum to 1.
func bell(radius float64) []float32 {
	var weights []float32
	total := float32(1)
	for d := 1.0; d <= blurReach && d < radius; d++ {
		fall := float32(1 - d*d/(radius*radius))
		weight := float32(fall * fall)
		weights, total = append(weights, weight), total+(weight+weight)
	}
	for i := range weights {
		weights[i] /= total
	}
	return weights
}

// convolve sums in a fixed order for each sample, never along the row, so that
// rounding does not depend on where the window starts.
func convolve(dst, src *Grid, across, down []float32) {
	column := NewGrid(Window{X: src.X, W: src.W, H: 1})
	for y := dst.Y; y < dst.Y+dst.H; y++ {
		copy(column.Values, src.Row(y))
		for i, weight := range down {
			pullTowards(column.Values, src.Row(y), src.Row(y-i-1), src.Row(y+i+1), weight)
		}
		row, centre := dst.Row(y), column.Span(dst.X, 0, dst.W)
		copy(row, centre)
		for i, weight := range across {
			pullTowards(row, centre, column.Span(dst.X-i-1, 0, dst.W), column.Span(dst.X+i+1, 0, dst.W), weight)
		}
	}
}
