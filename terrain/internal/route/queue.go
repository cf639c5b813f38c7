package route

// A queue is a binary heap that gives the least key first. container/heap would allocate for each entry.
type queue []entry

type entry struct {
	key   float32
	index int32
}

func (q *queue) push(key float32, index int) {
	*q = append(*q, entry{})
	q.rise(len(*q)-1, entry{key, int32(index)})
}

// rise puts an entry in a hole, or above it.
func (q queue) rise(hole int, e entry) {
	for hole > 0 && q[(hole-1)/2].key > e.key {
		q[hole] = q[(hole-1)/2]
		hole = (hole - 1) / 2
	}
	q[hole] = e
}

func (q *queue) pop() (key float32, index int) {
	least, last := (*q)[0], (*q)[len(*q)-1]
	rest := (*q)[:len(*q)-1]
	*q = rest
	hole := 0
	for child := 1; child < len(rest); child = 2*hole + 1 {
		if child+1 < len(rest) && rest[child+1].key < rest[child].key {
			child++
		}
		rest[hole], hole = rest[child], child
	}
	if len(rest) > 0 {
		rest.rise(hole, last)
	}
	return least.key, int(least.index)
}
