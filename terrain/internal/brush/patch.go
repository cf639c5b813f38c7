package brush

import (
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/plane"
	"github.com/massif-terrain/massif/internal/portable"
)

// A Patch is the ground that a stroke or a polygon paints. Its edge is ragged.
type Patch struct {
	Box plane.Box // around all that it paints

	edge    *Lines
	polygon *plane.Polygon // or nil for a stroke
	fray    float64        // metres by which the edge wanders either way
}

// NewPatch takes a line with its radius, or else the rings of a polygon and 0.
func NewPatch(parts [][]plane.Point, radius float64) Patch {
	const (
		ofRadius = 0.4
		ofSide   = 0.08 // of a square as large as the polygon
		mostFray = 25   // metres; a polygon is drawn with more care than a stroke
	)
	p := Patch{fray: ofRadius * radius}
	if radius == 0 {
		p.polygon, p.fray = new(plane.NewPolygon(parts)), min(ofSide*math.Sqrt(plane.Area(parts[0])), mostFray)
	}
	var pieces []Piece
	for _, part := range parts {
		pieces = append(pieces, PiecesOf(part, radius)...)
	}
	p.edge, p.Box = NewLines(pieces), plane.BoxOf(slices.Concat(parts...)).Grown(radius+p.reach())
	return p
}

// softness is how far either way the edge fades, in frays.
const softness = 0.3

// reach is the metres from the drawn edge within which the ragged one lies.
func (p *Patch) reach() float64 { return float64((1 + softness) * p.fray) }

// Cover visits each place that the patch covers, with a share above 0 and up to 1.
func (p *Patch) Cover(places Places, key uint32, visit func(i int, share float32)) {
	part := places.within(p.Box)
	if part.Empty() {
		return
	}
	near := places.part(part)
	distances := p.edge.Distances(near, p.reach())
	if distances == nil && (p.polygon == nil || p.polygon.Beyond(near.At(0)) > 0) {
		return
	}
	for i := range near.Len() {
		at, beyond := near.At(i), 0.0
		switch {
		case p.polygon != nil && distances == nil:
			beyond = -Far
		case p.polygon != nil:
			beyond = p.polygon.Beyond(at)
		default:
			beyond = float64(distances[i])
		}
		if share := p.shareAt(at, beyond, key); share > 0 {
			visit((part.Y+i/part.W)*len(places.X)+part.X+i%part.W, share)
		}
	}
}

func (p *Patch) shareAt(at plane.Point, beyond float64, key uint32) float32 {
	const (
		bays    = 2.6 // the longest wavelength, in frays
		octaves = 4
		gain    = 0.62
	)
	if beyond >= p.reach() {
		return 0
	} else if beyond <= -p.reach() {
		return 1
	}
	var ragged float32
	wavelength, strength := float64(bays*p.fray), float32(0.8)
	for octave := range uint32(octaves) {
		ragged += float32(strength * valueNoise(key+octave, at[0]/wavelength, at[1]/wavelength))
		at, wavelength, strength = plane.Point{at[0] + at[1], at[1] - at[0]}, wavelength/1.5, strength*gain // turned by 45°
	}
	return portable.Smoothstep(softness, -softness, float32(beyond/p.fray)+portable.Clamp(ragged, -1, 1))
}

// valueNoise is within ±1, and takes a new value at each whole place.
func valueNoise(key uint32, x, y float64) float32 {
	column, row := int32(int64(math.Floor(x))), int32(int64(math.Floor(y)))
	toEast, toSouth := portable.Smoothstep(0, 1, portable.Fraction(x)), portable.Smoothstep(0, 1, portable.Fraction(y))
	along := func(row int32) float32 {
		return portable.Lerp(noise.Unit(noise.Hash(key, column, row)), noise.Unit(noise.Hash(key, column+1, row)), toEast)
	}
	return float32(2*portable.Lerp(along(row), along(row+1), toSouth)) - 1
}
