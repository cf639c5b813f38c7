package shading

import (
	"math"

	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/internal/portable"
)

// reflection is what level water at a place shows along a ray from the eye, and the share of the water's colour that it replaces.
func (r *renderer) reflection(place, ray r3.Vector) (_ RGB, share float32) {
	const (
		rippleLength, rippleTilt = 1.0 / 25000, 0.014 // of the world's side; and rise over run
		breezeLength, calmest    = 1.0 / 120, 0.15
		headOn, mostMirrored     = 0.06, 0.92
	)
	ray = ray.Normalize()
	breeze := portable.Smoothstep(-0.5, 0.9, valueNoise(1, place.X/(breezeLength*r.size), place.Z/(breezeLength*r.size)))
	along := func(axis r3.Vector) float64 { return place.Dot(axis) / (rippleLength * r.size) }
	ripple := valueNoise(2, 0.3*along(r.right), along(r3.Vector{X: -r.right.Z, Z: r.right.X}))
	// Ripples much smaller than a pixel would only sparkle.
	seen := portable.Smoothstep(4*rippleLength*r.size, 0, place.Sub(r.eye).Norm()/r.focal/max(math.Abs(ray.Y), 0.05))
	ray.Y = max(math.Abs(ray.Y)+rippleTilt*seen*float64((calmest+breeze)*ripple), 1e-3)
	grazing := float32(max(1-ray.Y, 0)) // Schlick 1994, with a lower power for the waves' sake
	return r.trace(place, ray), portable.Lerp(headOn, mostMirrored, grazing*grazing*grazing*grazing)
}

// trace follows a rising ray to the terrain or the sky, in steps that grow with the distance.
func (r *renderer) trace(from, ray r3.Vector) RGB {
	const growth, halvings = 1.035, 5
	sky, cell := r.skyTowards(ray, r.aboveHorizon(ray)), max(r.Frame.Cell(r.Heights.Level))
	from.Y += cell / 50 // clear of the water itself
	under := func(distance float64) (RGB, bool) { return r.groundOver(from.Add(ray.Mul(distance))) }
	for near, far := 0.0, cell/2; from.Y+near*ray.Y < r.span.Hi && near < 2*r.size; near, far = far, far*growth+cell/2 {
		color, hit := under(far)
		if !hit {
			continue
		}
		for range halvings {
			if nearer, hit := under((near + far) / 2); hit {
				color, far = nearer, (near+far)/2
			} else {
				near = (near + far) / 2
			}
		}
		return sky.Towards(color, r.clearness(far+r.nearest, from.Y+far*ray.Y))
	}
	return sky
}

// groundOver is the colour of the terrain above a point, if the point is under it.
func (r *renderer) groundOver(p r3.Vector) (_ RGB, under bool) {
	h := r.Heights
	x, y := r.Frame.Locate(p.X, p.Z, h.Level)
	x, y = x-float64(h.X), y-float64(h.Y)
	if !(x >= 0 && y >= 0 && x < float64(h.W-1) && y < float64(h.H-1)) {
		return RGB{}, false
	}
	first, toEast, toSouth := int(y)*h.W+int(x), portable.Fraction(x), portable.Fraction(y)
	corner := h.Values[first:]
	north, south := portable.Lerp(corner[0], corner[1], toEast), portable.Lerp(corner[h.W], corner[h.W+1], toEast)
	if p.Y >= float64(portable.Lerp(north, south, toSouth)) {
		return RGB{}, false
	}
	colors := r.Colors[first:]
	return colors[0].Towards(colors[1], toEast).Towards(colors[h.W].Towards(colors[h.W+1], toEast), toSouth), true
}
