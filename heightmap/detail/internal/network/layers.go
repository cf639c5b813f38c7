package network

import "sync"

// A stack holds the groups of a layer's values, one after another. Each is a grid taken as one long row.
// A convolution along that row wraps at the grid's edges, which spoils only the samples that the margin allows for.
type stack struct {
	cells     []cell
	groupSize int
}

func (s stack) group(i int) []cell { return s.cells[i*s.groupSize:][:s.groupSize] }

// A workspace is the memory for one run over a grid.
type workspace struct {
	width, samples int
	trunk, branch  stack
	memory         []cell
}

var spareWorkspaces = sync.Pool{New: func() any { return new(workspace) }}

func (n *Network) newWorkspace(width, height int) *workspace {
	w := spareWorkspaces.Get().(*workspace)
	w.width, w.samples = width, width*height
	groupSize := w.samples + kernelCells // a kernel's last run may pass the end
	stackSize := len(n.layers[0].groups) * groupSize
	if len(w.memory) < 2*stackSize {
		w.memory = make([]cell, 2*stackSize)
	}
	w.trunk = stack{w.memory[:stackSize], groupSize}
	w.branch = stack{w.memory[stackSize : 2*stackSize], groupSize}
	return w
}

func (w *workspace) release() { spareWorkspaces.Put(w) }

// inputs is where each sample's input goes, before run.
func (w *workspace) inputs() []cell { return w.branch.group(0)[:w.samples] }

// run gives each sample's outputs. Those within the network's reach of an edge are wrong.
func (n *Network) run(w *workspace) []cell {
	spoiled := 0 // cells at each end of the long row
	for i, l := range n.layers {
		spoiled += l.dilation * (w.width + 1)
		step := pass{from: w.branch, to: w.trunk, leak: leakBits, adds: i > 0}
		if i%2 == 1 {
			step = pass{from: w.trunk, to: w.branch, leak: leakBits}
		}
		if i == len(n.layers)-1 {
			step.leak = 0
		}
		l.apply(step, w.width, spoiled, w.samples-spoiled)
	}
	return w.branch.group(0)[:w.samples]
}

// A pass says what a layer reads and writes.
type pass struct {
	from, to stack
	adds     bool // the result is added to what is there, which closes a residual block
	leak     int  // the bits by which a result below 0 is shifted
}

// apply makes the cells from first up to last.
func (l *layer) apply(p pass, width, first, last int) {
	const runCells = 20 * kernelCells // few enough that every output group finds its input in the cache
	offsets := l.offsets(p.from.groupSize, width)
	for start := first; start < last; start += runCells {
		cells := min(runCells, (last-start+kernelCells-1)/kernelCells*kernelCells)
		if convolveTogether(p, l.groups, start, cells, offsets) {
			continue
		}
		for i := range l.groups {
			convolve(p.to.group(i)[start:][:cells], p.from.cells, start, offsets, &l.groups[i], p.adds, p.leak)
		}
	}
}

// offsets are the cells from a sample to each of its taps.
func (l *layer) offsets(groupSize, width int) []int {
	offsets := make([]int, len(l.groups[0].taps))
	for tap := range offsets {
		inputGroup, row, column := tap/9, tap/3%3-1, tap%3-1
		offsets[tap] = inputGroup*groupSize + l.dilation*(row*width+column)
	}
	return offsets
}
