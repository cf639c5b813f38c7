package enginetable

var web = Engine{
	Name: "web", Formats: []string{"glb"}, Streams: true, Texture: 2048,
	Import: func(t Terrain) Settings {
		if !t.HasMeshopt {
			return nil
		}
		return Settings{text("decoder", "In three.js, first call", "loader.setMeshoptDecoder(MeshoptDecoder)")}
	},
}
