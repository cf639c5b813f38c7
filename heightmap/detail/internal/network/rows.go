package network

import "github.com/massif-terrain/massif/internal/portable"

//go:generate go run ../../../../internal/simd/vectorize

// findMidwayPlain is the curve through six rows, halfway from c to d. It works on differences, so that level ground stays level.
func findMidwayPlain(dst, a, b, c, d, e, f []float32) {
	for i := range dst {
		near := float32(150.0 / 256 * (d[i] - c[i]))
		further := float32(-25.0 / 256 * ((b[i] - c[i]) + (e[i] - c[i])))
		furthest := float32(3.0 / 256 * ((a[i] - c[i]) + (f[i] - c[i])))
		dst[i] = c[i] + (near + further + furthest)
	}
}

// notchRowPlain is d less a 64th of the sixth difference of seven rows.
func notchRowPlain(dst, a, b, c, d, e, f, g []float32) {
	for i := range dst {
		near := float32(15.0 / 64 * ((c[i] - d[i]) + (e[i] - d[i])))
		further := float32(-6.0 / 64 * ((b[i] - d[i]) + (f[i] - d[i])))
		furthest := float32(1.0 / 64 * ((a[i] - d[i]) + (g[i] - d[i])))
		dst[i] = d[i] + (near + further + furthest)
	}
}

// findSlopesPlain gives twice the direction uphill, and the steepness. The three rows start one sample further west.
func findSlopesPlain(upEast, upSouth, steepness, north, row, south []float32, perRun float32) {
	for i := range upEast {
		riseEast := float32((row[i+2] - row[i]) * perRun)
		riseSouth := float32((south[i+1] - north[i+1]) * perRun)
		slope := portable.Hypot(riseEast, riseSouth)
		toDirection := 2 / (slope + levelSlope)
		upEast[i] = riseEast * toDirection
		upSouth[i] = riseSouth * toDirection
		steepness[i] = float32(3*eased(slope)) - 1.5
	}
}

// findBendsPlain gives the second differences, of which the mixed one is doubled.
func findBendsPlain(bendEast, bendSouth, twist, north, row, south, gain []float32) {
	for i := range bendEast {
		bendEast[i] = gain[i] * ((row[i] - row[i+1]) + (row[i+2] - row[i+1]))
		bendSouth[i] = gain[i] * ((north[i+1] - row[i+1]) + (south[i+1] - row[i+1]))
		twist[i] = gain[i] * 0.5 * ((south[i+2] - south[i]) - (north[i+2] - north[i]))
	}
}

// turnBendsPlain gives the bends along the fall line and across it.
func turnBendsPlain(along, across, upEast, upSouth, bendEast, bendSouth, twist []float32) {
	for i := range along {
		eastward := float32(0.25 * upEast[i] * upEast[i])
		southward := float32(0.25 * upSouth[i] * upSouth[i])
		mixed := float32(0.25 * upEast[i] * upSouth[i] * twist[i])
		along[i] = float32(bendEast[i]*eastward) + float32(bendSouth[i]*southward) + mixed
		across[i] = float32(bendEast[i]*southward) + float32(bendSouth[i]*eastward) - mixed
	}
}

func easePlain(values []float32) {
	for i := range values {
		values[i] = eased(values[i])
	}
}

// eased is nearly v close to 0, and its square root far from it.
func eased(v float32) float32 { return v / portable.Sqrt(1+portable.Abs(v)) }
