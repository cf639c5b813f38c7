package route

import (
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
)

// Every cost is in metres of straight road on level ground. A toll is the cost of one metre.

const (
	// closed is the value of Ground.Barred above which no road goes.
	closed = 0.5
	// barredToll is paid in proportion below that, which keeps a road back from a shore.
	barredToll = 60
	// earthPerMetre is the cubic metres of cut or fill that cost as much as a metre of road.
	earthPerMetre = 12
	// zigzagCost is how many times its length a zigzag costs.
	zigzagCost = 1.25
	// hairpinCost is paid for each right angle of a bend after its first. It makes a zigzag's legs long and few.
	hairpinCost = 20 // radii
	// steeringToll is paid over a stride for each place along the turns that a road moves. Without it a road would wobble.
	steeringToll = 0.12
)

// searchGrade keeps some grade in hand, for ground that is finer than the search sees.
func (r Road) searchGrade() float64 {
	const share, least = 0.85, 0.002
	return max(float64(share*r.MaxGrade), least)
}

// gradeShare is how much of its grade a road may use in a bend, whose inner edge is steeper than its middle.
func (r Road) gradeShare(curvature float64) float64 {
	const atTheLeastRadius = 0.5
	tightness := min(float64(curvature*r.LeastRadius()), 1)
	return portable.Lerp(1, atTheLeastRadius, float64(tightness*tightness))
}

// sidehillToll is for a bed that is half cut and half filled. Its banks grow without bound as the slope nears their own.
func (r Road) sidehillToll(slope float64) float64 {
	const (
		verges    = 3    // metres
		bankSlope = 1.05 // rise over run
		leastGain = 0.12 // of a bank on the hillside, since a bank steepens where it must
	)
	width := r.Width + verges
	return 1 + width*width*slope/(4*earthPerMetre*max(1-slope/bankSlope, leastGain))
}

// depthToll is for a search that has left the ground by so many metres.
func (r Road) depthToll(off float64) float64 {
	const balanced = 0.6 // the profile shares the difference between a cutting and an embankment
	depth := float64(balanced * off)
	return float64(depth*(r.Width+float64(2*depth))) / earthPerMetre
}

// debt is about what it will cost to get back to the ground, where a road that lay on it would pay some toll.
func (r Road) debt(off, toll float64) float64 {
	const meanShare = 0.4 // of the toll for the depth at the start
	return float64(off / r.searchGrade() * (float64(zigzagCost*toll) + float64(meanShare*r.depthToll(off))))
}

// bendToll keeps a road straight where nothing is gained by bending. It is the most at the least radius.
func (r Road) bendToll(curvature float64) float64 {
	const atTheLeastRadius, forAnyTurn = 3, 1.5
	tightness := float64(curvature * r.LeastRadius())
	return float64(tightness * (forAnyTurn + float64(atTheLeastRadius*tightness)))
}

// Tolls for being near a river or another road.
const (
	crossingToll  = 2
	alongsideToll = 30 // more, when heading along it
)

// lineToll is for passing a place on a heading.
func (p *patch) lineToll(f *footing, at, heading plane.Point) (toll float64) {
	var last int32
	for _, k := range f.spans {
		if k == 0 || k == last {
			continue
		}
		last = k
		s := &p.spans[k-1]
		nearness := portable.Smoothstep(s.reach, s.reach/2, plane.OnPiece(s.from, s.to, at).Distance)
		along := plane.Dot(s.heading, heading)
		toll = max(toll, float64(nearness*(crossingToll+float64(alongsideToll*along*along))))
	}
	return toll
}
