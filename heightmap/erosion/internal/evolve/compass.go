package evolve

// A direction is one of the eight ways to a sample's neighbours: the four sides, and then the four corners.
type direction uint8

const (
	east direction = iota
	west
	south
	north
	southEast
	southWest
	northEast
	northWest
)

func (d direction) isSlanted() bool { return d >= southEast }

// compass is the step in each direction.
var compass = [8]struct{ x, y int }{
	east: {1, 0}, west: {-1, 0}, south: {0, 1}, north: {0, -1},
	southEast: {1, 1}, southWest: {-1, 1}, northEast: {1, -1}, northWest: {-1, -1},
}

// ways is the same steps as vectors.
var ways = func() (ways [8]point) {
	for d, step := range compass {
		ways[d] = point{float32(step.x), float32(step.y)}
	}
	return ways
}()

// beside has the two directions that are next to each.
var beside = [8][2]direction{
	east:      {southEast, northEast},
	west:      {southWest, northWest},
	south:     {southEast, southWest},
	north:     {northEast, northWest},
	southEast: {east, south},
	southWest: {west, south},
	northEast: {east, north},
	northWest: {west, north},
}
