package render

import (
	"math"

	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/internal/portable"
)

// reflection is what level water at a place shows along a ray from the eye, and the share of the water's colour that it replaces.
func (r *renderer) reflection(place, ray r3.Vector) (_ rgb, share float32) {
	const (
		mirroredHeadOn  = 0.06
		mirroredGrazing = 0.92
		leastRise       = 1e-3
	)
	ray = ray.Normalize()
	ray.Y = max(math.Abs(ray.Y)+r.rippleTilt(place, ray), leastRise)
	// Schlick 1994, with a lower power for the waves' sake.
	grazing := float32(max(1-ray.Y, 0))
	return r.trace(place, ray), portable.Lerp(mirroredHeadOn, mirroredGrazing, grazing*grazing*grazing*grazing)
}

// rippleTilt is what the ripples at a place add to the rise of a unit ray. Breezes roughen the water in patches.
func (r *renderer) rippleTilt(place, ray r3.Vector) float64 {
	const (
		rippleLength = 1.0 / 25000 // sides of the world
		breezeLength = 1.0 / 120   // sides of the world
		mostTilt     = 0.014       // rise over run
		crossways    = 0.3         // a ripple's length along the view over its length across
		calmest      = 0.15        // of a full breeze
		stillBelow   = -0.5        // of the noise
		windyAbove   = 0.9         // of the noise
		flattestRay  = 0.05        // rise over length
		unseenAt     = 4           // ripples in a pixel; so many would only sparkle
	)
	gusts := valueNoise(1, place.X/(breezeLength*r.side), place.Z/(breezeLength*r.side))
	breeze := portable.Smoothstep(stillBelow, windyAbove, gusts)

	ripplesAlong := func(axis r3.Vector) float64 { return place.Dot(axis) / (rippleLength * r.side) }
	towardsEye := r3.Vector{X: -r.right.Z, Z: r.right.X}
	ripple := valueNoise(2, crossways*ripplesAlong(r.right), ripplesAlong(towardsEye))

	pixelLength := place.Sub(r.eye).Norm() / r.focal / max(math.Abs(ray.Y), flattestRay) // metres on the water
	seen := portable.Smoothstep(unseenAt*rippleLength*r.side, 0, pixelLength)
	return mostTilt * seen * float64((calmest+breeze)*ripple)
}

// trace follows a rising ray to the terrain or the sky, in steps that grow with the distance.
func (r *renderer) trace(from, ray r3.Vector) rgb {
	const (
		growth       = 1.035 // of the distance, in each step
		farthest     = 2     // sides of the world
		liftsPerCell = 50    // the ray starts one such lift above the water, to be clear of it
	)
	sky := r.skyTowards(ray, r.aboveHorizon(ray))
	cell := max(r.Frame.Cell(r.whole.Heights.Level))
	from.Y += cell / liftsPerCell
	near, far := 0.0, cell/2
	for from.Y+near*ray.Y < r.span.Hi && near < farthest*r.side {
		if color, under := r.groundOver(from.Add(ray.Mul(far))); under {
			color, distance := r.firstGround(from, ray, near, far, color)
			return sky.Towards(color, r.clearness(distance+r.hazeStarts, from.Y+distance*ray.Y))
		}
		near, far = far, far*growth+cell/2
	}
	return sky
}

// firstGround bisects a step whose near end is in the air, and whose far end is under ground of a colour.
func (r *renderer) firstGround(from, ray r3.Vector, near, far float64, color rgb) (_ rgb, distance float64) {
	const halvings = 5
	for range halvings {
		middle := (near + far) / 2
		if nearer, under := r.groundOver(from.Add(ray.Mul(middle))); under {
			color = nearer
			far = middle
		} else {
			near = middle
		}
	}
	return color, far
}

// groundOver is the colour of the terrain above a point, if the point is under it.
func (r *renderer) groundOver(point r3.Vector) (_ rgb, under bool) {
	grid := r.whole.Heights
	x, y := r.Frame.Locate(point.X, point.Z, grid.Level)
	x -= float64(grid.X)
	y -= float64(grid.Y)
	inside := x >= 0 && y >= 0 && x < float64(grid.W-1) && y < float64(grid.H-1)
	if !inside {
		return rgb{}, false
	}
	northWest := int(y)*grid.W + int(x)
	southWest := northWest + grid.W
	toEast, toSouth := portable.Fraction(x), portable.Fraction(y)
	north := portable.Lerp(grid.Values[northWest], grid.Values[northWest+1], toEast)
	south := portable.Lerp(grid.Values[southWest], grid.Values[southWest+1], toEast)
	if point.Y >= float64(portable.Lerp(north, south, toSouth)) {
		return rgb{}, false
	}
	colors := r.whole.Colors
	northColor := colors[northWest].Towards(colors[northWest+1], toEast)
	southColor := colors[southWest].Towards(colors[southWest+1], toEast)
	return northColor.Towards(southColor, toSouth), true
}
