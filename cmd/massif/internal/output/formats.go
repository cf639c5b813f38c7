package output

import (
	"context"
	"io"
	"slices"

	"github.com/massif-terrain/massif/cmd/massif/internal/blender"
)

// A Format is one row of the table of what -o writes. Checks, help, completion and tiles all follow the table.
type Format struct {
	Extensions []string
	Mesh       bool
	LODs       bool // a tile has one file for each level of detail
	Untextured bool // it drops a texture that is asked for
	SixteenBit bool
	NoTiles    bool
	NoChunk    bool // it is made from the world, with no window of heights

	available func() error // if set, says why it cannot be written on this machine
	// A format has one of these: it writes any grid of heights, or it prepares a file from a chunk.
	writeHeights func(io.Writer, heightFile) error
	prepare      func(*ChunkWriter, context.Context, Request, *File) (Encoder, error)
}

var formats = []Format{
	{Extensions: []string{"glb"}, Mesh: true, LODs: true, prepare: (*ChunkWriter).glb},
	{Extensions: []string{"obj"}, Mesh: true, LODs: true, Untextured: true, prepare: (*ChunkWriter).obj},
	{Extensions: []string{"stl"}, Mesh: true, prepare: (*ChunkWriter).stl},
	{Extensions: []string{"blend"}, Mesh: true, NoTiles: true, available: blender.Check, prepare: (*ChunkWriter).blend},
	{Extensions: []string{"png"}, SixteenBit: true, writeHeights: writePNG16},
	{Extensions: []string{"r16", "raw"}, SixteenBit: true, writeHeights: writeR16},
	{Extensions: []string{"r32"}, writeHeights: writeR32},
	{Extensions: []string{"tif", "tiff"}, writeHeights: writeGeoTIFF},
	{Extensions: []string{"exr"}, writeHeights: writeEXR},
	{Extensions: []string{"geojson"}, NoTiles: true, NoChunk: true, prepare: (*ChunkWriter).geoJSON},
}

// HoldsHeights reports whether the format is a grid of heights.
func (f Format) HoldsHeights() bool { return f.writeHeights != nil }

// FormatOf is the format with an extension, or the zero Format.
func FormatOf(extension string) Format {
	if i := slices.IndexFunc(formats, func(f Format) bool { return slices.Contains(f.Extensions, extension) }); i >= 0 {
		return formats[i]
	}
	return Format{}
}

// Extensions lists those of the formats that pass a test.
func Extensions(wanted func(Format) bool) (extensions []string) {
	for _, f := range formats {
		if wanted(f) {
			extensions = append(extensions, f.Extensions...)
		}
	}
	return extensions
}
