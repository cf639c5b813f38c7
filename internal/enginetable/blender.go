package enginetable

import "math"

var blender = Engine{
	Name: "blender", Formats: []string{"glb"}, Camera: true,
	Shrinks: true, // its viewport clips at 1000 units
	Refuses: map[string]string{"meshopt": "its importer lacks EXT_meshopt_compression before version 5.2"},
	Scatter: func(t Terrain) Settings {
		settings := Settings{text("", "Location X, Y, Z", "x, -z, y"), text("", "Rotation Z, in degrees", "yaw")}
		if t.Scale != 1 {
			settings = append(settings, numbers("", "Location and scale times", t.Scale))
		}
		return settings
	},
	Import: func(t Terrain) Settings {
		return Settings{
			numbers("metres_per_unit", "Metres in one Blender unit", math.Round(1/t.Scale)),
			text("shading", "Viewport shading", "Material Preview"),
			text("view_transform", "View Transform", "Standard"),
			text("frame_all", "To see all of it, press", "Home"),
		}
	},
}
