package mesh

import "math"

// rank sorts a positive error into steps of about 2%, by the leading bits of its float32.
func rank(off float64) int { return int(math.Float32bits(float32(off)) >> rankShift) }

const (
	rankShift = 18
	// heightsFirst is above every rank: it lifts faults in height over those of guides.
	heightsFirst = 1 << (31 - rankShift)
)

// A faultQueue gives back triangles by falling rank, with one stack for each rank.
// An entry is not removed when its triangle changes; its round shows that it is stale.
type faultQueue struct {
	stacks  [2 * heightsFirst]int32 // the index of the last entry, plus 1
	entries []queued
	top     int // no higher stack has entries
}

type queued struct{ triangle, round, below int32 }

func (q *faultQueue) push(rank int, triangle, round int32) {
	q.entries = append(q.entries, queued{triangle, round, q.stacks[rank]})
	q.stacks[rank], q.top = int32(len(q.entries)), max(q.top, rank)
}

func (q *faultQueue) pop() (entry queued, ok bool) {
	for q.stacks[q.top] == 0 {
		if q.top == 0 {
			return entry, false
		}
		q.top--
	}
	entry = q.entries[q.stacks[q.top]-1]
	q.stacks[q.top] = entry.below
	return entry, true
}
