package studio

import (
	"math"
	"strings"

	"github.com/massif-terrain/massif/terrain"
)

// works are what became of a world's guides.
type works struct {
	Routes   [][][2]float64 `json:"routes"` // the ways that roads found, in metres east and south
	Warnings []string       `json:"warnings"`
}

// inPageWords turns advice for those who write a guide's properties into what can be done on the page.
var inPageWords = strings.NewReplacer(
	`give it "route": true`, "tick its box Routed",
	", raise its max_grade, or leave route out", ", or untick its box Routed",
	", or raise its max_grade", "",
	"within its max_grade", "at its steepest",
	"longer or steeper", "longer",
).Replace

func worksOf(world *terrain.World) *works {
	tenths := func(metres float64) float64 { return math.Round(10*metres) / 10 }
	all := &works{Routes: [][][2]float64{}, Warnings: []string{}}
	for _, warning := range world.Warnings() {
		all.Warnings = append(all.Warnings, inPageWords(warning))
	}
	for _, route := range world.Routes() {
		line := make([][2]float64, len(route.Course))
		for i, p := range route.Course {
			line[i] = [2]float64{tenths(p.X), tenths(p.Z)}
		}
		all.Routes = append(all.Routes, line)
	}
	return all
}
