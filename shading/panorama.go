package shading

import (
	"math"

	"github.com/massif-terrain/massif/internal/portable"
)

// A panorama is an equirectangular picture of the sky.
type panorama struct {
	width, height int
	pixels        []RGB
}

// sky finds the picture's sun: what is far brighter than the average, close to
// the brightest point above the horizon. That light can then cast sharp shadows.
func (p *panorama) sky() *Sky {
	rest, sunlight, toSun := p.withoutSun()
	sky := &Sky{shine: func(sun *Sun, rotation float64) glow {
		switch {
		case sun == nil:
			return p.glow(rotation, RGB{})
		case rest == nil:
			return p.glow(rotation, daylight.Times(throughAir(sun.Elevation)))
		}
		return rest.glow(rotation, sunlight)
	}}
	if rest != nil {
		azimuth, elevation := angles(toSun)
		sky.sun = &Sun{azimuth, elevation}
	}
	return sky
}

func (p *panorama) direction(i int) Vec {
	return texelDirection(i%p.width, i/p.width, p.width, p.height)
}

func (p *panorama) withoutSun() (rest *panorama, sunlight RGB, toSun Vec) {
	const timesAverage, degreesAround = 30, 6
	var average float64
	brightest := 0
	for y := range p.height {
		share := texelSolidAngle(y, p.width, p.height) / (4 * math.Pi)
		for i := y * p.width; i < (y+1)*p.width; i++ {
			average += float64(p.pixels[i].Luminance()) * share
			if y < p.height/2 && p.pixels[i].Luminance() > p.pixels[brightest].Luminance() {
				brightest = i
			}
		}
	}
	ceiling := float32(average * timesAverage)
	if p.pixels[brightest].Luminance() <= ceiling {
		return nil, RGB{}, Vec{}
	}
	rest, toSun = &panorama{p.width, p.height, append([]RGB(nil), p.pixels...)}, p.direction(brightest)
	for i, pixel := range p.pixels {
		if luminance := pixel.Luminance(); luminance > ceiling && p.direction(i).Dot(toSun) > float32(portable.Cos(degreesAround)) {
			rest.pixels[i] = pixel.Scaled(ceiling / luminance)
			sunlight = sunlight.Plus(pixel.Scaled((1 - ceiling/luminance) * float32(texelSolidAngle(i/p.width, p.width, p.height)/math.Pi)))
		}
	}
	return rest, sunlight, toSun
}

// glow turns the picture clockwise, seen from above, by rotation degrees.
func (p *panorama) glow(rotation float64, sunlight RGB) glow {
	compass := make([]Vec, p.width)
	for x := range compass {
		azimuth, _ := angles(texelDirection(x, 0, p.width, 1))
		compass[x] = Direction(azimuth+rotation, 0)
	}
	var sums [9][3]float64
	for y := range p.height {
		up, solidAngle := texelDirection(0, y, 1, p.height)[1], texelSolidAngle(y, p.width, p.height)
		level := portable.Sqrt(max(1-up*up, 0))
		for x, d := range compass {
			addProjection(&sums, Vec{d[0] * level, up, d[2] * level}, p.pixels[y*p.width+x], solidAngle)
		}
	}
	harmonics := windowed(&sums)
	// Behind a terrain, haze of the sky's own colour hides the houses and trees on a picture's horizon.
	backdrop := func(d Vec) (haze RGB) {
		for i, weight := range Basis(Vec{d[0], 0.45, d[2]}.Unit()) {
			haze = haze.Plus(harmonics[i].Scaled(weight))
		}
		return RGB{positive(haze[0]), positive(haze[1]), positive(haze[2])}.Towards(p.at(d, rotation), portable.Smoothstep(0.2, 0.45, d[1]))
	}
	return glow{backdrop, harmonics, sunlight}
}

func (p *panorama) at(direction Vec, rotation float64) RGB {
	azimuth, elevation := angles(direction)
	turns := (azimuth - rotation + 90) / 360
	x := (turns-math.Floor(turns)+1)*float64(p.width) - 0.5
	y := portable.Clamp((90-elevation)/180*float64(p.height)-0.5, 0, float64(p.height-1))
	if math.IsNaN(x + y) {
		return RGB{}
	}
	along := func(row int) RGB {
		pixels := p.pixels[min(row, p.height-1)*p.width:]
		return pixels[int(x)%p.width].Towards(pixels[(int(x)+1)%p.width], float32(x-math.Floor(x)))
	}
	return along(int(y)).Towards(along(int(y)+1), float32(y-math.Floor(y)))
}
