package detail

import "github.com/massif-terrain/massif/internal/portable"

//go:generate go run ../../internal/simd/vectorize

// measureShapePlain finds bends and slopes. The three rows start one sample further west.
func measureShapePlain(bend, slope, north, row, south []float32, perMetre float32) {
	for i := range bend {
		h := row[i+1]
		bend[i] = 0.25 * perMetre * portable.Abs(((row[i]-h)+(row[i+2]-h))+((north[i+1]-h)+(south[i+1]-h)))
		slope[i] = 0.5 * perMetre * portable.Hypot(row[i+2]-row[i], south[i+1]-north[i+1])
	}
}

// blendThreePlain weighs three rows 1-2-1.
func blendThreePlain(dst, a, b, c []float32) {
	for i := range dst {
		dst[i] = b[i] + float32(0.25*((a[i]-b[i])+(c[i]-b[i])))
	}
}

// measureCurvaturePlain is the sum of the squares of the second differences, in cells. The rows start one sample further west.
func measureCurvaturePlain(squared, north, row, south []float32, perMetre float32) {
	for i := range squared {
		across := float32(perMetre * ((row[i] - row[i+1]) + (row[i+2] - row[i+1])))
		down := float32(perMetre * ((north[i+1] - row[i+1]) + (south[i+1] - row[i+1])))
		twist := float32(0.25 * perMetre * ((south[i+2] - south[i]) - (north[i+2] - north[i])))
		squared[i] = float32(across*across) + float32(down*down) + float32(2*twist*twist)
	}
}

// addPlanePlain adds, with a weight, how far the plane of a neighbour lies above each sample.
// The neighbour lies twice halfEast and halfSouth away, and its own row starts one sample further west.
func addPlanePlain(rises, weights, own, row, north, south, weight []float32, halfEast, halfSouth float32) {
	for i := range rises {
		climb := float32(halfEast*(row[i+2]-row[i])) + float32(halfSouth*(south[i]-north[i]))
		rises[i] += float32(weight[i] * ((row[i+1] - own[i]) - climb))
		weights[i] += weight[i]
	}
}

// roundOffPlain weakens the finest forms that run along the diagonals. A square grid holds finer ones there than along its axes,
// and they would show as a cross-hatch. The three rows start one sample further west.
func roundOffPlain(dst, north, row, south []float32) {
	const strength = 0.85 / 16
	for i := range dst {
		bendNorth := (north[i] - north[i+1]) + (north[i+2] - north[i+1])
		bend := (row[i] - row[i+1]) + (row[i+2] - row[i+1])
		bendSouth := (south[i] - south[i+1]) + (south[i+2] - south[i+1])
		dst[i] = row[i+1] - float32(strength*((bendNorth-bend)+(bendSouth-bend)))
	}
}

// placeNodesPlain turns three draws from 0 to 1, in x, z and headingX, into a node's offset and heading.
// The three rows of ground start one sample further west.
func placeNodesPlain(x, z, headingX, headingZ, height, slope, north, row, south []float32, cell float32) {
	const (
		scatter = 0.95 // cells
		swerve  = 1.0  // the most steps aside for one down the slope
	)
	for i := range x {
		x[i], z[i] = float32(scatter*(x[i]-0.5)), float32(scatter*(z[i]-0.5))
		riseEast, riseSouth := float32((row[i+2]-row[i])*0.5), float32((south[i+1]-north[i+1])*0.5)
		height[i] = row[i+1] + (float32(riseEast*x[i]) + float32(riseSouth*z[i]))
		slope[i] = portable.Hypot(riseEast, riseSouth) / cell
		aside := float32(2 * swerve * (headingX[i] - 0.5))
		headingX[i] = float32(aside*riseSouth) - riseEast
		headingZ[i] = 0 - float32(aside*riseEast) - riseSouth
	}
}

// tryWayPlain lets each node drain along a way, if the neighbour there is lower and lies more nearly ahead than the best so far.
func tryWayPlain(down, best, x, z, height, headingX, headingZ, nextX, nextZ, nextHeight []float32, way, east, south float32) {
	for i := range down {
		toEast, toSouth := nextX[i]-x[i]+east, nextZ[i]-z[i]+south
		forward := float32(toEast*headingX[i]) + float32(toSouth*headingZ[i])
		ahead := forward * portable.Abs(forward) / (float32(toEast*toEast) + float32(toSouth*toSouth))
		if nextHeight[i] < height[i] {
			if ahead > best[i] {
				best[i], down[i] = ahead, way
			}
		}
	}
}

// gatherRainPlain gives each node its own rain, and all that its donors have. The rows of both kinds start one sample further west.
func gatherRainPlain(area, north, row, south, downNorth, down, downSouth []float32) {
	for i := range area {
		sum := 1 + along(southEast, downNorth[i], north[i]) + along(southward, downNorth[i+1], north[i+1])
		sum += along(southWest, downNorth[i+2], north[i+2]) + along(eastward, down[i], row[i])
		sum += along(westward, down[i+2], row[i+2]) + along(northEast, downSouth[i], south[i])
		area[i] = sum + along(northward, downSouth[i+1], south[i+1]) + along(northWest, downSouth[i+2], south[i+2])
	}
}

// along is what a node passes on along a way: all that it has if that is its way down, and else 0.
func along(way, down, has float32) float32 {
	passed := float32(0)
	if down == way {
		passed = has
	}
	return passed
}

// tryDonorPlain takes the neighbour along a way for the main stem, if it drains back along that way with the most water so far.
func tryDonorPlain(up, largest, nextDown, nextArea []float32, way, back float32) {
	for i := range up {
		if water := along(back, nextDown[i], nextArea[i]); water > largest[i] {
			largest[i], up[i] = water, way
		}
	}
}

// addStepPlain adds, on one axis, the step to the neighbour along a way, if a node's stream comes or goes that way.
func addStepPlain(sum, up, down, offset, nextOffset []float32, way, cells float32) {
	for i := range sum {
		step := nextOffset[i] - offset[i] + cells
		sum[i] += along(way, up[i], step) + along(way, down[i], step)
	}
}

// easePlain moves each node that is neither a source nor a sink halfway to the middle between its neighbours, and clears the steps.
func easePlain(offset, steps, up, down []float32) {
	for i := range offset {
		if up[i]*down[i] > nowhere {
			offset[i] += float32(0.25 * steps[i])
		}
		steps[i] = 0
	}
}

func findDepthsPlain(depths, area, slope, dissection, flow []float32, leastArea, fullArea, fullDepth, anywhere float32) {
	for i := range depths {
		depths[i] = 0
		if area[i] > leastArea {
			depths[i] = channelDepth(area[i], slope[i], dissection[i], flow[i], leastArea, fullArea, fullDepth, anywhere)
		}
	}
}

func fadeDepthsPlain(faded, depths, slope []float32) {
	for i := range faded {
		faded[i] = fadedDepth(depths[i], slope[i])
	}
}

// deepenPlain makes each channel as deep as any that a donor passes on. The rows are those of gatherRainPlain.
func deepenPlain(depths, north, row, south, downNorth, down, downSouth []float32) {
	for i := range depths {
		depth := greatest(depths[i], along(southEast, downNorth[i], north[i]), along(southward, downNorth[i+1], north[i+1]))
		depth = greatest(depth, along(southWest, downNorth[i+2], north[i+2]), along(eastward, down[i], row[i]))
		depth = greatest(depth, along(westward, down[i+2], row[i+2]), along(northEast, downSouth[i], south[i]))
		depths[i] = greatest(depth, along(northward, downSouth[i+1], south[i+1]), along(northWest, downSouth[i+2], south[i+2]))
	}
}

func greatest(a, b, c float32) float32 {
	if b > a {
		a = b
	}
	if c > a {
		a = c
	}
	return a
}

func weighShapePlain(bend, slope []float32) {
	for i := range bend {
		bend[i] = roughnessByShape(bend[i], slope[i])
	}
}

// weighPlanesPlain turns each squared bend into the weight of that sample's plane.
func weighPlanesPlain(squared []float32) {
	const leastBend = 0.012 // cells; all that bend less are trusted alike
	for i := range squared {
		doubt := squared[i] + leastBend*leastBend
		squared[i] = 1 / (doubt * doubt)
	}
}

func weighClustersPlain(cluster, slope []float32, amount float32) {
	for i := range cluster {
		cluster[i] = mottling(cluster[i], slope[i], amount)
	}
}
