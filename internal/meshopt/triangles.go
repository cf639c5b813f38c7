package meshopt

import (
	"encoding/binary"
	"slices"
)

const (
	trianglesHeader = 0xE1
	// How far back a code can name an edge, the third corner of a triangle on a known edge, and a corner of any other.
	edgesBack, thirdBack, cornersBack = 15, 13, 14
	// The low half of a code, for a third corner that is the last spelled index less 1, plus 1, or spelled itself.
	beforeLast, afterLast, spelled = 0xD, 0xE, 0xF
	// The codes of a triangle on no known edge, whose first corner is the next new one or is spelled.
	startsWithNext, startsSpelled = 0xFE, 0xFF
	// allNext is three new corners, by the first entry of a table of zeros.
	allNext    = 0xF0
	tableBytes = 16
)

// A triangleEncoder keeps the state that the decoder will have.
type triangleEncoder struct {
	next, last        uint32
	edges             [16][2]uint32
	vertices          [16]uint32
	nEdges, nVertices int // pushed so far
	spelledIndices    []byte
}

// Triangles encodes a triangle list in mode TRIANGLES. The format may start a triangle at any
// of its corners, so each is turned in place to what the decoder will give.
func Triangles(indices []uint32) []byte {
	var e triangleEncoder
	stream := append(make([]byte, 0, len(indices)/3*9/8+64), trianglesHeader)
	for i := 0; i+2 < len(indices); i += 3 {
		stream = append(stream, e.encode((*[3]uint32)(indices[i:])))
	}
	return append(append(stream, e.spelledIndices...), make([]byte, tableBytes)...)
}

func (e *triangleEncoder) pushEdge(a, b uint32) {
	e.edges[e.nEdges&15], e.nEdges = [2]uint32{a, b}, e.nEdges+1
}

func (e *triangleEncoder) pushVertex(v uint32) {
	e.vertices[e.nVertices&15], e.nVertices = v, e.nVertices+1
}

// recent is how many vertices were pushed since v, from least up to but not including most, or −1.
func (e *triangleEncoder) recent(v uint32, least, most int) int {
	for back := least; back < min(most, e.nVertices); back++ {
		if e.vertices[(e.nVertices-1-back)&15] == v {
			return back
		}
	}
	return -1
}

func (e *triangleEncoder) spell(v uint32) {
	e.spelledIndices, e.last = binary.AppendVarint(e.spelledIndices, int64(int32(v-e.last))), v
}

func (e *triangleEncoder) encode(t *[3]uint32) (code byte) {
	for back := range min(edgesBack, e.nEdges) {
		switch e.edges[(e.nEdges-1-back)&15] {
		case [2]uint32{t[0], t[1]}:
		case [2]uint32{t[1], t[2]}:
			*t = [3]uint32{t[1], t[2], t[0]}
		case [2]uint32{t[2], t[0]}:
			*t = [3]uint32{t[2], t[0], t[1]}
		default:
			continue
		}
		code = byte(back)<<4 | e.third(t[2])
		e.pushEdge(t[2], t[1])
		e.pushEdge(t[0], t[2])
		return code
	}
	return e.alone(t)
}

// third names the corner across from a known edge.
func (e *triangleEncoder) third(v uint32) (code byte) {
	switch v {
	case e.next:
		e.next++
	case e.last + 1:
		code, e.last = afterLast, v
	case e.last - 1:
		code, e.last = beforeLast, v
	default:
		if back := e.recent(v, 1, thirdBack); back > 0 {
			return byte(back)
		}
		code = spelled
		e.spell(v)
	}
	e.pushVertex(v)
	return code
}

// alone encodes a triangle that shares no known edge.
func (e *triangleEncoder) alone(t *[3]uint32) (code byte) {
	if first := slices.Index(t[:], e.next); first > 0 {
		*t = [3]uint32{t[first], t[(first+1)%3], t[(first+2)%3]}
	}
	extra := len(e.spelledIndices)
	if code, e.spelledIndices = startsWithNext, append(e.spelledIndices, 0); t[0] == e.next {
		e.next++
	} else {
		code = startsSpelled
		e.spell(t[0])
	}
	var halves [3]byte
	for i := 1; i < 3; i++ {
		back := e.recent(t[i], 0, cornersBack)
		wouldRestart := i == 2 && halves[1] == 0 && code == startsSpelled // two halves of 0 tell the decoder to count from 0 again
		switch {
		case back >= 0:
			halves[i] = byte(back + 1)
		case t[i] == e.next && !wouldRestart:
			e.next++
		default:
			halves[i] = spelled
			e.spell(t[i])
		}
	}
	if e.spelledIndices[extra] = halves[1]<<4 | halves[2]; halves == [3]byte{} {
		code, e.spelledIndices = allNext, e.spelledIndices[:extra]
	}
	for i, v := range t {
		if e.pushEdge(t[(i+1)%3], v); halves[i] == 0 || halves[i] == spelled {
			e.pushVertex(v)
		}
	}
	return code
}
