package level

import (
	"context"
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading/surface"
)

const (
	eyeHeight = 1.7 // metres
	degrees   = 180 / math.Pi
	// rays is how many directions an outlook has, clockwise from north.
	rays = 60
)

// A survey is a coarse look at some of the world.
type survey struct {
	frame heightmap.Frame
	top   *heightmap.Grid // with the water over it
	spots []spot
}

// A spot is one sample of a survey. All but its slope are shares.
type spot struct{ water, forest, snow, grass, road, sunlit, slope float32 }

// surveyOf has at most about so many samples along a side.
func (l *Level) surveyOf(ctx context.Context, w heightmap.Window, most int) (*survey, error) {
	for max(w.W, w.H) > most {
		w = w.Coarser(1)
	}
	s := &survey{frame: l.World.Frame(), top: heightmap.NewGrid(w), spots: make([]spot, w.W*w.H)}
	light, wooded := l.World.Light(), l.World.Recipe().Scatter.Density != 0
	blocks := blocksOf(w)
	return s, parallel.For(ctx, len(blocks), func(b int) error {
		g := l.scenery.Ground(blocks[b])
		eachOwned(blocks[b], w, func(i, at int) {
			share := func(k surface.Kind) float32 { return float32(g.Shares[i].Of(k)) / math.MaxUint8 }
			normal, here := g.Normals[i], &s.spots[at]
			*here = spot{snow: share(surface.Snow) + share(surface.Ice), grass: share(surface.Grass), road: share(surface.Road)}
			here.slope = portable.Hypot(normal[0], normal[2]) / normal[1]
			here.sunlit = g.Sunlight[i] * portable.Smoothstep(0, 0.3, normal.Dot(light.Sun))
			if wooded {
				here.forest = share(surface.Forest)
			}
			s.top.Values[at] = g.Heights.Values[i]
			if g.Depths != nil && g.Depths[i] > 0 {
				s.top.Values[at] += g.Depths[i]
				*here = spot{water: 1, sunlit: 1}
			}
		})
		return nil
	})
}

// at is the height and the nearest spot of a place. The spot is nil outside the survey.
func (s *survey) at(p plane.Point) (float64, *spot) {
	column, row := s.frame.Locate(p[0], p[1], s.top.Level)
	x, y := int(math.Floor(column+0.5)), int(math.Floor(row+0.5))
	if !s.top.Contains(x, y) {
		return 0, nil
	}
	return float64(portable.Bilinear(s.top.At, column, row)), &s.spots[s.top.Index(x, y)]
}

// ahead is the place so many metres towards a heading.
func ahead(from plane.Point, heading, metres float64) plane.Point {
	east, north := math.Sincos(heading / degrees)
	return plane.Point{from[0] + metres*east, from[1] - metres*north}
}

// A sight is what one column of a picture shows. Each part is the degrees that it fills.
type sight struct {
	skyline     float64 // its elevation
	distant     float64 // land from which a walker gets a sense of scale
	below       float64 // land in the middle distance that the eye looks down on
	blocked     float64 // ground or trees close by, above the horizon
	water, snow float64
	seen, lit   float64 // all beyond the foreground, and what of that is in the sun
	layers      float64 // how many ridges stand one behind another
	walk        float64 // metres of dry and gentle ground, straight ahead
	road        float64 // the same of road, from the feet on
}

// sightFrom marches a ray through the finest survey that has each place. The first survey is the one to be walked in.
func sightFrom(from plane.Point, heading float64, surveys []*survey) (s sight) {
	const (
		growth      = 1.09 // of each step
		treeHeight  = 20   // metres
		foreground  = 50
		nearby      = 160
		faraway     = 900
		newLayer    = 1.6 // times as far as what was last seen
		bottomOfAll = -20 // degrees
		leastRoad   = 0.2 // of a sample
	)
	ground, _ := surveys[0].at(from)
	east, north := math.Sincos(heading / degrees)
	cell, _ := surveys[0].frame.Cell(surveys[0].top.Level)
	s.skyline = bottomOfAll
	steepest, lastSeen, walking := math.Tan(bottomOfAll/degrees), 0.0, true
	onRoad := true
	for distance, in := cell, 0; in < len(surveys); distance = max(distance*growth, distance+cell/2) {
		height, here := surveys[in].at(plane.Point{from[0] + distance*east, from[1] - distance*north})
		if here == nil {
			in, walking = in+1, false
			continue
		}
		if walking = walking && here.water == 0 && here.slope < steepestWalk; walking {
			s.walk = distance
		}
		if onRoad = onRoad && walking && here.road > leastRoad; onRoad {
			s.road = distance
		}
		if hidden := (height+treeHeight-ground-eyeHeight)/distance <= steepest; hidden { // as most places are, trees or not
			continue
		}
		height += treeHeight * float64(portable.Smoothstep(0.15, 0.6, here.forest))
		rise := (height - ground - eyeHeight) / distance
		if rise <= steepest {
			continue
		}
		angle := degrees * math.Atan(rise)
		filled, above := angle-s.skyline, max(angle, 0)-max(s.skyline, 0)
		s.water += filled * float64(here.water)
		s.blocked += above * portable.Smoothstep(nearby, foreground, distance)
		if distance > foreground {
			s.seen += filled
			s.lit += filled * float64(here.sunlit)
			s.snow += filled * float64(here.snow)
			s.below += filled - above
			s.distant += filled * portable.Smoothstep(nearby, faraway, distance)
			if distance > max(newLayer*lastSeen, nearby) {
				s.layers++
			}
		}
		steepest, s.skyline, lastSeen = rise, angle, distance
	}
	return s
}

// An outlook is the sights all round a place.
type outlook [rays]sight

// A framing is one way to face.
type framing struct {
	heading, skyline float64 // degrees; the second is the highest in the picture
	worth            float64
}

// best is the way to face that a landscape painter would choose: far, sunlit peaks near the middle, water, and depth.
// Each term has a point at which there is enough of it. The numbers were tuned by eye. halfWidth is the picture's, in degrees.
func (o *outlook) best(halfWidth, sunAzimuth float64) (best framing) {
	const (
		forDistance, enoughDistant = 3.0, 11 // degrees, as are the rest
		forWater, enoughWater      = 2.2, 1.6
		forVantage, enoughBelow    = 1.4, 4
		forSnow, enoughSnow        = 0.8, 1
		forPeak, enoughPeak        = 1.2, 5 // by which the middle of the skyline stands over its mean
		forLayers, enoughLayers    = 0.8, 2.5
		forWalk, enoughWalk        = 1.4, 220 // metres
		forRoadAhead, enoughRoad   = 6, 50    // metres; one who stands on a road wants to see where it leads
		forSunlit, forSideLight    = 3.2, 0.9
		againstBlocked             = 0.45 // for each degree
		againstLooming, looming    = 0.25, 21
	)
	upTo := func(enough, v float64) float64 { return math.Sqrt(portable.Clamp(v/enough, 0, 1)) }
	half := min(max(int(halfWidth*rays/360), 1), rays/4)
	best.worth = math.Inf(-1)
	for centre := range rays {
		var mean sight
		highest, inMiddle, share := -90.0, -90.0, 1/float64(2*half+1)
		for offset := -half; offset <= half; offset++ {
			s := &o[(centre+offset+rays)%rays]
			mean.add(s, share)
			highest = max(highest, s.skyline)
			if 2*max(offset, -offset) <= half {
				inMiddle = max(inMiddle, s.skyline-s.blocked)
			}
		}
		heading := 360 * float64(centre) / rays
		fromSun := math.Abs(math.Remainder(heading-sunAzimuth, 360))
		worth := forDistance*upTo(enoughDistant, mean.distant) + forWater*upTo(enoughWater, mean.water)
		worth += forVantage*upTo(enoughBelow, mean.below) + forSnow*upTo(enoughSnow, mean.snow)
		worth += forPeak*upTo(enoughPeak, inMiddle-mean.skyline) + forLayers*upTo(enoughLayers, mean.layers)
		worth += forWalk*upTo(enoughWalk, o[centre].walk) + forSunlit*mean.lit/(mean.seen+1e-9)
		worth += forRoadAhead * min(o[centre].road/enoughRoad, 1)
		worth += forSideLight * portable.Smoothstep(35, 80, fromSun) * (1 - portable.Smoothstep(120, 180, fromSun)/2)
		worth -= againstBlocked*mean.blocked + againstLooming*max(highest-looming, 0)
		if worth > best.worth {
			best = framing{heading: heading, skyline: highest, worth: worth}
		}
	}
	return best
}

func (s *sight) add(other *sight, share float64) {
	s.skyline += share * other.skyline
	s.distant += share * other.distant
	s.below += share * other.below
	s.blocked += share * other.blocked
	s.water += share * other.water
	s.snow += share * other.snow
	s.seen += share * other.seen
	s.lit += share * other.lit
	s.layers += share * other.layers
}
