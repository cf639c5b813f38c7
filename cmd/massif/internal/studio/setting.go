package studio

import (
	"math"

	"github.com/massif-terrain/massif/cmd/massif/internal/sceneair"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/atmosphere"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/shading/surface"
	"github.com/massif-terrain/massif/terrain"
)

// A setting is the numbers that the page needs to draw some ground as a preview does.
type setting struct {
	// The air as it is on the ground, and from far above. The page goes from one to the other as the camera rises.
	Near  atmosphere.Air `json:"near"`
	Aloft atmosphere.Air `json:"aloft"`
	// From above, the air starts so many metres before the centre, the horizon lies so many behind it,
	// and the sky rises by at least so much across the picture.
	AirBefore     float64 `json:"airBefore"`
	HorizonBehind float64 `json:"horizonBehind"`
	LeastRise     float64 `json:"leastRise"`

	Clarity float64     `json:"clarity"`
	Water   shading.RGB `json:"water"` // the albedo of deep water
	// Sea is its level if it reaches the ground's edge, and so runs on to the horizon.
	Sea *float64 `json:"sea"`
	// Floor is what a forest's albedo gains when its floor shows in place of its crowns.
	Floor shading.RGB `json:"floor"`
}

// anyFOV is in degrees. It is so narrow that the sky is stretched.
const anyFOV = 10

func settingOf(world *terrain.World, top *heightmap.Grid, hasVoids bool) setting {
	r, frame := world.Recipe(), world.Frame()
	s := setting{Clarity: world.Clarity(), Water: r.Palette.Water}
	scene := shading.Scene{Frame: frame, Heights: top, Light: world.Light(), Haze: r.Preview.Haze}
	scene.Ground = make([]shading.Ground, 1) // a scene that has any has mist
	if hasVoids {
		scene.Voids = make([]bool, len(top.Values)) // and one that has these stands on a plinth
	}
	if level, exists := world.SeaLevel(); exists && !hasVoids && lowestOnEdge(top) <= float32(level) {
		s.Sea, scene.Ocean = &level, &shading.Ocean{Level: level}
	}
	eye := [3]float64{frame.X(top.X, top.Level), float64(top.Values[0]), frame.Z(top.Y, top.Level)}
	s.Near = sceneair.Of(scene, shading.Camera{Position: eye, FOV: anyFOV})
	above := 2 * (frame.Width() + frame.Depth() + top.Range().Span())
	eye = [3]float64{s.Near.Centre[0], s.Near.Base + above, s.Near.Centre[1]}
	s.Aloft = sceneair.Of(scene, shading.Camera{Position: eye, FOV: anyFOV})
	s.AirBefore, s.HorizonBehind = above-s.Aloft.Starts, -above/s.Aloft.Horizon
	s.LeastRise = s.Aloft.Stretch * 2 * math.Tan(anyFOV*math.Pi/360)

	if r.Materials.Drape.Path == "" && r.Surfaces.Forest.File.Path == "" {
		s.Floor = world.Surfaces().Mean(surface.Forest).Plus(r.Palette.Forest.Scaled(-1))
	}
	return s
}

func lowestOnEdge(g *heightmap.Grid) float32 {
	lowest := g.Values[0]
	for x := range g.W {
		lowest = min(lowest, g.Values[x], g.Values[(g.H-1)*g.W+x])
	}
	for y := range g.H {
		lowest = min(lowest, g.Values[y*g.W], g.Values[y*g.W+g.W-1])
	}
	return lowest
}
