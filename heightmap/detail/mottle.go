package detail

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
)

// The networks make bold forms, and leave the ground between them too clean. This file adds what is faint.

// mottle adds hummocks and stones to their rungs.
func (l *ladder) mottle(dst *heightmap.Grid) {
	const hummockCell, stoneCell = 4, 2 // metres
	switch dst.Level {
	case l.levelOf(hummockCell):
		l.addHummocks(dst)
	case l.levelOf(stoneCell):
		l.addStones(dst)
	}
}

// clusters says how strongly each sample is mottled: in patches, and little on level ground.
func (l *ladder) clusters(w heightmap.Window) []float32 {
	const clusterCells = 45
	slopes := heightmap.Borrow(heightmap.Enlarge(heightmap.FieldFunc(l.steepness)), w)
	defer heightmap.Release(slopes)
	shares := heightmap.Read(l.noise("clusters", clusterCells*float64(l.cell(w.Level)), 3, 0.7), w).Values
	weighClusters(shares, slopes.Values, float32(l.Amount))
	return shares
}

func mottling(cluster, slope, amount float32) float32 {
	const (
		level     = 0.02 // rise over run
		sloping   = 0.35 // rise over run
		onLevel   = 0.2  // the share that is left there
		byCluster = 2.4  // doublings
	)
	return amount * portable.Exp2(byCluster*cluster) * portable.Lerp(onLevel, 1, portable.Smoothstep(level, sloping, slope))
}

// addHummocks adds soft swells of every size from 8 m up. A survey has its own that are wider than its cells.
func (l *ladder) addHummocks(dst *heightmap.Grid) {
	const onScree = 0.4                               // the share that is left there
	widest, height, octaves := 130.0, float32(2.4), 5 // the first two are metres
	for l.ground.Surveyed && widest > max(l.ground.Frame.CellX, l.ground.Frame.CellZ) {
		widest, height, octaves = widest/2, height/2, octaves-1
	}
	if octaves < 1 {
		return
	}
	shares, scree := l.clusters(dst.Window), heightmap.Read(l.mantle.scree(), dst.Window).Values
	for i, hummock := range heightmap.Read(l.noise("hummocks", widest, octaves, 0.5), dst.Window).Values {
		if scree != nil {
			hummock *= portable.Lerp(1, onScree, portable.Clamp(scree[i], 0, 1))
		}
		dst.Values[i] += float32(height * shares[i] * hummock)
	}
}

// addStones raises or lowers each sample by itself. Most stones are small, and a few are boulders.
func (l *ladder) addStones(dst *heightmap.Grid) {
	const (
		height     = 0.12 // metres
		meanOfBoth = 0.9
	)
	dice := l.dice("stones", dst.Level)
	for i, share := range l.clusters(dst.Window) {
		bits := dice(dst.X+i%dst.W, dst.Y+i/dst.W)
		size := noise.Unit(bits)
		boulder := float32(2 * size * float32(size*size*size))
		dst.Values[i] += float32(height * l.stones * share * (boulder + noise.Unit(bits<<12) - meanOfBoth))
	}
}
