package route

import (
	"math"
	"slices"

	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
)

// A corridor is the cells of a coarse grid through which the cheap ways between two points run.
// A step that is too steep costs as much as the zigzag that would climb it, which makes Dijkstra's method enough.
type corridor struct {
	origin  plane.Point // of the first cell's middle
	side    float64     // metres
	squares int         // of the search, along a cell
	w, h    int
	cells   []cell
	grade   float32
	count   int // of the cells inside
}

type cell struct {
	height, toll float32
	remaining    float32 // the cost from here to the goal
	next         int32   // the cell after this one on that way
	number       int32   // from 1 among those inside, or 0
}

const (
	unreached = math.MaxFloat32
	// squareSide is in strides. It is short enough for most strides to leave the square that they start in.
	squareSide = 0.85
	// rim is the cells on each side that are never entered, so that no step leaves the grid.
	rim = 2
)

// findCorridor gives nil if the points cannot be joined within the patch.
func findCorridor(land *patch, from, to plane.Point, breadth float64) *corridor {
	const (
		area       = 3000 // square strides of the cheapest cells
		halfWidth  = 2    // strides on each side of the very cheapest way
		zigzagRoom = 20   // the same where that is too steep to drive
	)
	c := newCorridor(land)
	start, goal := c.cellAt(from), c.cellAt(to)
	for _, end := range []int{start, goal} { // its middle may be closed, though the point is not
		c.cells[end].toll = min(c.cells[end].toll, barredToll)
	}
	if !c.measureRemaining(start, goal) {
		return nil
	}
	strides := land.road.stride() / c.side // cells in one
	c.admitCheapest(start, int(breadth*area*strides*strides))
	for i := start; ; i = int(c.cells[i].next) {
		room := float64(halfWidth)
		if rise := c.cells[i].height - c.cells[c.cells[i].next].height; i != goal && portable.Abs(rise) > 2*c.grade*float32(c.side) {
			room = zigzagRoom
		}
		c.admitAround(i, int(breadth*room*strides)+1)
		if i == goal {
			return c
		}
	}
}

func newCorridor(land *patch) *corridor {
	const mostCells = 420 * 420
	width, depth := land.box.Max[0]-land.box.Min[0], land.box.Max[1]-land.box.Min[1]
	c := &corridor{grade: float32(land.road.searchGrade())}
	square := float64(squareSide * land.road.stride())
	c.squares = max(int(math.Ceil(math.Sqrt(width*depth/mostCells)/square)), 2)
	c.side = float64(float64(c.squares) * square)
	c.w, c.h = int(width/c.side)+1+2*rim, int(depth/c.side)+1+2*rim
	c.origin = moved(land.box.Min, plane.Point{-1, -1}, float64(rim*c.side))
	c.cells = slices.Repeat([]cell{{toll: unreached, remaining: unreached}}, c.w*c.h)
	for row := rim; row < c.h-rim; row++ {
		for column := rim; column < c.w-rim; column++ {
			f := land.footingAt(moved(c.origin, plane.Point{float64(column), float64(row)}, c.side))
			own := &c.cells[row*c.w+column]
			own.height = float32(f.height)
			if f.barred <= closed {
				own.toll = float32(land.road.sidehillToll(f.slope) + float64(barredToll*f.barred))
			}
		}
	}
	return c
}

func (c *corridor) locate(at plane.Point) (column, row float64) {
	column, row = (at[0]-c.origin[0])/c.side, (at[1]-c.origin[1])/c.side
	return portable.Clamp(column, rim, float64(c.w-1-rim)), portable.Clamp(row, rim, float64(c.h-1-rim))
}

func (c *corridor) cellAt(at plane.Point) int {
	column, row := c.locate(at)
	return int(row+0.5)*c.w + int(column+0.5)
}

// A step leads to one of sixteen neighbours. With only eight, most contours could not be followed.
type step struct {
	to     int
	past   [2]int // the cells that it passes between
	length float32
}

func (c *corridor) steps() (steps []step) {
	for down := -2; down <= 2; down++ {
		for across := -2; across <= 2; across++ {
			if across%2 == 0 && down%2 == 0 {
				continue
			}
			to, half := down*c.w+across, down/2*c.w+across/2
			length := portable.Hypot(float32(across), float32(down)) * float32(c.side)
			steps = append(steps, step{to: to, past: [2]int{half, to - half}, length: length})
		}
	}
	return steps
}

// cost is that of a step in either direction. It is unreached or more if the step is closed.
func (c *corridor) cost(from int, s *step) float32 {
	a, b := &c.cells[from], &c.cells[from+s.to]
	length := s.length
	if zigzag := portable.Abs(a.height-b.height) / c.grade; zigzag > length {
		length += float32(zigzagCost * (zigzag - length))
	}
	return float32(length * (a.toll + b.toll + c.cells[from+s.past[0]].toll + c.cells[from+s.past[1]].toll) / 4)
}

// measureRemaining spreads from the goal until it is well past the start, and reports whether it got there.
func (c *corridor) measureRemaining(start, goal int) bool {
	const beyond, leastBeyond = 1.3, 1500
	steps, open := c.steps(), queue{}
	c.cells[goal].remaining = 0
	open.push(0, goal)
	for len(open) > 0 {
		cost, i := open.pop()
		if (cost-leastBeyond)/beyond > c.cells[start].remaining {
			break
		}
		for k := 0; cost == c.cells[i].remaining && k < len(steps); k++ {
			s := &steps[k]
			if next := &c.cells[i+s.to]; next.remaining > cost {
				if reached := cost + c.cost(i, s); reached < next.remaining && reached < unreached/8 {
					next.remaining, next.next = reached, int32(i)
					open.push(reached, i+s.to)
				}
			}
		}
	}
	return c.cells[start].remaining < unreached
}

// admitCheapest takes in so many cells, in the order of the cheapest way from the start to the goal that passes each.
func (c *corridor) admitCheapest(start, count int) {
	steps, open := c.steps(), queue{}
	spent := slices.Repeat([]float32{unreached / 8}, len(c.cells))
	spent[start] = 0
	open.push(c.cells[start].remaining, start)
	for len(open) > 0 && c.count < count {
		_, i := open.pop()
		if !c.admit(i) {
			continue
		}
		for k := range steps {
			next := i + steps[k].to
			if reached := spent[i] + c.cost(i, &steps[k]); reached < spent[next] && c.cells[next].remaining < unreached {
				spent[next] = reached
				open.push(reached+c.cells[next].remaining, next)
			}
		}
	}
}

// admit reports whether the cell was outside.
func (c *corridor) admit(i int) bool {
	if c.cells[i].number > 0 {
		return false
	}
	c.count++
	c.cells[i].number = int32(c.count)
	return true
}

func (c *corridor) admitAround(i, radius int) {
	column, row := i%c.w, i/c.w
	for y := max(row-radius, rim); y <= min(row+radius, c.h-1-rim); y++ {
		for x := max(column-radius, rim); x <= min(column+radius, c.w-1-rim); x++ {
			if (x-column)*(x-column)+(y-row)*(y-row) <= radius*radius {
				c.admit(y*c.w + x)
			}
		}
	}
}

// remainingAt blends those of the four cells around a place that were reached. It is infinite if none was.
func (c *corridor) remainingAt(at plane.Point) float64 {
	column, row := c.locate(at)
	toEast, toSouth := column-math.Floor(column), row-math.Floor(row)
	across, down := [2]float64{1 - toEast, toEast}, [2]float64{1 - toSouth, toSouth}
	var sum, weights float64
	for corner := range 4 {
		if remaining := c.cells[(int(row)+corner/2)*c.w+int(column)+corner%2].remaining; remaining < unreached {
			weight := float64(across[corner%2] * down[corner/2])
			sum, weights = sum+float64(weight*float64(remaining)), weights+weight
		}
	}
	if weights == 0 {
		return math.Inf(1)
	}
	return sum / weights
}
