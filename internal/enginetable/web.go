package enginetable

var web = Engine{
	Name: "web", Formats: []string{"glb"}, Streams: true, Texture: 2048,
	Import: func(Terrain) Settings {
		return Settings{text("decoder", "In three.js, first call", "loader.setMeshoptDecoder(MeshoptDecoder)")}
	},
}
