package shading

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"sync"

	"github.com/massif-terrain/massif/internal/atmosphere"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/shading/internal/render"
	"github.com/massif-terrain/massif/shading/prop"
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
	return render.Draw(ctx, scene.toDraw(camera), render.Camera(camera), width, height)
}

func (s Scene) toDraw(camera Camera) render.Scene {
	view := s.viewFrom(camera)
	scene := render.Scene{
		Frame:     s.Frame,
		Light:     s.Light.toDraw(),
		Surfaces:  s.Surfaces,
		Clarity:   s.Clarity,
		Air:       render.Air(view.Air()),
		Plinth:    view.HasPlinth(),
		Ocean:     (*render.Ocean)(s.Ocean),
		PropCount: len(s.Props),
		Prop:      func(i int) render.Prop { return s.Props[i].toDraw() },
	}
	for _, layer := range s.layers() {
		scene.Layers = append(scene.Layers, render.Layer(layer))
	}
	for _, ground := range s.Ground {
		scene.Ground = append(scene.Ground, render.Ground(ground))
	}
	return scene
}

// viewFrom is what the air depends on. The command's package sceneair gives the same to its other renderers.
func (s Scene) viewFrom(camera Camera) atmosphere.View {
	span := s.Heights.Range()
	return atmosphere.View{
		Frame: s.Frame, Window: atmosphere.Window(s.Heights.Window), HeightAt: s.Heights.At, Low: span.Lo, High: span.Hi,
		SunColor: s.Light.SunColor, Skylight: s.Light.Falling(linear.Up, nil, 0), Haze: s.Haze,
		HasGround: len(s.Ground) > 0, HasVoids: s.Voids != nil, HasOcean: s.Ocean != nil,
		Eye: camera.Position, FOV: camera.FOV,
	}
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

// usualModels are for props that bring none. Their own colours matter little, since each prop is tinted.
var usualModels = sync.OnceValue(func() *prop.Set {
	green, brown, grey := RGB{0.06, 0.1, 0.04}, RGB{0.14, 0.1, 0.07}, RGB{0.2, 0.2, 0.2}
	palette := Palette{Grass: green, DryGrass: brown, Forest: green, Soil: brown, Scree: grey, Rock: grey, PaleRock: grey}
	return prop.NewSet(prop.Temperate, palette)
})

func (p *Prop) toDraw() render.Prop {
	model := p.Model
	if model == nil {
		model = usualModels().Model(prop.Kind(p.Kind), 0)
	}
	return render.Prop{
		Model:    model,
		Position: p.Position,
		Scale:    p.Height / model.Height,
		Yaw:      p.Yaw,
		Albedo:   p.Albedo,
		Ground:   p.Ground,
		Sunlight: p.Sunlight,
		Shelter:  p.Shelter,
	}
}
