package detail

import "github.com/massif-terrain/massif/internal/portable"

//go:generate go run ../../internal/simd/vectorize

// measureShapePlain finds bends and slopes. The three rows start one sample further west.
func measureShapePlain(bend, slope, north, row, south []float32, perMetre float32) {
	for i := range bend {
		h := row[i+1]
		bend[i] = 0.25 * perMetre * portable.Abs(((row[i]-h)+(row[i+2]-h))+((north[i+1]-h)+(south[i+1]-h)))
		slope[i] = 0.5 * perMetre * portable.Hypot(row[i+2]-row[i], south[i+1]-north[i+1])
	}
}

// blendThreePlain weighs three rows 1-2-1.
func blendThreePlain(dst, a, b, c []float32) {
	for i := range dst {
		dst[i] = b[i] + float32(0.25*((a[i]-b[i])+(c[i]-b[i])))
	}
}

// measureCurvaturePlain is the sum of the squares of the second differences, in cells. The rows start one sample further west.
func measureCurvaturePlain(squared, north, row, south []float32, perMetre float32) {
	for i := range squared {
		across := float32(perMetre * ((row[i] - row[i+1]) + (row[i+2] - row[i+1])))
		down := float32(perMetre * ((north[i+1] - row[i+1]) + (south[i+1] - row[i+1])))
		twist := float32(0.25 * perMetre * ((south[i+2] - south[i]) - (north[i+2] - north[i])))
		squared[i] = float32(across*across) + float32(down*down) + float32(2*twist*twist)
	}
}

// addPlanePlain adds, with a weight, how far the plane of a neighbour lies above each sample.
// The neighbour lies twice halfEast and halfSouth away, and its own row starts one sample further west.
func addPlanePlain(rises, weights, own, row, north, south, weight []float32, halfEast, halfSouth float32) {
	for i := range rises {
		climb := float32(halfEast*(row[i+2]-row[i])) + float32(halfSouth*(south[i]-north[i]))
		rises[i] += float32(weight[i] * ((row[i+1] - own[i]) - climb))
		weights[i] += weight[i]
	}
}

// blendFourPlain is a cubic through four rows.
func blendFourPlain(dst, a, b, c, d []float32, toA, toC, toD float32) {
	for i := range dst {
		dst[i] = blend(a[i], b[i], c[i], d[i], toA, toC, toD)
	}
}

// blend works on differences from b, so that level ground stays exactly level.
func blend(a, b, c, d, toA, toC, toD float32) float32 {
	return b + (float32(toA*(a-b)) + float32(toC*(c-b)) + float32(toD*(d-b)))
}

// roundOffPlain weakens the finest forms that run along the diagonals. A square grid holds finer ones there than along its axes,
// and they would show as a cross-hatch. The three rows start one sample further west.
func roundOffPlain(dst, north, row, south []float32) {
	const strength = 0.85 / 16
	for i := range dst {
		bendNorth := (north[i] - north[i+1]) + (north[i+2] - north[i+1])
		bend := (row[i] - row[i+1]) + (row[i+2] - row[i+1])
		bendSouth := (south[i] - south[i+1]) + (south[i+2] - south[i+1])
		dst[i] = row[i+1] - float32(strength*((bendNorth-bend)+(bendSouth-bend)))
	}
}
