package preview

import (
	"context"
	"math"

	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/foliage"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/shading/surface"
)

// planted is a tile that the picture shows.
func (v *view) planted(ctx context.Context, t tile, sight *sight) (f furnished, err error) {
	const mostFineness = 12
	pixels := max(v.world.Frame.Cell(t.Level)) * v.focal() / max(t.distance, 1) // along a cell
	f.ground = v.ground(t.Window, int(portable.Clamp(math.Ceil(pixels), 1, mostFineness)))
	if v.density() > 0 {
		v.openCanopy(&f.ground)
		f.props, err = v.props(ctx, t, &f.ground, sight)
	}
	return f, err
}

// ground colours and lights a window of the land. A drape may have so many cells along each of the window's.
func (v *view) ground(w heightmap.Window, mostFineness int) shading.Ground {
	l := v.land
	f := l.foldOf(w)
	if f.columns != nil {
		mostFineness = 1
	}
	g := l.Ground(f.source, mostFineness)
	g.Heights = &heightmap.Grid{Window: w, Values: unfolded(f, g.Heights.Values)}
	g.Albedos, g.Shares = unfolded(f, g.Albedos), unfolded(f, g.Shares)
	g.Depths, g.WaterAlbedos, g.Rapids = unfolded(f, g.Depths), unfolded(f, g.WaterAlbedos), unfolded(f, g.Rapids)
	if !l.endsAtItsEdges() {
		l.sink(&g)
	}

	inRelief, skyAlone := shifted(w, l.margin), *l.Light
	skyAlone.SunColor = shading.RGB{}
	g.Normals = l.relief.Normals(inRelief)
	g.Skylight = l.relief.Falling(inRelief, g.Normals, &skyAlone)
	if l.Light.HasSun() {
		g.Sunlight = l.relief.Sunlight(inRelief, l.Light.Sun)
	} else {
		g.Sunlight = make([]float32, len(g.Normals))
	}
	return g
}

// openCanopy turns the forest's colour, which is that of its crowns, into its floor in their shade, where trees are drawn large.
func (v *view) openCanopy(g *shading.Ground) {
	const (
		treeHeight        = 20      // metres
		blurred, distinct = 25, 150 // pixels that a tree is high
	)
	w, frame, eye := g.Heights.Window, v.world.Frame, linear.Place(v.camera.Position)
	floor, canopy := v.world.Surfaces.Mean(surface.Forest), v.world.Rules().Palette.Forest
	closed := foliage.Shade(v.density())
	for i := range g.Shares {
		if g.Shares[i].Of(surface.Forest) == 0 {
			continue
		}
		place := r3.Vector{X: frame.X(w.X+i%w.W, w.Level), Y: float64(g.Heights.Values[i]), Z: frame.Z(w.Y+i/w.W, w.Level)}
		opened := float32(portable.Smoothstep(blurred, distinct, treeHeight*v.focal()/place.Distance(eye)))
		opened *= float32(g.Shares[i].Of(surface.Forest)) / math.MaxUint8
		g.Skylight[i] = g.Skylight[i].Scaled(1 - closed*opened)
		if v.world.Recipe.Materials.Drape.Path == "" {
			for c := range floor {
				g.Albedos[i][c] = max(g.Albedos[i][c]+opened*(floor[c]-canopy[c]), 0)
			}
		}
	}
}
