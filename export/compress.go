package export

import (
	"fmt"
	"math"
	"sync"

	"github.com/massif-terrain/massif/internal/meshopt"
	"github.com/massif-terrain/massif/mesh"
)

// A Compression says how a GLB's numbers are stored. The zero value stores them as they are.
type Compression string

const (
	// Quantize stores integers, under KHR_mesh_quantization. Colours stay as they are.
	Quantize Compression = "quantize"
	// Meshopt also packs them, under EXT_meshopt_compression. Vertices and triangles come in a new order, and colours move by
	// less than one sRGB level.
	Meshopt Compression = "meshopt"
)

// A Lattice is what the positions of a compressed GLB are rounded to. Meshes that share one still meet exactly.
// The zero value spreads 16 bits over each mesh.
type Lattice struct {
	// Step is the metres between neighbouring values of X, Y and Z. For a terrain, those of X and Z are its cell size.
	Step [3]float64
	// Floor is a height in metres from which Y is counted, in each mesh that lies near enough above it.
	Floor float64
}

func (o GLBOptions) checkCompression() error {
	if o.Compression != "" && o.Compression != Quantize && o.Compression != Meshopt {
		return fmt.Errorf("there is no compression %q; use Quantize, Meshopt or none", o.Compression)
	}
	step := o.Lattice.Step
	if o.Lattice != (Lattice{}) && !(min(step[0], step[1], step[2]) > 1e-12 && step[0]+step[1]+step[2]+math.Abs(o.Lattice.Floor) < 1e15) {
		return fmt.Errorf("the lattice %+v needs finite steps above 0", o.Lattice)
	}
	if o.JPEGQuality < 0 || o.JPEGQuality > 100 {
		return fmt.Errorf("the JPEG quality is %d; it must be from 1 to 100, or 0 for PNG", o.JPEGQuality)
	}
	return nil
}

// A stream is one attribute's bytes, and how to read them.
type stream struct {
	data     []byte
	stride   int
	filter   string
	accessor gltfAccessor
}

// A packer makes the streams of one mesh.
type packer struct {
	*mesh.Mesh
	meshopt bool
	order   []uint32 // the mesh's number of each stored vertex, or nil if they are the same
	count   int
	// A position is origin + step × a whole number. What is stored, times scale, is step × that number.
	origin, step, scale [3]float64
	reach               [3]float64 // the greatest of those numbers
}

func (b *glbBuilder) addCompressed(m *mesh.Mesh, node *gltfNode) (primitive gltfPrimitive, err error) {
	p := &packer{Mesh: m, meshopt: b.options.Compression == Meshopt, count: len(m.Positions), scale: [3]float64{1, 1, 1}}
	indices := m.Indices
	if b.require(gltfQuantization); p.meshopt {
		indices, p.order = meshopt.Order(m.Indices, len(m.Positions))
		p.count = len(p.order)
	}
	positions := p.floatPositions
	if len(m.Instances) == 0 { // a node's scale would move its instances too
		if err := p.fit(b.options.Lattice); err != nil {
			return primitive, err
		}
		positions = p.positions
		for axis := range 3 {
			node.Translation[axis], node.Scale[axis] = m.Translation[axis]+p.origin[axis], b.scale*p.scale[axis]
		}
	}
	names := []string{"POSITION", "NORMAL", "TANGENT", "TEXCOORD_0", "COLOR_0", "_SH_0", "_SH_1", "_SH_2"}
	makers := []func() stream{positions, p.normals, p.tangents, p.uvs, p.colors, p.transfer(0), p.transfer(1), p.transfer(2)}
	streams := make([]stream, len(makers))
	var triangles []byte
	var group sync.WaitGroup
	for i := range makers {
		group.Go(func() { streams[i] = makers[i]() })
	}
	if p.meshopt {
		triangles = meshopt.Triangles(indices)
	}
	group.Wait()
	primitive.Attributes = map[string]int{}
	for i, s := range streams {
		if len(s.data) > 0 {
			primitive.Attributes[names[i]] = b.addStream(s, gltfVertices)
		}
	}
	if p.meshopt {
		primitive.Indices = b.addPackedIndices(triangles, len(indices), p.count)
	} else {
		primitive.Indices = b.addIndices(m)
	}
	return primitive, nil
}

// addStream gives the index of the stream's accessor.
func (b *glbBuilder) addStream(s stream, target int) int {
	s.accessor.Count = len(s.data) / s.stride
	viewStride := s.stride
	if target != gltfVertices {
		viewStride = 0
	}
	if b.options.Compression == Meshopt {
		packing := gltfPacking{ByteStride: s.stride, Count: s.accessor.Count, Mode: "ATTRIBUTES", Filter: s.filter}
		s.accessor.BufferView = b.addPackedView(meshopt.Attributes(s.data, s.stride), packing, viewStride, target)
	} else {
		s.accessor.BufferView = b.addView(s.data, viewStride, target)
	}
	return b.addAccessor(s.accessor)
}

func (b *glbBuilder) addPackedIndices(packed []byte, count, vertices int) int {
	packing, componentType := gltfPacking{ByteStride: 4, Count: count, Mode: "TRIANGLES"}, gltfUint32
	if vertices <= math.MaxUint16 {
		packing.ByteStride, componentType = 2, gltfUint16
	}
	view := b.addPackedView(packed, packing, 0, gltfIndices)
	return b.addAccessor(gltfAccessor{BufferView: view, ComponentType: componentType, Count: count, Type: "SCALAR"})
}

// addPackedView stores packed bytes. The view itself lies in a second buffer, which has no bytes until a loader unpacks them.
func (b *glbBuilder) addPackedView(packed []byte, packing gltfPacking, stride, target int) int {
	b.require(gltfMeshopt)
	index := b.addView(packed, stride, target)
	view := &b.BufferViews[index]
	packing.ByteOffset, packing.ByteLength = view.ByteOffset, view.ByteLength
	view.Buffer, view.ByteOffset, view.ByteLength = 1, b.unpackedLength, packing.ByteStride*packing.Count
	view.Extensions = map[string]gltfPacking{gltfMeshopt: packing}
	b.unpackedLength += (view.ByteLength + 3) &^ 3
	return index
}
