package prop

import (
	"math"

	"github.com/massif-terrain/massif/internal/portable"
)

// A sleeve is one width of the bark's texture, wrapped round all of a stem or half of it.
type sleeve struct {
	sides    int
	from, to float64 // shares of a turn
	rooted   bool
}

func (b *builder) addStem(s stem, f fineness) {
	const thickLimb = 0.07 // metres of radius
	whole := sleeve{sides: 3, to: 1}
	switch {
	case s.trunk && f == finest: // it is seen from near by, and needs twice the detail
		b.addSleeve(s, f.stride, sleeve{sides: f.trunkSides / 2, to: 0.5, rooted: true})
		b.addSleeve(s, f.stride, sleeve{sides: f.trunkSides / 2, from: 0.5, to: 1, rooted: true})
		return
	case s.trunk:
		whole.sides = f.trunkSides
	case s.joints[0].radius > thickLimb:
		whole.sides = f.limbSides
	}
	b.addSleeve(s, f.stride, whole)
}

func (b *builder) addSleeve(s stem, stride int, sleeve sleeve) {
	const (
		barkLength = 7    // radii of the stem's foot that the texture covers
		upright    = 0.7  // wood faces sideways, and hides part of the sky from itself
		buttress   = 0.45 // how far roots stand out at the ground, as a share of the radius
	)
	joints := strided(s.joints, stride)
	girth := s.joints[1].radius
	across := point{X: 1}
	v, way := 0.0, 1.0
	for i, j := range joints {
		before := joints[max(i-1, 0)].at
		direction := joints[min(i+1, len(joints)-1)].at.Sub(before).Normalize()
		across = across.Sub(direction.Mul(across.Dot(direction))).Normalize()
		// The texture cannot repeat within an atlas, so it runs to and fro.
		step := min(j.at.Distance(before)/max(barkLength*girth, 1), 1)
		if next := v + way*step; next < 0 || next > 1 {
			way = math.Copysign(1, 0.5-v)
		}
		v = portable.Clamp(v+way*step, 0, 1)
		_, openness := b.shade(j.at)
		ring := b.next()
		for side := range sleeve.sides + 1 {
			share := float64(side) / float64(sleeve.sides)
			angle := turn * portable.Lerp(sleeve.from, sleeve.to, share)
			out := rolled(across, direction, angle)
			at, tint := j.at.Add(out.Mul(j.radius)), white
			if s.trunk {
				tint = weathered(at, j.radius)
			}
			if sleeve.rooted { // every other side runs out into a root, some farther than others
				root := float64(side%2)*(1+0.6*math.Sin(2*angle)) - 0.45
				footing := math.Exp(-max(j.at.Y, 0) / (1.1 * girth))
				at = at.Add(out.Mul(buttress * root * footing * j.radius))
				tint = tint.Scaled(float32(1 - 0.4*footing*float64(1-side%2)))
			}
			b.vertex(at, out, [2]float32{float32(barkLeft + barkWidth*share), float32(v)}, tint, upright*openness)
		}
		if i > 0 {
			b.joinRings(ring-uint32(sleeve.sides+1), ring, sleeve.sides, j.radius == 0)
		}
	}
}

// weathered is the tint of a trunk: streaked, and mossy towards its foot.
func weathered(at point, radius float64) rgb {
	moss := rgb{0.55, 0.72, 0.42}
	streak := smoothNoise(0, float32(1.5*(at.X+2*at.Z)/(radius+0.01)), float32(at.Y), never)
	damp := portable.Smoothstep(5, 0, float32(at.Y/(radius+0.01))+2.5*streak)
	return white.Towards(moss, 0.8*damp).Scaled(0.87 + 0.13*streak)
}

func (b *builder) joinRings(lower, upper uint32, sides int, pointed bool) {
	for side := range uint32(sides) {
		b.Solid = append(b.Solid, lower+side, lower+side+1, upper+side)
		if !pointed {
			b.Solid = append(b.Solid, lower+side+1, upper+side+1, upper+side)
		}
	}
}
