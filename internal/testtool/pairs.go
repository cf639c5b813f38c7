package testtool

import (
	"slices"
	"testing"
	"time"
)

// Time is how long some work takes. It fails the benchmark if the work fails.
func Time(b *testing.B, work func() error) time.Duration {
	start := time.Now()
	if err := work(); err != nil {
		b.Fatal(err)
	}
	return time.Since(start)
}

// Pairs runs our work and a peer's by turns, which evens out a noisy machine,
// and reports the median of each time and of their ratio.
func Pairs(b *testing.B, ours, peer func() time.Duration) {
	Medians(b, func() map[string]float64 {
		our, their := ours().Seconds(), peer().Seconds()
		return map[string]float64{"s": our, "peer-s": their, "times-as-fast": their / our}
	})
}

// Medians reports the median of each figure that a run gives, by its unit.
func Medians(b *testing.B, run func() map[string]float64) {
	series := map[string][]float64{}
	for b.Loop() {
		for unit, value := range run() {
			series[unit] = append(series[unit], value)
		}
	}
	b.ReportMetric(0, "ns/op")
	for unit, values := range series {
		slices.Sort(values)
		b.ReportMetric(values[len(values)/2], unit)
	}
}
