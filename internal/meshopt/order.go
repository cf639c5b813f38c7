package meshopt

// Order sorts triangles so that nearly each takes one byte, and numbers their vertices so that each lies beside the one before.
// It gives the new triangles, and the old number of each new vertex. Unused vertices are dropped.
//
// A front sweeps over the surface, as in Touma & Gotsman 1998. Each vertex in turn has its fan completed, so
// that a triangle's third corner is either new or the next along the front, and the format has a code for both.
func Order(indices []uint32, vertices int) (ordered, old []uint32) {
	s := sweep{
		indices: indices, ordered: make([]uint32, 0, len(indices)), old: make([]uint32, 0, vertices),
		numbers: make([]uint32, vertices), done: make([]bool, len(indices)/3),
	}
	s.findCorners()
	front := 0
	for triangle := range s.done {
		if !s.done[triangle] {
			s.emit(3 * uint32(triangle))
		}
		for ; front < len(s.old); front++ {
			s.completeFan(s.old[front])
		}
	}
	return s.ordered, s.old
}

type sweep struct {
	indices, ordered, old []uint32
	numbers               []uint32 // of each old vertex: its new number plus 1, or 0
	done                  []bool   // of each triangle
	first, corners        []uint32 // vertex v is at the places corners[first[v]:first[v+1]] of indices
	fan                   []blade
}

// A blade is a triangle of a fan: its corner at the hub, and the vertex that follows it counter-clockwise.
type blade struct{ corner, from uint32 }

func (s *sweep) findCorners() {
	s.first, s.corners = make([]uint32, len(s.numbers)+2), make([]uint32, len(s.indices))
	for _, v := range s.indices {
		s.first[v+2]++
	}
	for v := 2; v < len(s.first); v++ {
		s.first[v] += s.first[v-1]
	}
	for corner, v := range s.indices {
		s.corners[s.first[v+1]] = uint32(corner)
		s.first[v+1]++
	}
}

// after is the next corner of the same triangle.
func after(corner uint32) uint32 {
	if corner%3 == 2 {
		return corner - 2
	}
	return corner + 1
}

func (s *sweep) emit(corner uint32) {
	s.done[corner/3] = true
	for range 3 {
		v := s.indices[corner]
		if s.numbers[v] == 0 {
			s.old = append(s.old, v)
			s.numbers[v] = uint32(len(s.old))
		}
		s.ordered, corner = append(s.ordered, s.numbers[v]-1), after(corner)
	}
}

func (s *sweep) completeFan(hub uint32) {
	const mostSorted = 64 // sorting a larger fan would take too long
	s.fan = s.fan[:0]
	for _, corner := range s.corners[s.first[hub]:s.first[hub+1]] {
		if !s.done[corner/3] {
			s.fan = append(s.fan, blade{corner, s.indices[after(corner)]})
		}
	}
	for fan := s.fan; len(fan) > 0; fan = fan[1:] {
		// The blade that starts from the newest vertex goes on from the last one.
		for i := 1; i < min(len(fan), mostSorted); i++ {
			if s.numbers[fan[i].from] > s.numbers[fan[0].from] {
				fan[0], fan[i] = fan[i], fan[0]
			}
		}
		if !s.done[fan[0].corner/3] { // a triangle with no area is in the fan twice
			s.emit(fan[0].corner)
		}
	}
}
