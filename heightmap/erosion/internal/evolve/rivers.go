package evolve

import (
	"math"

	"github.com/massif-terrain/massif/internal/portable"
)

// rivers are the heights along the valleys.
type rivers struct {
	*geology
	*valleys
	sites  []site    // at each node
	height []float32 // at each node
}

func newRivers(s *solver, v *valleys) *rivers {
	sites := s.sitesAt(ofNodes, len(v.places), func(i int) point { return v.places[i] })
	return &rivers{geology: s.geology, valleys: v, sites: sites, height: make([]float32, len(v.places))}
}

// channelShare is a channel's slope over that of the hillsides around it. Debris flows keep small channels
// nearly as steep as the hillside (Stock & Dietrich 2003); a river's slope falls as a power of its area (Flint 1974).
// size is the area over that at which rivers take over.
func channelShare(size, concavity float32) float32 { return portable.Pow(1+float32(size), 0-concavity) }

// sizeOf is a drainage area over that at which rivers take over from debris flows.
func sizeOf(area, dissection, hillslope float32) float32 {
	const doublingsByDissection = 0.9
	return portable.Clamp(area/square(hillslope)*portable.Exp2(doublingsByDissection*dissection), 0, 1e15)
}

// inHillslopes is an area counted in squares whose side is a hillslope.
func (o *Options) inHillslopes(area float32) float32 { return area / square(o.Hillslope) }

// grade gives each river the profile at which it cuts down as fast as the rock rises.
func (r *rivers) grade(steepness float32) {
	const (
		usualRock   = 1.1 // times the fall through soft rock
		hardestRock = 3   // times the fall through soft rock
	)
	// The beds are looked up along a profile through even rock. Along the river's own, one that
	// ran with the dip could be caught by a hard bed or not, on the least change.
	even := make([]float32, len(r.height))
	for _, i := range r.order {
		down := r.receiver[i]
		if down == i {
			continue
		}
		at := &r.sites[i]
		fall := r.softFall(i, steepness)
		even[i] = even[down] + float32(usualRock*fall)
		rock := r.slopeAt(at, even[down]+float32(fall/2), fall) / at.slope
		r.height[i] = r.height[down] + float32(fall*min(rock, hardestRock))
	}
	r.countFromLowest()
	if r.guides != nil {
		r.gradeToGuides()
	}
}

// softFall is the metres that the reach below a node falls through soft rock.
func (r *rivers) softFall(i int32, steepness float32) float32 {
	const (
		gravelSize    = 60  // beyond it, a river runs on its own gravel
		headStart     = 2.5 // a stream cuts as if it were so much larger, once it is large enough to keep its bed clear
		halfStartSize = 2
	)
	at := &r.sites[i]
	run := r.places[i].minus(r.places[r.receiver[i]]).length()
	size := sizeOf(r.area[i], at.dissection, r.Hillslope)
	share := channelShare(size*(1+headStart*size/(size+halfStartSize)), r.Concavity)
	alluvial := 1 / portable.Sqrt(1+r.inHillslopes(r.area[i])*r.Sediment/gravelSize)
	return float32(run * steepness * share * alluvial * at.fall)
}

// inWorld reports whether a node lies in the world, or within a spacing of it.
func (r *rivers) inWorld(i int32) bool {
	p, half := r.places[i], r.layout.halves()
	return portable.Abs(p.x) <= half.x+r.spacing && portable.Abs(p.z) <= half.z+r.spacing
}

// countFromLowest puts the lowest river in the world at 0.
func (r *rivers) countFromLowest() {
	lowest := float32(math.MaxFloat32)
	for i, height := range r.height {
		if r.inWorld(int32(i)) {
			lowest = min(lowest, height)
		}
	}
	for i := range r.height {
		r.height[i] -= lowest
	}
}

// floorWidth is the metres from a river to the edge of the floor that it has planed off.
func (r *rivers) floorWidth(i int32) float32 {
	const (
		usualWidth     = 0.05 // hillslopes, at a size of 1
		widthPower     = 0.4  // of the size
		floorStarts    = 8    // a size
		floorFull      = 70   // a size
		inHardRock     = 0.05
		widthBySoft    = 1.5
		halvedByUplift = 0.5 // the uplift at which a floor is half as wide as with none
	)
	at := &r.sites[i]
	size := r.inHillslopes(r.area[i])
	width := r.Hillslope * r.Sediment * usualWidth * portable.Pow(size, widthPower) * portable.Smoothstep(floorStarts, floorFull, size)
	return width * (inHardRock + float32(widthBySoft*square(at.softness))) / (halvedByUplift + at.uplift)
}

// floorWidths are those at both ends of the reach below a node. A tributary keeps its own up to the trunk.
func (r *rivers) floorWidths(i int32) (upper, lower float32) {
	upper = r.floorWidth(i)
	if down := r.receiver[i]; r.mainStem[down] == i {
		return upper, r.floorWidth(down)
	}
	return upper, upper
}
