// Package suggest finds what a mistyped name was meant to be.
package suggest

import "strings"

// Nearest is the name within a slip or two of typed, or "". A name such as
// noise.gain also answers to its last part.
func Nearest(typed string, names []string) (nearest string) {
	typed = strings.ToLower(typed)
	if len(typed) > 64 {
		return ""
	}
	least := 2 + len(typed)/6
	for _, name := range names {
		slips := min(distance(typed, name), distance(typed, name[strings.LastIndex(name, ".")+1:]))
		if len(typed) >= 3 && strings.HasPrefix(name, typed) {
			slips = min(slips, 1)
		}
		droppedLetter := nearest != "" && len(nearest) <= len(typed) && len(name) > len(typed) // the likeliest slip
		if slips < least || slips == least && droppedLetter {
			nearest, least = name, slips
		}
	}
	return nearest
}

// Or ends an error's sentence with the nearest name or, if none is near, with advice.
func Or(typed string, names []string, advice string) string {
	if nearest := Nearest(typed, names); nearest != "" {
		return "did you mean " + nearest + "?"
	}
	return advice
}

// List joins names as "a, b or c".
func List(names []string) string {
	if len(names) < 2 {
		return strings.Join(names, "")
	}
	return strings.Join(names[:len(names)-1], ", ") + " or " + names[len(names)-1]
}

// distance counts insertions, deletions, changes and swaps of neighbours (Damerau 1964).
func distance(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			default:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-1][j-1])
				if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
					d[i][j] = min(d[i][j], d[i-2][j-2]+1)
				}
			}
		}
	}
	return d[len(a)][len(b)]
}
