package prop

import "github.com/massif-terrain/massif/shading/material"

// floras has the plants of each kind, from those of the mildest ground to those of the harshest. The numbers were tuned by eye.
var floras = map[Flora]map[Kind][]species{
	Temperate: {
		Conifer:   {pine, fir, spruce, larch},
		Broadleaf: {oak, beech, birch},
		Shrub:     {fern, sapling, hazel, alpenrose, dwarfPine},
		Tuft:      {meadowGrass, flowers, matGrass},
	},
	Dry: {
		Conifer:   {pinyon, juniper, oldJuniper},
		Broadleaf: {cottonwood, mesquite, thornTree},
		Shrub:     {rabbitbrush, sagebrush, yucca},
		Tuft:      {bunchgrass, needlegrass},
	},
	Tropical: {
		Conifer:   {kauri, podocarp, araucaria},
		Broadleaf: {coconutPalm, leaningPalm, fig, kapok},
		Shrub:     {giantFern, youngPalm, laurel},
		Tuft:      {guineaGrass, meadowGrass},
	},
}

// leafColor lies a share of the way from the palette's forest to its grass. Leaves are brighter than either, since the
// colour of a forest includes the shade in it.
func leafColor(grassy, brightness float32) func(*material.Palette) rgb {
	warm := rgb{1.17, 0.97, 0.95} // the shade, which the sky lights, is bluer than the leaves
	return func(p *material.Palette) rgb { return p.Forest.Towards(p.Grass, grassy).Scaled(brightness).Times(warm) }
}

// grassColor lies a share of the way from the palette's grass to its dry grass.
func grassColor(dry float32) func(*material.Palette) rgb {
	return func(p *material.Palette) rgb { return p.Grass.Towards(p.DryGrass, dry) }
}

// tinted shifts a colour's hue.
func tinted(color func(*material.Palette) rgb, tint rgb) func(*material.Palette) rgb {
	return func(p *material.Palette) rgb { return color(p).Times(tint) }
}

// Foliage that several species share.
var (
	shortNeedles = twig{
		forks: []int{13, 6}, angle: 44 * degree, reach: 0.55, crooked: 0.14,
		leafLength: 0.024, leafWidth: 0.0045, leafGap: 0.005, leafAngle: 50 * degree,
	}
	longNeedles = twig{
		forks: []int{7, 3}, angle: 40 * degree, reach: 0.56, crooked: 0.2,
		leafLength: 0.075, leafWidth: 0.008, leafGap: 0.0035, leafAngle: 48 * degree, bare: 0.45,
	}
	scales = twig{
		forks: []int{11, 7}, angle: 35 * degree, reach: 0.62, crooked: 0.25,
		leafLength: 0.045, leafWidth: 0.014, leafGap: 0.011, leafAngle: 35 * degree, bare: 0.2,
	}
	ovalLeaves = twig{
		forks: []int{8, 3}, angle: 48 * degree, reach: 0.55, crooked: 0.22,
		leafLength: 0.085, leafWidth: 0.056, leafGap: 0.042, leafAngle: 60 * degree, outline: oval, bare: 0.2,
	}
	smallLeaves = twig{
		forks: []int{9, 4}, angle: 38 * degree, reach: 0.6, crooked: 0.2,
		leafLength: 0.055, leafWidth: 0.04, leafGap: 0.03, leafAngle: 65 * degree, outline: oval, bare: 0.15,
	}
	largeLeaves = twig{
		forks: []int{8, 3}, angle: 48 * degree, reach: 0.55, crooked: 0.2,
		leafLength: 0.085, leafWidth: 0.046, leafGap: 0.034, leafAngle: 65 * degree, outline: oval, bare: 0.3,
	}
	narrowLeaves = twig{
		forks: []int{9, 4}, angle: 30 * degree, reach: 0.66, crooked: 0.2,
		leafLength: 0.07, leafWidth: 0.022, leafGap: 0.018, leafAngle: 40 * degree, outline: oval, bare: 0.3,
	}
	fernLeaf = feather{leaflets: 27, width: 0.028, sweep: 0.1, stalk: 0.14, widest: 0.25, outline: lobed}
	palmLeaf = feather{leaflets: 38, width: 0.017, sweep: 0.22, stalk: 0.1, widest: 0.3, outline: lance}
)

// Bark that several species share.
var (
	scalyBark    = bark{color: rgb{0.125, 0.092, 0.064}, around: 13, along: 24, furrows: 0.8, lichen: 0.55}
	platedBark   = bark{color: rgb{0.17, 0.105, 0.062}, around: 8, along: 10, furrows: 0.9, lichen: 0.15}
	furrowedBark = bark{color: rgb{0.12, 0.098, 0.066}, around: 13, along: 8, furrows: 0.95, lichen: 0.4}
	smoothBark   = bark{color: rgb{0.125, 0.115, 0.082}, around: 9, along: 4, furrows: 0.4, scars: 0.4, lichen: 0.8}
	stringyBark  = bark{color: rgb{0.2, 0.16, 0.125}, around: 18, along: 4, furrows: 0.8}
	ringedBark   = bark{color: rgb{0.2, 0.17, 0.12}, around: 1, along: 22, furrows: 0.6, scars: 0.3, lichen: 0.2}
)
