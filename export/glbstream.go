package export

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/massif-terrain/massif/mesh"
)

// A GLBStream writes a GLB whose first mesh is too large to hold, a part at a time.
// That mesh may have normals, colours, UVs and transfer, but no texture, instances or compression.
type GLBStream struct {
	w                 io.WriterAt
	room              int // for the document, which is written last
	vertices, indices int // in all
	builder           *glbBuilder
	primitive         gltfPrimitive
	first             mesh.Mesh // its name, place and material
	lo, hi            [3]float32
	done              struct{ vertices, indices int }
}

// NewGLBStream is told the size of the first mesh, and the recipe that the file will carry.
func NewGLBStream(w io.WriterAt, vertices, triangles int, recipe string) *GLBStream {
	const besidesRecipe = 8 << 10
	quoted, _ := json.Marshal(recipe) // a string always encodes
	return &GLBStream{w: w, room: (len(quoted) + besidesRecipe) &^ 3, vertices: vertices, indices: 3 * triangles}
}

// The bytes of a GLB's header with its document's, and of its binary chunk's.
const documentStarts, chunkHeader = 20, 8

// Add writes the next vertices and triangles. Indices count from the whole mesh's first vertex.
// Every part must have the attributes of the first, whose name, translation and material the mesh takes.
func (s *GLBStream) Add(part *mesh.Mesh) error {
	if part == nil || len(part.Positions) == 0 || s.done.vertices+len(part.Positions) > s.vertices ||
		s.done.indices+len(part.Indices) > s.indices || len(part.Indices) > 0 && int(slices.Max(part.Indices)) >= s.vertices {
		return errors.New("a part of a streamed mesh has no vertices, or goes beyond the mesh")
	}
	var own glbBuilder
	lo, hi := part.Bounds()
	attributes := own.addAttributes(part, positionAccessor(lo, hi))
	own.addView(bytesOf(part.Indices), 0, gltfIndices)
	if s.builder == nil {
		s.layOut(part, &own, attributes)
		s.lo, s.hi = lo, hi
	}
	if !maps.Equal(attributes, s.primitive.Attributes) || s.builder.binaryLength+s.room > MaxGLBBytes {
		return errors.New("the parts of a streamed mesh have different attributes, or pass 4 GiB together")
	}
	for i, view := range s.builder.BufferViews {
		data, done, all := own.parts[2*i], s.done.vertices, s.vertices
		if view.Target == gltfIndices {
			done, all = s.done.indices, s.indices
		} else if len(data) != view.ByteLength/all*len(part.Positions) {
			return fmt.Errorf("mesh %q has an attribute without an entry for each position", part.Name)
		}
		if _, err := s.w.WriteAt(data, int64(documentStarts+s.room+chunkHeader+view.ByteOffset+view.ByteLength/all*done)); err != nil {
			return err
		}
	}
	for axis := range lo {
		s.lo[axis], s.hi[axis] = min(s.lo[axis], lo[axis]), max(s.hi[axis], hi[axis])
	}
	s.done.vertices, s.done.indices = s.done.vertices+len(part.Positions), s.done.indices+len(part.Indices)
	return nil
}

// layOut stretches the views and accessors of the first part to the whole mesh.
func (s *GLBStream) layOut(part *mesh.Mesh, own *glbBuilder, attributes map[string]int) {
	s.first, s.builder = mesh.Mesh{Name: part.Name, Translation: part.Translation, Unlit: part.Unlit}, new(glbBuilder)
	for _, view := range own.BufferViews {
		if view.ByteLength = view.ByteLength / len(part.Positions) * s.vertices; view.Target == gltfIndices {
			view.ByteLength = 4 * s.indices
		}
		view.ByteOffset, s.builder.binaryLength = s.builder.binaryLength, s.builder.binaryLength+view.ByteLength
		s.builder.BufferViews = append(s.builder.BufferViews, view)
	}
	for _, accessor := range own.Accessors {
		accessor.Count = s.vertices
		s.builder.addAccessor(accessor)
	}
	indices := gltfAccessor{BufferView: len(own.BufferViews) - 1, ComponentType: gltfUint32, Count: s.indices, Type: "SCALAR"}
	s.primitive = gltfPrimitive{Attributes: attributes, Indices: s.builder.addAccessor(indices)}
}

// Finish adds any other meshes, writes the document, and gives the size of the file.
func (s *GLBStream) Finish(others []*mesh.Mesh, options GLBOptions) (int64, error) {
	if s.builder == nil || s.done.vertices != s.vertices || s.done.indices != s.indices || options.Compression != "" {
		return 0, errors.New("a streamed mesh is incomplete or finished, or is to be compressed")
	}
	b, streamed := s.builder, s.builder.binaryLength
	s.builder, s.vertices = nil, 0
	b.start(options)
	positions := &b.Accessors[s.primitive.Attributes["POSITION"]]
	bounds := positionAccessor(s.lo, s.hi)
	positions.Min, positions.Max = bounds.Min, bounds.Max
	b.reachTo(&s.first, s.hi)
	if err := cmp.Or(b.addPrimitive(&s.first, s.primitive, b.nodeOf(&s.first)), b.addScene(others)); err != nil {
		return 0, err
	}
	head, err := b.head(s.room)
	if err != nil {
		return 0, err
	} else if len(head) != documentStarts+s.room+chunkHeader {
		return 0, errors.New("the document of a streamed GLB has outgrown its room")
	}
	_, err = s.w.WriteAt(head, 0)
	return int64(len(head) + b.binaryLength), cmp.Or(err, writeAll(io.NewOffsetWriter(s.w, int64(len(head)+streamed)), b.parts...))
}
