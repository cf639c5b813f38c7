package evolve

import (
	"math"

	"github.com/massif-terrain/massif/internal/portable"
)

// rivers are the heights along the valleys.
type rivers struct {
	*solver
	*valleys
	sites  []site
	height []float32
}

func newRivers(s *solver, v *valleys) *rivers {
	sites := s.sitesAt(ofNodes, len(v.places), func(i int) point { return v.places[i] })
	return &rivers{solver: s, valleys: v, sites: sites, height: make([]float32, len(v.places))}
}

// channelShare is a channel's slope over that of the hillsides around it. Debris flows keep small channels
// nearly as steep as the hillside (Stock & Dietrich 2003); a river's slope falls as a power of its area (Flint 1974).
// size is the area over that at which rivers take over.
func channelShare(size, concavity float32) float32 { return portable.Pow(1+float32(size), -concavity) }

// sizeOf is a drainage area over that at which rivers take over from debris flows.
func (o *Options) sizeOf(area, dissection float32) float32 {
	const doublingsByDissection = 0.9
	return portable.Clamp(o.inHillslopes(area)*portable.Exp2(doublingsByDissection*dissection), 0, 1e15)
}

// inHillslopes is an area counted in squares whose side is a hillslope.
func (o *Options) inHillslopes(area float32) float32 { return area / square(o.Hillslope) }

// grade gives each river the profile at which it cuts down as fast as the rock rises.
func (r *rivers) grade(steepness float32) {
	const (
		gravelSize             = 60     // hillslopes squared, beyond which a river runs on its own gravel
		usualRock, hardestRock = 1.1, 3 // times the fall through soft rock
		headStart, atSize      = 2.5, 2 // a stream cuts as if it were larger, once it is large enough to keep its bed clear
	)
	// The beds are looked up along a profile through even rock. Along the river's own, one that
	// ran with the dip could be caught by a hard bed or not, on the least change.
	even := make([]float32, len(r.height))
	for _, i := range r.order {
		down := r.receiver[i]
		if down == i {
			continue
		}
		at, run := &r.sites[i], r.places[i].minus(r.places[down]).length()
		size := r.sizeOf(r.area[i], at.dissection)
		alluvial := 1 / portable.Sqrt(1+r.inHillslopes(r.area[i])*r.Sediment/gravelSize)
		fall := float32(run * steepness * channelShare(size*(1+headStart*size/(size+atSize)), r.Concavity) * alluvial * at.fall)
		even[i] = even[down] + float32(usualRock*fall)
		rock := r.geology.slopeAt(at, even[down]+float32(fall/2), fall) / at.slope
		r.height[i] = r.height[down] + float32(fall*min(rock, hardestRock))
	}
	if r.countFromLowest(); r.geology.guides != nil {
		r.gradeToGuides()
	}
}

func (r *rivers) inWorld(i int32) bool {
	p := r.places[i]
	return portable.Abs(p.x) <= float32(r.Frame.Width()/2)+r.spacing && portable.Abs(p.z) <= float32(r.Frame.Depth()/2)+r.spacing
}

// countFromLowest puts the lowest river in the world at 0.
func (r *rivers) countFromLowest() {
	lowest := float32(math.MaxFloat32)
	for i := range r.places {
		if r.inWorld(int32(i)) {
			lowest = min(lowest, r.height[i])
		}
	}
	for i := range r.height {
		r.height[i] -= lowest
	}
}

// floorWidth is the metres from a river to the edge of the floor that it has planed off.
func (r *rivers) floorWidth(i int32) float32 {
	const (
		usualWidth, widthPower  = 0.05, 0.4 // hillslopes, and of the size
		floorStarts, floorFull  = 8, 70     // sizes
		inHardRock, widthBySoft = 0.05, 1.5
		halvedByUplift          = 0.5
	)
	size, at := r.inHillslopes(r.area[i]), &r.sites[i]
	width := r.Hillslope * r.Sediment * usualWidth * portable.Pow(size, widthPower) * portable.Smoothstep(floorStarts, floorFull, size)
	return width * (inHardRock + float32(widthBySoft*square(at.softness))) / (halvedByUplift + at.uplift)
}

// floorWidths are those at both ends of the reach below a node. A tributary keeps its own up to the trunk.
func (r *rivers) floorWidths(i int32) (upper, lower float32) {
	if down := r.receiver[i]; r.mainStem[down] == i {
		return r.floorWidth(i), r.floorWidth(down)
	}
	return r.floorWidth(i), r.floorWidth(i)
}
