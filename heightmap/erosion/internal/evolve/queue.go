package evolve

// A queue gives back indices from the lowest height up. It is a binary heap.
type queue []entry

type entry struct {
	height float32
	index  int32
}

func (q *queue) push(height float32, index int32) {
	*q = append(*q, entry{})
	heap, i := *q, len(*q)-1
	for ; i > 0 && heap[(i-1)/2].height > height; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = entry{height, index}
}

func (q *queue) pop() entry {
	heap, n := *q, len(*q)-1
	lowest, last, i := heap[0], heap[n], 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && heap[child+1].height < heap[child].height {
			child++
		}
		if heap[child].height >= last.height {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i], *q = last, heap[:n]
	return lowest
}
