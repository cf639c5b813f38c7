package studio

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/massif-terrain/massif/internal/testtool"
)

// timed asks a route until it has sent all. It gives the time until the first ground or patch, and until the end.
func (c client) timed(route string, asked *request) map[string]float64 {
	var first time.Duration
	start := time.Now()
	for m := range c.ask(route, *asked) {
		switch kind, _, _ := strings.Cut(m.Kind, " "); kind {
		case "problem":
			c.t.Fatal(string(m.Data))
		case "ground", "ring":
			first = cmp.Or(first, time.Since(start))
		}
		if m.Kind == "ground" {
			asked.Have = m.ground().Names
		}
	}
	return map[string]float64{"first-ms": 1000 * first.Seconds(), "sharp-s": time.Since(start).Seconds()}
}

// randomStroke is like one that the page writes, and starts within some metres of the centre.
func randomStroke(random *rand.Rand, within, radius float64) string {
	text := []string{"raise", "lower", "smooth", "forest", "clearing"}[random.IntN(5)] + fmt.Sprint(" radius=", radius)
	east, north := within*(2*random.Float64()-1), within*(2*random.Float64()-1)
	for range 5 {
		text += fmt.Sprintf(" %.0f,%.0f", east, north)
		east, north = east+radius*(0.5+random.Float64()), north+radius*(2*random.Float64()-1)
	}
	return text
}

// BenchmarkFirstData is the time from a change to the first ground that shows it, once the last change has been sharpened.
func BenchmarkFirstData(b *testing.B) {
	const guides = "peak height=%d 4000,5000; river -7000,3000 -1000,-3000 3000,-9500; lake -2200,-2200 -600,-2000 100,-3800 -1200,-4200"
	for _, change := range []struct {
		preset, key, format string
		first               int
	}{
		{"alps", "palette.rock", "#%d", 111}, {"alps", "snow.amount", "0.%d", 40}, {"alps", "materials.forest", "0.%d", 40},
		{"alps", "world.seed", "%d", 2}, {"alps", "erosion.talus", "%d", 31}, {"alps", "guides.features", guides, 2400},
		{"alpine", "world.seed", "%d", 2},
	} {
		b.Run(change.preset+"/"+change.key, func(b *testing.B) {
			c, asked := newClient(b, change.preset), edit()
			c.timed("view", &asked)
			testtool.Medians(b, func() map[string]float64 {
				asked.Changes[change.key], change.first = fmt.Sprintf(change.format, change.first), change.first+1
				return c.timed("view", &asked)
			})
		})
	}
	b.Run("alps/stand", benchmarkStanding)
	for _, scene := range []strokeScene{
		{name: "stroke", radius: 200, within: 7000},
		{name: "stroke-wide", radius: 800, within: 4000}, // as the page has it with the whole world in view
		{name: "stroke-1000th", radius: 200, within: 7000, earlier: 999},
		{name: "stroke-standing", radius: 8, within: 40, stands: true},
	} {
		b.Run("alps/"+scene.name, scene.benchmark)
	}
}

// benchmarkStanding stands in a world that nobody has stood in yet, so that no fine ground is remembered.
func benchmarkStanding(b *testing.B) {
	c, asked := newClient(b, "alps"), edit()
	c.timed("view", &asked)
	c.fetch(&asked) // the surfaces
	random := rand.New(rand.NewPCG(1, 2))
	testtool.Medians(b, func() map[string]float64 {
		c.worlds.forget(walkedPass)
		asked.Gaze = standingAt(12000*random.Float64()-6000, 12000*random.Float64()-6000)
		asked.Gaze.Light, asked.Gaze.Focal = false, 730
		return c.timed("detail", &asked)
	})
}

func (w *worlds) forget(p pass) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.last[p] = nil
}

type strokeScene struct {
	name    string
	radius  float64 // metres
	within  float64 // metres from the centre, where it starts
	earlier int     // strokes
	stands  bool
}

func (scene strokeScene) benchmark(b *testing.B) {
	c, asked, random := newClient(b, "alps"), edit(), rand.New(rand.NewPCG(1, 2))
	var strokes []string
	for range scene.earlier {
		strokes = append(strokes, randomStroke(random, 8000, 100))
	}
	asked.Changes["guides.features"] = cmp.Or(strings.Join(strokes, "; "), "none")
	c.timed("view", &asked)
	if scene.stands {
		asked.Gaze = standingAt(0, 0)
		c.timed("detail", &asked)
	}
	testtool.Medians(b, func() map[string]float64 {
		strokes = append(strokes, randomStroke(random, scene.within, scene.radius))
		asked.Changes["guides.features"] = strings.Join(strokes, "; ")
		return c.timed("view", &asked)
	})
}
