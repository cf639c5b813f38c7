package scape

import (
	"fmt"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/drawing"
	"github.com/massif-terrain/massif/internal/portable"
)

func ridgeName(i int) string { return fmt.Sprint("ridge-", i+1) }

func (s *scene) picture() *drawing.Picture {
	layers := []drawing.Layer{s.sky()}
	for i := range s.ridges {
		layers = append(layers, s.ridgeLayer(i))
	}
	if s.Scape.Lake > 0 {
		layers = append(layers, s.lake(layers))
	}
	return &drawing.Picture{W: s.Scape.Size.W, H: s.Scape.Size.H, Title: s.Scape.Title, Layers: layers}
}

// fogged fades a colour on a ridge into the sky.
func (s *scene) fogged(c drawing.Color, rg *ridge) drawing.Color {
	distance := 1 - rg.nearness
	return mix(c, s.palette.mist, min(0.75*s.Scape.Fog*distance*distance, 1))
}

func (s *scene) ridgeLayer(i int) drawing.Layer {
	rg, p := &s.ridges[i], &s.palette
	body := s.fogged(through(p.far, p.middle, p.near, rg.nearness), rg)
	// Mist starts under the crests and is thickest where the next ridge hides it.
	top, bottom := rg.mean-0.45*s.amplitude(rg), s.shore
	thickness := s.Scape.Mist * portable.Lerp(1.35, 0.62, rg.nearness)
	if i+1 < len(s.ridges) {
		bottom = s.ridges[i+1].mean + 0.7*s.amplitude(rg)
	} else {
		thickness *= 0.12
	}
	bottom = max(bottom, top+0.05*s.shore)
	paint := drawing.Paint{Top: top, Bottom: bottom, Stops: drawing.Stops(func(t float64) drawing.Stop {
		return drawing.Stop{Color: mix(body, p.mist, min(thickness*portable.Smoothstep(0, 1, t), 1)), Alpha: 1}
	})}
	shapes := s.repeated(s.trees(i, paint))
	shapes = append(shapes, drawing.Fill(paint, drawing.Under(rg.line, s.shore)))
	shapes = append(shapes, s.snowCap(i)...)
	return drawing.Layer{Name: ridgeName(i), Shapes: append(shapes, s.repeated(s.shadows(i, bottom))...)}
}

// snowCap covers what is above a ragged line.
func (s *scene) snowCap(i int) []drawing.Shape {
	rg, amount := &s.ridges[i], s.Scape.Snow
	if amount < 0 && s.Scape.Method != "terrain" {
		amount = s.palette.snow
	}
	top := slices.MinFunc(rg.line, higher)[1]
	depth := rg.snowLine - top
	if distance := 1 - rg.nearness*float64(min(i, 1)); amount >= 0 { // the lower, nearer ridges need more to get any
		depth = (rg.mean - top + 0.35*s.amplitude(rg)) * 1.5 * (amount - 1 + distance)
	}
	if depth <= 0 {
		return nil
	}
	ragged, _ := noise.Line(s.random("snow", i), lineSamples/2, noise.LineOptions{ // these options are valid
		Kind: noise.Value, Interpolation: noise.Linear, Octaves: 6, Wavelength: 48, Divisor: 1.55, Wrap: true,
	})
	white := mix(s.palette.light, s.palette.far, 0.04+0.4*rg.nearness*float64(min(i, 1)))
	if s.palette.stars {
		white = mix(white, s.palette.far, 0.42)
	}
	snow := drawing.Fill(drawing.Flat(white, 0.95), drawing.Under(s.spread(ragged, top+depth, 0.15*depth), 0))
	snow.Inside = true
	return []drawing.Shape{snow}
}

func higher(a, b point) int { return int(math.Copysign(1, a[1]-b[1])) }

// turns lists the saddles and peaks of a line, by turns and starting with a saddle, that stand out by more than least.
func turns(line []point, least float64) (found []point) {
	best, down := line[0], 1.0
	for _, p := range line {
		if down*(p[1]-best[1]) > 0 {
			best = p
		} else if down*(best[1]-p[1]) > least {
			found, best, down = append(found, best), p, -down
		}
	}
	return append(found, best)
}

// shadows darken each peak on its far side from the sun, from a spur that runs down from its top.
func (s *scene) shadows(i int, mistLevel float64) (shapes []drawing.Shape) {
	rg, random := &s.ridges[i], s.random("spurs", i)
	line, away := rg.line, 1.0
	if s.Scape.Wrap { // from the lowest saddle round to itself
		lowest := slices.Index(line, slices.MaxFunc(line, higher))
		line = slices.Clone(line[lowest:])
		for _, p := range rg.line[:lowest+1] {
			line = append(line, point{p[0] + s.width, p[1]})
		}
	}
	if s.sunPlace()[0] > s.width/2 {
		line, away = slices.Clone(line), -1
		slices.Reverse(line)
	}
	if s.Scape.Shade == 0 || s.Scape.Method == "sines" || s.Scape.Flatness == 1 {
		return nil
	}
	dark, marks := through(s.palette.far, s.palette.middle, s.palette.near, 0.3+0.7*rg.nearness), turns(line, 0.12*s.amplitude(rg))
	for k := 1; k+1 < len(marks); k += 2 {
		peak, saddle := marks[k], marks[k+1]
		drop, across := saddle[1]-peak[1], math.Abs(saddle[0]-peak[0])
		depth := min(1.3*drop+0.5*across, max(mistLevel-peak[1], 1.2*drop))
		foot := point{peak[0] + away*across*between(random, 0.1, 0.7), peak[1] + depth}
		knee := point{peak[0] - away*depth*between(random, 0.02, 0.22), peak[1] + depth*between(random, 0.25, 0.45)}
		spur, _ := noise.Midpoint(random, []point{peak, knee, foot}, 4, 0.2) // these are valid
		gully, _ := noise.Midpoint(random, []point{{saddle[0] + away*0.3*(foot[1]-saddle[1]), foot[1]}, saddle}, 4, 0.16)
		shadow := drawing.Fill(drawing.Paint{Top: peak[1], Bottom: foot[1], Stops: drawing.Stops(func(t float64) drawing.Stop {
			return drawing.Stop{Color: dark, Alpha: 0.72 * s.Scape.Shade * portable.Smoothstep(1, 0, t)}
		})}, slices.Concat(spur, gully, []point{{saddle[0], peak[1] - 1}, {peak[0], peak[1] - 1}}))
		shadow.Inside = true
		shapes = append(shapes, shadow)
	}
	return shapes
}

// trees stand in clumps behind the crest of a near ridge, in its own paint.
func (s *scene) trees(i int, paint drawing.Paint) []drawing.Shape {
	rg, random := &s.ridges[i], s.random("trees", i)
	if s.Scape.Trees == 0 || rg.nearness < 0.55 {
		return nil
	}
	tall, woods := 0.075*min(s.shore, s.width)*rg.nearness*rg.nearness, drawing.Shape{Paint: paint}
	clumps, _ := noise.Line(random, 257, noise.LineOptions{Kind: noise.Value, Octaves: 2, Wavelength: 24, Wrap: true}) // these are valid
	segment := 1
	for x := 0.0; x < s.width; x += max(tall*between(random, 0.05, 0.3), s.width/2000) {
		for rg.line[segment][0] < x {
			segment++
		}
		vigour := min(2*s.Scape.Trees-0.7+clumps[int(256*x/s.width)], 1)
		if h := tall * between(random, 0.5, 1) * (0.45 + 0.55*vigour); vigour > 0 {
			from, to := rg.line[segment-1], rg.line[segment]
			y := portable.Lerp(from[1], to[1], (x-from[0])/max(to[0]-from[0], 1e-9))
			woods.Polygons = append(woods.Polygons, conifer(random, point{x, min(y+0.22*h, s.shore)}, h))
		}
	}
	return []drawing.Shape{woods}
}

func conifer(random noise.Random, foot point, height float64) []point {
	const tiers = 7
	outline := []point{{foot[0], foot[1] - height}}
	for _, side := range []float64{1, -1} {
		var edge []point
		for tier := 1.0; tier <= tiers; tier++ {
			y, reach := foot[1]-height*(1-tier/tiers), side*height*0.2*tier/tiers*between(random, 0.75, 1.2)
			edge = append(edge, point{foot[0] + reach, y}, point{foot[0] + 0.42*reach, y - 0.015*height})
		}
		if side < 0 {
			slices.Reverse(edge)
		}
		outline = append(outline, edge...)
	}
	return outline
}

// lake mirrors the layers above it, under a tint and a few streaks of wind.
func (s *scene) lake(above []drawing.Layer) drawing.Layer {
	p, water := &s.palette, drawing.Rectangle(0, s.shore, s.width, s.height)
	shapes := []drawing.Shape{drawing.Fill(drawing.Flat(p.zenith, 1), water)}
	for _, layer := range above {
		for _, shape := range layer.Shapes {
			shapes = append(shapes, shape.Moved(func(p point) point { return point{p[0], 2*s.shore - p[1]} }))
		}
	}
	shapes = append(shapes, drawing.Fill(drawing.Paint{Top: s.shore, Bottom: s.height, Stops: drawing.Stops(func(t float64) drawing.Stop {
		return drawing.Stop{Color: mix(p.far, p.zenith, t), Alpha: 0.1 + 0.22*math.Sqrt(t)}
	})}, water))
	random, depth := s.random("ripples", 0), s.height-s.shore
	ripples := drawing.Shape{Paint: drawing.Flat(mix(p.mist, p.sky, 0.5), 0.2)}
	for range 70 {
		near := between(random, 0.1, 1)
		x, y := between(random, 0, s.width), s.shore+depth*near*near
		long, thick := s.width*between(random, 0.02, 0.11), depth*(0.001+0.005*near*near)
		ripples.Polygons = append(ripples.Polygons, []point{{x - long, y}, {x, y - thick}, {x + long, y}, {x, y + thick}})
	}
	return drawing.Layer{Name: "lake", Shapes: append(shapes, s.repeated([]drawing.Shape{ripples})...)}
}
