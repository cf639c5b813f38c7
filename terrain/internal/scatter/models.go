package scatter

import (
	"image"
	"slices"

	"github.com/lucasb-eyer/go-colorful"

	"github.com/massif-terrain/massif/internal/foliage"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/mesh"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/shading/prop"
	"github.com/massif-terrain/massif/terrain/internal/bake"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// kindNames are the kinds that a scatter file has. Undergrowth is in none.
var kindNames = [...]string{prop.Conifer: "conifer", prop.Broadleaf: "broadleaf", prop.Boulder: "boulder"}

// Models are those of a world's plants and stones. Every call gives the same set.
func Models(world *bake.Baker) *prop.Set { return world.Props() }

// newMesh stands for a whole kind in a scatter file: its middle variant, at its coarsest. It shares nothing with the model.
func newMesh(world *bake.Baker, kind prop.Kind) *mesh.Mesh {
	set := Models(world)
	model := set.Model(kind, set.Variants(kind)/2)
	level := &model.Levels[len(model.Levels)-1]
	m := &mesh.Mesh{
		Name:    kindNames[kind],
		Indices: slices.Concat(level.Solid, level.Leaves),
		UVs:     slices.Clone(level.UVs),
		Unlit:   world.Recipe.Light.Mode == recipe.Baked,
		Cutout:  len(level.Leaves) > 0,
	}
	// A vertex's colour cannot pass 1, so the texture holds the brightest light and the vertices their share of it.
	brightest := shading.RGB{1, 1, 1}
	if m.Unlit {
		brightest = lightOnCopies(world.Light, linear.Up, 1)
	}
	m.ColorTexture = lit(model.Texture, brightest, m.Unlit)
	foliage.KeepFromThinning(m.ColorTexture)
	for i, color := range level.Colors {
		if m.Unlit {
			light := lightOnCopies(world.Light, level.Normals[i], level.Openness[i])
			for channel := range color {
				color[channel] *= light[channel] / max(brightest[channel], tiny)
			}
		}
		m.Positions = append(m.Positions, level.Positions[i])
		m.Normals = append(m.Normals, level.Normals[i])
		m.Colors = append(m.Colors, color.Linear16())
	}
	return m
}

// lightOnCopies suits copies that face every way: the sun is overhead, with the strength that it has on a slope.
func lightOnCopies(light *shading.Light, normal shading.Vec, openness float32) shading.RGB {
	const (
		sunOnSides  = 0.32
		sunByUpward = 0.28
	)
	sun := light.SunColor.Scaled(sunOnSides + sunByUpward*normal[1])
	return light.Falling(linear.Up, nil, 0).Plus(sun).Scaled(openness)
}

// lit is a copy of a texture under a light.
func lit(texture *image.NRGBA, light shading.RGB, toneMapped bool) *image.NRGBA {
	var codes [256][3]uint8
	for code := range codes {
		albedo, _, _ := colorful.Color{R: float64(code) / 255}.LinearRgb()
		color := light.Scaled(float32(albedo))
		if toneMapped {
			color = color.ToneMapped()
		}
		codes[code] = color.SRGB()
	}
	copied := *texture
	copied.Pix = slices.Clone(texture.Pix)
	for texel := range slices.Chunk(copied.Pix, 4) {
		texel[0], texel[1], texel[2] = codes[texel[0]][0], codes[texel[1]][1], codes[texel[2]][2]
	}
	return &copied
}
