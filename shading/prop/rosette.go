package prop

import "math"

// A rosette is fronds that arch out from one point: a palm, a fern or a yucca. Lengths are in metres.
type rosette struct {
	trunk, girth, lean float64 // with no trunk, it stands on the ground
	fronds             int
	length, width      float64
	lowPitch           float64 // radians above level at which the oldest frond starts
	arch               float64 // radians by which a frond bends down
	fold               float64
	joints             int // along a frond
	withered           int // how many of the oldest are brown
}

func (r rosette) grow(p *plant) {
	const topPitch = 82 * degree
	var heart point
	if r.trunk > 0 {
		trunk := p.addTrunk(r.trunk, r.girth, r.lean, 0.02)
		for i := range trunk.joints {
			j := &trunk.joints[i]
			j.radius = max(j.radius, r.girth*(0.85-0.2*j.at.Y/r.trunk)) // a palm hardly tapers
		}
		heart = trunk.atHeight(r.trunk)
		p.stems[0].joints = append(trunk.joints, joint{at: heart.Add(up.Mul(4 * r.girth))})
	}
	for i := range r.fronds {
		youth := float64(i) / float64(r.fronds-1)
		azimuth := float64(i)*goldenAngle + p.about(0.3)
		pitch := r.lowPitch + (topPitch-r.lowPitch)*youth + p.about(0.1)
		length := r.length * p.within(0.8, 1.1) * (1 - 0.25*youth*youth)
		arch := min(r.arch*p.within(0.7, 1.2), pitch+85*degree)
		rib := []point{heart}
		for j := range r.joints {
			bent := math.Pow((float64(j)+0.5)/float64(r.joints), 1.4)
			rib = append(rib, rib[j].Add(heading(azimuth, pitch-arch*bent).Mul(length/float64(r.joints))))
		}
		tint := p.tint().Scaled(float32(p.within(0.7, 1)))
		if i < r.withered {
			tint = rgb{1, 0.5, 0.45}
		}
		across := beside(heading(azimuth, 0)).Add(up.Mul(p.about(0.35))).Normalize().Mul(r.width)
		p.fronds = append(p.fronds, frond{rib: rib, across: across, fold: r.fold, cell: sprayCells[i%2], tint: tint})
	}
}
