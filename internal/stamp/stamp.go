// Package stamp is the note that massif leaves inside its PNG and GLB files.
package stamp

import (
	"bytes"
	"encoding/json"
	"fmt"
)

// PNGKeyword names the iTXt chunk whose text is the stamp as JSON.
const PNGKeyword = "massif"

// A Stamp says how a file was made and what its numbers mean.
// In a GLB it is the asset's extras.
type Stamp struct {
	Recipe   string     `json:"recipe,omitempty"`
	Range    [2]float64 `json:"range"`     // the heights that 0 and 65535 stand for, in metres
	CellSize [2]float64 `json:"cell_size"` // metres from west to east and from north to south
}

// iTXt fields after the keyword: its terminator, no compression, no language, no translation.
const pngPrefix = PNGKeyword + "\x00\x00\x00\x00\x00"

// PNGChunk is the body of the iTXt chunk that carries s.
func (s Stamp) PNGChunk() ([]byte, error) {
	text, err := json.Marshal(s)
	return append([]byte(pngPrefix), text...), err
}

// FromPNGChunk reads the body of an iTXt chunk. It returns nil for another program's chunk.
func FromPNGChunk(body []byte) (*Stamp, error) {
	text, ours := bytes.CutPrefix(body, []byte(pngPrefix))
	if !ours {
		return nil, nil
	}
	var s Stamp
	if err := json.Unmarshal(text, &s); err != nil {
		return nil, fmt.Errorf("its %q text chunk is damaged: %w", PNGKeyword, err)
	}
	return &s, nil
}

// ChecksumsLine starts the comment in a tile folder's recipe that tells a changed input, mask or sky.
const ChecksumsLine = "# CRC-32 of the input, mask and sky: "
