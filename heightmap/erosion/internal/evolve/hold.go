package evolve

import (
	"context"
	"math"

	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
)

// holdGuides makes up what the land has missed of the guides. Most of that happens on the draft, so
// that the weather and the gullies of the finer grids work it over; they in turn leave little to mend.
func (l *land) holdGuides(ctx context.Context) error {
	if l.guides == nil {
		return ctx.Err()
	}
	l.holdCrests(ctx)
	for water := range until(ctx, l.guides.lakes) {
		l.holdLake(water)
	}
	for course := range until(ctx, l.guides.courses) {
		l.keepOpen(*course)
	}
	for water := range until(ctx, l.guides.lakes) {
		l.holdShore(water)
	}
	return ctx.Err()
}

// fineness is 1 on the draft, and halves with each finer level.
func (l *land) fineness() float32 { return l.cell / l.layout.cell(l.layout.Draft) }

// holdLake digs out a lake's bed, and slopes its banks back.
func (l *land) holdLake(water *lake) {
	const (
		fullDepth = 0.045 // lake widths
		shelf     = 0.16  // lake widths from the shore, where it has half that depth
		bankSlope = 1.1   // rise over run
		bankCells = 10
	)
	h, bankWidth := l.height, bankCells*l.cell
	l.layout.aroundLake(l.Window, water, bankWidth, func(i int, _ point, ashore float32) {
		if ashore > 0 {
			bank := min(h[i], water.level+float32(bankSlope*ashore))
			h[i] = portable.Lerp(bank, h[i], square(ashore/bankWidth))
			return
		}
		shelves := -ashore / (shelf * water.width)
		h[i] = min(h[i], water.level-float32(fullDepth*water.width*shelves/(1+shelves)))
		l.ice[i] = 0
	})
}

// holdShore raises any low ground around a lake, as a moraine would, and leaves a sill at the lake's level in the way of its outlet.
func (l *land) holdShore(water *lake) {
	const (
		shoreSlope = 0.08       // rise over run
		freeboard  = 1.0 / 4000 // sides
		outerSlope = 0.3        // rise over run
		crestCells = 2.5        // from the shore to where that slope begins
		reach      = 1.0 / 10   // sides, on the draft
		fullWithin = 0.7        // of that reach
		sillCells  = 3          // from the outlet to where the bank has its full height
	)
	h, outlet := l.height, onPlane(water.outlet)
	margin := float32(reach * l.layout.side() * square(l.fineness()))
	crest := float32(crestCells * l.cell)
	l.layout.aroundLake(l.Window, water, margin+crest, func(i int, at point, ashore float32) {
		least := water.level - float32(outerSlope*max(ashore-crest, 0))
		bank := min(shoreSlope*ashore, freeboard*l.layout.side())
		if !(ashore > 0 && h[i] < least+bank && l.lakeOver(at) == nil) {
			return
		}
		toOutlet := float32(plane.Nearest(outlet, at.onPlane()).Distance)
		least += float32(bank * portable.Smoothstep(l.cell, sillCells*l.cell, toOutlet))
		h[i] = portable.Lerp(h[i], max(h[i], least), portable.Smoothstep(margin, fullWithin*margin, ashore-crest))
	})
}

// keepOpen lets a river cut through whatever has slid or grown into its way, so that it always falls, and silts up hollows beside it.
func (l *land) keepOpen(course []point) {
	const (
		bedCells  = 0.75 // its half width
		bankSlope = 0.75 // rise over run
		bankCells = 9
		siltCells = 2    // within which a hollow is filled fully
		siltSlope = 0.02 // rise over run
	)
	points, bed := l.fallingBed(course)
	if len(points) < 2 {
		return
	}
	type foot struct{ distance, bed float32 }
	nearest := map[int]foot{}
	l.layout.aroundLine(l.Window, points, bankCells*l.cell, func(i int, distance float32, piece int, along float32) {
		if known, seen := nearest[i]; !seen || distance < known.distance {
			nearest[i] = foot{distance: distance, bed: portable.Lerp(bed[piece], bed[piece+1], along)}
		}
	})
	h := l.height
	for i, river := range nearest {
		if l.lakeOver(l.layout.placeOf(l.Window, i)) != nil {
			continue
		}
		cells := river.distance / l.cell
		upTheBank := max(river.distance-float32(bedCells*l.cell), 0)
		bank := min(h[i], river.bed+float32(bankSlope*upTheBank))
		cut := portable.Lerp(bank, h[i], square(square(cells/bankCells)))
		silted := max(cut, river.bed+float32(siltSlope*upTheBank))
		h[i] = portable.Lerp(cut, silted, portable.Smoothstep(bankCells, siltCells, cells))
	}
}

// fallingBed is points along a course as far as the grid's edge, and heights there that only fall, but for the lakes on the way.
func (l *land) fallingBed(course []point) (points []point, bed []float32) {
	const (
		stepCells = 1.5
		leastFall = 0.0015 // rise over run
	)
	ground := l.gridOf(l.height)
	level := float32(math.MaxFloat32)
	for _, p := range plane.Resampled(onPlane(course), stepCells*float64(l.cell)) {
		at := toPoint(p)
		sample := l.layout.locate(l.Window, at)
		if !l.Contains(l.X+int(sample.x), l.Y+int(sample.z)) {
			break
		}
		if water := l.lakeOver(at); water != nil {
			level = water.level
		} else {
			level = min(level-float32(stepCells*leastFall*l.cell), l.layout.read(ground, at))
		}
		points = append(points, at)
		bed = append(bed, level)
	}
	return points, bed
}
