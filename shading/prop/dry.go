package prop

// evergreen takes the dust out of a dry palette's forest, which is mostly the ground between the trees.
var evergreen = rgb{0.66, 0.8, 0.85}

var pinyon = species{
	name: "pinyon", foliage: longNeedles, bark: furrowedBark, color: tinted(leafColor(0, 0.85), evergreen),
	habit: crown{
		height: 6.5, girth: 0.17, leader: 5.4, fork: 0.7, lean: 0.4, crooked: 0.14, bottom: 1.2, reach: 2.9, widest: 0.3,
		lobes: 30, lobe: 0.8, flatness: 0.7, twigs: 9, sprays: 7, spray: 0.55, droop: -0.35, deadTwigs: 24,
	},
}

var juniper = species{
	name: "juniper", foliage: scales, bark: stringyBark, color: tinted(leafColor(0.08, 0.95), evergreen),
	habit: crown{
		height: 4.8, girth: 0.2, leader: 3, fork: 0.2, lean: 0.4, crooked: 0.2, bottom: 0.8, reach: 2.7, widest: 0.25,
		lobes: 28, lobe: 0.7, flatness: 1, twigs: 9, sprays: 7, spray: 0.5, droop: -0.6, deadTwigs: 24,
	},
}

var oldJuniper = species{
	name: "old-juniper", foliage: scales, bark: stringyBark, color: tinted(leafColor(0.12, 0.95), evergreen),
	habit: crown{
		height: 4.2, girth: 0.27, leader: 2.6, fork: 0.3, lean: 0.9, crooked: 0.3, bottom: 1.3, reach: 2.9, widest: 0.4,
		lobes: 16, lobe: 0.7, flatness: 0.8, twigs: 14, sprays: 8, spray: 0.45, droop: -0.5, deadTwigs: 50,
	},
}

var cottonwood = species{
	name: "cottonwood", foliage: ovalLeaves, bark: furrowedBark, color: tinted(leafColor(0.25, 0.85), rgb{0.8, 1, 0.8}),
	habit: crown{
		height: 10, girth: 0.34, leader: 6, fork: 1.6, lean: 0.8, crooked: 0.28, bottom: 2.8, reach: 4.8, widest: 0.45,
		lobes: 26, lobe: 1.25, flatness: 0.85, twigs: 10, sprays: 7, spray: 0.8, droop: 0.25, deadTwigs: 16,
	},
}

var mesquite = species{
	name: "mesquite", foliage: narrowLeaves, bark: furrowedBark, color: tinted(leafColor(0.25, 0.95), rgb{0.78, 0.9, 0.85}),
	habit: crown{
		height: 4.6, girth: 0.15, leader: 2, fork: 0.3, lean: 0.4, crooked: 0.22, bottom: 1.7, reach: 3.4, widest: 0.35,
		lobes: 22, lobe: 0.85, flatness: 0.65, twigs: 10, sprays: 7, spray: 0.58, droop: 0.3, deadTwigs: 24,
	},
}

var thornTree = species{
	name: "thorn-tree", foliage: smallLeaves, bark: furrowedBark, color: tinted(leafColor(0.15, 0.95), rgb{0.78, 0.9, 0.85}),
	habit: crown{
		height: 6, girth: 0.18, leader: 3, fork: 1.3, lean: 0.4, crooked: 0.2, bottom: 4.5, reach: 4.4, widest: 0.4,
		lobes: 24, lobe: 1.05, flatness: 0.3, twigs: 10, sprays: 7, spray: 0.62, deadTwigs: 12,
	},
}

var rabbitbrush = species{
	name: "rabbitbrush", foliage: narrowLeaves, bark: stringyBark, color: tinted(leafColor(0.6, 1), rgb{0.9, 1, 0.8}),
	habit: crown{
		height: 0.95, crooked: 0.03, bottom: 0.15, reach: 0.7, widest: 0.3,
		lobes: 9, lobe: 0.26, flatness: 1, twigs: 6, sprays: 3, spray: 0.38, droop: -0.9, hiddenWood: true,
	},
}

var sagebrush = species{
	name: "sagebrush", foliage: narrowLeaves, bark: stringyBark, color: tinted(leafColor(0.7, 1.05), rgb{0.9, 1, 1.9}),
	habit: crown{
		height: 0.85, crooked: 0.06, bottom: 0.18, reach: 0.8, widest: 0.3,
		lobes: 9, lobe: 0.26, flatness: 0.8, twigs: 5, sprays: 3, spray: 0.34, droop: -0.6, deadTwigs: 16, hiddenWood: true,
	},
}

var yucca = species{
	name: "yucca", foliage: sword{}, bark: stringyBark, color: tinted(leafColor(0.5, 1), rgb{0.75, 1, 1.2}),
	habit: rosette{fronds: 60, length: 0.75, width: 0.055, lowPitch: 2 * degree, arch: 10 * degree, fold: 0.2, joints: 2, withered: 10},
}

var bunchgrass = species{
	name: "bunchgrass", color: grassColor(0.7),
	foliage: sward{blades: 100, width: 0.011, spread: 0.35, dead: 0.45, stalks: 4},
	habit:   bunch{height: 0.44, width: 0.5, splay: 0.45},
}

var needlegrass = species{
	name: "needlegrass", color: grassColor(1),
	foliage: sward{blades: 70, width: 0.011, spread: 0.45, dead: 0.7, stalks: 5},
	habit:   bunch{height: 0.3, width: 0.42, splay: 0.6},
}
