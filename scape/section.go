package scape

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/erosion"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain"
)

// MaxSamples is the most points in a section.
const MaxSamples = 1 << 22

// A Section is the heights along a line, in metres. As JSON it is the command's .json file.
type Section struct {
	Version  int       `json:"version"`
	Title    string    `json:"title"`
	SeaLevel *float64  `json:"sea_level"` // nil if there is no sea
	Distance []float64 `json:"distance"`
	X        []float64 `json:"x"`
	Z        []float64 `json:"z"`
	Bedrock  []float32 `json:"bedrock"`
	Surface  []float32 `json:"surface"`
	// Water is the top of the sea, a lake or a river, and elsewhere the surface. It is nil for a world with no lakes or river beds.
	Water []float32 `json:"water,omitempty"`

	sandy bool // what lies on the bedrock is not snow
}

// Cut reads a world at evenly spaced points between two places, given in metres east and south
// of its centre. Heights are interpolated bilinearly. If samples is 0, there is one for each cell.
func Cut(ctx context.Context, world *terrain.World, from, to [2]float64, samples int) (_ *Section, err error) {
	frame, east, south := world.Frame(), to[0]-from[0], to[1]-from[1]
	if err := cmp.Or(frame.Check(), frame.CheckPlace(from), frame.CheckPlace(to)); err != nil {
		return nil, err
	}
	cells := int(math.Round(math.Hypot(east/frame.CellX, south/frame.CellZ)))
	if samples = cmp.Or(samples, min(max(cells, 1)+1, MaxSamples)); samples < 2 || samples > MaxSamples {
		return nil, fmt.Errorf("%d samples are asked for; a section has from 2 to %d", samples, MaxSamples)
	}
	recipe := world.Recipe()
	s := &Section{Version: jsonVersion, Title: recipe.Scape.Title, sandy: recipe.Snow.Material == shading.Sand}
	if level, exists := world.SeaLevel(); exists {
		s.SeaLevel = &level
	}
	if s.Surface, err = heightmap.Profile(ctx, world.Surface(), frame, from, to, samples); err != nil {
		return nil, err
	}
	if s.Bedrock, err = heightmap.Profile(ctx, world.Bedrock(), frame, from, to, samples); err != nil {
		return nil, err
	}
	if recipe.Water.Lakes > 0 || recipe.Erosion.Method == erosion.Evolve {
		if s.Water, err = heightmap.Profile(ctx, world.WaterLevel(), frame, from, to, samples); err != nil {
			return nil, err
		}
	}
	for i := range samples {
		along := func(start, whole float64) float64 { // to a nanometre, which drops the noise of rounding
			return math.Round((start+whole*float64(i)/float64(samples-1))*1e9)/1e9 + 0
		}
		s.Distance = append(s.Distance, along(0, math.Hypot(east, south)))
		s.X, s.Z = append(s.X, along(from[0], east)), append(s.Z, along(from[1], south))
	}
	return s, nil
}

func (s *Section) check() error {
	n := len(s.Distance)
	if n == 0 || len(s.X) != n || len(s.Z) != n || len(s.Bedrock) != n || len(s.Surface) != n || s.Water != nil && len(s.Water) != n {
		return errors.New("a section needs as many of each value as it has distances; get one from Cut")
	}
	return nil
}

// CSV writes one line for each point, under a header.
func (s *Section) CSV(w io.Writer) error {
	if err := s.check(); err != nil {
		return err
	}
	header, heights := "distance,x,z,bedrock,surface", [][]float32{s.Bedrock, s.Surface}
	if s.Water != nil {
		header, heights = header+",water", append(heights, s.Water)
	}
	out := bufio.NewWriter(w) // it keeps the first error for Flush
	out.WriteString(header + "\n")
	for i := range s.Distance {
		line := out.AvailableBuffer()
		for _, metres := range []float64{s.Distance[i], s.X[i], s.Z[i]} {
			line = append(strconv.AppendFloat(line, metres, 'f', -1, 64), ',')
		}
		for _, column := range heights {
			line = append(strconv.AppendFloat(line, float64(column[i]), 'f', -1, 32), ',')
		}
		out.Write(append(line[:len(line)-1], '\n'))
	}
	return out.Flush()
}
