// Package detail adds the ground between a coarse grid's samples and half a metre.
//
// It climbs down a ladder of grids whose cells are 32 m, 16 m, 8 m and so on. At each rung a small network, trained on
// lidar surveys, doubles the one above. Between doublings, simple processes lay out what a network that sees only a few
// cells cannot: ravines that join, scree below cliffs, and beds of rock. The next doublings then finish those forms.
//
// Every step reads a bounded margin, and the ladder is fixed in metres. So any window has the same bits,
// and a place is the same at any spacing.
//
// Its heights are frozen: they are what a recipe calls detail.version 1. Better ones need an option whose zero value means these.
package detail

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/massif-terrain/massif/heightmap"
)

// Ground is what detail is added to. Its fields lie on its frame, and all but Height may be nil.
type Ground struct {
	Frame  heightmap.Frame
	Height heightmap.Field // metres
	// Surveyed says that the heights were measured. Their forms are then kept down to the last sample, and level water stays level.
	Surveyed bool

	Ice       heightmap.Field // metres of glacier, which Height includes
	Deposit   heightmap.Field // metres of scree and sediment, which Height includes
	Flow      heightmap.Field // drainage area on a log scale, from 0 on a ridge to 1 where a quarter of the world drains
	Structure heightmap.Field // the height of one bed of rock, to which all others are parallel
	// Peaks are summits that keep their heights, in metres east and south of the centre.
	Peaks [][2]float64
}

// Options shape the detail.
type Options struct {
	Key    uint32     // from noise.Key
	Amount float64    // from 0, which is a smooth enlargement, to 1
	Style  Style      // default Alpine
	Origin [2]float64 // X and Z of the world's centre on the endless ground, in metres
}

// A Terrain is ground with its detail.
type Terrain struct {
	Height heightmap.Field // metres
	Scree  heightmap.Field // from 0 to 1, where loose stones cover the ground
	Ice    heightmap.Field // metres of glacier, which Height includes; nil if the ground has none
}

// New lays detailed ground on a frame that has the same centre as the ground's. It is quick: windows are made when they are read.
func New(ground Ground, frame heightmap.Frame, options Options) (*Terrain, error) {
	options.Style = cmp.Or(options.Style, Alpine)
	if err := cmp.Or(ground.Frame.Check(), frame.Check(), options.check()); err != nil {
		return nil, err
	}
	if ground.Height == nil {
		return nil, errors.New("the ground's Height is nil")
	}
	l := newLadder(ground, options)
	if heightmap.ReframeLevel(l.rock, l.frame, frame, 0) == nil {
		return nil, fmt.Errorf("a frame of %g by %g m is too wide for a ground of %g by %g m",
			frame.Width(), frame.Depth(), ground.Frame.Width(), ground.Frame.Depth())
	}
	return l.finishedOn(frame), nil
}

func (o Options) check() error {
	const farthest = 1e12 // metres
	switch _, known := styles[o.Style]; {
	case !known:
		return fmt.Errorf("the style of detail is %q; it must be alpine, soil or dry", o.Style)
	case !(o.Amount >= 0 && o.Amount <= 1):
		return fmt.Errorf("the amount of detail is %g; it must be from 0 to 1", o.Amount)
	case !(math.Abs(o.Origin[0]) <= farthest && math.Abs(o.Origin[1]) <= farthest):
		return fmt.Errorf("the origin is %g m; it must be within ±%g", o.Origin, farthest)
	}
	return nil
}
