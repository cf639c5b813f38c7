package evolve

import (
	"math"
	"slices"

	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
)

// holdGuides makes up what the land has missed of the guides. Most of that happens on the draft, so
// that the weather and the gullies of the finer grids work it over; they in turn leave little to mend.
func (l *land) holdGuides() {
	if l.guides == nil {
		return
	}
	l.holdCrests()
	for k := range l.guides.lakes {
		l.holdLake(&l.guides.lakes[k])
	}
	for _, course := range l.guides.courses {
		l.keepOpen(course)
	}
	for k := range l.guides.lakes {
		l.holdShore(&l.guides.lakes[k])
	}
}

// crestHeights are those that each point of a crest should have. A ridge keeps the saddles and tops that it has grown.
func (l *land) crestHeights(c crest) (present, wanted []float32) {
	const searchWidth, keptRelief, lowestSaddle, taperPoints = 1.0 / 70, 0.6, 0.86, 10
	ground := l.grid(Height)
	for _, p := range c.line {
		present = append(present, l.layout.read(ground, p))
		wanted = append(wanted, l.layout.highestNear(ground, p, max(searchWidth*l.layout.side()*l.fineness(), 1.5*l.cell)))
	}
	if len(c.line) == 1 {
		return present, []float32{c.height}
	}
	if wanted = smoothed(wanted, 2); c.height == 0 || l.Level < l.layout.Draft {
		return present, wanted
	}
	trend := smoothed(wanted, 60)
	for i := range wanted {
		along := c.height + float32(keptRelief*(wanted[i]-trend[i]))
		wanted[i] = portable.Lerp(min(wanted[i], along), along, portable.Smoothstep(-1, taperPoints, float32(min(i, len(wanted)-1-i))))
		wanted[i] = max(wanted[i], lowestSaddle*min(c.height, trend[i]))
	}
	return present, wanted
}

// fineness is 1 on the draft, and halves with each finer level.
func (l *land) fineness() float32 { return l.cell / l.layout.cell(l.layout.Draft) }

func smoothed(values []float32, rounds int) []float32 {
	for range rounds {
		before := slices.Clone(values)
		for i := range values {
			values[i] = (before[max(i-1, 0)] + before[i] + before[min(i+1, len(values)-1)]) / 3
		}
	}
	return values
}

func (l *land) holdCrests() {
	for _, peaks := range []bool{false, true} {
		for _, c := range l.guides.crests {
			if (len(c.line) == 1) == peaks && (peaks || l.Level == l.layout.Draft) {
				present, wanted := l.crestHeights(c)
				l.raiseCrest(c.line, present, wanted)
			}
		}
	}
	l.lowerRivals()
}

// raiseCrest lifts the ground by what a crest lacks, and by less and less away from it. The lift
// reaches further along the ribs that are there already, so that it does not lie on them as a cone.
func (l *land) raiseCrest(line []point, present, wanted []float32) {
	const flankSlope, shoulderSlope, leastCells, reachByRib = 0.24, 0.1, 4, 0.9
	h, lifts, radius := l.grids[Height], make([]float32, len(line)), leastCells*l.cell
	for i := range lifts {
		lifts[i] = wanted[i] - present[i]
		radius = min(max(radius, portable.Abs(lifts[i])/flankSlope), l.layout.side()/4)
	}
	ribs := pattern(l.key("ribs"))
	type pull struct {
		lift, top, weight float32 // sums over the line's pieces; the first two are weighted
		near              float32 // 1 on the line, and 0 at the radius
	}
	pulls := map[int]pull{}
	l.layout.aroundLine(l.Window, line, radius, func(i int, distance float32, piece int, along float32) {
		weight := 1 / square(square(square(1+distance/l.cell)))
		p, next := pulls[i], min(piece+1, len(line)-1)
		p.lift += float32(weight * portable.Lerp(lifts[piece], lifts[next], along))
		p.top += float32(weight * portable.Lerp(wanted[piece], wanted[next], along))
		p.weight, p.near = p.weight+weight, max(p.near, 1-distance/radius)
		pulls[i] = p
	})
	for i, p := range pulls {
		at := l.layout.place(l.X+i%l.W, l.Y+i/l.W, l.Level)
		power := 2 * portable.Exp2(reachByRib*ribs.octaves(at.times(3/radius), 3, 0.6))
		weight := p.weight + 1e-37
		lift := p.lift / weight
		if lift > 0 { // ground that is high already is lifted less, or it would overtop the crest
			headroom := p.top/weight - float32(shoulderSlope*radius*(1-p.near)) - h[i]
			lift = portable.Clamp(headroom, 0, lift)
		}
		h[i] += float32(lift * portable.Pow(p.near, power) * l.awayFromWater(at))
	}
}

// awayFromWater is 0 on a guided river or lake, and 1 from a short way off.
func (l *land) awayFromWater(at point) float32 {
	toWater := l.layout.read(l.guides.toWater, at)
	return min(2*toWater/(toWater+l.layout.read(l.guides.toCrest, at)+1e-20), 1)
}

// lowerRivals presses down, softly, whatever near a peak would stand higher than it.
func (l *land) lowerRivals() {
	const reach, fallAway, softness = 1.0 / 16, 0.28, 0.35 // of a side; rise over run; and of the fall
	h, radius := l.grids[Height], reach*l.layout.side()*l.fineness()
	ceilings, nearest := map[int]float32{}, map[int]float32{}
	for _, c := range l.guides.crests {
		l.layout.aroundLine(l.Window, c.line, radius, func(i int, distance float32, piece int, _ float32) {
			top := c.height
			if len(c.line) > 1 {
				top = l.ridgeTop(c, piece)
			} else {
				nearest[i] = max(nearest[i], 1-distance/radius)
			}
			ceilings[i] = max(ceilings[i], top-float32(fallAway*max(distance-float32(l.cell/2), 0)))
		})
	}
	for i, near := range nearest {
		band := float32(softness*fallAway*radius*(1-near)) + 1e-20
		if over := h[i] - (ceilings[i] - band); over > 0 {
			pressed := ceilings[i] - band + band*over/(band+over)
			h[i] = portable.Lerp(h[i], pressed, portable.Smoothstep(0, 0.6, near))
		}
	}
}

// ridgeTop is how high a point of a ridge may stay. One whose height is free falls away from any peak on it.
func (l *land) ridgeTop(ridge crest, piece int) float32 {
	const fallAway, reach = 0.24, 1.0 / 16 // rise over run; and of a side
	top := l.layout.read(l.grid(Height), ridge.line[piece])
	for _, c := range l.guides.crests {
		if away := c.line[0].minus(ridge.line[piece]).length(); len(c.line) == 1 && ridge.height == 0 && away < reach*l.layout.side() {
			top = min(top, c.height-float32(fallAway*away))
		}
	}
	return top
}

// holdLake digs out a lake's bed, and slopes its banks back.
func (l *land) holdLake(water *lake) {
	const depthOverWidth, shelf, bankSlope, bankCells = 0.045, 0.16, 1.1, 10 // the second is in widths
	h := l.grids[Height]
	l.aroundLake(l.Window, water, bankCells*l.cell, func(i int, _ point, ashore float32) {
		if ashore > 0 {
			h[i] = portable.Lerp(min(h[i], water.level+float32(bankSlope*ashore)), h[i], square(ashore/(bankCells*l.cell)))
			return
		}
		out := -ashore / (shelf * water.width)
		h[i] = min(h[i], water.level-float32(depthOverWidth*water.width*out/(1+out)))
		l.grids[Ice][i] = 0
	})
}

// holdShore raises any low ground around a lake, as a moraine would, and leaves a sill at the lake's level in the way of its outlet.
func (l *land) holdShore(water *lake) {
	const shoreSlope, freeboard, outerSlope, crestCells, reach = 0.08, 1.0 / 4000, 0.3, 2.5, 1.0 / 10 // the second and last are sides
	h, outlet := l.grids[Height], make([]plane.Point, len(water.outlet))
	for i, p := range water.outlet {
		outlet[i] = p.onPlane()
	}
	margin, crest := float32(reach*l.layout.side()*square(l.fineness())), float32(crestCells*l.cell)
	l.aroundLake(l.Window, water, margin+crest, func(i int, at point, ashore float32) {
		least := water.level - float32(outerSlope*max(ashore-crest, 0))
		bank := min(shoreSlope*ashore, freeboard*l.layout.side())
		if ashore > 0 && h[i] < least+bank && l.lakeOver(at) == nil {
			least += float32(bank * portable.Smoothstep(l.cell, 3*l.cell, float32(plane.Nearest(outlet, at.onPlane()).Distance)))
			h[i] = portable.Lerp(h[i], max(h[i], least), portable.Smoothstep(margin, 0.7*margin, ashore-crest))
		}
	})
}

// keepOpen lets a river cut through whatever has slid or grown into its way, so that it always falls, and silts up hollows beside it.
func (l *land) keepOpen(course []point) {
	const leastFall, bankSlope, bankCells, siltCells, siltSlope = 0.0015, 0.75, 9, 5, 0.02 // slopes are rise over run
	line := make([]plane.Point, len(course))
	for i, p := range course {
		line[i] = p.onPlane()
	}
	var points []point
	var bed []float32
	level := float32(math.MaxFloat32)
	for _, p := range plane.Resampled(line, 1.5*float64(l.cell)) {
		at := toPoint(p)
		if where := l.layout.locate(l.Window, at); !l.Contains(l.X+int(where.x), l.Y+int(where.z)) {
			break
		}
		if water := l.lakeOver(at); water != nil {
			level = water.level
		} else {
			level = min(level-float32(1.5*leastFall*l.cell), l.layout.read(l.grid(Height), at))
		}
		points, bed = append(points, at), append(bed, level)
	}
	if len(points) < 2 {
		return
	}
	h, nearest, beside := l.grids[Height], map[int]float32{}, map[int]float32{}
	l.layout.aroundLine(l.Window, points, bankCells*l.cell, func(i int, distance float32, piece int, along float32) {
		if known, seen := nearest[i]; !seen || distance < known {
			nearest[i], beside[i] = distance, portable.Lerp(bed[piece], bed[piece+1], along)
		}
	})
	for i, distance := range nearest {
		if l.lakeOver(l.layout.place(l.X+i%l.W, l.Y+i/l.W, l.Level)) != nil {
			continue
		}
		cells, bank := distance/l.cell, max(distance-float32(0.75*l.cell), 0)
		cut := portable.Lerp(min(h[i], beside[i]+float32(bankSlope*bank)), h[i], square(square(cells/bankCells)))
		silted := max(cut, beside[i]+float32(siltSlope*bank))
		h[i] = portable.Lerp(cut, silted, portable.Smoothstep(bankCells, siltCells/2, cells))
	}
}
