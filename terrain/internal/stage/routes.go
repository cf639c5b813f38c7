package stage

import (
	"fmt"
	"slices"

	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/heightmap/hydrology"
)

// A builtRoad is what became of a road. It has no name, since worlds whose guides differ only in those share their earthworks.
type builtRoad struct {
	course    []hydrology.Point // or nil unless it was routed
	cut, fill float64           // metres, at the deepest
}

func (p *worksPlan) builtRoads() []builtRoad {
	roads := make([]builtRoad, len(p.roads))
	for i, stretch := range p.roads {
		road := &roads[i]
		for _, s := range p.stations[stretch.first:stretch.end] {
			if s.road.Route {
				road.course = append(road.course, hydrology.Point{X: s.at[0], Z: s.at[1], Height: s.level})
			}
			if s.isFilled {
				road.fill = max(road.fill, s.depth)
			} else {
				road.cut = max(road.cut, s.depth)
			}
		}
	}
	return roads
}

// roads are the guides of the Works' roads, in the same order.
func (s Stack) roads() placedGuides {
	return slices.DeleteFunc(slices.Clone(s.earthworks), func(f guide.Feature) bool { return f.Kind != guide.Road })
}

// Routes are the ways that the routed roads found.
func (s Stack) Routes() (routes []guide.Route) {
	for i, f := range s.roads() {
		if course := slices.Clone(s.Works.roads[i].course); f.Route {
			routes = append(routes, guide.Route{Name: f.Name, Number: f.Number, Width: f.Width, MaxGrade: f.MaxGrade, Course: course})
		}
	}
	return routes
}

// warnOfDeepRoads names the first few roads whose cutting or embankment is more than a road would have.
func (s Stack) warnOfDeepRoads() (warnings []string) {
	const deep, mostNamed = 30, 3 // metres, and roads
	count := 0
	for i, f := range s.roads() {
		built := s.Works.roads[i]
		if max(built.cut, built.fill) <= deep {
			continue
		}
		work, remedy := fmt.Sprintf("a cutting %.0f m deep", built.cut), `give it "route": true, and it finds its own way`
		if built.fill > built.cut {
			work = fmt.Sprintf("an embankment %.0f m high", built.fill)
		}
		if f.Route {
			remedy = "its route found nothing gentler, so move its points off the steepest ground, or raise its max_grade"
		}
		if count++; count <= mostNamed {
			warnings = append(warnings, fmt.Sprintf("%s needs %s; %s", f, work, remedy))
		}
	}
	if count > mostNamed {
		warnings = append(warnings, fmt.Sprintf("in all, %d roads cut or fill more than %d m", count, deep))
	}
	return warnings
}
