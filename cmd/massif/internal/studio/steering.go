package studio

import (
	"math"

	"github.com/massif-terrain/massif/heightmap/erosion"
	"github.com/massif-terrain/massif/terrain"
)

// steered gives the changes with which a recipe's land can grow around peaks, ridges, rivers and lakes, and stays most like itself.
// Only the evolve method does that, and its own defaults are an alpine range. The numbers were chosen by comparing the presets'
// pictures, and the spread of their heights and slopes.
func steered(r terrain.Recipe) map[string]string {
	const (
		leastErosion = 0.3
		cliffs       = 0.6
		gullies      = 0.8
		creep        = 0.1
		// Evolve leaves more of the lowland standing, which would widen an island.
		contrastGain = 2
		mostContrast = 2.7
		// What is left of an old surface, on hard and even rock, takes the place of a plateau that is planed off.
		plateauSurface  = 0.75
		plateauErosion  = 0.7
		plateauBoldness = 4.0 / 3 // times the hillslope
		plateauCliffs   = 0.8
		plateauContrast = 0.3
		plateauTalus    = 60 // degrees
	)
	changes := map[string]string{}
	if r.Erosion.Method == erosion.Evolve || r.Source == terrain.FromInput {
		return changes
	}
	before := valuesOf(r)
	hundredths := func(v float64) float64 { return math.Round(100*v) / 100 }
	e := &r.Erosion
	e.Method, e.Creep, e.Gullies = erosion.Evolve, creep, gullies
	e.Amount = max(e.Amount, leastErosion)
	if e.Contrast > 1 {
		e.Contrast = hundredths(max(e.Contrast, min(1+contrastGain*(e.Contrast-1), mostContrast)))
	}
	r.Glaciers.Amount, r.Glaciers.Ice = 0, 0
	rock := &r.Geology
	rock.Ridges, rock.Dip, rock.Folds, rock.Variety, rock.Cliffs = 0, 0, 0, 0, cliffs
	if e.Plateau > 0 {
		e.Plateau, e.Amount = plateauSurface, min(e.Amount, plateauErosion)
		e.Hillslope.Value = hundredths(plateauBoldness * e.Hillslope.Value)
		e.Contrast, e.Talus, e.Hardness = plateauContrast, plateauTalus, 0
		rock.Cliffs = plateauCliffs
	}
	for key, value := range valuesOf(r) {
		if value != before[key] {
			changes[key] = value
		}
	}
	return changes
}
