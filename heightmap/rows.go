package heightmap

import "github.com/massif-terrain/massif/internal/portable"

//go:generate go run ../internal/simd/vectorize

// blendRowsPlain is a cubic through four rows. It works on differences from b, so that level ground stays exactly level.
func blendRowsPlain(dst, a, b, c, d []float32, toA, toC, toD float32) {
	a, b, c, d = a[:len(dst)], b[:len(dst)], c[:len(dst)], d[:len(dst)]
	for i := range dst {
		dst[i] = blend(a[i], b[i], c[i], d[i], toA, toC, toD)
	}
}

func blend(a, b, c, d, toA, toC, toD float32) float32 {
	return b + (float32(toA*(a-b)) + float32(toC*(c-b)) + float32(toD*(d-b)))
}

func pullTowardsPlain(dst, centre, a, b []float32, weight float32) {
	centre, a, b = centre[:len(dst)], a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] += float32(weight * ((a[i] - centre[i]) + (b[i] - centre[i])))
	}
}

// widenPlain lowers each of lowest, and raises each of highest, to its value.
func widenPlain(values, lowest, highest []float32) {
	lowest, highest = lowest[:len(values)], highest[:len(values)]
	for i := range values {
		if values[i] < lowest[i] {
			lowest[i] = values[i]
		}
		if values[i] > highest[i] {
			highest[i] = values[i]
		}
	}
}

// layBlanketPlain raises a row of rock to the [Snow] on it. The rows of the blurred rock start one sample further west.
func layBlanketPlain(
	rock, north, middle, south, patch, drift []float32,
	amount, depth, line, shift, presence, stretch, perMetre, unevenness, holds, sheds, perX, perZ float32,
) {
	for i := range rock {
		if beyond := float32((rock[i] - line) * perMetre); beyond > 0 {
			blanket := middle[i+1]
			slope := portable.Hypot((middle[i+2]-middle[i])*perX, (south[i+1]-north[i+1])*perZ)
			gathered := portable.Smoothstep(0, 1, beyond*(1+float32(0.8*patch[i])))
			stays := float32(gathered * portable.Smoothstep(sheds, holds, slope-float32(0.2*patch[i])))
			// It deepens far beyond the line. Where little stays the blanket sinks, so only the deepest gullies hold any.
			uneven := portable.Clamp(1+float32(unevenness*patch[i]), portable.Clamp(amount*amount, 0, 3), 3)
			raised, sunk := float32(shift*portable.Clamp(beyond, 1, 2.5)*uneven), float32(depth*0.3*(1-stays))
			lift := raised + float32(stretch*(blanket-line)) + float32(amount*drift[i]) - sunk
			if thickness := blanket - rock[i] + lift; thickness > 0 {
				rock[i] += float32(thickness * stays * presence)
			}
		}
	}
}
