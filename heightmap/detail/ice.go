package detail

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

// An iceSheet is the glaciers' smooth surface. Past their edge it dives into the ground, so the edge is where it meets
// the detailed rock, and shows nothing of the coarse grid. A nil sheet has no ice.
type iceSheet struct {
	surface, depth heightmap.Field // blurred
	cell           float32         // of the coarse grid, in metres
}

func newIceSheet(ground, ice heightmap.Field, frame heightmap.Frame, coarseCell float64) *iceSheet {
	if ice == nil {
		return nil
	}
	const blurCells = 4.5
	radius := blurCells * coarseCell
	return &iceSheet{heightmap.Blur(ground, frame, radius), heightmap.Blur(ice, frame, radius), float32(coarseCell)}
}

// layOn raises rock to the ice over it, and returns the ice's depth.
func (s *iceSheet) layOn(rock *heightmap.Grid) *heightmap.Grid {
	if s == nil {
		return nil
	}
	const (
		film, whole = 0.01, 0.5 // coarse cells of depth, between which the sheet comes up
		dive        = 2         // coarse cells
	)
	ice := heightmap.Read(s.depth, rock.Window)
	if ice.Range().Hi <= float64(film*s.cell) {
		clear(ice.Values)
		return ice
	}
	for i, surface := range heightmap.Read(s.surface, rock.Window).Values {
		present := portable.Smoothstep(film, whole, ice.Values[i]/s.cell)
		top := surface - float32(dive*s.cell*(1-present)*(1-present))
		ice.Values[i] = max(top-rock.Values[i], 0) * portable.Smoothstep(0, 0.1, present)
		rock.Values[i] += float32(ice.Values[i])
	}
	return ice
}
