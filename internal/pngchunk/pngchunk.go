// Package pngchunk finds the chunks of a PNG file without decoding its pixels, and writes chunks.
package pngchunk

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/massif-terrain/massif/internal/stamp"
)

// Signature starts every PNG file.
const Signature = "\x89PNG\r\n\x1a\n"

// A Chunk is one that lies whole in its file.
type Chunk struct {
	Kind   string
	Length int64
	file   io.ReaderAt
	start  int64 // of its kind
}

// List gives every chunk up to and including IEND, or io.ErrUnexpectedEOF.
func List(file *io.SectionReader) ([]Chunk, error) {
	var chunks []Chunk
	for at := int64(len(Signature)); ; {
		var head [8]byte
		if _, err := file.ReadAt(head[:], at); err != nil && err != io.EOF {
			return nil, err
		}
		chunk := Chunk{string(head[4:]), int64(binary.BigEndian.Uint32(head[:])), file, at + 4}
		if at += 12 + chunk.Length; at > file.Size() {
			return nil, io.ErrUnexpectedEOF
		}
		if chunks = append(chunks, chunk); chunk.Kind == "IEND" {
			return chunks, nil
		}
	}
}

// Body reads the chunk and checks its CRC.
func (c Chunk) Body() ([]byte, error) { return c.BodyIn(new([]byte)) }

// BodyIn is Body in a buffer that is used again, and grown if need be.
func (c Chunk) BodyIn(buffer *[]byte) ([]byte, error) {
	size := 4 + c.Length + 4 // with its kind and its CRC
	if int64(len(*buffer)) < size {
		*buffer = make([]byte, size)
	}
	whole := (*buffer)[:size]
	if n, err := c.file.ReadAt(whole, c.start); n < len(whole) {
		return nil, err
	}
	if crc32.ChecksumIEEE(whole[:4+c.Length]) != binary.BigEndian.Uint32(whole[4+c.Length:]) {
		return nil, fmt.Errorf("its %q chunk is damaged", c.Kind)
	}
	return whole[4 : 4+c.Length], nil
}

// Stamp is massif's note among the chunks, or nil.
func Stamp(chunks []Chunk) (*stamp.Stamp, error) {
	for _, chunk := range chunks {
		if chunk.Kind != "iTXt" {
			continue
		}
		body, err := chunk.Body()
		if err != nil {
			return nil, err
		}
		if own, err := stamp.FromPNGChunk(body); own != nil || err != nil {
			return own, err
		}
	}
	return nil, nil
}
