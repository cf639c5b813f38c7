package export

import (
	"bufio"
	"io"
	"slices"

	"github.com/massif-terrain/massif/heightmap"
)

// EXR writes float32 metres as uncompressed OpenEXR scan lines, the same in R, G
// and B, which is what Godot's Terrain3D takes.
func EXR(w io.Writer, heights *heightmap.Grid) error {
	if err := heights.Check(); err != nil {
		return err
	}
	const channelNames, float = "BGR", 2 // the format wants them in alphabetical order
	var channels []byte
	for _, name := range []byte(channelNames) {
		channels = slices.Concat(channels, []byte{name, 0}, bytesOf([]int32{float, 0, 1, 1}))
	}
	attribute := func(name, kind string, value []byte) []byte {
		return slices.Concat([]byte(name+"\x00"+kind+"\x00"), bytesOf([]int32{int32(len(value))}), value)
	}
	window, one := bytesOf([]int32{0, 0, int32(heights.W - 1), int32(heights.H - 1)}), bytesOf([]float32{1})
	header := slices.Concat([]byte("\x76\x2F\x31\x01\x02\x00\x00\x00"),
		attribute("channels", "chlist", append(channels, 0)), attribute("compression", "compression", []byte{0}),
		attribute("dataWindow", "box2i", window), attribute("displayWindow", "box2i", window),
		attribute("lineOrder", "lineOrder", []byte{0}), attribute("pixelAspectRatio", "float", one),
		attribute("screenWindowCenter", "v2f", make([]byte, 8)), attribute("screenWindowWidth", "float", one), []byte{0})

	lineBytes, offsets := len(channelNames)*4*heights.W, make([]uint64, heights.H)
	for y := range offsets {
		offsets[y] = uint64(len(header) + 8*heights.H + y*(8+lineBytes))
	}
	buffered := bufio.NewWriterSize(w, 1<<18)
	if err := writeAll(buffered, header, bytesOf(offsets)); err != nil {
		return err
	}
	for y := range heights.H {
		row := bytesOf(heights.Row(heights.Y + y))
		if err := writeAll(buffered, bytesOf([]int32{int32(y), int32(lineBytes)}), row, row, row); err != nil {
			return err
		}
	}
	return buffered.Flush()
}
