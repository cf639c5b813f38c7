package surface

import (
	"math"
	"math/bits"
	"sync"

	"github.com/lucasb-eyer/go-colorful"

	"github.com/massif-terrain/massif/internal/laying"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/internal/portable"
)

// A sampler reads a surface, averaged over a pixel's footprint: a few bilinear taps along it, from one level of a pyramid.
type sampler struct {
	size    float64 // metres
	upright float32
	mean    xyz
	average texel // what it is from afar

	pixels int
	levels [][]packed
	// toDetail turns a packed colour into the albedo over its mean.
	toDetail xyz
}

// A packed texel has a byte for each of red, green, blue, height, the normal's right and up, and roughness, from the lowest.
// All are linear, so that one multiplication weighs four of them.
type packed = uint64

const evenBytes = 0x00FF00FF00FF00FF

func newSampler(s *Surface, mean rgb, upright float32) *sampler {
	const brightestOverMean = 6 // brighter specks are clipped, so that the rest keeps its precision
	made := &sampler{size: s.Size, upright: upright, mean: linear.Load(&mean), pixels: s.Albedo.Rect.Dx()}
	var toByte [3][256]packed
	var toDetail rgb
	for c := range toByte {
		usual := max(mean[c], 1e-6)
		brightest := min(brightestOverMean*usual, 1)
		toDetail[c] = brightest / usual
		for code := range toByte[c] {
			value, _, _ := colorful.Color{R: float64(code) / 255}.LinearRgb()
			toByte[c][code] = packed(255*min(float32(value)/brightest, 1)+0.5) << (8 * c)
		}
	}
	made.toDetail = linear.Load(&toDetail)

	finest := make([]packed, made.pixels*made.pixels)
	for i := range finest {
		color, normal := s.Albedo.Pix[4*i:][:3], s.Normal.Pix[4*i:][:2]
		finest[i] = toByte[0][color[0]] | toByte[1][color[1]] | toByte[2][color[2]] |
			packed(s.Height.Pix[2*i])<<24 | packed(normal[0])<<32 | packed(normal[1])<<40 | packed(s.Roughness.Pix[i])<<48
	}
	made.levels = [][]packed{finest}
	for side := made.pixels; side > 1; side /= 2 {
		made.levels = append(made.levels, halved(made.levels[len(made.levels)-1], side))
	}
	whole := made.levels[len(made.levels)-1][0]
	made.average = texel{detail: linear.All(1), height: float32(byte(whole>>24))/255 - 0.5, roughness: float32(byte(whole>>48)) / 255}
	return made
}

// halved averages each square of four. It rounds halves up and down by turns, so that the mean does not drift.
func halved(level []packed, side int) []packed {
	const ones = 0x0001000100010001
	half := side / 2
	coarser := make([]packed, half*half)
	for y := range half {
		north, south := level[2*y*side:], level[(2*y+1)*side:]
		for x := range half {
			even := ones * packed(1+(x+y)&1)
			odd := even
			for _, t := range [4]packed{north[2*x], north[2*x+1], south[2*x], south[2*x+1]} {
				even += t & evenBytes
				odd += t >> 8 & evenBytes
			}
			coarser[y*half+x] = even>>2&evenBytes | odd>>2&evenBytes<<8
		}
	}
	return coarser
}

// A footprint is a row of taps at one level.
type footprint struct {
	level        int
	doublings    uint    // there are 2 to this power of taps
	stepU, stepV float64 // tiles from one to the next
}

// footprintOf finds the taps that cover a spot's pixel, or that the pixel is so large that it sees only the mean.
func (s *sampler) footprintOf(spot *Spot, on *plane, size float64) (_ footprint, blurred bool) {
	const (
		mostTaps    = 4
		roundsUp    = 1.25 // a level is used from this much under its own texels' size
		fewestCells = 4    // along a level that is worth reading
	)
	across, along := linear.Load(&spot.Across), linear.Load(&spot.Along)
	longU, longV := along.Dot(on.right), along.Dot(on.down)
	shortU, shortV := across.Dot(on.right), across.Dot(on.down)
	if longU*longU+longV*longV < shortU*shortU+shortV*shortV {
		longU, longV, shortU, shortV = shortU, shortV, longU, longV
	}
	length := portable.Sqrt(longU*longU+longV*longV) + 1e-20
	width := max(portable.Abs(longU*shortV-longV*shortU)/length, length/(2*mostTaps))

	texels := width * roundsUp * float32(s.pixels) / float32(size)
	if !(texels < float32(2*s.pixels/fewestCells)) {
		return footprint{}, true
	}
	area := footprint{level: max(bits.Len(uint(texels))-1, 0)}
	inTaps := length * float32(s.pixels>>area.level) / float32(size) / 2 // a bilinear tap covers about two texels
	area.doublings = uint(bits.Len(uint(min(inTaps, mostTaps-1))))
	perTap := 1 / (size * float64(int(1)<<area.doublings))
	area.stepU, area.stepV = float64(longU)*perTap, float64(longV)*perTap
	return area, false
}

// read averages the taps about a place, which is in tiles.
func (s *sampler) read(u, v float64, on *plane, area *footprint, t *texel) {
	const (
		fraction     = 256 // steps within a texel
		leastOutward = 0.3 // of a normal, so that a tilt stays bounded
	)
	level, side, taps := s.levels[area.level], s.pixels>>area.level, 1<<area.doublings
	scale, back := float64(side*fraction), float64(taps-1)/2
	u, v = u-back*area.stepU, v-back*area.stepV
	x, y := int((u-math.Floor(u))*scale)-fraction/2, int((v-math.Floor(v))*scale)-fraction/2
	stepX, stepY := int(area.stepU*scale), int(area.stepV*scale)

	var even, odd packed
	wrap, lanes := side-1, packed(0xFFFF>>area.doublings)*0x0001000100010001
	for range taps {
		west, east := x>>8&wrap, (x>>8+1)&wrap
		north, south := (y>>8&wrap)*side, ((y>>8+1)&wrap)*side
		toEast, toSouth := packed(x&(fraction-1)), packed(y&(fraction-1))
		se := toEast * toSouth >> 8
		ne, sw := toEast-se, toSouth-se
		nw := fraction - ne - toSouth
		a, b, c, d := level[north+west], level[north+east], level[south+west], level[south+east]
		even += (a&evenBytes*nw + b&evenBytes*ne + c&evenBytes*sw + d&evenBytes*se) >> area.doublings & lanes
		odd += (a>>8&evenBytes*nw + b>>8&evenBytes*ne + c>>8&evenBytes*sw + d>>8&evenBytes*se) >> area.doublings & lanes
		x, y = x+stepX, y+stepY
	}
	lane := func(lanes packed, i uint) float32 {
		return float32(int32(uint16(lanes>>(16*i)))) * (1.0 / (255 * fraction))
	}
	t.detail = xyz{X: lane(even, 0), Y: lane(odd, 0), Z: lane(even, 1)}.Times(s.toDetail)
	t.height = lane(odd, 1) - 0.5
	t.roughness = lane(even, 3)
	right, up := 2*lane(even, 2)-1, 2*lane(odd, 2)-1
	perOutward := 1 / portable.Sqrt(max(1-right*right-up*up, leastOutward*leastOutward))
	t.tilt = on.right.Scaled(right*perOutward).PlusScaled(on.down, -up*perOutward)
}

// A lazySampler is made when it is first read.
type lazySampler struct {
	once sync.Once
	*sampler
}

func (s *Set) sampler(k Kind) *sampler {
	lazy := &s.samplers[k]
	lazy.once.Do(func() { lazy.sampler = newSampler(s.Surface(k), s.Mean(k), laying.Rules[k].Upright) })
	return lazy.sampler
}
