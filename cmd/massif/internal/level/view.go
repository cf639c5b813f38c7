package level

import (
	"cmp"
	"context"
	"image"
	"image/jpeg"
	"io"
	"math"

	"github.com/massif-terrain/massif/cmd/massif/internal/sceneair"
	"github.com/massif-terrain/massif/internal/atmosphere"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/shading"
)

const previewName = "preview.jpg"

// WalkersFOV is the degrees that a level's camera takes in, unless the recipe has an eye of its own.
const WalkersFOV = 55

// aim finds the spawn, and puts the preview's camera there.
func (l *Level) aim(ctx context.Context) (err error) {
	r := l.World.Recipe()
	l.describeSun()
	if !l.hasOwnSpawn() {
		if r.Preview, err = l.findSpawn(ctx, r.Preview); err != nil {
			return err
		}
	}
	r.Preview.Eye.Above = cmp.Or(r.Preview.Eye.Above, eyeHeight)
	l.Viewed, err = l.World.With(ctx, r)
	return err
}

// writeView draws the preview from the spawn, and describes the light and the air that it shows.
func (l *Level) writeView(ctx context.Context, w *Writer) error {
	const quality = 92
	if err := l.aim(ctx); err != nil {
		return err
	}
	l.writeSky(w)
	r := l.Viewed.Recipe()
	scene, camera, err := l.Viewed.Scene(ctx)
	if err != nil {
		return err
	}
	picture, err := shading.Render(ctx, scene, camera, r.Preview.Size.W, r.Preview.Size.H)
	if err != nil {
		return err
	}
	w.Write(previewName, "preview", func(to io.Writer) error { return jpeg.Encode(to, picture, &jpeg.Options{Quality: quality}) })

	eye, axes := camera.Position, l.Engine.Axes
	ground, err := l.World.HeightAt(eye[0], eye[2])
	l.Manifest.Spawn = l.local(eye[0], ground, eye[2])
	heading := math.Mod(camera.Heading+360, 360)
	forward := wide(shading.Direction(heading, 0))
	l.Scene.Spawn = Spawn{Position: axes.Place(l.Manifest.Spawn), Forward: axes.Direction(forward), Heading: heading}
	l.Scene.Camera = Camera{
		Position: axes.Place(l.local(eye[0], eye[1], eye[2])), Forward: axes.Direction(wide(shading.Direction(heading, camera.Pitch))),
		Heading: heading, Pitch: camera.Pitch, FOV: camera.FOV, Pixels: [2]int{r.Preview.Size.W, r.Preview.Size.H},
		Far: l.Scene.Camera.Far, Preview: previewName,
	}
	l.describeAir(sceneair.Of(scene, camera), eye[1])
	return err
}

// hasOwnSpawn reports whether the recipe's eye stands within the level.
func (l *Level) hasOwnSpawn() bool {
	eye := l.World.Recipe().Preview.Eye
	at := l.local(eye.X, 0, eye.Z)
	return eye.Given && math.Abs(at[0]) <= l.Scene.Size[0]/2 && math.Abs(at[2]) <= l.Scene.Size[1]/2
}

func (l *Level) describeAir(air atmosphere.Air, height float64) {
	halvings := float64(air.Clear[1]) + air.Haze*math.Exp2(min(air.Base-height, 0)/air.Halving)
	l.Scene.Air = Air{
		Clear: air.Clear, Haze: air.Haze, Base: air.Base, Halving: air.Halving, Glow: air.Glow, Density: math.Ln2 * halvings,
		Centre: [2]float64{air.Centre[0] - l.Scene.Centre[0], air.Centre[1] - l.Scene.Centre[1]},
		Reach:  air.Reach, Mist: air.Mist, MistByHeight: air.MistByHeight,
	}
}

func (l *Level) describeSun() {
	light := l.World.Light()
	sun := wide(light.Sun)
	l.Scene.Sun = Sun{
		Towards: l.Engine.Axes.Direction(sun), Color: light.SunColor,
		Azimuth: math.Mod(degrees*math.Atan2(sun[0], -sun[2])+360, 360), Elevation: degrees * math.Asin(min(sun[1], 1)),
	}
}

func (l *Level) writeSky(w *Writer) {
	const (
		width, height = 512, 256
		lowestSky     = 1.15 // degrees; below the horizon there is only the haze of this much
	)
	light := l.World.Light()
	sky := Sky{Zenith: light.Radiance(linear.Up), Ambient: light.Falling(linear.Up, nil, 0), Bounce: light.Bounce(), Energy: 1}
	radiances := make([]shading.RGB, width*height)
	for i := range radiances {
		azimuth, elevation := 360*(float64(i%width)+0.5)/width-180, 90-180*(float64(i/width)+0.5)/height
		radiances[i] = light.Radiance(shading.Direction(azimuth, min(max(elevation, 0)+lowestSky, 90)))
		sky.Energy = max(sky.Energy, radiances[i][0], radiances[i][1], radiances[i][2])
		if i/width == height/2 {
			sky.Horizon = sky.Horizon.Plus(radiances[i].Scaled(1.0 / width))
		}
	}
	panorama := image.NewNRGBA(image.Rect(0, 0, width, height))
	for i, radiance := range radiances {
		setPixel(panorama, i, radiance.Scaled(1/sky.Energy).SRGB())
	}
	sky.Panorama = w.PNG("data/sky.png", "sky", panorama)
	l.Scene.Sky = sky
}
