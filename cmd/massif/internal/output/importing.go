package output

import (
	"slices"

	"github.com/massif-terrain/massif/cmd/massif/internal/engine"
	"github.com/massif-terrain/massif/export"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/terrain"
)

// AddEngine says how to import files of w × h samples into the recipe's program, and what it will not take.
// grid is that of the tiles, or zero for a whole world.
func (r *Report) AddEngine(world *terrain.World, w, h int, grid terrain.Size) {
	const blendersClip = 1000 // units
	target, frame, compression := engine.Of(world.Recipe()), engine.FrameOf(world), world.Recipe().Output.Compress
	hasGLB := r.has(func(o Request) bool { return Extension(o.Path) == "glb" })
	if compression != "" && !target.Streams && !hasGLB {
		r.Warn("--compress changes only a .glb, and none is written")
	}
	if target.Name == "" {
		if compression == "" && max(frame.Width(), frame.Depth()) > blendersClip && hasGLB {
			r.Hint = "For Blender, add --for blender: at this size its viewport would clip the mesh away."
		}
		return
	}
	described := target.Describe(frame, w, h, heightmap.Range{Lo: r.Range[0], Hi: r.Range[1]})
	described.HasHeights = r.has(func(o Request) bool { return o.Format().HoldsHeights() })
	described.HasMeshopt = hasGLB && export.Compression(compression) == export.Meshopt
	if !hasGLB {
		described.Scale = 1 // every other file is at its true size
	}
	r.Engine, r.Import = target.Name, target.Import(described)
	r.ImportApplies = described.HasHeights || !target.ImportsHeights
	if target.Scatter != nil && r.has(func(o Request) bool { return o.Kind == Scatter && Extension(o.Path) == "csv" }) {
		r.Scatter = target.Scatter(described)
	}
	if !described.HasHeights {
		return
	}
	r.Warn("%s", target.SizeWarning(terrain.Size{W: frame.W, H: frame.H}, grid, w))
	if target.Warnings != nil {
		for _, warning := range target.Warnings(described) {
			r.Warn("%s", warning)
		}
	}
}

func (r *Report) has(wanted func(Request) bool) bool {
	return slices.ContainsFunc(r.Files, func(f File) bool { return wanted(Request{Path: f.Path, Kind: f.Map}) })
}
