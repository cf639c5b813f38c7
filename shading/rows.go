package shading

import (
	"math"

	"github.com/massif-terrain/massif/internal/portable"
)

//go:generate go run ../internal/simd/vectorize

// findNormalsPlain is given the heights on each side of each sample.
func findNormalsPlain(normalX, normalY, normalZ, west, east, north, south []float32, perX, perZ float32) {
	for i := range normalX {
		const steepest = 1e6 // so that the squares stay finite
		x, z := portable.Clamp((west[i]-east[i])*perX, -steepest, steepest), portable.Clamp((north[i]-south[i])*perZ, -steepest, steepest)
		up := 1 / portable.Sqrt(float32(x*x)+float32(z*z)+1)
		normalX[i], normalY[i], normalZ[i] = x*up, up, z*up
	}
}

// steepenByPlain raises each slope to that of one probe, which lies between two samples.
func steepenByPlain(slopes, heights, first, second []float32, toSecond, perMetre float32) {
	heights, first, second = heights[:len(slopes)], first[:len(slopes)], second[:len(slopes)]
	for i := range slopes {
		if slope := (portable.Lerp(first[i], second[i], toSecond) - heights[i]) * perMetre; slope > slopes[i] {
			slopes[i] = slope
		}
	}
}

func easePlain(dst, values []float32, from, to float32) {
	for i := range dst {
		dst[i] = portable.Smoothstep(from, to, values[i])
	}
}

// The arc cosine of s is √(1−s) times this cubic, within 7e-5 (Abramowitz & Stegun 4.4.45).
const acos0, acos1, acos2, acos3 = 1.5707288, -0.2121144, 0.0742610, -0.0187293

// addWedgePlain integrates one wedge of sky in closed form, from the horizon to the zenith. It adds to the integrals of
// n·ω times each monomial of ω. With s and c the sine and cosine of the elevation, n·ω = along·c + up·s and dω = c·de·dφ.
// Each of cc, sc and the like is the integral of that product over the open elevations.
func addWedgePlain(one, x, y, z, xy, yz, xx, xz, zz, normalX, normalY, normalZ, slopes []float32, east, south float32) {
	for i := range one {
		const steepestHorizon = 1e9 // keeps the square of a slope finite
		along, up, slope := float32(normalX[i]*east)+float32(normalZ[i]*south), normalY[i], slopes[i]
		if behind := 0 - along/up; behind > slope { // the sample's own plane hides sky too
			slope = behind
		}
		slope = portable.Clamp(slope, 0, steepestHorizon)
		c := 1 / portable.Sqrt(1+float32(slope*slope))
		s := portable.Clamp(float32(slope*c), 0, 1)
		c2, s2, both := float32(c*c), float32(s*s), float32(s*c)
		arc := float32(portable.Sqrt(1-s) * (acos0 + float32(s*(acos1+float32(s*(acos2+float32(s*acos3)))))))
		cc, sc := float32((arc-both)*0.5), float32(c2*0.5)
		one[i] += sumOfProducts(along, cc, up, sc)
		ssc, scc := float32((1-float32(s2*s))*(1.0/3)), float32(c2*c*(1.0/3))
		y[i] += sumOfProducts(along, scc, up, ssc)
		level := sumOfProducts(along, 1-s-ssc, up, scc)
		x[i] += float32(level * east)
		z[i] += float32(level * south)
		sscc, sccc := float32((arc+float32(both*(c2-s2)))*0.125), float32(sc*sc)
		tilted, square := sumOfProducts(along, sccc, up, sscc), sumOfProducts(along, cc-sscc, up, sccc)
		xy[i] += float32(tilted * east)
		yz[i] += float32(tilted * south)
		xx[i] += float32(square * east * east)
		xz[i] += float32(square * east * south)
		zz[i] += float32(square * south * south)
	}
}

func sumOfProducts(a, b, c, d float32) float32 { return float32(a*b) + float32(c*d) }

// toHarmonicsPlain turns those integrals into the transfer. In the order of an [SH], it is left in one, y, z, x, xy, yz, zz, xz and xx.
func toHarmonicsPlain(one, x, y, z, xy, yz, xx, xz, zz []float32) {
	for i := range one {
		const wedge = 2.0 / azimuths // its width over π
		yy := one[i] - xx[i] - zz[i]
		zz[i], xx[i] = wedge*shZonal*(float32(3*zz[i])-one[i]), wedge*shSquares*(xx[i]-yy)
		one[i] *= wedge * shConstant
		x[i], y[i], z[i] = wedge*shLinear*x[i], wedge*shLinear*y[i], wedge*shLinear*z[i]
		xy[i], yz[i], xz[i] = wedge*shProduct*xy[i], wedge*shProduct*yz[i], wedge*shProduct*xz[i]
	}
}

// faceSunPlain weighs each sample's share of the sun by the angle at which it strikes.
func faceSunPlain(shares, normalX, normalY, normalZ []float32, sunX, sunY, sunZ float32) {
	for i := range shares {
		shares[i] *= portable.Clamp(sumOfProducts(normalX[i], sunX, normalY[i], sunY)+float32(normalZ[i]*sunZ), 0, 2)
	}
}

// addLightPlain is one channel of [Light.Falling], from the nine rows of the transfer and the sky's nine coefficients.
func addLightPlain(light, direct, t0, t1, t2, t3, t4, t5, t6, t7, t8 []float32, s0, s1, s2, s3, s4, s5, s6, s7, s8, sun, bounce float32) {
	for i := range light {
		sky := sumOfProducts(t0[i], s0, t1[i], s1) + sumOfProducts(t2[i], s2, t3[i], s3) + sumOfProducts(t4[i], s4, t5[i], s5)
		sky += sumOfProducts(t6[i], s6, t7[i], s7) + float32(t8[i]*s8)
		hidden := portable.Clamp(1-float32(t0[i]*(1/shConstant)), 0, 2)
		light[i] = portable.Clamp(sky, 0, math.MaxFloat32) + sumOfProducts(direct[i], sun, hidden, bounce)
	}
}
