package dem

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"image/png"
	"io"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/pngchunk"
)

// mostDeflated is how many bytes one byte of deflate can stand for.
const mostDeflated = 1032

func readPNG(s source) (*raster, error) {
	chunks, err := pngchunk.List(s.SectionReader)
	if err != nil {
		return nil, err
	}
	header, err := chunks[0].Body()
	if err != nil || chunks[0].Kind != "IHDR" || len(header) != 13 {
		return nil, errors.New("its PNG header is damaged")
	}
	w, h, bits := int(binary.BigEndian.Uint32(header)), int(binary.BigEndian.Uint32(header[4:])), int(header[8])
	if err := checkSize(w, h); err != nil {
		return nil, err
	}
	var pixels []pngchunk.Chunk
	var compressed int64
	plainGrey := string(header[8:]) == "\x10\x00\x00\x00\x00"
	for _, chunk := range chunks {
		if chunk.Kind == "IDAT" {
			pixels, compressed = append(pixels, chunk), compressed+chunk.Length
		}
		plainGrey = plainGrey && chunk.Kind != "tRNS"
	}
	if int64(w*h*bits/8) > compressed*mostDeflated {
		return nil, fmt.Errorf("its %d bytes of pixels cannot hold the %dx%d that its header claims", compressed, w, h)
	}
	var r *raster
	if plainGrey && (s.Encoding == "" || s.Encoding == Gray) {
		r, err = readGrey16(pixels, w, h)
	} else {
		r, err = readAnyPNG(s, bits, header[9] == 3)
	}
	if err != nil {
		return nil, err
	}
	own, err := pngchunk.Stamp(chunks)
	if own != nil {
		r.over, r.CellX, r.CellZ = heightmap.Range{Lo: own.Range[0], Hi: own.Range[1]}, own.CellSize[0], own.CellSize[1]
	}
	return r, err
}

func readAnyPNG(s source, bits int, paletted bool) (*raster, error) {
	img, err := png.Decode(bufio.NewReader(io.NewSectionReader(s, 0, s.Size())))
	if err != nil {
		return nil, fmt.Errorf("it is damaged (%v)", err)
	}
	format := fmt.Sprintf("%d-bit PNG", bits)
	if paletted {
		bits = 8
	}
	return newPicture(format, img, bits).raster(s)
}
