package export

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/stamp"
)

// Metadata is what a GLB or a height PNG says about itself. The zero value writes none.
type Metadata struct {
	Recipe       string          // TOML
	Range        heightmap.Range // the heights that 0 and 65535 stand for
	CellX, CellZ float64         // metres between samples
}

func (m Metadata) stamp() *stamp.Stamp {
	if m == (Metadata{}) {
		return nil
	}
	return &stamp.Stamp{Recipe: m.Recipe, Range: [2]float64{m.Range.Lo, m.Range.Hi}, CellSize: [2]float64{m.CellX, m.CellZ}}
}
