package level

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/shading/prop"
	"github.com/massif-terrain/massif/shading/surface"
	"github.com/massif-terrain/massif/terrain"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// A stance is a place in the world to stand, and the way to face there.
type stance struct {
	place plane.Point
	framing
}

// findSpawn aims the preview's camera. It judges many outlooks on a survey, and the best few on the true ground, among its trees.
func (l *Level) findSpawn(ctx context.Context, keys recipe.Preview) (recipe.Preview, error) {
	const (
		finalists = 6
		// The skyline lies so far up from the picture's middle, as a share of its height, if the pitch allows.
		skylineAt             = 0.3
		leastPitch, mostPitch = -7, 9 // degrees
		toTarget              = 1     // metres
	)
	halfWidth := degrees * math.Atan(math.Tan(keys.FOV/2/degrees)*float64(keys.Size.W)/float64(keys.Size.H))
	stances, err := l.stances(ctx, halfWidth)
	if err != nil {
		return keys, err
	}
	stances = apart(stances, finalists, min(l.Scene.Size[0], l.Scene.Size[1])/24)
	err = parallel.For(ctx, len(stances), func(i int) error { return l.settle(ctx, &stances[i], halfWidth) })
	if err != nil {
		return keys, err
	}
	best := slices.MaxFunc(stances, func(a, b stance) int { return cmp.Compare(a.worth, b.worth) })

	pitch := portable.Clamp(best.skyline-skylineAt*keys.FOV, leastPitch, mostPitch)
	target := ahead(best.place, best.heading, min(toTarget, l.Scene.Spacing))
	ground, err := heightmap.Profile(ctx, l.World.WaterLevel(), l.World.Frame(), best.place, target, 2)
	if err != nil {
		return keys, err
	}
	above := float64(ground[0]-ground[1]) + eyeHeight + plane.Distance(best.place, target)*math.Tan(pitch/degrees)
	keys.Eye = terrain.Place{Given: true, X: best.place[0], Z: best.place[1], Above: eyeHeight}
	keys.Target = terrain.Place{Given: true, X: target[0], Z: target[1], Above: max(above, eyeHeight/4)}
	return keys, nil
}

// stances tries a lattice of places, and gives them with the best first.
func (l *Level) stances(ctx context.Context, halfWidth float64) ([]stance, error) {
	const (
		tries    = 40   // along each side
		searched = 0.76 // of each side, about the middle
		kept     = 1000 // of the places, by their footing, whose outlooks are judged
		widest   = 4096 // metres of a large level that are surveyed
		nearSide = 300  // samples
		farSide  = 400
	)
	region, frame := l.World.Region(), l.World.Frame()
	middle := heightmap.Window{X: region.X + region.W/2, Y: region.Y + region.H/2, W: 1, H: 1}
	walked := middle.Grow(int(max(widest/l.Scene.Spacing/2, nearSide/2))).Intersect(region)
	near, nearErr := l.surveyOf(ctx, walked, nearSide)
	far, farErr := l.surveyOf(ctx, frame.Window(0), farSide)
	if err := cmp.Or(nearErr, farErr); err != nil {
		return nil, err
	}
	stances := make([]stance, tries*tries)
	for i := range stances {
		east, south := searched*((float64(i%tries)+0.5)/tries-0.5), searched*((float64(i/tries)+0.5)/tries-0.5)
		place := plane.Point{frame.X(middle.X+int(east*float64(walked.W-1)), 0), frame.Z(middle.Y+int(south*float64(walked.H-1)), 0)}
		_, here := near.at(place)
		stances[i] = stance{place: place, framing: framing{worth: here.footing() - 4*(east*east+south*south)/searched}}
	}
	bestFirst := func(a, b stance) int { return cmp.Compare(b.worth, a.worth) }
	slices.SortStableFunc(stances, bestFirst)
	stances = stances[:kept]
	err := parallel.For(ctx, len(stances), func(i int) error {
		var all outlook
		for ray := range all {
			all[ray] = sightFrom(stances[i].place, 360*float64(ray)/rays, []*survey{near, far})
		}
		footing := stances[i].worth
		stances[i].framing = all.best(halfWidth, l.Scene.Sun.Azimuth)
		stances[i].worth += footing
		return nil
	})
	slices.SortStableFunc(stances, bestFirst)
	return stances, err
}

// unfit is the worth that a place loses for being wet, steep or inside something: more than any view has.
const unfit = 100

// forRoad is the worth of standing on a road, which a level has only if one was asked for.
const forRoad = 8

// footing is what the ground underfoot adds to a view.
func (s *spot) footing() float64 {
	const (
		forSun, forGrass, againstForest = 1.5, 0.6, 3
		easy, hard                      = 0.25, 0.45 // rise over run
	)
	worth := forSun*s.sunlit + forGrass*s.grass + forRoad*s.road - againstForest*s.forest - unfit*s.water
	return float64(worth - 6*max(s.slope-easy, 0)/(hard-easy))
}

// apart picks the first few stances that lie so many metres from each other.
func apart(stances []stance, few int, metres float64) (picked []stance) {
	for _, s := range stances {
		isNear := func(other stance) bool { return plane.Distance(s.place, other.place) < metres }
		if len(picked) < few && !slices.ContainsFunc(picked, isNear) {
			picked = append(picked, s)
		}
	}
	return picked
}

// settle moves a stance a few steps, to the sample where least is in the way, and takes from its worth for what still is.
func (l *Level) settle(ctx context.Context, s *stance, halfWidth float64) error {
	const (
		looked      = 110 // metres around it
		steps       = 4   // each way
		stride      = 2.5 // metres
		againstStep = 0.02
	)
	frame, cell := l.World.Frame(), l.Scene.Spacing
	column, row := frame.Locate(s.place[0], s.place[1], 0)
	start := heightmap.Window{X: int(math.Round(column)), Y: int(math.Round(row)), W: 1, H: 1}
	w := start.Grow(min(max(int(looked/cell), steps+1), blockCells/2)).Intersect(l.World.Region())
	g, props, err := l.blockAt(ctx, w, prop.Conifer, prop.Broadleaf, prop.Boulder, prop.Shrub)
	if err != nil {
		return err
	}
	coarse, step := *s, max(int(min(stride, l.Scene.Size[0]/64)/cell), 1)
	s.worth = math.Inf(-1)
	for i := range (2*steps + 1) * (2*steps + 1) {
		east, south := i%(2*steps+1)-steps, i/(2*steps+1)-steps
		x, y := start.X+east*step, start.Y+south*step
		if !w.Grow(-1).Contains(x, y) {
			continue
		}
		tried := stance{place: plane.Point{frame.X(x, 0), frame.Z(y, 0)}, framing: coarse.framing}
		tried.worth -= againstStep*math.Hypot(float64(east), float64(south)) + roughness(&g, x, y, cell)
		tried.worth -= tried.hiddenBy(props, float64(g.Heights.At(x, y)), halfWidth) + tried.hiddenByGround(&g, frame, halfWidth)
		tried.worth += forRoad * float64(g.Shares[g.Heights.Index(x, y)].Of(surface.Road)) / math.MaxUint8
		if tried.worth > s.worth {
			*s = tried
		}
	}
	return nil
}

// roughness is the worth that a sample loses for water or steep ground right beside it.
func roughness(g *shading.Ground, x, y int, cell float64) (loss float64) {
	const easy = 0.3 // rise over run
	var steepest float64
	for i := range 9 {
		east, south := i%3-1, i/3-1
		if g.Depths != nil && g.Depths[g.Heights.Index(x+east, y+south)] > 0 {
			loss += unfit
		}
		rise := math.Abs(float64(g.Heights.At(x+east, y+south) - g.Heights.At(x, y)))
		steepest = max(steepest, rise/(cell*max(math.Hypot(float64(east), float64(south)), 1)))
	}
	return loss + unfit*max(steepest-easy, 0)
}

// hiddenBy is the worth that a stance loses to props. A tree at the side of the picture frames it, and one in the middle hides it.
func (s *stance) hiddenBy(props []shading.Prop, ground, halfWidth float64) (loss float64) {
	const (
		elbowRoom    = 2  // metres
		againstCover = 22 // for hiding the whole picture
		mostHeight   = 30 // degrees
		smallest     = 0.02
	)
	for i := range props {
		p := &props[i]
		east, south := float64(p.Position[0])-s.place[0], float64(p.Position[2])-s.place[1]
		distance, radius := math.Sqrt(east*east+south*south), float64(p.Model.Radius*p.Height/p.Model.Height)
		if distance < radius+elbowRoom {
			loss += unfit / 10 * min(float64(p.Height), 1)
			continue
		}
		const underHorizon = 0.1 // rise over run, from which down a prop is only foreground
		rise := min((float64(p.Position[1]+p.Height)-ground-eyeHeight)/distance+underHorizon, float64(p.Height)/distance)
		if rise < smallest {
			continue
		}
		aside := math.Abs(math.Remainder(degrees*math.Atan2(east, -south)-s.heading, 360))
		width, height := 2*degrees*math.Atan(radius/distance), min(degrees*math.Atan(rise), mostHeight)
		central := portable.Smoothstep(1.1*halfWidth, 0.4*halfWidth, aside-width/2)
		loss += againstCover * central * width * height / (2 * halfWidth * mostHeight)
	}
	return loss
}

// hiddenByGround is the worth that it loses to a rise that is too small for the survey.
func (s *stance) hiddenByGround(g *shading.Ground, frame heightmap.Frame, halfWidth float64) (loss float64) {
	const (
		columns        = 5
		reach          = 40  // metres
		againstBlocked = 0.3 // for each degree
		unseen         = -6  // degrees
	)
	heightAt := func(p plane.Point) float64 {
		column, row := frame.Locate(p[0], p[1], 0)
		return float64(portable.Bilinear(g.Heights.At, column, row))
	}
	eye := heightAt(s.place) + eyeHeight
	for column := range columns {
		heading, highest := s.heading+halfWidth*(2*(float64(column)+0.5)/columns-1), float64(unseen)
		for distance := 2.0; distance < reach; distance *= 1.3 {
			highest = max(highest, degrees*math.Atan2(heightAt(ahead(s.place, heading, distance))-eye, distance))
		}
		loss += againstBlocked * (highest - unseen) / columns
	}
	return loss
}
