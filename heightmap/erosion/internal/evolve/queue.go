package evolve

// A queue gives back indices from the lowest height up. It is a binary heap.
type queue []entry

type entry struct {
	height float32
	index  int32
}

func (q *queue) push(height float32, index int32) {
	*q = append(*q, entry{})
	heap := *q
	hole := len(heap) - 1
	for hole > 0 {
		parent := (hole - 1) / 2
		if !(heap[parent].height > height) {
			break
		}
		heap[hole] = heap[parent]
		hole = parent
	}
	heap[hole] = entry{height: height, index: index}
}

func (q *queue) pop() entry {
	heap := *q
	n := len(heap) - 1
	lowest, last := heap[0], heap[n]
	hole := 0
	for child := 1; child < n; child = 2*hole + 1 {
		if child+1 < n {
			child += int(oneIf(heap[child+1].height < heap[child].height))
		}
		if heap[child].height >= last.height {
			break
		}
		heap[hole] = heap[child]
		hole = child
	}
	heap[hole] = last
	*q = heap[:n]
	return lowest
}
