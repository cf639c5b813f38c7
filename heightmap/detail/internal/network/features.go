package network

import "github.com/massif-terrain/massif/internal/portable"

// These are as in train/filters.py, which the weights were made with.
const (
	usualRoughness = -5
	levelSlope     = 0.2 // slopes well under this rise over run have no direction to speak of
	bendGain       = 0.2 // brings a bend, over the roughness around it, to about 1
	mostInput      = 30
)

// describe gives each sample its inputs: nine of shape, three of kind and four of noise. It leaves out the outermost samples.
func (r *Request) describe(inputs []cell) {
	g, width := r.Heights, r.Heights.W-2
	var shape [8][]float32
	for i := range shape {
		shape[i] = make([]float32, width)
	}
	gains := make([]float32, width)
	scale, soil, dry := quantized(r.Kind.Scale), quantized(r.Kind.Soil), quantized(r.Kind.Dry)
	for y := g.Y + 1; y < g.Y+g.H-1; y++ {
		north, row, south, roughness := g.Row(y-1), g.Row(y), g.Row(y+1), r.Roughness.Row(y)[1:]
		for x := range gains {
			gains[x] = bendGain / r.Cell * portable.Exp2(-roughness[x])
		}
		findSlopes(shape[0], shape[1], shape[2], north, row, south, 0.5/r.Cell)
		findBends(shape[3], shape[4], shape[5], north, row, south, gains)
		turnBends(shape[6], shape[7], shape[0], shape[1], shape[3], shape[4], shape[5])
		for _, bends := range shape[3:] {
			ease(bends)
		}
		cells := inputs[g.Index(g.X+1, y):][:width]
		for x := range cells {
			c, bits := &cells[x], r.Noise(g.X+1+x, y)
			for i, values := range &shape {
				c[i] = quantized(values[x])
			}
			c[8], c[9], c[10], c[11] = quantized(roughness[x]-usualRoughness), scale, soil, dry
			c[12], c[13], c[14], c[15] = evenNoise(bits), evenNoise(bits>>8), evenNoise(bits>>16), evenNoise(bits>>24)
		}
	}
}

// quantized rounds to the nearest input. The offset lets it cut towards 0, which is quick.
func quantized(v float32) int16 {
	const offset = mostInput * inputUnit
	return int16(int32(float32(portable.Clamp(v, -mostInput, mostInput)*inputUnit)+(offset+0.5)) - offset)
}

// evenNoise spreads a byte evenly over ±2.
func evenNoise(bits uint32) int16 { return (2*int16(uint8(bits)) - 255) * (inputUnit / 128) }
