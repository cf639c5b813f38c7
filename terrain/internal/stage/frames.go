package stage

import (
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// solvedFrame is that of the ground and the relief. It always runs from edge to edge, so that neither a spacing nor a region
// moves a mountain. Under detail it does not depend on the final frame at all, so a place is the same at any spacing.
func solvedFrame(r recipe.Recipe, input *dem.Elevation, final heightmap.Frame) (heightmap.Frame, error) {
	detailed := r.Detail.Amount > 0
	if !detailed && !r.World.Spaced() {
		return final, nil
	}
	r.World.Spacing, r.World.Region = 0, recipe.Region{}
	if input != nil {
		r.World.Size = recipe.Size{}
	}
	own, err := r.Frame(input)
	switch eroded := r.Erosion.Amount > 0 || r.Strata.Amount > 0; {
	case err != nil || input != nil && (detailed || !eroded || own == final):
		return own, err
	case detailed:
		return withCells(own, longerSide(own)/float64(r.Erosion.Grid-1)), nil
	case own.Width() == final.Width() && own.Depth() == final.Depth():
		return final, nil
	}
	return withCells(own, final.CellX), nil
}

// withCells has the same edges as a frame, and cells of about so many metres.
func withCells(frame heightmap.Frame, cell float64) heightmap.Frame {
	across, down := max(math.Round(frame.Width()/cell), 1), max(math.Round(frame.Depth()/cell), 1)
	return heightmap.Frame{W: int(across) + 1, H: int(down) + 1, CellX: frame.Width() / across, CellZ: frame.Depth() / down}
}

// siteOf is the ground's site for the samples of another frame.
func (g *Ground) siteOf(frame heightmap.Frame) Site {
	if frame == g.Frame {
		return g.Site
	}
	site := Site{Voids: g.Voids.on(frame)}
	if g.InputPlace != nil {
		column, row := g.Frame.Locate(frame.X(0, 0), frame.Z(0, 0), 0)
		site.InputPlace = new(g.InputPlace.Part(column, row, frame.CellX/g.Frame.CellX, frame.CellZ/g.Frame.CellZ))
	}
	site.Place = g.settings.georeference(site.InputPlace, frame)
	return site
}
