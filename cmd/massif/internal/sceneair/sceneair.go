// Package sceneair gives the command's own renderers the air that shading.Render draws.
package sceneair

import (
	"github.com/massif-terrain/massif/internal/atmosphere"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/shading"
)

// Of is a scene's air, as a camera sees it. It tells the atmosphere what shading's own viewFrom does.
func Of(s shading.Scene, camera shading.Camera) atmosphere.Air {
	span := s.Heights.Range()
	return atmosphere.View{
		Frame: s.Frame, Window: atmosphere.Window(s.Heights.Window), HeightAt: s.Heights.At, Low: span.Lo, High: span.Hi,
		SunColor: s.Light.SunColor, Skylight: s.Light.Falling(linear.Up, nil, 0), Haze: s.Haze,
		HasGround: len(s.Ground) > 0, HasVoids: s.Voids != nil, HasOcean: s.Ocean != nil,
		Eye: camera.Position, FOV: camera.FOV,
	}.Air()
}
