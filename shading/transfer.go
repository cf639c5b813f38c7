package shading

import (
	"slices"

	"github.com/massif-terrain/massif/heightmap"
)

// azimuths is how many wedges the sky is cut into, each with one horizon.
const azimuths = 16

// Transfer is, for each sample with normal n,
//
//	T[i] = 1/π ∫ V(ω) · max(n·ω, 0) · Y[i](ω) dω
//
// where V is 1 above both the terrain's horizon and the horizontal, and Y is [Basis].
// The normals are those of [Relief.Normals] for the same window.
func (r Relief) Transfer(w heightmap.Window, normals []Vec) []SH {
	if !r.usable(w) || len(normals) != w.W*w.H {
		return nil
	}
	transfers := make([]SH, len(normals))
	r.eachTransferRow(w, normals, func(y int, _ *[3][]float32, t *[9][]float32) {
		for k, coefficients := range t {
			row := transfers[y*w.W:][:len(coefficients)]
			for x, v := range coefficients {
				row[x][k] = v
			}
		}
	})
	return transfers
}

// Falling is [Light.Falling] for each sample, from its normal, its [Relief.Transfer] and its [Relief.Sunlight].
func (r Relief) Falling(w heightmap.Window, normals []Vec, light *Light) []RGB {
	if !r.usable(w) || len(normals) != w.W*w.H || light == nil {
		return nil
	}
	var sunlight []float32
	if light.HasSun() {
		sunlight = r.Sunlight(w, light.Sun)
	}
	falling, direct, channels := make([]RGB, len(normals)), make([]float32, w.W), [3][]float32(newRows(3, w.W))
	r.eachTransferRow(w, normals, func(y int, n *[3][]float32, t *[9][]float32) {
		if sunlight != nil {
			copy(direct, sunlight[y*w.W:])
			faceSun(direct, n[0], n[1], n[2], light.Sun[0], light.Sun[1], light.Sun[2])
		}
		for c, s := 0, &light.Sky; c < len(channels); c++ {
			addLight(channels[c], direct, t[0], t[1], t[2], t[3], t[4], t[5], t[6], t[7], t[8],
				s[0][c], s[1][c], s[2][c], s[3][c], s[4][c], s[5][c], s[6][c], s[7][c], s[8][c], light.SunColor[c], light.bounce[c])
		}
		interleave(falling[y*w.W:][:w.W], &channels)
	})
	return falling
}

// eachTransferRow visits each row of a window with a row for each part of its normals, and of its transfer.
func (r Relief) eachTransferRow(w heightmap.Window, normals []Vec, visit func(y int, normals *[3][]float32, transfer *[9][]float32)) {
	directions := make([]Vec, azimuths)
	for i := range directions {
		directions[i] = Direction(360*float64(i)/azimuths, 0)
	}
	skyline := r.newSkyline(w, directions, skySteps, true)
	defer skyline.release()
	slopes, n, t := make([]float32, skyline.W), [3][]float32(newRows(3, w.W)), [9][]float32(newRows(9, w.W))
	one, y, z, x, xy, yz, zz, xz, xx := t[0], t[1], t[2], t[3], t[4], t[5], t[6], t[7], t[8]
	for row := range w.H {
		for i, normal := range normals[row*w.W:][:w.W] {
			n[0][i], n[1][i], n[2][i] = normal[0], normal[1], normal[2]
		}
		for _, sums := range t {
			clear(sums)
		}
		for d, direction := range directions {
			skyline.row(slopes, d, w.Y+row)
			addWedge(one, x, y, z, xy, yz, xx, xz, zz, n[0], n[1], n[2], slopes[w.X-skyline.X:], direction[0], direction[2])
		}
		toHarmonics(one, x, y, z, xy, yz, xx, xz, zz)
		visit(row, &n, &t)
	}
}

// newRows are each aligned to a cache line, and staggered so that they do not fight over the same ones.
func newRows(count, width int) (rows [][]float32) {
	stride := (width+15)&^15 | 16
	for row := range slices.Chunk(make([]float32, count*stride), stride) {
		rows = append(rows, row[:width])
	}
	return rows
}

func interleave[T ~[3]float32](dst []T, rows *[3][]float32) {
	a, b, c := rows[0][:len(dst)], rows[1][:len(dst)], rows[2][:len(dst)]
	for i := range dst {
		dst[i][0], dst[i][1], dst[i][2] = a[i], b[i], c[i]
	}
}
