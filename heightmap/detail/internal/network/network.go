// Package network runs the two small convolutional networks that double a grid of heights. ../../train made their weights.
//
// The layers work in integers, whose sums do not depend on their order, so every processor gives the same bits.
package network

import (
	"bytes"
	_ "embed"
	"encoding/binary"
	"sync"
)

var (
	//go:embed broad.weights
	broadWeights []byte
	//go:embed fine.weights
	fineWeights []byte
)

var (
	// Broad makes cells of 4 m and more. It has learned ribs, ravines and crags.
	Broad = sync.OnceValue(func() *Network { return decode(broadWeights) })
	// Fine makes cells of 2 m and less. It is smaller, since it has many more samples to make.
	Fine = sync.OnceValue(func() *Network { return decode(fineWeights) })
)

const (
	valueBits  = 8  // of fraction, in what a layer gives, which reaches about 60
	inputBits  = 10 // of fraction; the first layer's weights make up the difference
	weightBits = 14 // of fraction; the kernels have this shift too
	leakBits   = 2  // a value below 0 is divided by 4
	unit       = 1 << valueBits
	inputUnit  = 1 << inputBits

	// lanes is how many channels make a group, which a kernel takes at once.
	lanes = 16
)

// A cell is one group of channels at one sample.
type cell = [lanes]int16

// A tapWeights is the weights from one cell to another: for each pair of input channels, and each output channel.
type tapWeights = [lanes / 2][lanes][2]int16

// A Network is a first layer, residual blocks of two layers each, and a last layer. All are 3 × 3 convolutions.
type Network struct{ layers []layer }

type layer struct {
	dilation int
	groups   []outputGroup
}

// An outputGroup is what makes one group of a layer's output.
type outputGroup struct {
	bias [lanes]int32 // with the half that rounds the sum
	taps []tapWeights // for each input group, row and column
}

// decode reads what train/export.py writes.
func decode(data []byte) *Network {
	reader := bytes.NewReader(data)
	read := func(into any) {
		if err := binary.Read(reader, binary.LittleEndian, into); err != nil {
			panic("network: the embedded weights are damaged: " + err.Error())
		}
	}
	n := new(Network)
	for reader.Len() > 0 {
		var header struct{ InputGroups, OutputGroups, Dilation uint16 }
		read(&header)
		l := layer{dilation: int(header.Dilation), groups: make([]outputGroup, header.OutputGroups)}
		for i := range l.groups {
			group := &l.groups[i]
			group.taps = make([]tapWeights, 9*header.InputGroups)
			read(&group.bias)
			read(group.taps)
		}
		n.layers = append(n.layers, l)
	}
	return n
}

// reach is how many samples away an input can change an output.
func (n *Network) reach() (samples int) {
	for _, l := range n.layers {
		samples += l.dilation
	}
	return samples
}
