// Package simdtest compares a vector loop with its plain twin.
package simdtest

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// SameRows gives two functions of []float32 and float32 the same random arguments, at each length up to
// several vectors, and fails the test unless they leave the same bits. Whole numbers come often, so that ties do.
func SameRows(t *testing.T, name string, fast, plain any) {
	const longest, spare = 70, 4
	random, kind := rand.New(rand.NewPCG(1, 2)), reflect.TypeOf(fast)
	draw := func() float32 {
		if random.IntN(3) == 0 {
			return float32(random.IntN(5) - 1)
		}
		return 3*random.Float32() - 0.5
	}
	for n := range longest {
		var args [2][]reflect.Value
		var rows [2][]float32
		for i := range kind.NumIn() {
			row := make([]float32, n+spare)
			for j := range row {
				row[j] = draw()
			}
			for side := range args {
				own := reflect.ValueOf(slices.Clone(row))
				if kind.In(i).Kind() != reflect.Slice {
					own = own.Index(0)
				} else if i == 0 {
					own = own.Slice(0, n)
				}
				args[side] = append(args[side], own)
			}
		}
		for side, f := range []any{fast, plain} {
			reflect.ValueOf(f).Call(args[side])
			for _, arg := range args[side] {
				if row, isRow := arg.Interface().([]float32); isRow {
					rows[side] = append(rows[side], row[:n+spare]...)
				}
			}
		}
		same := func(a, b float32) bool {
			return math.Float32bits(a) == math.Float32bits(b) || math.IsNaN(float64(a)) && math.IsNaN(float64(b))
		}
		if !slices.EqualFunc(rows[0], rows[1], same) {
			t.Fatalf("%s of %d values gives\n%v, and its twin\n%v", name, n, rows[0], rows[1])
		}
	}
}
