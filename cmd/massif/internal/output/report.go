package output

import (
	"context"

	"github.com/massif-terrain/massif/cmd/massif/internal/engine"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/enginetable"
	"github.com/massif-terrain/massif/internal/wholefile"
	"github.com/massif-terrain/massif/terrain"
)

// A Report says what a command made. Its JSON is what --json prints.
type Report struct {
	Size      [2]int               `json:"size"`
	CellSize  [2]float64           `json:"cell_size"`
	Centre    *[2]float64          `json:"centre,omitempty"` // of a region, in metres east and south of the world's
	MinHeight float64              `json:"min_height"`
	MaxHeight float64              `json:"max_height"`
	Range     [2]float64           `json:"range"`
	SeaLevel  *float64             `json:"sea_level,omitempty"`
	Files     []File               `json:"files"`
	Engine    string               `json:"engine,omitempty"`
	Import    enginetable.Settings `json:"import,omitempty"`
	Warnings  []string             `json:"warnings,omitempty"`

	// The rest is only printed for people.
	Hint          string               `json:"-"`
	ImportApplies bool                 `json:"-"` // to the files that were written
	Scatter       enginetable.Settings `json:"-"` // how the engine takes a row of the CSV
}

// A File is one that was written.
type File struct {
	Path      string      `json:"path"`
	Bytes     int64       `json:"bytes"`
	Map       string      `json:"map,omitempty"`
	LOD       int         `json:"lod,omitempty"`
	Triangles int         `json:"triangles,omitempty"`
	Instances *int        `json:"instances,omitempty"`  // of trees and boulders
	MaxError  *float64    `json:"max_error,omitempty"`  // of a mesh
	PrintSize *[3]float64 `json:"print_size,omitempty"` // of an STL, in millimetres
	Range     *[2]float64 `json:"range,omitempty"`      // if it is not the report's
	Box       *Box        `json:"-"`                    // of a mesh
}

// A Box is the least and greatest X, Y and Z of something, in metres.
type Box struct {
	Min [3]float64 `json:"min"`
	Max [3]float64 `json:"max"`
}

// Union holds both boxes.
func (b Box) Union(other Box) Box {
	for axis := range b.Min {
		b.Min[axis], b.Max[axis] = min(b.Min[axis], other.Min[axis]), max(b.Max[axis], other.Max[axis])
	}
	return b
}

func (b Box) grown(margin float64) Box {
	for axis := range b.Min {
		b.Min[axis], b.Max[axis] = b.Min[axis]-margin, b.Max[axis]+margin
	}
	return b
}

// NewReport describes a frame whose heights span one range and whose 16-bit files span another.
func NewReport(frame heightmap.Frame, heights, over heightmap.Range) *Report {
	return &Report{
		Size: [2]int{frame.W, frame.H}, CellSize: [2]float64{frame.CellX, frame.CellZ},
		MinHeight: heights.Lo, MaxHeight: heights.Hi, Range: [2]float64{over.Lo, over.Hi}, Files: []File{},
	}
}

// NewWorldReport is [NewReport] for the region of a world that is written.
func NewWorldReport(world *terrain.World, heights, over heightmap.Range) *Report {
	frame, region := world.Frame(), world.Region()
	report := NewReport(engine.FrameOf(world), heights, over)
	if world.Recipe().World.Region != (terrain.Region{}) {
		report.Centre = &[2]float64{
			(frame.X(region.X, 0) + frame.X(region.X+region.W-1, 0)) / 2,
			(frame.Z(region.Y, 0) + frame.Z(region.Y+region.H-1, 0)) / 2,
		}
	}
	return report
}

// WithSpan widens the range of level ground to a metre, since 16 bits need a span.
func WithSpan(r heightmap.Range) heightmap.Range {
	if r.Span() == 0 {
		r.Hi++
	}
	return r
}

// Write adds a file to a batch and to the report.
func (r *Report) Write(ctx context.Context, batch *wholefile.Batch, path string, encode Encoder) error {
	bytes, err := batch.Write(ctx, path, encode)
	r.Files = append(r.Files, File{Path: path, Bytes: bytes})
	return err
}
