package job

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/terrain"
)

var looksLikeTile = regexp.MustCompile(`[0-9][xX][0-9]`)

// Review adds the world's sea to the report, and warns once of each thing that may not be what the user expects.
func (r *Report) Review(world *terrain.World) {
	recipe, seen := world.Recipe(), map[string]bool{}
	warn := func(applies bool, format string, args ...any) {
		if applies && !seen[format] {
			seen[format], r.Warnings = true, append(r.Warnings, fmt.Sprintf(format, args...))
		}
	}
	if sea, exists := world.SeaLevel(); exists {
		r.SeaLevel = &sea
		warn(recipe.Output.Range == heightmap.Range{} && (sea < r.Range[0] || sea > r.Range[1]),
			"the sea, at %g m, does not meet the ground, which runs from %.6g to %.6g m; --sea-level takes metres, or a share such as 20%%", sea, r.Range[0], r.Range[1])
	}
	side := max(world.Frame().Width(), world.Frame().Depth())
	warn(recipe.Source == terrain.FromNoise && recipe.World.Height > side, "peaks of %g m on %g m of ground are needles; --height sets them", recipe.World.Height, side)
	limit, unit := recipe.Mesh.MaxError.Value, recipe.Mesh.MaxError.Unit
	if unit == terrain.Percent {
		limit *= cmp.Or(recipe.World.Height, r.MaxHeight-r.MinHeight) / 100
	}
	for _, file := range r.Files {
		format := Format(file.Path)
		sixteenBit := file.Map == Surface && (format == "png" || format == "r16" || format == "raw")
		warn(sixteenBit && (r.MinHeight < r.Range[0] || r.MaxHeight > r.Range[1]),
			"heights run from %.6g to %.6g m, so --range %g,%g clips the 16-bit files", r.MinHeight, r.MaxHeight, r.Range[0], r.Range[1])
		warn(format == "obj" && recipe.Mesh.Texture > 0, "an OBJ holds no texture; write a .glb, or use --uv with --map")
		warn(sixteenBit && recipe.Output.Engine == "unreal" && looksLikeTile.MatchString(filepath.Base(file.Path)),
			"Unreal may take %s for a tile; leave the size out of its name", file.Path)
		if file.MaxError != nil {
			warn(recipe.Mesh.MaxTriangles > 0 && unit != "" && *file.MaxError > limit+1e-9,
				"--max-triangles %d stopped the mesh at an error of %.4g m, short of the %.4g m of --max-error", recipe.Mesh.MaxTriangles, *file.MaxError, limit)
		}
	}
}
