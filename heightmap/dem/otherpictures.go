package dem

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"regexp"

	"golang.org/x/image/bmp"
	"golang.org/x/image/webp"
)

func readWebP(s source) (*raster, error) {
	const mostPixelsPerByte = 1 << 20 // a level picture takes a few bytes at any size
	return readPicture(s, "WebP", webp.DecodeConfig, webp.Decode, mostPixelsPerByte, !bytes.Contains(s.head(4096), []byte("VP8L")))
}

func readBMP(s source) (*raster, error) {
	return readPicture(s, "BMP", bmp.DecodeConfig, bmp.Decode, 8, false)
}

func readPicture(
	s source, format string, size func(io.Reader) (image.Config, error), decode func(io.Reader) (image.Image, error),
	mostPixelsPerByte int, lossy bool,
) (*raster, error) {
	config, err := size(s.fromStart())
	if err == nil {
		err = checkSize(config.Width, config.Height)
	}
	if err != nil {
		return nil, err
	}
	if int64(config.Width*config.Height/mostPixelsPerByte) > s.Size() {
		return nil, fmt.Errorf("its %d bytes cannot hold %dx%d pixels, so it is cut off or damaged", s.Size(), config.Width, config.Height)
	}
	img, err := decode(s.fromStart())
	if err != nil {
		return nil, fmt.Errorf("it is cut off or damaged (%v)", err)
	}
	p := newPicture(format, img, 8)
	p.lossy = lossy
	return p.raster(s)
}

var pgmHeader = regexp.MustCompile(`^P([25])((?:\s|#[^\n\r]*[\n\r])+\d{1,9}){3}\s`)

// readPGM reads Netpbm's grey pictures, in bytes or in text.
func readPGM(s source) (*raster, error) {
	header := pgmHeader.Find(s.head(4096))
	var magic string
	var w, h, white int
	if _, err := fmt.Sscan(regexp.MustCompile(`#[^\n\r]*`).ReplaceAllString(string(header), ""), &magic, &w, &h, &white); err != nil {
		return nil, errors.New("its PGM header is cut off or damaged")
	}
	t := sampleType{tiffUnsigned, 1 + min(white/256, 1), binary.BigEndian}
	if white < 1 || white > math.MaxUint16 || int64(w*h) > s.Size() {
		return nil, fmt.Errorf("its %d bytes cannot hold %dx%d samples up to %d, so it is cut off or damaged", s.Size(), w, h, white)
	}
	r, err := newRaster("PGM", w, h)
	if err != nil {
		return nil, err
	}
	r.setType(t)
	r.full, r.bare = float64(white), true
	body := io.NewSectionReader(s, int64(len(header)), s.Size())
	if magic == "P5" {
		return r, r.readRows(body, t, math.NaN())
	}
	for i, words := 0, newWords(body); i < w*h; i++ {
		if !words.Scan() {
			return nil, io.ErrUnexpectedEOF
		}
		v, err := words.number()
		if r.Heights.Values[i] = float32(v); err != nil {
			return nil, err
		}
	}
	return r, nil
}
