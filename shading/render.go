package shading

import (
	"cmp"
	"context"
	"fmt"
	"image"

	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/shading/internal/render"
)

// Render draws a scene under its sky, anti-aliased and tone-mapped. The picture's
// size decides the aspect.
func Render(ctx context.Context, scene Scene, camera Camera, width, height int) (*image.NRGBA, error) {
	const longestSide = 1 << 14 // pixels
	if err := cmp.Or(scene.check(), camera.check()); err != nil {
		return nil, err
	}
	if min(width, height) < 1 || max(width, height) > longestSide {
		return nil, fmt.Errorf("the picture is %dx%d; each side must be from 1 to %d", width, height, longestSide)
	}
	return render.Draw(ctx, scene.toDraw(), render.Camera(camera), width, height)
}

func (s Scene) toDraw() render.Scene {
	scene := render.Scene{
		Frame:     s.Frame,
		Light:     s.Light.toDraw(),
		Haze:      s.Haze,
		Ocean:     (*render.Ocean)(s.Ocean),
		PropCount: len(s.Props),
		Prop:      func(i int) render.Prop { return s.Props[i].toDraw() },
	}
	for _, layer := range s.layers() {
		scene.Layers = append(scene.Layers, render.Layer(layer))
	}
	return scene
}

func (l *Light) toDraw() render.Light {
	const sunOnCut = 0.7 // the share of the sun that reaches it
	halfTheSky := SH{0: shConstant / 2}
	return render.Light{
		Sun:      l.Sun,
		SunColor: l.SunColor,
		Skylight: l.Falling(linear.Up, nil, 0),
		Radiance: l.radiance,
		OnCut:    func(facing Vec) RGB { return l.Falling(facing, &halfTheSky, sunOnCut) },
	}
}

var propShapes = [...]render.Shape{Conifer: render.Conifer, Broadleaf: render.Broadleaf, Boulder: render.Boulder}

func (p *Prop) toDraw() render.Prop {
	return render.Prop{
		Shape:    propShapes[p.Kind],
		Position: p.Position,
		Height:   p.Height,
		Yaw:      p.Yaw,
		Albedo:   p.Albedo,
		Ground:   p.Ground,
		Sunlight: p.Sunlight,
	}
}
