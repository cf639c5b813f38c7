package prop

var spruce = species{
	name: "spruce", foliage: shortNeedles, bark: scalyBark, color: leafColor(0.1, 1.8),
	habit: spire{
		height: 20, girth: 0.23, bare: 2.5, reach: 4.2, fullness: 0.95, branches: 110, ragged: 0.4,
		lowPitch: -24 * degree, hanging: 0.4, spray: 0.92, sprays: 1900,
	},
}

var fir = species{
	name: "fir", foliage: shortNeedles, bark: scalyBark, color: leafColor(0.05, 1.85),
	habit: spire{
		height: 20, girth: 0.24, bare: 3.6, reach: 3.9, fullness: 0.8, branches: 95, ragged: 0.4,
		lowPitch: -12 * degree, hanging: 0.12, spray: 0.95, sprays: 1900,
	},
}

var larch = species{
	name: "larch", foliage: shortNeedles, bark: platedBark, color: leafColor(0.4, 1.35),
	habit: spire{
		height: 19, girth: 0.23, bare: 2.4, reach: 3.9, fullness: 0.8, branches: 95, ragged: 0.55,
		lowPitch: -16 * degree, hanging: 0.5, spray: 0.9, sprays: 1800,
	},
}

var pine = species{
	name: "pine", foliage: longNeedles, bark: platedBark, color: tinted(leafColor(0.14, 1.6), rgb{1, 1, 1.1}),
	habit: crown{
		height: 19, girth: 0.24, leader: 17.5, fork: 7, lean: 0.7, crooked: 0.2, bottom: 8, reach: 4.6, widest: 0.45,
		lobes: 27, lobe: 1.35, flatness: 0.5, twigs: 9, sprays: 8, spray: 0.9, droop: -0.35, deadTwigs: 20,
	},
}

var beech = species{
	name: "beech", foliage: ovalLeaves, bark: smoothBark, color: leafColor(0.5, 1.25),
	habit: crown{
		height: 15, girth: 0.26, leader: 12, fork: 1.8, lean: 0.3, crooked: 0.16, bottom: 2.2, reach: 6, widest: 0.3,
		lobes: 36, lobe: 1.65, flatness: 0.65, twigs: 8, sprays: 7, spray: 1, droop: 0.2, deadTwigs: 6,
	},
}

var oak = species{
	name: "oak", bark: furrowedBark, color: leafColor(0.38, 1.3),
	foliage: twig{
		forks: []int{7, 3}, angle: 52 * degree, reach: 0.55, crooked: 0.4,
		leafLength: 0.1, leafWidth: 0.06, leafGap: 0.028, leafAngle: 70 * degree, outline: lobed, bare: 0.4,
	},
	habit: crown{
		height: 15, girth: 0.36, leader: 10, fork: 2.4, lean: 0.5, crooked: 0.36, bottom: 3, reach: 7, widest: 0.25,
		lobes: 31, lobe: 1.7, flatness: 0.75, twigs: 9, sprays: 7, spray: 0.98, droop: 0.05, deadTwigs: 14,
	},
}

var birch = species{
	name: "birch", foliage: smallLeaves, color: leafColor(0.7, 1.2),
	bark: bark{color: rgb{0.5, 0.48, 0.43}, around: 5, along: 5, furrows: 0.2, scars: 0.92},
	habit: crown{
		height: 15, girth: 0.17, leader: 13.8, fork: 3, lean: 0.8, crooked: 0.15, bottom: 4, reach: 3.6, widest: 0.35,
		lobes: 32, lobe: 1.1, flatness: 1.1, twigs: 8, sprays: 7, spray: 0.76, droop: 0.9, deadTwigs: 6,
	},
}

var fern = species{
	name: "fern", foliage: fernLeaf, bark: scalyBark, color: leafColor(0.75, 1.15),
	habit: rosette{fronds: 20, length: 1, width: 0.32, lowPitch: 35 * degree, arch: 85 * degree, fold: -0.1, joints: 6, withered: 2},
}

var sapling = species{
	name: "sapling", foliage: shortNeedles, bark: scalyBark, color: leafColor(0.18, 1.7),
	habit: spire{
		height: 2.2, girth: 0.03, bare: 0.25, reach: 0.85, fullness: 0.9, branches: 40, ragged: 0.35,
		lowPitch: -5 * degree, hanging: 0.1, spray: 0.46, sprays: 170,
	},
}

var hazel = species{
	name: "hazel", foliage: largeLeaves, bark: scalyBark, color: leafColor(0.55, 1.2),
	habit: crown{
		height: 1.9, crooked: 0.06, bottom: 0.35, reach: 1.25, widest: 0.35,
		lobes: 9, lobe: 0.48, flatness: 0.9, twigs: 6, sprays: 3, spray: 0.55, droop: 0.05, hiddenWood: true,
	},
}

var alpenrose = species{
	name: "alpenrose", foliage: narrowLeaves, bark: scalyBark, color: tinted(leafColor(0.45, 1.2), rgb{1.15, 1, 1}),
	habit: crown{
		height: 0.6, crooked: 0.04, bottom: 0.05, reach: 0.95, widest: 0.2,
		lobes: 10, lobe: 0.3, flatness: 0.6, twigs: 5, sprays: 3, spray: 0.36, droop: -0.5, hiddenWood: true,
	},
}

var dwarfPine = species{
	name: "dwarf-pine", foliage: longNeedles, bark: scalyBark, color: leafColor(0.18, 1.6),
	habit: crown{
		height: 1.4, crooked: 0.08, bottom: 0.15, reach: 1.6, widest: 0.2,
		lobes: 10, lobe: 0.5, flatness: 0.8, twigs: 5, sprays: 3, spray: 0.62, droop: -0.7, hiddenWood: true,
	},
}

var meadowGrass = species{
	name: "meadow-grass", color: grassColor(0.1),
	foliage: sward{blades: 60, width: 0.016, spread: 0.8, dead: 0.13, stalks: 2},
	habit:   bunch{height: 0.36, width: 0.55, splay: 0.4},
}

var flowers = species{
	name: "flowers", color: grassColor(0.15),
	foliage: sward{
		blades: 55, width: 0.017, spread: 0.8, dead: 0.1, stalks: 2,
		flowers: []rgb{{0.6, 0.48, 0.03}, {0.6, 0.48, 0.03}, {0.62, 0.62, 0.56}, {0.25, 0.12, 0.36}},
	},
	habit: bunch{height: 0.38, width: 0.5, splay: 0.35},
}

var matGrass = species{
	name: "mat-grass", color: grassColor(0.45),
	foliage: sward{blades: 80, width: 0.011, spread: 0.85, dead: 0.22, stalks: 2},
	habit:   bunch{height: 0.24, width: 0.62, splay: 0.6},
}
