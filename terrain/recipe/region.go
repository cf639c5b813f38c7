package recipe

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strings"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/internal/portable"
)

// A Region is the part of a world that is written. The zero value is all of it.
type Region struct {
	Auto         bool    // the world picks the place
	Degrees      bool    // X and Z are a longitude and a latitude
	X, Z         float64 // of its centre, in metres east and south of the world's
	Width, Depth float64 // metres
}

// Spaced reports whether a spacing or a region lays out the samples, and not Size alone.
func (w World) Spaced() bool { return w.Spacing > 0 || w.Region != Region{} }

// autoRegionWidth is the metres across a region that names none.
const autoRegionWidth = 2048

func region(p *Region) value {
	return value{
		want:    "X,Z,W[,D] in metres, with X,Z perhaps as 46.80N,9.82E; or auto[,W[,D]]",
		choices: []string{"auto"},
		text:    func() string { return p.text() },
		parse:   p.parse,
	}
}

func (p *Region) text() string {
	sides := formatNumbers(p.Width, p.Depth)
	if p.Width == p.Depth {
		sides = formatNumber(p.Width)
	}
	switch {
	case p.Auto:
		return "auto," + sides
	case p.Degrees:
		return formatAngle(p.Z, "N", "S") + "," + formatAngle(p.X, "E", "W") + "," + sides
	}
	return formatNumbers(p.X, p.Z) + "," + sides
}

// inThousands is one side with a comma in it, such as 2,048, which must not pass for two.
var inThousands = regexp.MustCompile(`^\d+,0\d\d$`)

func (p *Region) parse(text string) bool {
	const narrowest, farthest = 0.01, 1e9 // metres
	*p = Region{}
	parts := list(crosses.Replace(strings.Trim(text, "[]")))
	for i := range parts {
		parts[i] = withoutUnit(parts[i])
	}
	if parts[0] == "auto" {
		p.Auto, parts = true, parts[1:]
		if len(parts) == 0 {
			parts = []string{formatNumber(autoRegionWidth)}
		}
	} else if len(parts) > 2 && p.parseCentre(parts[0], parts[1], farthest) {
		parts = parts[2:]
	} else {
		return false
	}
	typed := strings.Join(parts, ",")
	sides := parseNumbers(typed, narrowest, farthest, false)
	if len(sides) != 1 && len(sides) != 2 || inThousands.MatchString(typed) {
		return false
	}
	p.Width, p.Depth = sides[0], sides[len(sides)-1]
	return true
}

// parseCentre takes a latitude and a longitude in either order, since their letters tell them apart.
func (p *Region) parseCentre(first, second string, farthest float64) bool {
	if metres := parseNumbers(first+","+second, -farthest, farthest, false); metres != nil {
		p.X, p.Z = metres[0], metres[1]
		return true
	}
	if _, isLongitude := parseAngle(first, "e", "w", 180); isLongitude {
		first, second = second, first
	}
	latitude, isLatitude := parseAngle(first, "n", "s", 90)
	longitude, isLongitude := parseAngle(second, "e", "w", 180)
	p.Degrees, p.X, p.Z = true, longitude, latitude
	return isLatitude && isLongitude
}

func parseAngle(text, positive, negative string, most float64) (degrees float64, ok bool) {
	sign := 1.0
	number, ok := strings.CutSuffix(text, positive)
	if !ok {
		sign = -1
		number, ok = strings.CutSuffix(text, negative)
	}
	values := parseNumbers(strings.TrimSuffix(number, "°"), 0, most, false)
	if !ok || len(values) != 1 {
		return 0, false
	}
	return float64(sign*values[0]) + 0, true // −0 becomes 0
}

func formatAngle(degrees float64, positive, negative string) string {
	if degrees < 0 {
		return formatNumber(-degrees) + negative
	}
	return formatNumber(degrees) + positive
}

// Window is the samples of [Recipe.Frame] that are written: the region's, or else all. A region that
// is auto or in degrees gets its place only from terrain.New, so until then its window lies at the centre.
func (r Recipe) Window(input *dem.Elevation) (heightmap.Window, error) {
	frame, err := r.Frame(input)
	if err != nil || r.World.Region == (Region{}) {
		return frame.Window(0), err
	}
	p := r.World.Region
	if p.Auto || p.Degrees {
		p.X, p.Z = 0, 0
	}
	across, down := max(math.Round(p.Width/frame.CellX), 1), max(math.Round(p.Depth/frame.CellZ), 1) // cells
	column, row := frame.Locate(p.X, p.Z, 0)
	west, north := math.Floor(column-float64(across/2)+0.5), math.Floor(row-float64(down/2)+0.5)
	// Snapping may have pushed it a sample over an edge that it only touches.
	const slack = 1
	mostWest, mostNorth := float64(frame.W-1)-across, float64(frame.H-1)-down
	if min(west, north, mostWest-west, mostNorth-north, mostWest-slack, mostNorth-slack) < -slack {
		return heightmap.Window{}, r.refuse("world.region", "%s", p.wayInto(frame))
	}
	west, north = portable.Clamp(west, 0, mostWest), portable.Clamp(north, 0, mostNorth)
	return heightmap.Window{X: int(west), Y: int(north), W: int(across) + 1, H: int(down) + 1}, nil
}

// wayInto says where a world lies, and the nearest region that fits it.
func (p Region) wayInto(frame heightmap.Frame) string {
	fit := func(centre, side, whole float64) (float64, float64) {
		side = min(side, cmp.Or(math.Floor(whole), whole))
		room := math.Floor((whole - side) / 2)
		return portable.Clamp(centre, -room, room) + 0, side
	}
	fitting := Region{Auto: p.Auto}
	fitting.X, fitting.Width = fit(p.X, p.Width, frame.Width())
	fitting.Z, fitting.Depth = fit(p.Z, p.Depth, frame.Depth())
	return fmt.Sprintf("it must lie within the world, which reaches %.7g m east and west of its centre and %.7g m north and south; %s fits",
		frame.Width()/2, frame.Depth()/2, fitting.text())
}
