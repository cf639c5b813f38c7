package studio

import (
	"math"

	"github.com/massif-terrain/massif/terrain"
)

// works are what became of a world's guides.
type works struct {
	Routes   [][][2]float64 `json:"routes"` // the ways that roads found, in metres east and south
	Warnings []string       `json:"warnings"`
}

func worksOf(world *terrain.World) *works {
	tenths := func(metres float64) float64 { return math.Round(10*metres) / 10 }
	all := &works{Routes: [][][2]float64{}, Warnings: append([]string{}, world.Warnings()...)}
	for _, route := range world.Routes() {
		line := make([][2]float64, len(route.Course))
		for i, p := range route.Course {
			line[i] = [2]float64{tenths(p.X), tenths(p.Z)}
		}
		all.Routes = append(all.Routes, line)
	}
	return all
}
