package prop

import (
	"math"

	"github.com/massif-terrain/massif/internal/portable"
)

// A foliage paints what a card shows, growing from the middle of the canvas's bottom edge.
type foliage interface {
	paint(p painter)
}

// A painter has what a foliage needs.
type painter struct {
	*canvas
	*dice
	leaf, wood rgb
}

// shade varies the colour from leaf to leaf, about a brightness.
func (p painter) shade(brightness float64) rgb {
	const brightnessRange, warmthRange = 0.4, 0.16
	c := p.leaf.Scaled(float32(brightness * (1 + p.about(brightnessRange))))
	c[0] *= float32(1 + p.about(warmthRange))
	return c
}

// Outlines of blades.
func oval(t float32) float32     { return 2.2 * portable.Sqrt(t) * (1 - t) * (1 + 0.45*t) }
func lance(t float32) float32    { return min(0.5+3*t, 1, 2*(1-t)) }
func tapering(t float32) float32 { return 1 - 0.7*t }
func lobed(t float32) float32 {
	const lobes = 5
	wave := lobes*t - portable.Floor(lobes*t)
	return oval(1-t) * (0.6 + 1.7*wave*(1-wave))
}

// A twig forks into shoots, which bear leaves or needles. Lengths are shares of the card's side.
type twig struct {
	forks   []int   // how many side shoots each order has
	angle   float64 // radians from a shoot to its side shoots
	reach   float64 // the longest side shoot, as a share of its parent
	crooked float64 // radians by which a shoot bends at each joint

	leafLength, leafWidth float64
	leafGap               float64 // along a shoot; 0 leaves it bare
	leafAngle             float64 // radians from the shoot
	outline               func(float32) float32
	bare                  float64 // the share of each shoot's foot that has no leaves
}

func (t twig) paint(p painter) { t.shoot(p, spot{X: 0.5}, p.about(0.08), 0.95-t.leafLength, 0) }

func (t twig) shoot(p painter, from spot, angle, length float64, order int) {
	const (
		joints    = 5
		thickness = 0.014 // of the main shoot
	)
	var path [joints + 1]spot
	path[0] = from
	for i := range joints {
		path[i+1] = path[i].Add(towards(angle + p.about(t.crooked)).Mul(length / joints))
		width := thickness * (1 - 0.13*float64(i)) / float64(1+order)
		p.draw(blade{from: path[i], to: path[i+1], width: width, color: p.wood})
	}
	at := func(share float64) spot {
		i := min(int(share*joints), joints-1)
		return path[i].Add(path[i+1].Sub(path[i]).Mul(share*joints - float64(i)))
	}
	if order < len(t.forks) {
		count := t.forks[order]
		if order > 0 {
			count = int(float64(count)*length/t.reach + p.unit())
		}
		for i := range count {
			share := 0.08 + 0.8*(float64(i)+p.unit())/float64(count)
			side := float64(i%2*2 - 1)
			long := length * t.reach * min(0.65+2*share, 1.3-1.1*share) * p.within(0.65, 1.05)
			t.shoot(p, at(share), angle+side*t.angle*p.within(0.75, 1.2), long, order+1)
		}
	}
	if t.leafGap == 0 {
		return
	}
	vigour := p.within(0.72, 1.2)
	side := 1.0
	for share := 1.0; share > t.bare; share -= t.leafGap / length {
		foot := at(share)
		aim := towards(angle + side*t.leafAngle*p.within(0.3, 1.3))
		tip := foot.Add(aim.Mul(t.leafLength * p.within(0.7, 1.15)))
		side = -side
		if min(tip.X, tip.Y, 1-tip.X, 1-tip.Y) < 0.01 {
			continue // the card's edge would cut it straight
		}
		// This year's growth, at the tips, is the lightest.
		color := p.shade(vigour * (0.6 + 0.8*share*share))
		p.draw(blade{from: foot, to: tip, width: t.leafWidth * p.within(0.6, 1.1), outline: t.outline, color: color, fold: 0.25})
	}
}

// deadTwig is what is left of a branch that the crown has shaded.
var deadTwig = twig{forks: []int{9, 5}, angle: 50 * degree, reach: 0.5, crooked: 0.35}

// A feather is the leaf of a palm or a fern: leaflets on both sides of a rib.
type feather struct {
	leaflets int     // on each side
	width    float64 // of one, as a share of the card's side
	sweep    float64 // how far forwards a leaflet reaches for each unit outwards
	stalk    float64 // the share of the rib that is bare
	widest   float64 // where along the rest the leaflets are longest
	outline  func(float32) float32
}

func (f feather) paint(p painter) {
	for i := range 2 * f.leaflets {
		share := (float64(i/2) + 0.4*p.unit()) / float64(f.leaflets)
		long := 0.47 * min(0.55+0.45*share/f.widest, math.Pow((1-share)/(1-f.widest), 0.7)+0.06, 1) * p.within(0.88, 1)
		foot := spot{X: 0.5, Y: f.stalk + (0.96-f.stalk)*share}
		tip := foot.Add(spot{X: float64(i%2*2-1) * long, Y: long * f.sweep * p.within(0.8, 1.2)})
		p.draw(blade{from: foot, to: tip, width: f.width, outline: f.outline, color: p.shade(0.85 + 0.3*share), fold: 0.3})
	}
	rib := p.leaf.Towards(p.wood, 0.4).Scaled(1.4)
	p.draw(blade{from: spot{X: 0.5}, to: spot{X: 0.5, Y: 0.97}, width: 0.03, outline: tapering, color: rib})
}

// A sword is one stiff leaf that fills its card, as of a yucca.
type sword struct{}

func (sword) paint(p painter) {
	p.draw(blade{from: spot{X: 0.5}, to: spot{X: 0.5, Y: 1}, width: 0.95, outline: lance, color: p.leaf.Scaled(1.4)})
	p.draw(blade{from: spot{X: 0.5}, to: spot{X: 0.5, Y: 0.96}, width: 0.75, outline: lance, color: p.leaf.Scaled(0.9), fold: 0.3})
}

// A sward is blades of grass that rise from the bottom edge, and a few stalks. The painter's wood is the colour of straw.
type sward struct {
	blades  int
	width   float64 // of a blade, as a share of the card's side
	spread  float64 // the share of the bottom edge that they rise from
	dead    float64 // the share of them that are straw
	stalks  int
	flowers []rgb // at the tops of stalks; with none, the stalks bear seed
}

func (s sward) paint(p painter) {
	for i := range s.blades {
		color := p.shade(p.within(0.7, 1.3) * (0.55 + 0.8*float64(i)/float64(s.blades))) // those behind are in shade
		if p.unit() < s.dead {
			color = p.wood.Scaled(float32(p.within(0.6, 1.1)))
		}
		aside := p.about(1)
		length := p.within(0.25, 0.9) * (1 - 0.35*aside*aside)
		s.arc(p, spot{X: 0.5 + s.spread/2*aside}, 0.2*aside+p.about(0.3), p.about(1.3), length, s.width, color)
	}
	for range s.stalks {
		lean := p.about(0.15)
		top := s.arc(p, spot{X: 0.5 + p.about(s.spread/3)}, lean, lean, p.within(0.6, 0.88), 0.7*s.width, p.leaf.Towards(p.wood, 0.6))
		if len(s.flowers) == 0 {
			p.draw(blade{from: top, to: top.Add(towards(2.5 * lean).Mul(0.1)), width: 0.016, outline: oval, color: p.wood})
			continue
		}
		color := s.flowers[int(p.unit()*float64(len(s.flowers)))]
		for petal := range 6 {
			p.draw(blade{from: top, to: top.Add(towards(float64(petal) * turn / 6).Mul(0.017)), width: 0.014, color: color})
		}
	}
}

// arc draws a blade that bends ever more towards its tip, which it returns.
func (sward) arc(p painter, from spot, angle, bend, length, width float64, color rgb) spot {
	const joints = 7
	for i := range joints {
		share := float64(i) / joints
		to := from.Add(towards(angle + bend*share*share).Mul(length / joints))
		if to.X < 0.01 || to.X > 0.99 {
			break
		}
		p.draw(blade{from: from, to: to, width: width * (1 - 0.8*share*share), color: color.Scaled(float32(0.6 + 0.85*share))})
		from = to
	}
	return from
}

// paintBough makes a picture of several sprays, for cards that stand in for as many.
func paintBough(c *canvas, spray *canvas, d *dice) {
	const scale = 0.48
	for i, angle := range []float64{-0.85, 0.85, 0, -0.75, 0.75, 0} {
		foot := spot{X: 0.5 + d.about(0.04), Y: 0.04 + 0.095*float64(i)}
		c.stamp(spray, foot, angle+d.about(0.15), scale)
	}
}
