package erosion

import (
	"cmp"
	"context"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/erosion/internal/evolve"
)

// Geology is the rock that Evolve works on. The seed draws its layout; these say how strongly it shows.
type Geology struct {
	Ridges    float64 // the share by which long uplifts stand above the land between them
	Cliffs    float64 // the share by which hard beds stand steeper than soft
	Thickness float64 // metres of a hard bed and the soft rock under it; default a quarter of Height
	Dip       float64 // the most degrees that the beds are tilted
	Folds     float64 // the share by which they are folded
	Variety   float64 // the share by which one seed's rock and history differ from another's
}

// Glaciers are the ice that shaped the land, for Evolve. The zero value has none.
type Glaciers struct {
	Amount float64 // the share by which they widened and deepened their valleys
	Line   float64 // the height in metres above which snow lasted in the cold age
	Ice    float64 // the share of the ice that still lies
}

func (g Geology) check() error {
	return cmp.Or(
		within("Geology.Ridges", g.Ridges, 0, 1), within("Geology.Cliffs", g.Cliffs, 0, 1),
		within("Geology.Thickness", g.Thickness, 0, 1e9), within("Geology.Dip", g.Dip, 0, 60),
		within("Geology.Folds", g.Folds, 0, 1), within("Geology.Variety", g.Variety, 0, 1))
}

func (g Glaciers) check() error {
	return cmp.Or(within("Glaciers.Amount", g.Amount, 0, 1), within("Glaciers.Line", g.Line, -1e9, 1e9),
		within("Glaciers.Ice", g.Ice, 0, 1))
}

func newEvolve(ctx context.Context, frame heightmap.Frame, ground Ground, plain heightmap.Field, options Options) (*local, error) {
	s, err := newSolver(frame, ground, options)
	if err != nil {
		return nil, err
	}
	layout := evolve.Layout{Frame: s.master, Margin: pad}
	layout.Draft, layout.Finest = s.levels()
	result, err := evolve.Solve(ctx, layout, s.ground, options.forEvolve(), s.announce)
	if err != nil {
		return nil, err
	}
	world, err := s.publish(result.Grids...)
	if err != nil {
		return nil, err
	}
	l := &local{Options: options, frame: frame, plain: plain, world: world, structure: world.channels[evolve.Structure]}
	l.addDetail, l.detailMargin = func(grids []*heightmap.Grid) { result.AddDetail(frame, grids) }, evolve.DetailMargin
	l.mix = func(eroded *heightmap.Grid) { fadeToPlain(eroded, plain, float32(options.Amount)) }
	if options.Glaciers.Ice > 0 {
		l.ice = heightmap.FieldFunc(func(dst *heightmap.Grid) {
			world.channels[evolve.Ice].Fill(dst)
			limitAndScale(dst.Values, 1e30, float32(options.Amount))
		})
	}
	return l, nil
}

func (o Options) forEvolve() evolve.Options {
	rock, ice := o.Geology, o.Glaciers
	return evolve.Options{
		Key: o.Key, Height: float32(o.Height), Hillslope: float32(o.Hillslope),
		Concavity: float32(o.Concavity), Talus: float32(o.Talus), Contrast: float32(o.Contrast),
		Hardness: float32(o.Hardness), Sediment: float32(o.Sediment), Detail: float32(o.Detail),
		Plateau: float32(o.Plateau), Creep: float32(o.Creep), Gullies: float32(o.Gullies),
		Ridges: float32(rock.Ridges), Cliffs: float32(rock.Cliffs),
		BedThickness: float32(max(cmp.Or(rock.Thickness, o.Height/4), o.Height/1e4)),
		Dip:          float32(rock.Dip), Folds: float32(rock.Folds), Variety: float32(rock.Variety),
		Glaciers: float32(ice.Amount), SnowLine: float32(ice.Line), Ice: float32(ice.Ice), Guides: o.Guides,
	}
}
