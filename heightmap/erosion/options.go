package erosion

import (
	"cmp"
	"fmt"
	"reflect"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/erosion/internal/worldgrid"
	"github.com/massif-terrain/massif/heightmap/guide"
)

// Options shape the erosion. A number is a share from 0 to 1, unless its tag gives another range.
// Zero takes the default where one is named.
type Options struct {
	Key       uint32  // from noise.Key
	Method    Method  // default Uplift
	Amount    float64 // the share of the way from the plain ground to fully carved
	Height    float64 `range:"0 1e9"` // of the highest peak, in metres; Uplift needs it
	Grid      int     // the most samples along the world grid, 2ⁿ+1 from 65 to 4097; default 1025
	Hillslope float64 `range:"1e-12 1e15"` // metres from a ridge to where streams begin; default 1/40 of the world
	Concavity float64 // a river's slope falls as its drainage area to this power; default 0.42
	Talus     float64 `range:"1 89"`  // degrees that a face can stand at; default 45
	Contrast  float64 `range:"0.1 8"` // uplift is raised to this power, which flattens the lowland; default 1
	Hardness  float64 // the share by which the rock's strength varies
	Sediment  float64 // the share of valley floors, fans and scree
	Detail    float64 // the share of crags and of gullies finer than the world grid
	Plateau   float64 `range:"0 0.9"` // the share that Uplift planes off level, or how much of an old surface Evolve leaves
	Strata    Strata

	// For Evolve only.
	Creep    float64 // the share by which soil rounds the crests
	Gullies  float64 // the share by which running water furrows the faces
	Geology  Geology
	Glaciers Glaciers
	// Guides steer the land. Their coordinates are metres east and south of the centre. Earthworks among them are ignored.
	Guides []guide.Feature

	// Progress, if set, hears how much of the world grid is done, from 0 to 1.
	Progress func(done float64)
}

// Strata are beds of rock that weather into cliffs and benches. The zero value has none.
type Strata struct {
	Amount       float64 // from 0 to 1: how much steeper the cliffs and flatter the benches
	Thickness    float64 `range:"1e-9 1e9"` // of the average bed, in metres
	Irregularity float64 // from 0 (level, even terraces) to 1 (beds that vary and wander)
}

// Geology is the rock that Evolve works on. The seed draws its layout; these say how strongly it shows.
type Geology struct {
	Ridges    float64 // the share by which long uplifts stand above the land between them
	Cliffs    float64 // the share by which hard beds stand steeper than soft
	Thickness float64 `range:"0 1e9"` // metres of a hard bed and the soft rock under it; default a quarter of Height
	Dip       float64 `range:"0 60"`  // the most degrees that the beds are tilted
	Folds     float64 // the share by which they are folded
	Variety   float64 // the share by which one seed's rock and history differ from another's
}

// Glaciers are the ice that shaped the land, for Evolve. The zero value has none.
type Glaciers struct {
	Amount float64 // the share by which they widened and deepened their valleys
	Line   float64 `range:"-1e9 1e9"` // the height in metres above which snow lasted in the cold age
	Ice    float64 // the share of the ice that still lies
}

func (o Options) withDefaults(frame heightmap.Frame) (Options, error) {
	o.Method = cmp.Or(o.Method, Uplift)
	o.Grid = cmp.Or(o.Grid, 1025)
	o.Hillslope = cmp.Or(o.Hillslope, max(frame.Width(), frame.Depth())/40)
	o.Concavity = cmp.Or(o.Concavity, 0.42)
	o.Talus = cmp.Or(o.Talus, 45)
	o.Contrast = cmp.Or(o.Contrast, 1)
	if err := o.check(); err != nil {
		return o, err
	}
	const thinnestBeds = 1e4 // so many to the Height
	o.Geology.Thickness = max(cmp.Or(o.Geology.Thickness, o.Height/4), o.Height/thinnestBeds)
	return o, nil
}

func (o Options) check() error {
	const fewest, most = worldgrid.CoarsestCells, worldgrid.FinestCells
	if methods[o.Method] == nil {
		return fmt.Errorf("the erosion method is %q; it must be uplift, carve or evolve", o.Method)
	}
	if cells := o.Grid - 1; cells < fewest || cells > most || cells&(cells-1) != 0 {
		return fmt.Errorf("the erosion grid is %d; it must be 2ⁿ+1, from %d to %d", o.Grid, fewest+1, most+1)
	}
	if o.Method != Carve && o.Amount > 0 && !(o.Height > 0) {
		return fmt.Errorf("erosion by %s needs a Height above 0", o.Method)
	}
	err := cmp.Or(checkRanges("", o), checkRanges("Geology.", o.Geology), checkRanges("Glaciers.", o.Glaciers))
	if err == nil && o.Strata.Amount != 0 {
		return checkRanges("Strata.", o.Strata)
	}
	return err
}

// checkRanges holds each float of a struct to its range.
func checkRanges(prefix string, options any) error {
	for field, value := range reflect.ValueOf(options).Fields() {
		if !value.CanFloat() {
			continue
		}
		var lo, hi float64
		if _, err := fmt.Sscan(cmp.Or(field.Tag.Get("range"), "0 1"), &lo, &hi); err != nil {
			return err
		}
		if v := value.Float(); !(v >= lo && v <= hi) {
			return fmt.Errorf("the erosion option %s is %g; it must be from %g to %g", prefix+field.Name, v, lo, hi)
		}
	}
	return nil
}
