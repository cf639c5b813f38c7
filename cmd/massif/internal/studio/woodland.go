package studio

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/foliage"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/shading/prop"
	"github.com/massif-terrain/massif/terrain"
)

// A woodland is the plants and stones around a gaze.
type woodland struct {
	*gaze
	world *terrain.World
	reach float64 // metres from the focus
	beds  []bed   // the nearest first
}

// A bed is a leaf of a quadtree. Its name changes when the eye has moved enough to see other props on it.
type bed struct {
	Name     string `json:"name"`
	Place    string `json:"place"` // the same for every eye
	window   heightmap.Window
	distance float64 // metres from the focus
}

const bedCells = 48

// woodland is empty where a preview would have no trees: a density that is left to itself gives them only to an eye that stands.
func (g *gaze) woodland(world *terrain.World, colors string) woodland {
	const (
		usualReach, lightReach = 3500, 2000 // metres
		leastPixels            = 1.5        // that a tree spans
		treeHeight             = 20         // metres
	)
	scatter, frame := world.Recipe().Scatter, world.Frame()
	if scatter.Density == 0 || scatter.Density < 0 && g.Range > 0 || treeHeight*g.Focal < leastPixels*g.Range {
		return woodland{gaze: g}
	}
	w := woodland{gaze: g, world: world, reach: usualReach}
	if g.Light {
		w.reach = lightReach
	}
	root := heightmap.Window{W: bedCells + 1, H: bedCells + 1}
	for bedCells<<root.Level < max(frame.W, frame.H) {
		root.Level++
	}
	w.split(root, nameOf(fmt.Sprint(colors, scatter, math.Round(4*math.Log2(g.Focal)))))
	slices.SortStableFunc(w.beds, func(a, b bed) int { return cmp.Compare(a.distance, b.distance) })
	return w
}

// closed is how much of the sky a forest's canopy covers.
func (w *woodland) closed() float64 {
	if w.world == nil {
		return 0
	}
	return foliage.Closure(foliage.Density(w.world.Recipe().Scatter.Density))
}

// split adds a square to the beds or, if it is near or its cells would blur a forest's edge, its four quarters.
func (w *woodland) split(square heightmap.Window, prefix string) {
	const (
		widestCell = 20 // metres
		leastStep  = 8  // metres that the eye moves before the nearest undergrowth is sown again
	)
	frame, level := w.world.Frame(), square.Level
	east := w.Focus[0] - portable.Clamp(w.Focus[0], frame.X(square.X, level), frame.X(square.X+bedCells, level))
	south := w.Focus[1] - portable.Clamp(w.Focus[1], frame.Z(square.Y, level), frame.Z(square.Y+bedCells, level))
	distance, cell := math.Hypot(east, south), max(frame.Cell(level))
	if distance > w.reach || !frame.Window(0).Contains(square.X<<level, square.Y<<level) {
		return
	}
	fromEye := math.Hypot(distance, w.Range)
	if level > 0 && (cell > widestCell || fromEye < bedCells*cell) {
		for quarter := range 4 {
			finer := square
			finer.X, finer.Y, finer.Level = 2*square.X+quarter%2*bedCells, 2*square.Y+quarter/2*bedCells, level-1
			w.split(finer, prefix)
		}
		return
	}
	b := bed{window: square.Intersect(frame.Window(level)), distance: distance, Place: fmt.Sprint(square)}
	step := math.Exp2(math.Floor(math.Log2(max(fromEye/2, leastStep))))
	b.Name = fmt.Sprint(prefix, b.Place, step, int(w.Eye[0]/step), int(w.Eye[2]/step), int(w.Range/step))
	if min(b.window.W, b.window.H) > 1 {
		w.beds = append(w.beds, b)
	}
}

// send sends the beds that the page lacks, a few at a time, and before them any of their models that it lacks.
func (w *woodland) send(ctx context.Context, out *stream, held map[string]bool) error {
	const batch = 32
	lacking := slices.DeleteFunc(w.beds, func(b bed) bool { return held[b.Name] })
	for beds := range slices.Chunk(lacking, batch) {
		props := make([][]shading.Prop, len(beds))
		err := parallel.For(ctx, len(beds), func(i int) error {
			chunk, err := w.world.Chunk(ctx, beds[i].window)
			if err == nil {
				seen := terrain.PropOptions{Eye: &w.Eye, Focal: w.Focal}
				err = chunk.Props(ctx, seen, func(p shading.Prop) { props[i] = append(props[i], p) })
			}
			return err
		})
		if err != nil {
			return err
		}
		var models []*prop.Model
		parts := make([][]byte, len(beds))
		for i := range beds {
			parts[i] = floatBytes(instancesOf(props[i], &models))
		}
		names, flora := []string{}, floraName(w.world.Recipe())
		for _, m := range models {
			name := flora + " " + m.Name
			names = append(names, name)
			if !held[name] {
				held[name] = true
				if err := sendModel(out, m, name); err != nil {
					return err
				}
			}
		}
		if err := out.send("beds", map[string]any{"beds": beds, "models": names}, parts...); err != nil {
			return err
		}
	}
	return nil
}
