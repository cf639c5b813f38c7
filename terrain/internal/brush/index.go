// Package brush has the geometry of strokes: which lie near a window, how much each weighs at a sample, and what grows on them.
//
// All of it is a function of one place alone, and reads no neighbour. So a stroke cannot change what lies beyond its reach.
package brush

import (
	"cmp"
	"slices"

	"github.com/massif-terrain/massif/internal/plane"
)

// An Index finds the boxes that meet another. It is a tree, halved at each node across the longer side.
type Index struct {
	box    plane.Box
	item   int       // of a leaf
	halves [2]*Index // of any other node
}

// NewIndex gives nil, which finds nothing, for no boxes.
func NewIndex(boxes []plane.Box) *Index {
	if len(boxes) == 0 {
		return nil
	}
	leaves := make([]*Index, len(boxes))
	for i, box := range boxes {
		leaves[i] = &Index{box: box, item: i}
	}
	return join(leaves)
}

func join(leaves []*Index) *Index {
	if len(leaves) == 1 {
		return leaves[0]
	}
	box := leaves[0].box
	for _, leaf := range leaves {
		box = box.Union(leaf.box)
	}
	axis := 0
	if box.Max[1]-box.Min[1] > box.Max[0]-box.Min[0] {
		axis = 1
	}
	slices.SortFunc(leaves, func(a, b *Index) int { return cmp.Compare(a.box.Min[axis], b.box.Min[axis]) })
	middle := len(leaves) / 2
	return &Index{box: box, halves: [2]*Index{join(leaves[:middle]), join(leaves[middle:])}}
}

// Meeting lists the boxes that meet one, in their order.
func (x *Index) Meeting(box plane.Box) []int {
	items := x.gather(box, nil)
	slices.Sort(items)
	return items
}

func (x *Index) gather(box plane.Box, items []int) []int {
	switch {
	case x == nil || !x.box.Meets(box):
		return items
	case x.halves[0] == nil:
		return append(items, x.item)
	}
	return x.halves[1].gather(box, x.halves[0].gather(box, items))
}
