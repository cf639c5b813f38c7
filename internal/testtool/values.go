package testtool

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
)

var bounds = regexp.MustCompile(`from (\S+) to ([0-9.e+]+)(%?)`)

// ValuesAround gives texts at, within and just beyond the ends of each range that
// a key's description names, its words, and some that no key should take.
func ValuesAround(takes string, words []string) []string {
	values := slices.Concat(words, []string{"", "NaN", "inf", "-1", "0", "true", "65", "#fff", "1,2", "-90,90", "1e400", "\xff"})
	for _, match := range bounds.FindAllStringSubmatch(takes, -1) {
		lo, hi := Must(strconv.ParseFloat(match[1], 64)), Must(strconv.ParseFloat(match[2], 64))
		below, above := math.Nextafter(lo, math.Inf(-1)), math.Nextafter(hi, math.Inf(1))
		for _, v := range []float64{below, lo, math.Nextafter(lo, hi), (lo + hi) / 2, hi, above} {
			values = append(values, fmt.Sprint(v, match[3]), fmt.Sprintf("%v,%v", v, hi))
		}
	}
	return values
}
