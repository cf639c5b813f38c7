package stage

import (
	"slices"

	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/heightmap/hydrology"
)

// Routes are the ways that the routed roads found.
func (s Stack) Routes() []guide.Route {
	if s.Works == nil {
		return nil
	}
	routes := slices.Clone(s.Works.routes)
	for i := range routes {
		routes[i].Course = slices.Clone(routes[i].Course)
	}
	return routes
}

func (p *worksPlan) routes() (routes []guide.Route) {
	for _, stretch := range p.roads {
		road := p.stations[stretch.first].road
		if !road.Route {
			continue
		}
		route := guide.Route{Name: road.Name, Number: road.Number, Width: road.Width, MaxGrade: road.MaxGrade}
		for _, s := range p.stations[stretch.first:stretch.end] {
			route.Course = append(route.Course, hydrology.Point{X: s.at[0], Z: s.at[1], Height: s.level})
		}
		routes = append(routes, route)
	}
	return routes
}
