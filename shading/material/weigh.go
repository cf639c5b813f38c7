package material

import "github.com/massif-terrain/massif/internal/portable"

// The numbers below were tuned by eye. One named xByY is how far a unit of Y moves X.

// A placement is the weights of one site while they are being shared out.
type placement struct {
	*Rules
	mottle
	site      *Site
	weights   *Weights
	left      float32 // the share that no material has taken
	slope     float32 // rise over run
	steepness float32 // the slope over RockSlope, with noise
	loose     float32 // from 0 on bedrock to 1 on deep debris
	green     float32 // from 0 above the grass line to 1 below it
}

// Weigh places the materials at a site. Each takes its share of what those before it leave.
func (r *Rules) Weigh(s *Site, w *Weights) {
	*w = Weights{}
	var p placement // set field by field, which spares a copy
	p.Rules, p.mottle, p.site, p.weights, p.left = r, r.mottleAt(s), s, w, 1
	p.placeWater()
	p.placeWorks()
	p.placePlanted()
	p.placeCover()
	p.placeIce()
	p.take(Snow, s.Climate.Snow)
	const unseen = 1e-4
	if p.left < unseen {
		p.take(Rock, 1)
		return
	}
	p.readGround()
	p.placeRiver()
	p.placeBank()
	p.placeRock()
	p.placeBeach()
	p.placeScree()
	p.placeSoil()
	p.placeForest()
	p.take(Grass, 1)
}

func (p *placement) take(material Material, share float32) {
	p.weights[material] += p.left * share
	p.left -= p.left * share
}

// above is how many times Blend the site lies over a line.
func (p *placement) above(line float32) float32 { return (p.site.Height - line) / (p.Blend + tiny) }

func (p *placement) aboveTrees() float32 { return p.above(p.TreeLine + p.site.Climate.TreeRise) }
func (p *placement) aboveGrass() float32 { return p.above(p.GrassLine + p.site.Climate.GrassRise) }

func (p *placement) placeWater() {
	const bedHiddenAt = 0.12 // of Clarity
	if s := p.site; s.Wet > 0 {
		p.take(Water, s.Wet)
	} else if s.Depth > 0 && s.Bank == 0 {
		p.take(Water, ease(0, 1, s.Depth/(bedHiddenAt*p.Clarity+tiny)))
	}
}

// placeWorks lays gravel on a road, and turf on a pad or a verge where grass can grow.
func (p *placement) placeWorks() {
	const sandInGravel, stonesInGravel = 0.22, 0.55
	s := p.site
	if s.Cleared == 0 && s.Road == 0 {
		return
	}
	sand, stones := sandInGravel*s.Road, stonesInGravel*s.Road
	p.take(Sand, sand)
	p.take(Scree, stones/(1-sand))
	p.take(Soil, (s.Road-sand-stones)/(1-sand-stones))
	turf := ease(1, -1, p.aboveGrass()) * ease(0.2, 0.6, p.Vegetation)
	p.take(Grass, s.Cleared*turf)
	p.take(Soil, s.Cleared*(1-turf)/(1-s.Cleared*turf+tiny))
}

// placePlanted puts forest where it is asked for, on all but cliffs, banks and glaciers. It stands over snow and sand.
func (p *placement) placePlanted() {
	const (
		holds, fails = 0.95, 1.25 // times RockSlope
		slopeByGrain = 0.15
		gentlestRock = 0.8 // rise over run
	)
	s := p.site
	if s.Woods <= 0 || s.Depth > 0 {
		return
	}
	steepness := portable.Hypot(s.Normal[0], s.Normal[2]) / (s.Normal[1] + tiny) / max(p.RockSlope, gentlestRock)
	rooted := ease(fails, holds, steepness+slopeByGrain*p.grain) * ease(p.Veneer+tiny, 0, s.Ice) * (1 - s.Bank)
	p.take(Forest, s.Woods*rooted)
}

// placeCover frays the edge of snow or sand: it lodges in the creases and on the ledges beyond, and ribs show through within.
func (p *placement) placeCover() {
	const (
		ownShare                     = 0.42 // of the sample's own cover, against that around it
		lodgeByCrease, lodgeByGrain  = 0.55, 0.3
		lodgeByPatchy, lodgeByFlat   = 0.3, 2.2
		lodgeByBed, alwaysLodged     = 0.22, 0.12
		usualUpward, thin, hiddenAll = 0.72, 0.3, 0.7
		coverGain                    = 1.2
	)
	s := p.site
	if s.Cover <= 0 && s.NearCover <= 0 {
		return
	}
	share := ease(0, p.Veneer+tiny*tiny, s.Cover*(coverGain+p.grain))
	if s.NearCover > 0 {
		lodged := alwaysLodged + lodgeByCrease*s.Crease + lodgeByGrain*p.grain + lodgeByPatchy*p.patchy + lodgeByBed*p.Variation*s.Bed
		lodged += lodgeByFlat * min(s.Normal[1]-usualUpward, 0.1)
		edge := portable.Sqrt(max(4*s.NearCover*(1-s.NearCover), 0))
		share = ease(thin, hiddenAll, portable.Lerp(s.NearCover, share, ownShare)+edge*lodged)
	}
	if p.SandCover {
		p.take(Sand, share)
	} else {
		p.take(Snow, share)
	}
}

// placeIce counts a glacier as snow. Rubble covers its thin edges.
func (p *placement) placeIce() {
	const rubbleStarts, iceStarts, allIce, depthByPatchy = 0.5, 3, 9, 0.6 // times Veneer
	if p.site.Ice > 0 {
		depth := p.site.Ice * (1 + depthByPatchy*p.patchy) / (p.Veneer + tiny*tiny)
		p.take(Snow, ease(iceStarts, allIce, depth))
		p.take(Scree, ease(rubbleStarts, iceStarts, depth))
	}
}

func (p *placement) readGround() {
	const (
		thinDebris, deepDebris = 0.3, 3 // times Veneer

		lineByBroad, lineByPatchy, lineByGrain, lineByHollow   = 0.9, 0.8, 0.5, -0.7
		steepByPatchy, steepByGrain, steepByHollow, steepByBed = 0.22, 0.18, -0.16, 0.12
		steepByCrease                                          = -0.14
	)
	s := p.site
	p.slope = portable.Hypot(s.Normal[0], s.Normal[2]) / (s.Normal[1] + tiny)
	p.loose = ease(thinDebris, deepDebris, s.Deposit*(1+p.patchy)/(p.Veneer+tiny*tiny))
	exposure := lineByBroad*p.broad + lineByPatchy*p.patchy + lineByGrain*p.grain + lineByHollow*s.Hollow
	p.green = ease(1, -1, p.aboveGrass()+exposure)
	roughness := steepByPatchy*p.patchy + steepByGrain*p.grain + steepByHollow*s.Hollow + steepByBed*p.Banding*s.Bed
	p.steepness = p.slope/(p.RockSlope+tiny) + roughness + steepByCrease*s.Crease
}

// placeRiver paints water, between banks of gravel, where much of it flows.
func (p *placement) placeRiver() {
	const (
		leastFlow, flowByRivers  = 1.05, -0.5
		fullRiver                = 0.08 // more flow than the least
		poolSlope, torrentSlope  = 0.12, 0.35
		bankStarts, bankFull     = -0.1, 0.03
		bankByPatchy, bankGravel = 0.05, 0.6
	)
	excess := p.site.Flow - (leastFlow + flowByRivers*p.Rivers)
	if excess > bankStarts && p.site.Depth == 0 && p.Rivers > 0 {
		p.take(Water, ease(0, fullRiver, excess)*ease(torrentSlope, poolSlope, p.slope))
		p.take(Scree, bankGravel*ease(bankStarts, bankFull, excess+bankByPatchy*p.patchy))
	}
}

// placeBank lays bars of gravel beside a river.
func (p *placement) placeBank() {
	const grassed, bare, bareByPatchy, bareByGrain = 0.45, 0.95, 0.45, 0.2
	if bank := p.site.Bank; bank > 0 {
		p.take(Scree, ease(grassed, bare, bank*(1+bareByPatchy*p.patchy+bareByGrain*p.grain)))
	}
}

func (p *placement) placeRock() {
	const (
		covered, bare                     = 0.88, 1.1 // steepness
		bareByBarren, bareByDebris        = 0.34, -0.3
		bareByRoots, rootsFail, rootsHold = -0.16, 1, -2 // the last two are times Blend above the tree line
	)
	roots := p.Forest * ease(rootsFail, rootsHold, p.aboveTrees())
	p.take(Rock, ease(covered, bare, p.steepness+bareByRoots*roots+bareByBarren*(1-p.green)+bareByDebris*p.loose))
}

func (p *placement) placeBeach() {
	const allSand, reachByPatchy = 0.5, 0.6 // of Beach
	if p.Beach > 0 {
		p.take(Sand, ease(1, allSand, (p.site.Height-p.SeaLevel)/p.Beach+reachByPatchy*p.patchy+p.slope))
	}
}

// placeScree covers what is above the grass, and runs down the chutes and aprons through it.
func (p *placement) placeScree() {
	const (
		gullyFlow, chuteFlow, flowByGrain = 0.12, 0.42, 0.1
		chuteRests, chuteRuns             = 0.45, 0.8 // steepness
		chuteEnds, chuteFull              = -7, 2     // times Blend above the grass line
		apronStarts                       = -3.5      // the same
		apronGrown, apronLive             = 0.45, 0.85
		liveBySteepness                   = 0.6
		chuteStones, apronStones          = 0.8, 0.85
	)
	above := p.aboveGrass()
	chute := ease(gullyFlow, chuteFlow, p.site.Flow+flowByGrain*p.grain) * ease(chuteRests, chuteRuns, p.steepness)
	chute *= ease(chuteEnds, chuteFull, above)
	apron := p.loose * ease(apronGrown, apronLive, liveBySteepness*p.steepness+ease(apronStarts, 0, above+p.patchy))
	p.take(Scree, 1-p.green*(1-chuteStones*chute)*(1-apronStones*apron))
}

func (p *placement) placeSoil() {
	const (
		wetByFlow, wetByHollow, wetByPatchy, wetByGrain = 0.9, 0.35, 0.5, 0.35
		parched, damp                                   = -0.25, 0.45
		turfHolds, turfTears, tornShare                 = 0.72, 1.05, 0.6 // the first two are steepness
	)
	moisture := 2*p.Vegetation - 1 + wetByFlow*p.site.Flow + wetByHollow*p.site.Hollow + wetByPatchy*p.patchy + wetByGrain*p.grain
	p.take(Soil, 1-ease(parched, damp, moisture)*(1-tornShare*ease(turfHolds, turfTears, p.steepness)))
}

// placeForest keeps trees to the slopes, leaving the valley floors as meadow. They like the shady side.
func (p *placement) placeForest() {
	const (
		treeless, woodsByForest                   = -0.95, 2.2
		woodsByBroad, woodsByPatchy, woodsByGrain = 0.9, 0.4, 0.3
		woodsByHollow, woodsBySun                 = 0.35, -0.45
		woodsByMeadow, woodsByDebris              = -0.5, -0.35
		meadowSlope, hillSlope                    = 0.04, 0.22
		treeLineBelt, woodsByAltitude             = 1.6, -2 // the first is times Blend
		woodsEdge                                 = 0.12
	)
	if p.Forest <= 0 {
		return
	}
	woods := treeless + woodsByForest*p.Forest + woodsByBroad*p.broad + woodsByPatchy*p.patchy + woodsByGrain*p.grain
	woods += woodsByHollow*p.site.Hollow + woodsBySun*p.site.Sunward()
	woods += woodsByMeadow*ease(hillSlope, meadowSlope, p.slope) + woodsByDebris*p.loose
	woods += woodsByAltitude * ease(-treeLineBelt, treeLineBelt, p.aboveTrees())
	p.take(Forest, ease(-woodsEdge, woodsEdge, woods)*(1+min(p.site.Woods, 0)))
}
