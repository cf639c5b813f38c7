package enginetable

var godot = Engine{
	Name: "godot", Formats: []string{"exr", "albedo"},
	Sides:      []int{64, 65, 128, 129, 256, 257, 512, 513, 1024, 1025, 2048, 2049, 4096, 4097, 8192, 16384},
	PowerOfTwo: true, SharesNoRow: IsPowerOfTwo, // as Terrain3D's regions are
	Texture: 2048, TileTexture: 512, // its 8-bit vertex colours band, and a texture does not
	InstanceNodes: true, ImportsHeights: true,
	Refuses: map[string]string{
		"quantize": "its importer lacks KHR_mesh_quantization", "meshopt": "its importer lacks EXT_meshopt_compression",
	},
	Import: func(t Terrain) Settings {
		settings := Settings{
			numbers("vertex_spacing", "Vertex Spacing X, Z", t.CellX, t.CellZ),
			numbers("import_scale", "Import Scale", 1),
			numbers("height_offset", "Height Offset", 0),
			numbers("r16_range", "R16 Range (for .r16 only)", t.Lo, t.Hi),
			numbers("r16_size", "R16 Size (for .r16 only)", float64(t.W), float64(t.H)),
			numbers("region_size", "Region Size", float64(regionSize(t))),
		}
		if t.isWhole() { // tiles each have their own
			settings = append(settings, numbers("import_position", "Import Position X, Z", importPosition(t, 0, 0)...))
		}
		return settings
	},
	Position: importPosition,
	Warnings: terrain3DWarnings,
	Scatter: func(t Terrain) Settings {
		settings := Settings{text("", "Position", "x, y, z"), text("", "Rotation Y, in degrees", "yaw")}
		if t.HasHeights {
			settings = append(settings, numbers("", "On Terrain3D, add to X, Z", centreOffset(t)...))
		}
		return settings
	},
}
