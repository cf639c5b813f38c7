package export

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/lucasb-eyer/go-colorful"

	"github.com/massif-terrain/massif/internal/meshopt"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/mesh"
)

// gather converts each value of an attribute, in the stored order.
func gather[From, To any](p *packer, values []From, convert func(*From) To) []To {
	if len(values) == 0 {
		return nil
	}
	stored := make([]To, p.count)
	for i := range stored {
		from := i
		if p.order != nil {
			from = int(p.order[i])
		}
		stored[i] = convert(&values[from])
	}
	return stored
}

// fit lays the lattice over the mesh. It keeps the node's scale as even as it can, since an uneven one costs the normals precision.
func (p *packer) fit(lattice Lattice) error {
	most := float64(math.MaxUint16)
	if p.meshopt {
		most = meshopt.MostMantissa
	}
	lo, hi := p.Bounds()
	if p.step = lattice.Step; lattice == (Lattice{}) {
		step := float64(max(hi[0]-lo[0], hi[1]-lo[1], hi[2]-lo[2], 1e-6)) / (math.MaxUint16 - 2)
		p.step, lattice.Floor = [3]float64{step, step, step}, float64(lo[1])
	}
	p.step[1] = float64(float32(p.step[1])) // so that its multiples add up exactly
	for axis, step := range p.step {
		p.origin[axis] = math.Round(2*float64(lo[axis])/step) * step / 2 // a mesh's own origin may lie between two samples
		if axis == 1 {
			p.origin[1] = math.Round(float64(lo[1])/step) * step
			if floor := math.Round(lattice.Floor/step) * step; floor <= p.origin[1] && (float64(hi[1])-floor)/step < most {
				p.origin[1] = floor
			}
		}
		if p.reach[axis] = p.steps(axis, hi[axis]); p.reach[axis] > most {
			return fmt.Errorf("mesh %q is %.0f steps of %g m along %c, and this compression holds %.0f; use tiles, or another",
				p.Name, p.reach[axis], step, 'X'+axis, most)
		}
		if p.meshopt { // the exponential filter multiplies by any power of two at no cost
			p.scale[axis] = step * math.Exp2(math.Round(math.Log2(p.step[0]/step)))
		} else {
			p.scale[axis] = step / max(min(math.Round(step/p.step[1]), math.Floor(most/max(p.reach[axis], 1))), 1)
		}
	}
	return nil
}

// steps is how many lie between the origin and a coordinate.
func (p *packer) steps(axis int, v float32) float64 {
	if axis == 1 { // rounded before the origin is taken off, so that every mesh rounds a height alike
		return math.Round(float64(v)/p.step[1]) - math.Round(p.origin[1]/p.step[1])
	}
	return max(math.Round((float64(v)-p.origin[axis])/p.step[axis]), 0)
}

func (p *packer) positions() stream {
	var times [3]float64 // what is stored, over the number of steps
	var exponents [3]int
	for axis := range times {
		if times[axis] = math.Round(p.step[axis] / p.scale[axis]); p.meshopt {
			exponents[axis] = int(math.Round(math.Log2(p.step[axis] / p.scale[axis])))
			times[axis] = math.Ldexp(1, exponents[axis])
		}
	}
	lo, hi := [3]float64{math.MaxFloat64, math.MaxFloat64, math.MaxFloat64}, [3]float64{}
	steps := func(v *[3]float32) (n [3]float64) {
		for axis := range n {
			n[axis] = p.steps(axis, v[axis])
			if stored := n[axis] * times[axis]; stored < lo[axis] || stored > hi[axis] {
				lo[axis], hi[axis] = min(lo[axis], stored), max(hi[axis], stored)
			}
		}
		return n
	}
	s := stream{stride: 8, accessor: gltfAccessor{ComponentType: gltfUint16, Type: "VEC3", Min: lo[:], Max: hi[:]}}
	if p.meshopt {
		s.stride, s.filter, s.accessor.ComponentType = 12, gltfExponential, gltfFloat
		s.data = bytesOf(gather(p, p.Positions, func(v *[3]float32) (stored [3]uint32) {
			for axis, n := range steps(v) {
				stored[axis] = meshopt.Exponential(int32(n), exponents[axis])
			}
			return stored
		}))
	} else {
		s.data = bytesOf(gather(p, p.Positions, func(v *[3]float32) [4]uint16 {
			n := steps(v)
			return [4]uint16{uint16(n[0] * times[0]), uint16(n[1] * times[1]), uint16(n[2] * times[2])}
		}))
	}
	return s
}

func (p *packer) floatPositions() stream {
	stored := mesh.Mesh{Positions: gather(p, p.Positions, func(v *[3]float32) [3]float32 { return *v })}
	return stream{data: bytesOf(stored.Positions), stride: 12, accessor: positionAccessor(stored.Bounds())}
}

// normals are stored so that they come out right once the node's scale has tilted them.
func (p *packer) normals() stream {
	x, z := float32(p.scale[0]/p.scale[1]), float32(p.scale[2]/p.scale[1])
	return directions(p, "VEC3", p.Normals, func(n *[3]float32) [4]float32 { return [4]float32{x * n[0], n[1], z * n[2]} })
}

func (p *packer) tangents() stream {
	x, z := float32(p.scale[1]/p.scale[0]), float32(p.scale[1]/p.scale[2])
	return directions(p, "VEC4", p.Tangents, func(t *[4]float32) [4]float32 { return [4]float32{x * t[0], t[1], z * t[2], t[3]} })
}

// directions takes 8 bits a component, unless an uneven scale would magnify their error.
func directions[T any](p *packer, kind string, values []T, tilted func(*T) [4]float32) stream {
	const mostUneven = 2
	s := stream{accessor: gltfAccessor{Type: kind, Normalized: true}}
	if p.meshopt {
		s.filter = gltfOctahedral
	}
	if max(p.scale[0], p.scale[1], p.scale[2]) <= mostUneven*min(p.scale[0], p.scale[1], p.scale[2]) {
		s.stride, s.accessor.ComponentType = 4, gltfInt8
		s.data = bytesOf(gather(p, values, func(v *T) [4]int8 { return direction[int8](tilted(v), math.MaxInt8, p.meshopt) }))
	} else {
		s.stride, s.accessor.ComponentType = 8, gltfInt16
		s.data = bytesOf(gather(p, values, func(v *T) [4]int16 { return direction[int16](tilted(v), math.MaxInt16, p.meshopt) }))
	}
	return s
}

func direction[T int8 | int16](v [4]float32, one float32, octahedral bool) [4]T {
	if octahedral {
		x, y := meshopt.Octahedral([3]float32(v[:3]), one)
		return [4]T{T(x), T(y), T(one), T(v[3] * one)}
	}
	perLength := one / (portable.Sqrt(v[0]*v[0]+v[1]*v[1]+v[2]*v[2]) + 1e-30)
	rounded := func(v float32) T { return T(portable.Floor(v*perLength + 0.5)) }
	return [4]T{rounded(v[0]), rounded(v[1]), rounded(v[2]), T(v[3] * one)}
}

func (p *packer) uvs() stream {
	if slices.ContainsFunc(p.UVs, func(uv [2]float32) bool { return !(min(uv[0], uv[1]) >= 0 && max(uv[0], uv[1]) <= 1) }) {
		data := bytesOf(gather(p, p.UVs, func(uv *[2]float32) [2]float32 { return *uv }))
		return stream{data: data, stride: 8, accessor: gltfAccessor{ComponentType: gltfFloat, Type: "VEC2"}}
	}
	data := bytesOf(gather(p, p.UVs, func(uv *[2]float32) [2]uint16 {
		return [2]uint16{uint16(uv[0]*math.MaxUint16 + 0.5), uint16(uv[1]*math.MaxUint16 + 0.5)}
	}))
	return stream{data: data, stride: 4, accessor: gltfAccessor{ComponentType: gltfUint16, Normalized: true, Type: "VEC2"}}
}

// colors keep 16 bits, since 8 linear bits would band in the shadows. To be packed, each low byte is
// moved as near to the one before as it can go unseen, for an unchanged byte costs nothing.
func (p *packer) colors() stream {
	var before [3]uint16
	data := bytesOf(gather(p, p.Colors, func(c *[4]uint16) [4]uint16 {
		if !p.meshopt {
			return *c
		}
		for channel := range before {
			v := int(c[channel])
			slack, toSame := int(unseenChange()[v>>6]), int(int8(before[channel]-c[channel]))
			before[channel] = uint16(min(max(v+min(max(toSame, -slack), slack), 0), math.MaxUint16))
		}
		return [4]uint16{before[0], before[1], before[2], c[3]}
	}))
	return stream{data: data, stride: 8, accessor: gltfAccessor{ComponentType: gltfUint16, Normalized: true, Type: "VEC4"}}
}

// unseenChange is how far a linear 16-bit value may move and stay within an sRGB level, by its top ten bits.
var unseenChange = sync.OnceValue(func() *[1024]uint16 {
	const levels = 0.9
	var table [1024]uint16
	for i := range table {
		linear := float64(i) / float64(len(table))
		srgb := colorful.LinearRgb(linear, 0, 0).R
		darker, _, _ := colorful.Color{R: srgb - levels/255}.LinearRgb()
		table[i] = uint16((linear - darker) * math.MaxUint16)
	}
	return &table
})

// transfer is three of the nine coefficients, in steps far below what shows in 8-bit light.
func (p *packer) transfer(part int) func() stream {
	const exponent = -11
	return func() stream {
		return exponentialStream(p, p.Transfer, exponent, func(t *[9]float32) [3]float32 { return [3]float32(t[3*part:]) })
	}
}

// exponentialStream is of floats. To be packed, they are rounded to multiples of a power of two, a larger one if they need it.
func exponentialStream[T any](p *packer, values []T, exponent int, vector func(*T) [3]float32) stream {
	floats := gather(p, values, vector)
	s := stream{data: bytesOf(floats), stride: 12, accessor: gltfAccessor{ComponentType: gltfFloat, Type: "VEC3"}}
	if !p.meshopt {
		return s
	}
	lo, hi := (&mesh.Mesh{Positions: floats}).Bounds()
	_, needed := math.Frexp(float64(max(-lo[0], -lo[1], -lo[2], hi[0], hi[1], hi[2], 1e-20)) / (meshopt.MostMantissa - 1))
	exponent = max(exponent, needed)
	stored, perStep := make([][3]uint32, len(floats)), math.Ldexp(1, -exponent)
	for i := range floats {
		for axis, v := range floats[i] {
			stored[i][axis] = meshopt.Exponential(int32(math.Round(float64(v)*perStep)), exponent)
		}
	}
	s.data, s.filter = bytesOf(stored), gltfExponential
	return s
}
