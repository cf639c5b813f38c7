package detail

// A rung is how strongly the network and the sharpening work at one scale. The numbers were tuned by eye, beside the surveys.
type rung struct {
	roughness float32 // of level ground with a usual bend, as network.Request counts it
	crests    float32 // the share of the way to sharp ones
}

// rungs are by their cells, from half a metre up. The last stands for all that are coarser.
var rungs = [...]rung{
	{roughness: -5.7},
	{roughness: -5.7},
	{roughness: -5.6},
	{roughness: -5.6},
	{roughness: -5.75, crests: 0.3},
	{roughness: -6.2, crests: 0.3},
	{roughness: -6.4, crests: 0.5},
}

func (l *ladder) rung(level int) rung {
	r := rungs[min(max(level-l.levelOf(finestCell), 0), len(rungs)-1)]
	if l.ground.Surveyed && level >= l.top-2 { // a survey is softer than its cells allow, and has no ravines cut into it
		r.roughness = max(r.roughness, overSurvey)
	}
	return r
}

// overSurvey is the least roughness of the first two rungs below a survey.
const overSurvey = -5.6
