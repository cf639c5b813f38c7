// Package scattergrid is the lattice of places on which trees and boulders may stand, as far as a command
// needs it to refuse too much ground before it makes a world.
package scattergrid

import "fmt"

// Spacing is the metres between places. At a density of 1, closed forest has a tree on each.
const Spacing = 7

// mostPlaces bounds the work for one file: a square of about 98 km.
const mostPlaces = 200 << 20

// Places is about how many lie on a rectangle of so many metres.
func Places(width, depth float64) float64 { return (width/Spacing + 1) * (depth/Spacing + 1) }

// Check refuses more places than one file may cover.
func Check(places float64) error {
	if places <= mostPlaces {
		return nil
	}
	squareKilometres := func(places float64) float64 { return places * Spacing * Spacing / 1e6 }
	return fmt.Errorf("trees can be placed on %.0f km² at once, and this is %.0f km²; cut it into tiles, or smaller ones",
		squareKilometres(mostPlaces), squareKilometres(places))
}
