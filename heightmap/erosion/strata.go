package erosion

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/erosion/internal/worldgrid"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
)

// layStrata bends heights by a rising curve, which keeps rivers running downhill.
func (l *local) layStrata(height, deposit *heightmap.Grid) {
	if l.Strata.Amount == 0 {
		return
	}
	thickness, irregularity := float32(l.Strata.Thickness), float32(l.Strata.Irregularity)
	wandering := worldgrid.Texture{Purpose: "strata", Wavelength: 30 * l.Strata.Thickness, Octaves: 8, Gain: 0.6}
	wander := heightmap.Read(wandering.On(l.frame, l.Key), height.Window).Values
	key := noise.Key(int64(l.Key), "beds")
	base := func(bed float32) float32 {
		return bed + float32(irregularity*0.8*(noise.Unit(noise.Hash(key, int32(bed), 0))-0.5))
	}
	for i, h := range height.Values {
		at := portable.Clamp(h/thickness+float32(0.5*irregularity*wander[i]), -1e6, 1e6)
		bed := portable.Floor(at + 0.5)
		if at < base(bed) {
			bed--
		}
		bottom := base(bed)
		span := base(bed+1) - bottom
		t := (at - bottom) / span
		strength := 1 - float32(0.5*irregularity*noise.Unit(noise.Hash(key, int32(bed), 1)))
		bare := 1 - portable.Smoothstep(0, 0.15, deposit.Values[i]/thickness)
		height.Values[i] = h + float32((bedProfile(t)-t)*span*thickness*strength*bare*float32(l.Strata.Amount))
	}
}

// bedProfile runs from 0 to 1 over a bench, an apron of scree, a cliff and the next bench.
func bedProfile(t float32) float32 {
	return float32(0.06*t) + float32(0.34*portable.Smoothstep(0.1, 0.75, t)) + float32(0.6*portable.Smoothstep(0.48, 0.68, t))
}
