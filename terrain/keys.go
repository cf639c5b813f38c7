package terrain

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/heightmap/erosion"
	"github.com/massif-terrain/massif/heightmap/noise"
)

// A key is one row of the table that drives parsing, checking, printing and the manual.
// Its fallback stands in when a recipe lacks the key, so it can never change.
type key struct {
	name, fallback string
	value
	doc string
}

func (r *Recipe) keys() []key {
	world, n, shape, e, snow, water := &r.World, &r.Noise, &r.Shape, &r.Erosion, &r.Snow, &r.Water
	m, palette, light, mesh, in, out := &r.Materials, &r.Palette, &r.Light, &r.Mesh, &r.Input, &r.Output
	view, tiles, scape := &r.Preview, &r.Tiles, &r.Scape
	return []key{
		{"source", "noise", choice(&r.Source, FromNoise, FromInput), "Where the heights come from: noise, or an elevation file."},

		{"world.seed", "1", seed(&world.Seed), "Picks one terrain of the kind."},
		{"world.size", "1025", or("auto", &world.Size, size(&world.Size, 2, heightmap.MaxSide)), "Samples from west to east and from north to south. auto keeps an input's."},
		{"world.extent", "12000", or("auto", &world.Extent, number(&world.Extent, 0.01, 1e9)), "Metres from west to east. auto keeps an input's."},
		{"world.height", "2300", or("auto", &world.Height, number(&world.Height, 0.001, 1e6)), "Metres up to the highest peaks, roughly; for an input, its relief. auto keeps an input's."},
		{"world.origin", "0,0", pair(&world.Origin[0], &world.Origin[1], -1e11, 1e11), "Metres east and south of the world's centre in the endless noise."},

		{"noise.kind", "simplex", choice(&n.Kind, noise.Value, noise.Perlin, noise.Simplex), "What each octave is made of."},
		{"noise.interpolation", "quintic", choice(&n.Interpolation, noise.None, noise.Linear, noise.Cosine, noise.Smoothstep, noise.Quintic), "The curve between lattice points of value and Perlin noise."},
		{"noise.sum", "fbm", choice(&n.Sum, noise.FBM, noise.Ridged, noise.Billow), "How octaves are folded before they are added."},
		{"noise.octaves", "10", integer(&n.Octaves, 1, noise.MaxOctaves), "How many. Those finer than the grid fade out."},
		{"noise.wavelength", "30%", length(&n.Wavelength, 0.001), "Of the first octave; % of the longer side."},
		{"noise.lacunarity", "2", number(&n.Lacunarity, 1, 8), "Each wavelength over the next."},
		{"noise.gain", "0.5", number(&n.Gain, 0.01, 1), "Each amplitude over the one before."},
		{"noise.warp", "0", length(&n.Warp, 0), "How far smooth noise pushes the lookup aside; % of the longer side."},

		{"shape.falloff", "4", number(&shape.Falloff, 0, 1000), "N in 1 / (1 + N·r²), where r is 1 at the middle of an edge. 0 is off."},
		{"shape.roughness", "0.5", number(&shape.Roughness, 0, 1), "How much the noise varies the ground; 0 leaves the bare falloff."},
		{"shape.mask", "none", or("none", &shape.Mask, file(&shape.Mask, "a PNG or JPEG file")), "A picture that multiplies the falloff: white for mountains, black for lowland."},
		{"shape.mask_spread", "40%", length(&shape.MaskSpread, 0), "How far foothills reach from the paint; % of the longer side. 0 takes the mask as it is."},
		{"shape.mask_checksum", "auto", checksum(&shape.MaskChecksum), "The CRC-32 of the mask's file. Outputs store it, so that another picture of that name is refused."},
		{"shape.crater", "0", length(&shape.Crater, 0), "The radius of a crater at the centre; % of the longer side."},

		{"erosion.amount", "1", share(&e.Amount), "From the plain ground to fully carved."},
		{"erosion.method", "uplift", choice(&e.Method, erosion.Uplift, erosion.Carve), "uplift grows mountains where the ground is high; carve cuts valleys into it and keeps its shape."},
		{"erosion.grid", "1025", among(&e.Grid, 65, 129, 257, 513, 1025, 2049, 4097), "The most samples along the grid that rivers are solved on. Finer gullies are local."},
		{"erosion.hillslope", "7%", length(&e.Hillslope, 0.001), "From a ridge to where streams begin: larger gives bolder mountains; % of the longer side."},
		{"erosion.concavity", "0.42", number(&e.Concavity, 0.1, 0.9), "A river's slope falls as its drainage area to this power."},
		{"erosion.talus", "45", number(&e.Talus, 5, 80), "Degrees that a face can stand at, before the peaks are scaled to world.height."},
		{"erosion.contrast", "1.3", number(&e.Contrast, 0.2, 5), "The power that uplift is raised to: larger flattens the lowland."},
		{"erosion.hardness", "0.4", share(&e.Hardness), "How much the rock's strength varies."},
		{"erosion.sediment", "0.5", share(&e.Sediment), "Valley floors, fans and scree."},
		{"erosion.detail", "0.6", share(&e.Detail), "Crags, and gullies finer than erosion.grid."},
		{"erosion.plateau", "0", number(&e.Plateau, 0, 0.9), "For uplift, the share of the land that is planed off level."},

		{"strata.amount", "0", share(&r.Strata.Amount), "How strongly beds of rock weather into cliffs and benches."},
		{"strata.thickness", "8%", length(&r.Strata.Thickness, 0.001), "Of the average bed; % of the relief."},
		{"strata.irregularity", "0.7", share(&r.Strata.Irregularity), "0 gives level, even terraces."},

		{"snow.amount", "0.5", share(&snow.Amount), "From none to buried."},
		{"snow.material", "snow", cover(&snow.Material), "Snow lies above the line and sand below it."},
		{"snow.radius", "1%", length(&snow.Radius, 0), "Of the blur that makes the blanket; % of the longer side."},
		{"snow.depth", "1.5%", length(&snow.Depth, 0), "How far the blanket is raised at an amount of 1; % of the relief."},
		{"snow.scale", "1", number(&snow.Scale, 0.01, 2), "Multiplies the blanket's height about the line."},
		{"snow.line", "auto", or("auto", &snow.Line, length(&snow.Line, -1)), "The height where it starts; % of the relief. auto follows the amount."},
		{"snow.fade", "30%", length(&snow.Fade, 0), "The height beyond the line over which it gathers; % of the relief."},
		{"snow.max_slope", "62", number(&snow.MaxSlope, 1, 90), "Degrees at which a face has shed it all."},
		{"snow.dunes", "0", length(&snow.Dunes, 0), "From one dune's crest to the next; % of the longer side. 0 is off."},

		{"water.level", "none", or("none", &water.Level, length(&water.Level, -1)), "The height of the sea; % of the relief."},
		{"water.flatten", "false", flag(&water.Flatten), "Raise the heights under the sea to its level."},
		{"water.clarity", "2%", length(&water.Clarity, 0), "The depth at which water has lost half its shallow tint; % of the relief."},
		{"water.beach", "1%", length(&water.Beach, 0), "How far above the sea sand reaches; % of the relief."},
		{"water.rivers", "0.5", share(&water.Rivers), "How far upstream eroded valleys are painted with water."},

		{"materials.tree_line", "30%", length(&m.TreeLine, -1), "The height where forest thins out; % of the relief."},
		{"materials.grass_line", "44%", length(&m.GrassLine, -1), "The height where grass gives way to scree; % of the relief."},
		{"materials.blend", "8%", length(&m.Blend, 0), "How far those lines wander; % of the relief."},
		{"materials.forest", "0.72", share(&m.Forest), "How much of the land below the tree line is wooded."},
		{"materials.vegetation", "0.85", share(&m.Vegetation), "From barren to lush."},
		{"materials.rock_slope", "44", number(&m.RockSlope, 1, 89), "Degrees at which rock is laid bare."},
		{"materials.variation", "1", share(&m.Variation), "How much noise breaks up edges and colours."},
		{"materials.banding", "0.25", share(&m.Banding), "How strongly strata stripe the rock."},

		{"palette.grass", "#506433", rgb(&palette.Grass), "Damp grass."},
		{"palette.dry_grass", "#7c764b", rgb(&palette.DryGrass), "Dry and high grass."},
		{"palette.forest", "#243621", rgb(&palette.Forest), "Trees."},
		{"palette.soil", "#6f5c45", rgb(&palette.Soil), "Bare earth."},
		{"palette.scree", "#8a867f", rgb(&palette.Scree), "Loose stones."},
		{"palette.rock", "#403f42", rgb(&palette.Rock), "Dark rock."},
		{"palette.pale_rock", "#7d7469", rgb(&palette.PaleRock), "Pale rock."},
		{"palette.snow", "#f1f3f6", rgb(&palette.Snow), "Snow."},
		{"palette.sand", "#d2bd92", rgb(&palette.Sand), "Beaches and dunes."},
		{"palette.shallows", "#5a8c8c", rgb(&palette.Shallows), "Rivers and shallow water."},
		{"palette.water", "#17405c", rgb(&palette.Water), "Deep water."},

		{"light.mode", "baked", choice(&light.Mode, Baked, Transfer, NoLighting), "What a mesh's colours hold: light, albedo with SH transfer, or albedo."},
		{"light.sky", "morning", sky(&light.Sky), "A built-in sky, or an equirectangular Radiance picture."},
		{"light.sun", "auto", sun(&light.Sun), "Degrees clockwise from north and above the horizon. auto is the sky's own."},
		{"light.rotation", "0", number(&light.Rotation, -360, 360), "Degrees that the sky and its own sun are turned clockwise."},
		{"light.exposure", "0", number(&light.Exposure, -20, 20), "Stops: 1 is twice as bright."},
		{"light.bounce", "0.18", share(&light.Bounce), "The albedo of the ground that lights the valleys."},

		{"mesh.max_error", "none", or("none", &mesh.MaxError, length(&mesh.MaxError, 0)), "Makes the mesh adaptive, with no sample further than this from it; % of the relief."},
		{"mesh.max_triangles", "none", or("none", &mesh.MaxTriangles, integer(&mesh.MaxTriangles, 2, 1<<30)), "Makes the mesh adaptive, with at most this many triangles in a file."},
		{"mesh.max_edge", "none", or("none", &mesh.MaxEdge, length(&mesh.MaxEdge, 0.001)), "The longest edge of an adaptive mesh, seen from above; % of the longer side."},
		{"mesh.color_error", "0.12", or("none", &mesh.ColorError, number(&mesh.ColorError, 0.01, 1)), "How far an adaptive mesh's vertex colours may stray in brightness, where white is 1."},
		{"mesh.layers", "false", flag(&mesh.Layers), "Rock and snow as two meshes."},
		{"mesh.texture", "none", or("none", &mesh.Texture, integer(&mesh.Texture, 2, 8192)), "Pixels along the longer side of a texture that replaces vertex colours."},
		{"mesh.uv", "false", flag(&mesh.UV), "UVs on which the maps fit, texel for sample."},

		{"input.range", "auto", or("auto", &in.Range, span(&in.Range)), "The heights that an input's black and white stand for."},
		{"input.cell_size", "auto", or("auto", &in.CellSize, cell(&in.CellSize)), "Metres between an input's samples."},
		{"input.size", "auto", or("auto", &in.Size, size(&in.Size, 2, heightmap.MaxSamples/2)), "Samples in a raw input that is not square."},
		{"input.encoding", "auto", or("auto", &in.Encoding, choice(&in.Encoding, dem.Gray, dem.TerrainRGB, dem.Terrarium)), "How an input's colours stand for heights."},
		{"input.unit", "auto", or("auto", &in.Unit, choice(&in.Unit, dem.Metres, dem.Feet)), "What an input's heights are measured in."},
		{"input.crop", "none", or("none", &in.Crop, window(&in.Crop)), "The part of an input to use, in samples from its north-west corner."},
		{"input.smooth", "0", number(&in.Smooth, 0, 1000), "The radius in samples of a blur, which removes the terraces of an 8-bit input."},

		{"output.range", "auto", or("auto", &out.Range, span(&out.Range)), "The heights that 0 and 65535 stand for. auto is the lowest and highest; for tiles, a safe bound."},
		{"output.engine", "none", or("none", &out.Engine, choice(&out.Engine, "blender", "unity", "unreal", "godot")), "The program that sizes, formats and names are chosen for."},
		{"output.normals", "auto", or("auto", &out.Normals, choice(&out.Normals, "opengl", "directx")), "Green points north in an OpenGL normal map and south in a DirectX one. auto is DirectX for Unreal only."},
		{"output.splat", "grass+forest,soil+scree+sand+water,rock,snow", splat(&out.Splat), "The materials in the splat map's red, green, blue and alpha."},
		{"output.print_width", "100", number(&out.PrintWidth, 1, 1e5), "Millimetres from west to east in an STL."},
		{"output.print_base", "3", number(&out.PrintBase, 0.1, 1e4), "Millimetres of base under an STL's lowest ground."},

		{"preview.size", "1280x720", size(&view.Size, 16, 8192), "Pixels."},
		{"preview.azimuth", "165", number(&view.Azimuth, -360, 360), "Where the camera stands, in degrees clockwise from north."},
		{"preview.elevation", "20", number(&view.Elevation, 0, 90), "How high it stands, in degrees."},
		{"preview.zoom", "2.05", number(&view.Zoom, 0.2, 50), "1 shows the whole world."},
		{"preview.fov", "35", number(&view.FOV, 1, 100), "Degrees from the top of the picture to the bottom, at a zoom of 1."},
		{"preview.haze", "0.4", share(&view.Haze), "From clear air to a misty day."},

		{"tiles.grid", "4x4", size(&tiles.Grid, 1, 4096), "Tiles from west to east and from north to south."},
		{"tiles.size", "513", integer(&tiles.Size, 2, 8193), "Samples along a tile's side."},
		{"tiles.formats", "auto", or("auto", &tiles.Formats, words(&tiles.Formats)), "File extensions and kinds of map. auto is glb,png, or what the engine takes."},
		{"tiles.lods", "1", integer(&tiles.LODs, 1, MaxLODs), "Levels of detail, each with about a quarter of the triangles of the one before."},
		{"tiles.skirt", "false", flag(&tiles.Skirt), "Hang a skirt from each tile even with one level of detail."},

		{"scape.size", "1920x1080", size(&scape.Size, 16, 16384), "Pixels."},
		{"scape.method", "perlin", choice(&scape.Method, "perlin", "value", "midpoint", "sines", "terrain"), "What the ridge lines are made of."},
		{"scape.ridges", "5", integer(&scape.Ridges, 1, 64), "How many."},
		{"scape.palette", "mist", scapePalette(&scape.Palette), "Own colours are the far ridge and the near one, then optionally the top and the foot of the sky."},
		{"scape.wavelength", "0.3", number(&scape.Wavelength, 0.01, 4), "Of a middle ridge's first octave, as a share of the picture's width."},
		{"scape.octaves", "8", integer(&scape.Octaves, 1, noise.MaxOctaves), "For perlin and value."},
		{"scape.divisor", "2", number(&scape.Divisor, 1.1, 8), "Divides amplitude and wavelength from one octave to the next."},
		{"scape.interpolation", "cosine", choice(&scape.Interpolation, noise.Cosine, noise.Linear), "For value."},
		{"scape.self_similar", "false", flag(&scape.SelfSimilar), "Use one set of gradients or values for all octaves."},
		{"scape.rounds", "auto", or("auto", &scape.Rounds, integer(&scape.Rounds, 1, 14)), "For midpoint. auto runs from 3 on the farthest ridge to 6 on the nearest."},
		{"scape.random", "hash", choice(&scape.Random, "hash", "lcg"), "lcg draws from state ← 1664525 × state + 1 mod 2³², started at the seed."},
		{"scape.flatness", "0.4", share(&scape.Flatness), "1 gives level lines."},
		{"scape.far", "0.58", share(&scape.Far), "The mean height of the farthest ridge, as a share of the picture above the lake or its foot."},
		{"scape.near", "0.14", share(&scape.Near), "The same for the nearest ridge."},
		{"scape.fog", "0.5", share(&scape.Fog), "How much ridges fade into the sky with distance."},
		{"scape.mist", "0.5", share(&scape.Mist), "How much lies in the valleys."},
		{"scape.sun", "auto", or("auto", &scape.Sun, choice(&scape.Sun, "sun", "moon", "none")), "What stands in the sky. auto is the palette's choice."},
		{"scape.snow", "auto", autoShare(&scape.Snow), "Snow caps on the far ridges. auto is the palette's choice, or the terrain's own snow."},
		{"scape.shade", "0.5", share(&scape.Shade), "How much darker the faces away from the sun are."},
		{"scape.trees", "0", share(&scape.Trees), "How thickly conifers stand on the near ridges."},
		{"scape.lake", "0", number(&scape.Lake, 0, 0.6), "The share of the picture that is a lake and reflects the ridges."},
		{"scape.wrap", "false", flag(&scape.Wrap), "Make every layer repeat sideways without a join."},
		{"scape.title", "", freeText(&scape.Title), "The title of a scape's SVG and JSON, or of a section's chart."},
	}
}
