package evolve

import (
	"slices"

	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
)

// A site is the rock at one place.
type site struct {
	slope      float32 // the rise over the run of a hillside here, before beds and age
	fall       float32 // the same of a stream at its very head
	uplift     float32 // about 0 to 1
	structure  float32 // the height of the bed that is numbered 0
	bedded     float32 // from 0 in massive rock to 1 where hard and soft beds differ most
	oldSurface float32 // the height above which the rivers have not yet cut down
	dissection float32 // above 0 where streams are close, and below on plain faces
	drift      point   // metres by which valleys wind here
	softness   float32 // from 0 where rock is bare and sharp to 1 where soil rounds it
}

func (g *geology) siteAt(p point) (s site) {
	const (
		driftReach        = 1.0 / 190 // sides
		dissectionByTrait = 0.6
		softByBelt        = -0.6
		softByTrait       = 0.7
		softSpread        = 1.2 // from the middle to wholly soft or hard
	)
	at := g.settingAt(p)
	s.uplift, s.slope, s.fall = g.steepnessAt(&at)
	s.structure, s.bedded = g.beddingAt(&at)
	s.oldSurface = g.oldSurfaceAt(&at)

	winding := point{g.patterns.winding.at(at.plain), g.patterns.windingAcross.at(at.plain)}
	s.drift = winding.times(g.layout.side() * driftReach)
	s.dissection = g.patterns.ravines.at(at.plain) + float32(dissectionByTrait*g.traits.dissection)
	soft := g.patterns.soils.at(at.plain) + float32(softByBelt*at.belt) + float32(softByTrait*g.traits.softness)
	s.softness = portable.Smoothstep(-softSpread, softSpread, soft)
	return s
}

// ofNodes stands for the valleys' nodes, in place of a level.
const ofNodes = -1

// sitesAt gives the sites of a level, with any guided uplift. They are drawn once, since trials change only the uplift.
func (s *solver) sitesAt(level, count int, place func(i int) point) []site {
	if level == s.layout.Draft {
		s.drawn[level] = s.draftSites()
	}
	if s.drawn[level] == nil {
		drawn := make([]site, count)
		parallel.Rows(count, func(from, to int) {
			for i := from; i < to; i++ {
				drawn[i] = s.siteAt(place(i))
			}
		})
		s.drawn[level] = drawn
	}
	sites := slices.Clone(s.drawn[level])
	if s.guides != nil {
		parallel.Rows(count, func(from, to int) {
			for i := from; i < to; i++ {
				s.liftSite(&sites[i], place(i))
			}
		})
	}
	return sites
}

// steepnessAt is the uplift, and the slopes that it keeps up. Where it is slow, soil creeps down before a slope can reach the talus angle.
func (g *geology) steepnessAt(at *setting) (uplift, hillside, stream float32) {
	const (
		strengthByBelt     = 0.5  // doublings
		strengthByKnob     = 0.7  // doublings
		betweenCrests      = 0.25 // of the uplift, with 1 more on a crest
		regionalBetween    = 0.6  // the same as hillsides feel it: more evenly, so that valleys keep steep walls
		regionalByCrest    = 0.5
		hillsideSteep      = 0.3  // the uplift at which a hillside is near its steepest
		streamSteep        = 0.45 // the same for a stream
		streamOverHillside = 1.1
	)
	strength := float32(strengthByBelt*at.belt) + float32(strengthByKnob*g.patterns.knobs.at(at.plain))
	holds := portable.Slope(float64(g.Talus)) * portable.Exp2(g.Hardness*strength)
	uplift = g.upliftOf(at.ground, betweenCrests+at.crest)
	regional := g.upliftOf(at.ground, regionalBetween+float32(regionalByCrest*at.crest))
	hillside = holds * regional / portable.Hypot(regional, hillsideSteep)
	stream = streamOverHillside * holds * uplift / portable.Hypot(uplift, streamSteep)
	return uplift, hillside, stream
}

// upliftOf is that of ground at a share of Height, which full Ridges would swell so many times.
func (g *geology) upliftOf(ground, swell float32) float32 {
	const leastUplift = 0.01 // keeps the plains draining
	return leastUplift + portable.Pow(ground*portable.Lerp(1, swell, g.Geology.Ridges), g.Contrast)
}

func (g *geology) beddingAt(at *setting) (structure, bedded float32) {
	const (
		outcropEdge     = 0.6 // from the middle to wholly bedded or massive
		outcropByTrait  = 0.6
		outcropByCliffs = 1.2
		halfOutcrop     = 0.6 // the Cliffs at which half the land is bedded
	)
	cliffs := g.Geology.Cliffs
	structure = float32(g.dip*at.along.z*g.layout.side()) + float32(g.fold*g.patterns.folds.at(at.along))
	outcrop := g.patterns.outcrops.at(at.along) + float32(outcropByTrait*g.traits.bedding)
	outcrop += float32(outcropByCliffs * (cliffs - halfOutcrop))
	return structure, cliffs * portable.Smoothstep(-outcropEdge, outcropEdge, outcrop)
}

func (g *geology) oldSurfaceAt(at *setting) float32 {
	const (
		highest     = 1.25 // of Height, with no Plateau
		heightByAge = -0.3 // of Height
		swell       = 0.3  // of Height
		inLowland   = 0.4  // of its height over the highest ground
	)
	share := highest - g.Plateau + float32(heightByAge*g.traits.age) + float32(swell*g.patterns.oldLand.at(at.plain))
	return g.Height * share * min(inLowland+at.ground, 1)
}

// slopeAt is the rise over the run that the rock at a height holds. reach is the metres that the bedding is averaged over.
func (g *geology) slopeAt(s *site, height, reach float32) float32 {
	const (
		bedDoublings  = 2.6 // of the slope, from the softest bed to the hardest
		usualHardness = 0.2 // at which a bed has the site's own slope

		// An old surface has survived because a thick hard bed holds it up.
		capFoot      = -0.36 // of Height, above the old surface
		capFull      = -0.28 // of Height, above the old surface
		capSlope     = 5     // times the site's slope
		capByPlateau = 3

		// Frost shatters the high rock into steeper faces.
		frostStarts = 0.35 // of Height
		frostFull   = 0.95 // of Height
		lowSlope    = 0.95 // times the bed's slope
		highSlope   = 1.1  // times the bed's slope
		highByIce   = 0.55

		oldEdge         = 0.05 // of Height, on either side of the old surface
		oldSlope        = 0.38 // times the bed's slope
		oldSteepestBeds = 1.5  // times the site's slope
	)
	overOld := (height - s.oldSurface) / g.Height
	hardness := g.beds.hardness(height-s.structure, reach)
	bed := portable.Exp2(s.bedded * bedDoublings * (hardness - usualHardness))
	caprock := portable.Smoothstep(capFoot, capFull, overOld) * s.bedded * square(g.Geology.Cliffs) * min(capByPlateau*g.Plateau, 1)
	bed = portable.Lerp(bed, capSlope, caprock)

	frozen := portable.Smoothstep(frostStarts, frostFull, height/g.Height)
	young := bed * portable.Lerp(lowSlope, highSlope+float32(highByIce*g.Glaciers.Amount), frozen)
	old := oldSlope * min(bed, oldSteepestBeds)
	return s.slope * portable.Lerp(young, old, portable.Smoothstep(-oldEdge, oldEdge, overOld))
}
