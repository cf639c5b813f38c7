package studio

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/terrain"
)

// A gaze is a camera that is near enough to the ground to see more than the view has sent.
type gaze struct {
	Eye   [3]float64 `json:"eye"`
	Focus [2]float64 `json:"focus"` // metres east and south, of the ground that needs the most detail
	Range float64    `json:"range"` // metres from the eye to that, or 0 if the eye stands there
	Focal float64    `json:"focal"` // pixels
	Light bool       `json:"light"` // there is no graphics card, so less is sent
}

func (g *gaze) check() error {
	const farthest, longestLens = 1e9, 1e5
	for _, metres := range slices.Concat(g.Eye[:], g.Focus[:], []float64{g.Range}) {
		if math.Abs(metres) > farthest || g.Focal < 1 || g.Focal > longestLens {
			return errors.New("the camera is out of range; choose Whole terrain")
		}
	}
	return nil
}

// A plan says what the page should hold once a request for detail has been answered.
type plan struct {
	Names []string   `json:"names"` // of the beds
	Cells []float64  `json:"cells"` // the metres from west to east of each ring's
	Flora string     `json:"flora"` // names the set of models
	Focus [2]float64 `json:"focus"`
	Wood  float64    `json:"wood"`  // metres from the focus within which trees stand
	Shade float64    `json:"shade"` // how closed their canopy is, from 0 to 1
}

// closeView is the world that a gaze sees, and its rings.
func (s *Server) closeView(ctx context.Context, r terrain.Recipe, g *gaze) (*terrain.World, []piece, error) {
	if err := g.check(); err != nil {
		return nil, nil, err
	}
	whole, err := s.worlds.whole(ctx, r)
	if err != nil {
		return nil, nil, err
	}
	r, p, err := s.worlds.closer(r, g.Range == 0)
	if err != nil {
		return nil, nil, err
	}
	near, err := s.worlds.make(ctx, r, p)
	if err != nil {
		return nil, nil, err
	}
	coarsestCell := max(whole.Frame().Cell(shownOf(whole).Level))
	rings := g.rings(near.Frame(), coarsestCell, namesOf(r).Colors)
	for i := range rings {
		rings[i].backdrop = whole
	}
	return near, rings, nil
}

// detail sends what follows the view: the surfaces, and for a gaze finer ground and what stands on it.
// It leaves out whatever the page holds.
func (s *Server) detail(ctx context.Context, out *stream, r terrain.Recipe, asked *request) error {
	world, err := s.worlds.whole(ctx, r)
	if err != nil {
		return err
	}
	var rings []piece
	wood := woodland{gaze: new(gaze)}
	if g := asked.Gaze; g != nil {
		if world, rings, err = s.closeView(ctx, r, g); err != nil {
			return err
		}
		wood = g.woodland(world, namesOf(world.Recipe()).Colors)
	}

	all := plan{Names: []string{}, Cells: []float64{}, Flora: floraName(world.Recipe())}
	all.Focus, all.Wood, all.Shade = wood.Focus, wood.reach, wood.closed()
	for _, p := range rings {
		cell, _ := world.Frame().Cell(p.window.Level)
		all.Cells = append(all.Cells, cell)
	}
	for _, b := range wood.beds {
		all.Names = append(all.Names, b.Name)
	}
	if err := out.send("plan", all); err != nil {
		return err
	}
	held := map[string]bool{}
	for _, name := range asked.Held {
		held[name] = true
	}
	if !held[surfacesName(world.Recipe())] {
		if err := sendSurfaces(ctx, out, world); err != nil {
			return err
		}
	}
	for _, ring := range rings {
		if held[ring.name] {
			continue
		}
		if err := ring.send(ctx, out, world, true); err != nil {
			return err
		}
	}
	if err := wood.send(ctx, out, held); err != nil {
		return err
	}
	return out.send("complete", nil)
}

// rings are squares of ground about the focus, the finest first, each with cells twice as wide as the one before (Losasso & Hoppe 2004).
// They end where the page's coarsest cells, of so many metres, are about as good. Each moves in steps, and so seldom changes.
func (g *gaze) rings(frame heightmap.Frame, coarsestCell float64, colors string) (rings []piece) {
	const (
		leastPixels  = 2   // that the finest ring's cells span at the focus
		worthwhile   = 0.7 // of the coarsest cell
		stepsInAside = 8
	)
	// The first are small, so that they come at once. The widest reach the mountains, whose shape shows most.
	sides := []int{256, 384, 512}
	if g.Light {
		sides = []int{256, 256, 256, 384}
	}
	if g.Range > 0 {
		sides = sides[len(sides)-1:]
	}
	underfoot := func(level int) bool { return level == 0 && g.Range == 0 } // the page draws a ring's every sample
	for level := 0; underfoot(level) || max(frame.Cell(level)) < worthwhile*coarsestCell; level++ {
		if max(frame.Cell(level))*g.Focal < leastPixels*g.Range {
			continue
		}
		cells := sides[min(len(rings), len(sides)-1)]
		whole, step := frame.Window(level), cells/stepsInAside
		column, row := frame.Locate(g.Focus[0], g.Focus[1], level)
		x := int(math.Round(portable.Clamp(column, 0, float64(whole.W))/float64(step))) * step
		y := int(math.Round(portable.Clamp(row, 0, float64(whole.H))/float64(step))) * step
		w := heightmap.Window{X: x, Y: y, W: 1, H: 1, Level: level}.Grow(cells / 2).Intersect(whole)
		if min(w.W, w.H) < 2 {
			break
		}
		rings = append(rings, piece{kind: "ring", window: w, name: fmt.Sprint(colors, w)})
		if w == whole {
			break
		}
	}
	return rings
}
