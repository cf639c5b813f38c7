package detail

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

// buriedCell is the metres between the samples of the rung that scree is laid on.
const buriedCell = 16

// A mantle is the loose stone that has fallen from cliffs. It fills the hollows below them, and only bold ribs stand out of it.
// A nil mantle has none.
type mantle struct {
	*ladder
	level        int             // of the rung that it is laid on
	bare, buried heightmap.Field // that rung without it, and with it
	cover        heightmap.Field // from 0 to 1
}

func (l *ladder) newMantle() *mantle {
	m := &mantle{ladder: l, level: l.levelOf(buriedCell)}
	if m.level < 0 || m.level >= l.top {
		return nil
	}
	m.bare = l.cached(l.fillBare, cachedSamples/2)
	both := heightmap.CacheInBlocks(m.bury, 2, l.frame, cachedSamples/4, blockSides)
	m.buried, m.cover = both[0], both[1]
	return m
}

// scree is from 0 to 1, where stones cover the ground. It is nil without a mantle, and 0 on rungs above the mantle's.
func (m *mantle) scree() heightmap.Field {
	if m == nil {
		return nil
	}
	cover := heightmap.ReframeLevel(m.cover, m.frame, m.frame, m.level)
	return heightmap.FieldFunc(func(dst *heightmap.Grid) {
		if dst.Level > m.level {
			clear(dst.Values)
			return
		}
		cover.Fill(dst)
	})
}

// bury gives the heights of a window with its stones, and how far they cover it.
func (m *mantle) bury(w heightmap.Window) []*heightmap.Grid {
	const (
		hidden          = 0.9  // the share of the buried forms that no longer shows
		covered, stands = 3, 9 // metres above the stones, between which a rib stops being buried with them
	)
	heights := heightmap.Read(m.bare, w)
	surface, cover := m.heaps(w)
	for i, h := range heights.Values {
		cover.Values[i] *= portable.Smoothstep(stands, covered, h-surface.Values[i])
		heights.Values[i] = portable.Lerp(h, surface.Values[i], hidden*cover.Values[i])
	}
	return []*heightmap.Grid{heights, cover}
}

// heaps gives the surface that stones would make, and a share that is 1 where they arrive and can rest.
func (m *mantle) heaps(w heightmap.Window) (surface, shares *heightmap.Grid) {
	const (
		groundRounds, shareRounds = 7, 3
		rolls, rests              = 0.95, 0.7 // rise over run
		apronShare                = 0.6       // of the stones that fall; the cones have the rest
		fullDeposit               = 50        // metres
		supplyByPatches           = -0.45
		streakHeight              = 1.3  // metres
		besideCone                = -0.4 // cells of a cone's thickness, at which it has no stones left
	)
	window, cell := w.Grow(shareRounds), m.cell(w.Level)
	ground := heightmap.Borrow(m.bare, window.Grow(groundRounds+fallSteps+2))
	smooth(ground, groundRounds)
	bends, slopes := bendsAndSlopes(ground, cell)
	defer heightmap.Release(ground, bends, slopes)
	deposit, patches := heightmap.Read(m.laid(m.ground.Deposit), window).Values, heightmap.Read(m.patches, window).Values
	fallen, inWindow := m.fallenOn(window, ground, slopes), slopes.Crop(window).Values
	lift, shares := m.heapCones(window), heightmap.NewGrid(window)
	for i, cone := range lift.Values {
		supply := float32(apronShare*m.rockfall*fallen[i].stones) + float32(supplyByPatches*patches[i])
		if deposit != nil {
			supply += float32(deposit[i] / fullDeposit)
		}
		arrives := max(portable.Smoothstep(0, 1, supply), m.rockfall*portable.Smoothstep(besideCone, 0, cone))
		shares.Values[i] = float32(m.Amount) * arrives * portable.Smoothstep(rolls, rests, inWindow[i])
		lift.Values[i] = float32(m.rockfall*cell*max(cone, 0)) + float32(streakHeight*fallen[i].streak)
	}
	smooth(shares, shareRounds)
	smooth(lift, 1)
	surface = ground.Crop(w)
	for i, metres := range lift.Crop(w).Values {
		surface.Values[i] += metres
	}
	return surface, shares.Crop(w)
}
