package enginetable

var godot = Engine{
	Name: "godot", Formats: []string{"exr", "albedo"},
	Sides:      []int{64, 65, 128, 129, 256, 257, 512, 513, 1024, 1025, 2048, 2049, 4096, 4097, 8192, 16384},
	PowerOfTwo: true, SharesNoRow: IsPowerOfTwo, // as Terrain3D's regions are
	Texture: 2048, TileTexture: 512, // its 8-bit vertex colours band, and a texture does not
	Import: func(t Terrain) Settings {
		return Settings{
			numbers("vertex_spacing", "Vertex Spacing X, Z", t.CellX, t.CellZ),
			numbers("import_scale", "Import Scale", 1),
			numbers("height_offset", "Height Offset", 0),
			numbers("r16_range", "R16 Range (for .r16 only)", t.Lo, t.Hi),
			numbers("r16_size", "R16 Size (for .r16 only)", float64(t.W), float64(t.H)),
		}
	},
}
