package heightmap

import (
	"fmt"
	"math"
	"slices"
)

// A Mapping says where the samples along one axis fall in another field:
// sample i lies on the other's i × Scale + Offset, both counted at level 0.
type Mapping struct{ Scale, Offset float64 }

// Resample reads source through Catmull-Rom curves, from the level of it whose
// cells are nearest in size. Where samples coincide, values pass unchanged.
// Scales must be above 0.
func Resample(source Field, x, y Mapping) Field {
	if source == nil || !usable(x, y) {
		return nil
	}
	return FieldFunc(func(dst *Grid) {
		const tolerance = 1.25 // cells this much too wide blur less than finer ones alias
		_, exponent := math.Frexp(min(x.Scale, y.Scale) * tolerance)
		interpolate(dst, source, min(max(dst.Level+exponent-1, 0), MaxLevel), x, y, catmullRom)
	})
}

// Stretch makes a field of a grid, with the grid's corners on the corners of a frame.
func Stretch(g *Grid, frame Frame) (Field, error) {
	if err := frame.Check(); err != nil {
		return nil, err
	}
	source, err := Pyramid(g)
	if err == nil && min(g.W, g.H) < 2 {
		return nil, fmt.Errorf("a grid of %dx%d samples cannot be stretched; it needs at least 2x2", g.W, g.H)
	}
	if err != nil || (g.W == frame.W && g.H == frame.H) {
		return source, err
	}
	x, y := Mapping{Scale: float64(g.W-1) / float64(frame.W-1)}, Mapping{Scale: float64(g.H-1) / float64(frame.H-1)}
	return Resample(source, x, y), nil
}

// Enlarge fills each level from the next coarser level of source, through Catmull-Rom curves.
func Enlarge(source Field) Field {
	if source == nil {
		return nil
	}
	return FieldFunc(func(dst *Grid) {
		interpolate(dst, source, min(dst.Level+1, MaxLevel), identity, identity, catmullRom)
	})
}

var identity = Mapping{Scale: 1}

// A cubic gives the weights of four samples for a point t of the way from the second to the third.
type cubic func(t float32) [4]float32

func catmullRom(t float32) [4]float32 {
	s := 1 - t
	inner := func(t float32) float32 { return 1 + float32(t*t*(float32(1.5*t)-2.5)) }
	return [4]float32{-0.5 * t * s * s, inner(t), inner(s), -0.5 * s * t * t}
}

// bSpline is smooth in curvature too, and never overshoots.
func bSpline(t float32) [4]float32 {
	s := 1 - t
	inner := func(t float32) float32 { return 2.0/3 + float32(t*t*(float32(0.5*t)-1)) }
	return [4]float32{s * s * s / 6, inner(t), inner(s), t * t * t / 6}
}

type tap struct {
	first   int
	weights [4]float32
}

func (m Mapping) taps(from, n, level, sourceLevel int, curve cubic) []tap {
	taps := make([]tap, n)
	for i := range taps {
		position := math.Ldexp(float64(float64((from+i)<<level)*m.Scale)+m.Offset, -sourceLevel)
		whole := math.Floor(position)
		taps[i] = tap{int(whole) - 1, curve(float32(position - whole))}
	}
	return taps
}

func interpolate(dst *Grid, source Field, level int, x, y Mapping, curve cubic) {
	columns, rows := x.taps(dst.X, dst.W, dst.Level, level, curve), y.taps(dst.Y, dst.H, dst.Level, level, curve)
	west, north := columns[0].first, rows[0].first
	if coincide(columns) && coincide(rows) {
		source.Fill(&Grid{Window{west + 1, north + 1, dst.W, dst.H, level}, dst.Values})
		return
	}
	src := Borrow(source, Window{west, north, columns[dst.W-1].first + 4 - west, rows[dst.H-1].first + 4 - north, level})
	defer Release(src)
	if src.Empty() {
		clear(dst.Values)
		return
	}
	// Four rows of the source, widened to dst, are kept at a time.
	wide, widened, period := make([]float32, 5*dst.W), north, periodOf(columns)
	kept := func(y int) []float32 { return wide[y&3*dst.W:][:dst.W] }
	for j, row := range rows {
		for widened = max(widened, row.first); widened < row.first+4; widened++ {
			widenRow(kept(widened), src.Row(widened), columns, period, wide[4*dst.W:])
		}
		y, w := row.first, &row.weights
		blendRows(dst.Row(dst.Y+j), kept(y), kept(y+1), kept(y+2), kept(y+3), w[0], w[2], w[3])
	}
}

// coincide reports whether taps take neighbouring samples as they are.
func coincide(taps []tap) bool {
	for i, t := range taps {
		if t != (tap{taps[0].first + i, [4]float32{1: 1}}) {
			return false
		}
	}
	return true
}

// periodOf is after how many taps the weights repeat, one sample further on. It is 0 if they do not do so soon.
func periodOf(taps []tap) int {
	const longest = 8
	period := slices.IndexFunc(taps, func(t tap) bool { return t == tap{taps[0].first + 1, taps[0].weights} })
	for i := period; period > 0 && i < len(taps); i++ {
		if period > longest || taps[i] != (tap{taps[i-period].first + 1, taps[i-period].weights}) {
			return 0
		}
	}
	return max(period, 0)
}

// widenRow reads a row, which starts at the first tap, at each tap. Taps with the same weights are blended together in spare.
func widenRow(dst, src []float32, taps []tap, period int, spare []float32) {
	for i := 0; period == 0 && i < len(taps); i++ {
		four, w := src[taps[i].first-taps[0].first:][:4], &taps[i].weights
		dst[i] = blend(four[0], four[1], four[2], four[3], w[0], w[2], w[3])
	}
	for phase, t := range taps[:period] {
		from, alike := src[t.first-taps[0].first:], spare[:(len(dst)-phase+period-1)/period]
		blendRows(alike, from, from[1:], from[2:], from[3:], t.weights[0], t.weights[2], t.weights[3])
		for i, v := range alike {
			dst[phase+i*period] = v
		}
	}
}

// Reframe lays a field of one frame on another, so that the same ground lies so many metres from the centre of each.
// Between equal frames it is the field itself.
func Reframe(source Field, from, to Frame) Field {
	if from == to {
		return source
	}
	x, y := mappings(from, to)
	return Resample(source, x, y)
}

// ReframeLevel is [Reframe] that reads one level of source, whichever level is asked for.
func ReframeLevel(source Field, from, to Frame, level int) Field {
	x, y := mappings(from, to)
	if source == nil || !usable(x, y) || level < 0 || level > MaxLevel {
		return nil
	}
	return FieldFunc(func(dst *Grid) { interpolate(dst, source, level, x, y, catmullRom) })
}

// mappings say where the samples of one frame fall in another that has the same centre.
func mappings(from, to Frame) (x, y Mapping) {
	column, row := from.Locate(to.X(0, 0), to.Z(0, 0), 0)
	return Mapping{to.CellX / from.CellX, column}, Mapping{to.CellZ / from.CellZ, row}
}

func usable(x, y Mapping) bool {
	return x.Scale > 0 && y.Scale > 0 && x.Scale+y.Scale+math.Abs(x.Offset)+math.Abs(y.Offset) <= 2*maxCoordinate
}
