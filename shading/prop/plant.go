package prop

import (
	"image"
	"math"

	"github.com/massif-terrain/massif/shading/material"
)

// A species is one row of a flora's table.
type species struct {
	name    string
	habit   habit
	foliage foliage
	bark    bark
	color   func(*material.Palette) rgb // of its leaves
}

// A habit is a way of growing.
type habit interface {
	grow(*plant)
}

// A plant is what has grown, before it is cut into triangles.
type plant struct {
	*dice
	stems  []stem // the trunk, if there is one, comes first
	sprays []spray
	fronds []frond
}

// A stem is a trunk, a limb or a twig.
type stem struct {
	joints []joint
	trunk  bool
}

type joint struct {
	at     point
	radius float64
}

// along is the point a share of the way through a stem's joints, and its direction there.
func (s stem) along(share float64) (at, direction point) {
	steps := float64(len(s.joints) - 1)
	i := min(int(share*steps), len(s.joints)-2)
	from, to := s.joints[i].at, s.joints[i+1].at
	return between(from, to, share*steps-float64(i)), to.Sub(from).Normalize()
}

// A spray is a flat card of foliage.
type spray struct {
	foot          point
	along, across point // its whole length, and its whole width
	cell          cell
	tint          rgb
}

func (s spray) middle() point { return s.foot.Add(s.along.Mul(0.5)) }

// A frond is a card that bends along a rib.
type frond struct {
	rib    []point
	across point   // its whole width
	fold   float64 // how far its edges stand above the rib, as a share of its width; with 0 it has no crease
	cell   cell
	tint   rgb
}

// addSpray hangs a card from a foot. With no roll, it lies as level as its direction allows.
func (p *plant) addSpray(foot, direction point, roll, length float64, tint rgb) {
	direction = direction.Normalize()
	across := rolled(beside(direction), direction, roll).Mul(length)
	if p.unit() < 0.5 {
		across = across.Mul(-1)
	}
	p.sprays = append(p.sprays, spray{
		foot: foot, along: direction.Mul(length), across: across,
		cell: sprayCells[len(p.sprays)%2], tint: tint.Scaled(float32(p.within(0.72, 1))),
	})
}

// addDeadTwig is as addSpray, for a card of bare wood.
func (p *plant) addDeadTwig(foot, direction point, length float64) {
	p.addSpray(foot, direction, p.about(turn), length, white)
	p.sprays[len(p.sprays)-1].cell = deadCell
}

var white = rgb{1, 1, 1}

// tint sets one branch's leaves a little apart from the next's.
func (p *plant) tint() rgb {
	return rgb{float32(p.within(0.82, 1)), 1, float32(p.within(0.85, 1))}.Scaled(float32(p.within(0.8, 1)))
}

// meanTint is about what tints take from the texture's colour, which is brighter to make up for it.
const meanTint = 0.76

// addTrunk grows one from below the ground, with a flare at its foot. Its top is so many metres aside from its foot.
func (p *plant) addTrunk(height, radius, lean, crooked float64) stem {
	const (
		joints = 12
		flare  = 0.4 // of the radius, at the ground
	)
	roots := min(12*radius, 3) // metres; so that it floats on no slope, and over no coarser mesh
	aside := heading(p.within(0, turn), 0).Mul(lean)
	trunk := stem{trunk: true, joints: []joint{{at: point{Y: -roots}, radius: radius * (1 + 3*flare)}}}
	var wander point
	for i := range joints + 1 {
		share := math.Pow(float64(i)/joints, 1.8) // closer together near the ground, where they are seen
		wander = wander.Add(flat(p.direction()).Mul(crooked * math.Sqrt(share)))
		girth := 1 - 0.96*math.Pow(share, 1.2) + flare*math.Exp(-share*height/(1.6*radius))
		at := point{Y: share * height}.Add(aside.Mul(share * (2 - share))).Add(wander)
		trunk.joints = append(trunk.joints, joint{at: at, radius: radius * girth})
	}
	p.stems = append(p.stems, trunk)
	return trunk
}

// atHeight is the middle of a trunk so many metres up.
func (s stem) atHeight(y float64) point {
	for i, j := range s.joints[1:] {
		if below := s.joints[i].at; y <= j.at.Y {
			return between(below, j.at, (y-below.Y)/(j.at.Y-below.Y))
		}
	}
	return s.joints[len(s.joints)-1].at
}

func (s species) model(kind Kind, palette *material.Palette) *Model {
	const (
		treeTexture  = 512 // texels a side
		smallTexture = 256
		treeClumps   = 16
		shrubClumps  = 6
	)
	p := &plant{dice: newDice(s.name)}
	s.habit.grow(p)
	side := treeTexture
	if kind == Shrub && len(p.fronds) == 0 { // one frond fills a whole cell
		side = smallTexture
	}
	texture := image.NewNRGBA(image.Rect(0, 0, side, side))
	brush := painter{dice: p.dice, leaf: s.color(palette).Scaled(1 / meanTint), wood: s.bark.color.Scaled(0.6)}
	if kind == Tuft {
		return s.tuft(p, brush, palette)
	}
	boughGain := s.paint(texture, brush)
	shade := newCrownShade(p)
	fine := p.level(finest, shade)
	if kind == Shrub {
		return newModel(s.name, texture, fine, p.clumped(fine, texture, shrubClumps, shade))
	}
	middle := p.thinned(boughGain).level(middling, shade)
	return newModel(s.name, texture, fine, middle, p.clumped(fine, texture, treeClumps, shade))
}

// paint fills a plant's texture. It returns how many times more of a spray's card is solid than of a bough's.
func (s species) paint(texture *image.NRGBA, brush painter) float64 {
	s.bark.paint(texture, brush.key)
	var inSprays, inBoughs float64
	for i, cell := range sprayCells {
		brush.canvas = cell.canvasIn(texture)
		s.foliage.paint(brush)
		cell.fill(texture, brush.canvas)
		bough := boughCells[i].canvasIn(texture)
		paintBough(bough, brush.canvas, brush.dice)
		boughCells[i].fill(texture, bough)
		_, solid := brush.mean()
		inSprays += solid
		_, solid = bough.mean()
		inBoughs += solid
	}
	brush.canvas = deadCell.canvasIn(texture)
	brush.wood = brush.wood.Towards(paleLichen, 0.2)
	deadTwig.paint(brush)
	deadCell.fill(texture, brush.canvas)
	return inSprays / inBoughs
}
