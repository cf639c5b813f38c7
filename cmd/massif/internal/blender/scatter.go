package blender

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/mesh"
)

const (
	// MostInstances is as many trees and boulders as Cycles takes in a few seconds.
	MostInstances = 300_000
	// mostInViewport is as many as the viewport draws without stutter. The rest show only in a render.
	mostInViewport = 20_000
)

// instanceTable has a row for each instance that the scene keeps: its model's index, whether the viewport shows it,
// X, Y and Z in glTF's axes, the yaw and the scale. The kept share falls with the square of the distance from the camera.
func (s Scene) instanceTable() (table []byte) {
	type candidate struct {
		remoteness   float32
		model, index int32
	}
	var all []candidate
	for model, m := range s.Scatter {
		for i, at := range m.Instances {
			east, south := at.Position[0]-s.Camera.Position[0], at.Position[2]-s.Camera.Position[2]
			chance := noise.Unit(noise.Hash(0, int32(model), int32(i)))
			all = append(all, candidate{float32(east*east+south*south) * chance, int32(model), int32(i)})
		}
	}
	slices.SortFunc(all, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(a.remoteness, b.remoteness), int(a.model-b.model), int(a.index-b.index))
	})
	for rank, c := range all[:min(len(all), MostInstances)] {
		at, inViewport := s.Scatter[c.model].Instances[c.index], 0.0
		if rank < mostInViewport {
			inViewport = 1
		}
		for _, v := range []float64{
			float64(c.model), inViewport, at.Position[0], at.Position[1], at.Position[2], float64(at.Yaw), float64(at.Scale),
		} {
			table = binary.LittleEndian.AppendUint32(table, math.Float32bits(float32(v)))
		}
	}
	return table
}

// models are the scatter's meshes, each once at the origin, and their names.
func (s Scene) models() (models []*mesh.Mesh, names []string) {
	for _, m := range s.Scatter {
		alone := *m
		alone.Instances, alone.Translation = nil, [3]float64{}
		models, names = append(models, &alone), append(names, m.Name)
	}
	return models, names
}
