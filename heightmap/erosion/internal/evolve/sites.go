package evolve

import (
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

// The numbers here and in the other files were tuned by eye, beside surveyed ranges. One named xByY is how far a unit
// of Y moves X, and one named xPerSide is how many times a pattern repeats across the world.

func (g *geology) siteAt(p point) (s site) {
	at := g.settingAt(p)
	s.uplift, s.slope, s.fall = g.steepnessAt(&at)
	s.structure, s.bedded = g.beddingAt(&at)
	s.oldSurface = g.oldSurfaceAt(&at)

	const bendsPerSide, bendReach = 26, 1.0 / 190 // of a side
	bends := at.plain.times(bendsPerSide)
	s.drift = point{g.winding.octaves(bends, 2, 0.55), g.windingAcross.octaves(bends, 2, 0.55)}.times(g.layout.side() * bendReach)

	const ravinesPerSide, ravinesByRange, soilsPerSide, softByBelt, softByRange, softSpread = 7, 0.6, 6, -0.6, 0.7, 1.2
	s.dissection = g.ravines.octaves(at.plain.times(ravinesPerSide), 2, 0.6) + float32(ravinesByRange*g.dissection)
	soft := g.soils.octaves(at.plain.times(soilsPerSide), 2, 0.6) + float32(softByBelt*at.belt) + float32(softByRange*g.softness)
	s.softness = portable.Smoothstep(-softSpread, softSpread, soft)
	return s
}

// ofNodes stands for the valleys' nodes, in place of a level.
const ofNodes = -1

// sitesAt gives the sites of a level, with any guided uplift. They are drawn once, since trials change only the uplift.
func (s *solver) sitesAt(level, count int, place func(i int) point) []site {
	drawn, known := s.drawn[level]
	if !known {
		drawn = make([]site, count)
		s.drawn[level] = drawn
	}
	sites := make([]site, count)
	parallel.Rows(count, func(from, to int) {
		for i := from; i < to; i++ {
			if !known {
				drawn[i] = s.geology.siteAt(place(i))
			}
			if sites[i] = drawn[i]; s.geology.guides != nil {
				s.geology.liftSite(&sites[i], place(i))
			}
		}
	})
	return sites
}

// steepnessAt is the uplift, and the slopes that it keeps up. Where it is slow, soil creeps down before a slope can reach the talus angle.
func (g *geology) steepnessAt(at *setting) (uplift, hillside, stream float32) {
	const (
		knobsPerSide, strengthByBelt, strengthByKnob = 13, 0.5, 0.7 // the last two are doublings
		leastUplift, betweenCrests                   = 0.01, 0.25
		// Hillsides feel less of the long uplifts than streams do, so that valleys keep steep walls.
		regionalBetween, regionalByCrest = 0.6, 0.5
		hillsideSteep, streamSteep       = 0.3, 0.45 // uplifts at which each is near its steepest
		streamOverHillside               = 1.1
	)
	knobs := g.knobs.octaves(at.plain.times(knobsPerSide), 3, 0.7)
	holds := portable.Slope(float64(g.Talus)) * portable.Exp2(g.Hardness*(float32(strengthByBelt*at.belt)+float32(strengthByKnob*knobs)))
	uplift = leastUplift + portable.Pow(at.ground*portable.Lerp(1, betweenCrests+at.crest, g.Ridges), g.Contrast)
	swell := regionalBetween + float32(regionalByCrest*at.crest)
	regional := leastUplift + portable.Pow(at.ground*portable.Lerp(1, swell, g.Ridges), g.Contrast)
	hillside = holds * regional / portable.Hypot(regional, hillsideSteep)
	return uplift, hillside, streamOverHillside * holds * uplift / portable.Hypot(uplift, streamSteep)
}

func (g *geology) beddingAt(at *setting) (structure, bedded float32) {
	const (
		foldsPerSide, outcropsPerSide, outcropEdge   = 4.5, 4, 0.6
		outcropByRange, outcropByCliffs, halfOutcrop = 0.6, 1.2, 0.6 // the last is the Cliffs at which half the land is bedded
	)
	structure = float32(g.dip*at.along.z*g.layout.side()) + float32(g.fold*g.folds.octaves(at.along.times(foldsPerSide), 3, 0.3))
	outcrop := g.outcrops.octaves(at.along.times(outcropsPerSide), 3, 0.6) + float32(outcropByRange*g.bedding)
	return structure, g.Cliffs * portable.Smoothstep(-outcropEdge, outcropEdge, outcrop+float32(outcropByCliffs*(g.Cliffs-halfOutcrop)))
}

func (g *geology) oldSurfaceAt(at *setting) float32 {
	const highest, heightByAge, swell, swellsPerSide, inLowland = 1.25, -0.3, 0.3, 3, 0.4 // shares of Height, but for the count
	share := highest - g.Plateau + float32(heightByAge*g.age) + float32(swell*g.oldLand.octaves(at.plain.times(swellsPerSide), 3, 0.45))
	return g.Height * share * min(inLowland+at.ground, 1)
}

// slopeAt is the rise over the run that the rock at a height holds. reach is the metres that the bedding is averaged over.
func (g *geology) slopeAt(s *site, height, reach float32) float32 {
	// Slopes are multiples of the site's own, and heights are shares of Height.
	const (
		bedDoublings, usualHardness        = 2.6, 0.2
		lowSlope, highSlope, highByIce     = 0.95, 1.1, 0.55 // frost shatters the high rock into steeper faces
		frostStarts, frostFull             = 0.35, 0.95
		capFoot, capFull, capSlope         = -0.36, -0.28, 5 // an old surface has survived because a thick hard bed holds it up
		capByPlateau                       = 3
		oldSlope, oldEdge, oldSteepestBeds = 0.38, 0.05, 1.5
	)
	overOld := (height - s.oldSurface) / g.Height
	bed := portable.Exp2(s.bedded * bedDoublings * (g.beds.hardness(height-s.structure, reach) - usualHardness))
	caprock := portable.Smoothstep(capFoot, capFull, overOld) * s.bedded * square(g.Cliffs) * min(capByPlateau*g.Plateau, 1)
	bed = portable.Lerp(bed, capSlope, caprock)
	frost := portable.Lerp(lowSlope, highSlope+float32(highByIce*g.Glaciers), portable.Smoothstep(frostStarts, frostFull, height/g.Height))
	return s.slope * portable.Lerp(bed*frost, oldSlope*min(bed, oldSteepestBeds), portable.Smoothstep(-oldEdge, oldEdge, overOld))
}
