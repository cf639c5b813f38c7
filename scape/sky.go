package scape

import (
	"cmp"
	"math"

	"github.com/massif-terrain/massif/internal/drawing"
	"github.com/massif-terrain/massif/internal/portable"
)

// sunPlace is over the lowest gap in the skyline's middle part, so that peaks do not hide it.
func (s *scene) sunPlace() point {
	far, wanted := s.ridges[0], s.width*between(s.random("sun", 0), 0.25, 0.75)
	x, best := wanted, 0.0
	for _, p := range far.line {
		if depth := p[1] - 0.25*math.Abs(p[0]-wanted); p[0] > 0.18*s.width && p[0] < 0.82*s.width && depth > best {
			x, best = p[0], depth
		}
	}
	return point{x, max(far.mean, 0.2*s.shore) * (1 - s.palette.sunHeight)}
}

func disc(centre point, radius float64, corners int) (polygon []point) {
	for i := range corners {
		angle := 360 * float64(i) / float64(corners)
		polygon = append(polygon, point{centre[0] + radius*portable.Cos(angle), centre[1] + radius*portable.Sin(angle)})
	}
	return polygon
}

func (s *scene) sky() drawing.Layer {
	p, horizon := &s.palette, max(s.ridges[0].mean, 0.2*s.shore)+0.04*s.shore
	shapes := []drawing.Shape{drawing.Fill(drawing.Paint{Bottom: horizon, Stops: drawing.Stops(func(t float64) drawing.Stop {
		return drawing.Stop{Color: through(p.zenith, p.sky, p.horizon, t), Alpha: 1}
	})}, drawing.Rectangle(0, 0, s.width, s.shore))}
	if p.stars {
		shapes = append(shapes, s.stars(horizon)...)
	}
	if body := cmp.Or(s.Scape.Sun, p.sun); body != "none" {
		shapes = append(shapes, s.repeated(s.sun(body == "moon"))...)
	}
	return drawing.Layer{Name: "sky", Shapes: shapes}
}

func (s *scene) stars(horizon float64) []drawing.Shape {
	random, unit := s.random("stars", 0), math.Sqrt(s.width*s.height)/1440
	fading := []drawing.Stop{{Color: s.palette.light, Alpha: 0.95}, {Color: s.palette.light}}
	stars := drawing.Shape{Paint: drawing.Paint{Bottom: horizon, Stops: fading}}
	for range 520 {
		size := between(random, 0, 1)
		centre := point{between(random, 0.002, 0.998) * s.width, between(random, 0, 0.98) * min(horizon, s.shore)}
		stars.Polygons = append(stars.Polygons, disc(centre, unit*(0.55+1.3*size*size*size*size), 8))
	}
	return []drawing.Shape{stars}
}

func (s *scene) sun(moon bool) []drawing.Shape {
	centre, light, side := s.sunPlace(), s.palette.light, min(s.width, s.height)
	radius, reach, strength := 0.048*side, 0.55*side, 0.62
	if moon {
		radius, reach, strength = 0.04*side, 0.4*side, 0.26
	}
	glow := drawing.Paint{Centre: centre, Radius: reach, Stops: drawing.Stops(func(t float64) drawing.Stop {
		return drawing.Stop{Color: mix(light, s.palette.horizon, min(2*t, 1)), Alpha: strength * (1 - t) * (1 - t) / (1 + 3*t)}
	})}
	shapes := []drawing.Shape{
		drawing.Fill(glow, drawing.Rectangle(centre[0]-reach, max(centre[1]-reach, 0), centre[0]+reach, min(centre[1]+reach, s.shore))),
		drawing.Fill(drawing.Flat(light, 1), disc(centre, radius, 128)),
	}
	for _, sea := range [][3]float64{{-0.3, -0.3, 0.42}, {0.28, -0.22, 0.3}, {-0.42, 0.22, 0.36}, {0.42, 0.16, 0.24}, {-0.02, 0.42, 0.22}} {
		if at := (point{centre[0] + radius*sea[0], centre[1] + radius*sea[1]}); moon {
			grey := mix(light, s.palette.far, 0.5)
			stops := []drawing.Stop{{Color: grey, Alpha: 0.36}, {Color: grey, Alpha: 0.28}, {Color: grey}}
			paint := drawing.Paint{Centre: at, Radius: radius * sea[2], Stops: stops}
			shapes = append(shapes, drawing.Fill(paint, disc(at, paint.Radius, 24)))
		}
	}
	return shapes
}

// repeated adds, when the picture wraps, the parts of shapes that come in from the other side.
func (s *scene) repeated(shapes []drawing.Shape) (all []drawing.Shape) {
	for _, shape := range shapes {
		all = append(all, shape)
		var west, east bool
		for _, polygon := range shape.Polygons {
			for _, p := range polygon {
				west, east = west || p[0] < 0, east || p[0] > s.width
			}
		}
		for _, side := range []struct {
			crossed bool
			shift   float64
		}{{west, s.width}, {east, -s.width}} {
			if side.crossed && s.Scape.Wrap {
				all = append(all, shape.Moved(func(p point) point { return point{p[0] + side.shift, p[1]} }))
			}
		}
	}
	return all
}
