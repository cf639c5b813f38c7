package shading

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/internal/simd"
)

// azimuths is how many wedges the sky is cut into, each with one horizon.
const azimuths = 16

// Transfer is, for each sample with normal n,
//
//	T[i] = 1/π ∫ V(ω) · max(n·ω, 0) · Y[i](ω) dω
//
// where V is 1 above both the terrain's horizon and the horizontal, and Y is [Basis].
// The normals are those of [Relief.Normals] for the same window.
func (r Relief) Transfer(w heightmap.Window, normals []Vec) []SH {
	if !r.usable(w) || len(normals) != w.W*w.H {
		return nil
	}
	directions := make([]Vec, azimuths)
	for i := range directions {
		directions[i] = Direction(360*float64(i)/azimuths, 0)
	}
	skyline := r.newSkyline(w, directions, skySteps, true)
	transfers, slopes := make([]SH, len(normals)), make([]float32, skyline.W)
	groups, skipped := make([]sampleGroup, skyline.W/simd.Lanes), uint(w.X-skyline.X)
	for y := range w.H {
		for i := range groups {
			groups[i] = sampleGroup{normalY: simd.Splat[float32](1)}
		}
		for x, n := range normals[y*w.W:][:w.W] {
			group, lane := &groups[(uint(x)+skipped)/simd.Lanes], (uint(x)+skipped)%simd.Lanes
			group.normalX[lane], group.normalY[lane], group.normalZ[lane] = n[0], n[1], n[2]
		}
		for d, direction := range directions {
			skyline.row(slopes, d, w.Y+y)
			addWedge(groups, slopes, direction[0], direction[2])
		}
		for x := range uint(w.W) {
			groups[(x+skipped)/simd.Lanes].harmonics((x+skipped)%simd.Lanes, &transfers[y*w.W+int(x)])
		}
	}
	return transfers
}

type lanes = [simd.Lanes]float32

// A sampleGroup holds the normals of eight samples and, over their open sky, the
// integrals of n·ω times each monomial of ω.
type sampleGroup struct {
	normalX, normalY, normalZ        lanes
	one, x, y, z, xy, yz, xx, xz, zz lanes
}

func (g *sampleGroup) harmonics(i uint, t *SH) {
	const wedge = 2.0 / azimuths // its width over π
	yy := g.one[i] - g.xx[i] - g.zz[i]
	t[0], t[1], t[2], t[3] = wedge*shConstant*g.one[i], wedge*shLinear*g.y[i], wedge*shLinear*g.z[i], wedge*shLinear*g.x[i]
	t[4], t[5], t[7] = wedge*shProduct*g.xy[i], wedge*shProduct*g.yz[i], wedge*shProduct*g.xz[i]
	t[6], t[8] = wedge*shZonal*(3*g.zz[i]-g.one[i]), wedge*shSquares*(g.xx[i]-yy)
}

// The arc cosine of s is √(1−s) times this cubic, within 7e-5 (Abramowitz & Stegun 4.4.45).
const acos0, acos1, acos2, acos3 = 1.5707288, -0.2121144, 0.0742610, -0.0187293

// steepestHorizon keeps the square of a slope finite.
const steepestHorizon = 1e9

// addWedgePlain integrates one wedge in closed form, from the horizon to the zenith.
// With s and c the sine and cosine of the elevation, n·ω = along·c + up·s and dω = c·de·dφ.
// Each of cc, sc and the like is the integral of that product over the open elevations.
func addWedgePlain(groups []sampleGroup, slopes []float32, east, south float32) {
	for i, slope := range slopes {
		g, lane := &groups[i/simd.Lanes], i%simd.Lanes
		along, up := float32(g.normalX[lane]*east)+float32(g.normalZ[lane]*south), g.normalY[lane]
		if behind := 0 - along/up; behind > slope { // the sample's own plane hides sky too
			slope = behind
		}
		slope = portable.Clamp(slope, 0, steepestHorizon)
		c := 1 / portable.Sqrt(1+float32(slope*slope))
		s := portable.Clamp(float32(slope*c), 0, 1)
		c2, s2, both := float32(c*c), float32(s*s), float32(s*c)
		arc := float32(portable.Sqrt(1-s) * (acos0 + float32(s*(acos1+float32(s*(acos2+float32(s*acos3)))))))

		cc, sc := float32((arc-both)*0.5), float32(c2*0.5)
		ssc, scc := float32((1-float32(s2*s))*(1.0/3)), float32(c2*c*(1.0/3))
		sscc, sccc := float32((arc+float32(both*(c2-s2)))*0.125), float32(sc*sc)
		ccc, cccc := 1-s-ssc, cc-sscc

		weigh := func(a, b float32) float32 { return float32(along*a) + float32(up*b) }
		level, tilted, square := weigh(ccc, scc), weigh(sccc, sscc), weigh(cccc, sccc)
		g.one[lane] += weigh(cc, sc)
		g.y[lane] += weigh(scc, ssc)
		g.x[lane] += float32(level * east)
		g.z[lane] += float32(level * south)
		g.xy[lane] += float32(tilted * east)
		g.yz[lane] += float32(tilted * south)
		g.xx[lane] += float32(square * east * east)
		g.xz[lane] += float32(square * east * south)
		g.zz[lane] += float32(square * south * south)
	}
}
