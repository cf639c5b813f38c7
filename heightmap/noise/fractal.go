// Package noise makes value, Perlin and simplex noise from an integer hash, and
// sums octaves of it into a [heightmap.Field] or along a line.
//
// Results are the same bits on every processor. Positions are kept as an integer
// cell and a fraction, so they stay precise 10⁹ m from the origin.
package noise

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/portable"
)

// MaxOctaves is the most octaves in one sum.
const MaxOctaves = 24

// Options describe a sum of octaves. Only Wavelength must be given.
type Options struct {
	Key           uint32        // from [Key]
	Kind          Kind          // default Perlin
	Interpolation Interpolation // default Quintic
	Sum           Sum           // default FBM
	Octaves       int           // default 1
	Wavelength    float64       // metres between the first octave's lattice points
	Lacunarity    float64       // each wavelength over the next, 1 or more; default 2
	Gain          float64       // each amplitude over the one before; default 0.5
	Warp          float64       // about how many metres smooth noise pushes the lookup
	Origin        [2]float64    // X and Z of the world's centre in the endless noise, in metres
}

func (o Options) withDefaults() (Options, error) {
	o.Kind, o.Interpolation, o.Sum = cmp.Or(o.Kind, Perlin), cmp.Or(o.Interpolation, Quintic), cmp.Or(o.Sum, FBM)
	o.Octaves, o.Lacunarity, o.Gain = cmp.Or(o.Octaves, 1), cmp.Or(o.Lacunarity, 2), cmp.Or(o.Gain, 0.5)
	within := func(v, lo, hi float64) bool { return v >= lo && v <= hi }
	switch {
	case o.Kind != Value && o.Kind != Perlin && o.Kind != Simplex:
		return o, fmt.Errorf("the noise kind is %q; it must be value, perlin or simplex", o.Kind)
	case curves[o.Interpolation] == nil:
		return o, fmt.Errorf("the interpolation is %q; it must be none, linear, cosine, smoothstep or quintic", o.Interpolation)
	case o.Sum != FBM && o.Sum != Ridged && o.Sum != Billow:
		return o, fmt.Errorf("the sum is %q; it must be fbm, ridged or billow", o.Sum)
	case o.Octaves < 1 || o.Octaves > MaxOctaves:
		return o, fmt.Errorf("there are %d octaves; there must be from 1 to %d", o.Octaves, MaxOctaves)
	case !within(o.Wavelength, 1e-12, 1e12):
		return o, fmt.Errorf("the wavelength is %g m; it must be from 1e-12 to 1e12", o.Wavelength)
	case !within(o.Lacunarity, 1, 16) || !within(o.Gain, 0, 1):
		return o, fmt.Errorf("lacunarity and gain are %g and %g; they must be from 1 to 16 and from 0 to 1", o.Lacunarity, o.Gain)
	case !within(o.Warp, 0, 1e12) || !within(o.Origin[0], -1e12, 1e12) || !within(o.Origin[1], -1e12, 1e12):
		return o, fmt.Errorf("warp and origin are %g and %g m; they must be from 0 to 1e12 and within ±1e12", o.Warp, o.Origin)
	}
	return o, nil
}

// An octave has its own key and offset, so that no point is special to all of them.
type octave struct {
	key        uint32
	wavelength float64
	amplitude  float32    // its share of the sum
	offset     [2]float64 // lattice cells
}

func (o Options) octaves() []octave {
	total, amplitude := 0.0, 1.0
	for range o.Octaves {
		total += amplitude
		amplitude = float64(amplitude * o.Gain)
	}
	octaves := make([]octave, o.Octaves)
	wavelength, amplitude := o.Wavelength, 1/total
	for i := range octaves {
		draw := func(purpose int32) uint32 { return Hash(mix(o.Key), int32(i), purpose) }
		octaves[i] = octave{draw(0), wavelength, float32(amplitude), [2]float64{float64(Unit(draw(1))), float64(Unit(draw(2)))}}
		wavelength, amplitude = wavelength/o.Lacunarity, amplitude*o.Gain
	}
	return octaves
}

// visibility fades an octave out before samples a cell apart would alias it.
func (o octave) visibility(cell float64) float32 {
	return float32(portable.Smoothstep(1.5, 3, o.wavelength/cell))
}

// A Fractal is a field of summed octaves, centred on 0 and mostly within ±0.7.
type Fractal struct {
	options      Options
	frame        heightmap.Frame
	octaves      []octave
	warpX, warpZ *Fractal
}

// New lays a sum of octaves on a world's samples.
func New(frame heightmap.Frame, options Options) (*Fractal, error) {
	options, err := options.withDefaults()
	if err = cmp.Or(err, frame.Check()); err != nil {
		return nil, err
	}
	f := &Fractal{options: options, frame: frame, octaves: options.octaves()}
	if options.Warp > 0 {
		push := func(axis int32) (*Fractal, error) {
			key := Hash(options.Key, -1, axis)
			return New(frame, Options{Key: key, Kind: Simplex, Octaves: 3, Wavelength: options.Wavelength, Origin: options.Origin})
		}
		var errX, errZ error
		f.warpX, errX = push(0)
		f.warpZ, errZ = push(1)
		return f, cmp.Or(errX, errZ)
	}
	return f, nil
}

// A rowAdder adds one octave to the rows of a window, from north to south.
// It may write past the end of dst, up to a multiple of inCacheLine.
type rowAdder interface {
	add(dst []float32, row int)
	// addWarped pushes each sample's lookup by (pushX, pushZ) × metres.
	addWarped(dst []float32, row int, pushX, pushZ []float32, metres float64)
	// release lends its memory to the next window.
	release()
}

const (
	bandRows    = 8  // that take an octave one after another, while its columns are in the nearest cache
	inCacheLine = 16 // values, which is also the widest vector
)

// Fill sets dst to the sum.
func (f *Fractal) Fill(dst *heightmap.Grid) {
	adders, bias := f.adders(dst.Window)
	var pushX, pushZ *heightmap.Grid
	if f.warpX != nil {
		pushX, pushZ = heightmap.Read(f.warpX, dst.Window), heightmap.Read(f.warpZ, dst.Window)
	}
	start := slices.Repeat([]float32{bias}, dst.W)
	var padded *heightmap.Grid // where rows are summed if dst's do not start on cache lines and end with whole vectors
	if dst.W%inCacheLine != 0 {
		padded = heightmap.Borrow(nil, heightmap.Window{W: (dst.W/inCacheLine + 1) * inCacheLine, H: bandRows})
		defer heightmap.Release(padded)
		clear(padded.Values)
	}
	var rows [bandRows][]float32
	for top := dst.Y; top < dst.Y+dst.H; top += bandRows {
		band := rows[:min(bandRows, dst.Y+dst.H-top)]
		for i := range band {
			band[i] = dst.Row(top + i)
			if padded != nil {
				band[i] = padded.Row(i)[:dst.W]
			}
			copy(band[i], start)
		}
		for _, adder := range adders {
			for i, row := range band {
				if y := top + i; pushX == nil {
					adder.add(row, y-dst.Y)
				} else {
					adder.addWarped(row, y-dst.Y, pushX.Row(y), pushZ.Row(y), f.options.Warp)
				}
			}
		}
		for i := 0; padded != nil && i < len(band); i++ {
			copy(dst.Row(top+i), band[i])
		}
	}
	for _, adder := range adders {
		adder.release()
	}
}

// adders prepares the octaves that show at w's level. The bias centres their folds.
func (f *Fractal) adders(w heightmap.Window) (adders []rowAdder, bias float32) {
	columns := make([]float64, w.W)
	for i := range columns {
		columns[i] = f.options.Origin[0] + f.frame.X(w.X+i, w.Level)
	}
	rows := make([]float64, w.H)
	for i := range rows {
		rows[i] = f.options.Origin[1] + f.frame.Z(w.Y+i, w.Level)
	}
	for _, o := range f.octaves {
		amplitude := float32(o.amplitude * o.visibility(max(f.frame.Cell(w.Level))))
		if amplitude < faintest {
			break
		}
		shape := foldOf(f.options.Sum, amplitude)
		if f.options.Sum != FBM {
			bias -= float32(shape.scale * meanMagnitude(f.options.Kind, f.options.Interpolation))
		}
		if f.options.Kind == Simplex {
			adders = append(adders, newSimplexRows(o, shape, columns, rows))
		} else {
			adders = append(adders, newLatticeRows(o, shape, columns, rows, f.options.Kind, f.options.Interpolation))
		}
	}
	return adders, bias
}

// faintest is the amplitude below which an octave cannot change a float32 sum.
const faintest = 1e-12

// Hidden bounds how far the octaves that a level fades out can move a value of level 0.
func (f *Fractal) Hidden(level int) float64 {
	var hidden float32
	for _, o := range f.octaves {
		hidden += float32(o.amplitude * (o.visibility(max(f.frame.Cell(0))) - o.visibility(max(f.frame.Cell(level)))))
	}
	if f.options.Sum != FBM || f.options.Interpolation == None {
		hidden *= 2
	}
	return float64(hidden)
}

// A fold turns an octave's value v into scale × v, or into scale × |v|.
type fold struct {
	scale float32
	keep  uint32 // the bits of v that stay
}

func foldOf(sum Sum, amplitude float32) fold {
	const everyBit, noSign = math.MaxUint32, math.MaxUint32 >> 1
	switch sum {
	case Ridged:
		return fold{-2 * amplitude, noSign}
	case Billow:
		return fold{2 * amplitude, noSign}
	}
	return fold{amplitude, everyBit}
}

func (f fold) of(v float32) float32 {
	return float32(f.scale * math.Float32frombits(math.Float32bits(v)&f.keep))
}

// split parts a lattice coordinate into a cell, modulo 2³², and a fraction.
func split(coordinate float64) (cell int32, fraction float32) {
	whole := math.Floor(coordinate)
	return int32(int64(whole)), float32(coordinate - whole)
}
