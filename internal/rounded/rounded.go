// Package rounded gives round numbers for a message to suggest.
package rounded

import (
	"fmt"
	"strconv"
)

// Up is a number of two digits that is a little more than v, which is above 0.
func Up(v float64) float64 { return twoDigits(v * 1.05) }

// Down is a number of two digits that is a little less than v, which is above 0.
func Down(v float64) float64 { return twoDigits(v * 0.95) }

// twoDigits goes through text, so that the result prints as short as it reads.
func twoDigits(v float64) float64 {
	nearest, _ := strconv.ParseFloat(fmt.Sprintf("%.1e", v), 64) // any float's text parses
	return nearest
}
