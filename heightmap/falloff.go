package heightmap

// Falloff is the field 1 / (1 + n·r²), where r is 0 at the world's centre and 1
// at the middle of each edge. n must be 0 or more.
func Falloff(frame Frame, n float64) Field {
	radius := RadiusSquared(frame)
	if radius == nil || !(n >= 0) {
		return nil
	}
	return FieldFunc(func(dst *Grid) {
		radius.Fill(dst)
		for i, square := range dst.Values {
			dst.Values[i] = 1 / (1 + float32(float32(n)*square))
		}
	})
}

// RadiusSquared is the field r² of [Falloff].
func RadiusSquared(frame Frame) Field {
	if frame.Check() != nil {
		return nil
	}
	return FieldFunc(func(dst *Grid) {
		across := make([]float32, dst.W)
		for i := range across {
			x := frame.X(dst.X+i, dst.Level) / (frame.Width() / 2)
			across[i] = float32(x * x)
		}
		for y := dst.Y; y < dst.Y+dst.H; y++ {
			z := frame.Z(y, dst.Level) / (frame.Depth() / 2)
			row, down := dst.Row(y), float32(z*z)
			for i := range row {
				row[i] = across[i] + down
			}
		}
	})
}
