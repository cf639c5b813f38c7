package plaintext

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// notANumber is how programs write a value that is missing.
var notANumber = []string{"*", "null", "na", "n/a", "-nan", "-1.#qnan", "1.#qnan", "-1.#ind"}

var spellings = strings.NewReplacer(",", ".", "−", "-")

// Number reads a word that may have a decimal comma or a typeset minus. A missing value is NaN.
func Number(word string) (float64, error) {
	v, err := strconv.ParseFloat(word, 64)
	if err != nil {
		if slices.Contains(notANumber, strings.ToLower(word)) {
			return math.NaN(), nil
		}
		v, err = strconv.ParseFloat(spellings.Replace(word), 64)
	}
	if err != nil || strings.ContainsAny(word, "xX_") { // Go would read 0x10 and 1_0
		return 0, fmt.Errorf("%.40q is not a number; values need spaces between them and no thousands separators", word)
	}
	return v, nil
}

// Numbers reads words that may have spaces around them. It gives nil unless all are numbers.
func Numbers(words ...string) (numbers []float64) {
	for _, word := range words {
		v, err := Number(strings.TrimSpace(word))
		if err != nil {
			return nil
		}
		numbers = append(numbers, v)
	}
	return numbers
}

// Lines are those of a text that are not empty, whatever ends them.
func Lines(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' })
}
