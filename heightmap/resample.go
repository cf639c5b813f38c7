package heightmap

import (
	"fmt"
	"math"
)

// A Mapping says where the samples along one axis fall in another field:
// sample i lies on the other's i × Scale + Offset, both counted at level 0.
type Mapping struct{ Scale, Offset float64 }

// Resample reads source through Catmull-Rom curves, from the level of it whose
// cells are nearest in size. Where samples coincide, values pass unchanged.
// Scales must be above 0.
func Resample(source Field, x, y Mapping) Field {
	if source == nil || !(x.Scale > 0 && y.Scale > 0 && x.Scale+y.Scale+math.Abs(x.Offset)+math.Abs(y.Offset) <= 2*maxCoordinate) {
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

// blend works on differences from b, so that level ground stays exactly level.
func (t *tap) blend(a, b, c, d float32) float32 {
	return b + (float32(t.weights[0]*(a-b)) + float32(t.weights[2]*(c-b)) + float32(t.weights[3]*(d-b)))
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
	src := Read(source, Window{west, north, columns[dst.W-1].first + 4 - west, rows[dst.H-1].first + 4 - north, level})
	if src.Empty() {
		clear(dst.Values)
		return
	}
	wide := make([]float32, src.H*dst.W)
	for j := range src.H {
		in, out := src.Row(north+j), wide[j*dst.W:][:len(columns)]
		for i := range columns {
			four := in[columns[i].first-west:][:4]
			out[i] = columns[i].blend(four[0], four[1], four[2], four[3])
		}
	}
	for j, row := range rows {
		out, n := dst.Row(dst.Y+j), dst.W
		in := wide[(row.first-north)*n:]
		a, b, c, d := in[:len(out)], in[n:][:len(out)], in[2*n:][:len(out)], in[3*n:][:len(out)]
		for i := range out {
			out[i] = row.blend(a[i], b[i], c[i], d[i])
		}
	}
}
