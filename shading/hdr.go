package shading

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// ReadHDR reads an equirectangular Radiance picture (Ward, "Real Pixels", 1991)
// as a sky. As in three.js, the picture's centre faces east (+X). Pictures wider
// than 2048 pixels are averaged down as they are read.
func ReadHDR(r io.Reader) (*Sky, error) {
	p, err := decodeHDR(bufio.NewReader(r))
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, errors.New("the Radiance picture is cut off; copy or download it again")
	}
	if err != nil {
		return nil, err
	}
	return p.sky(), nil
}

type hdrHeader struct {
	width, height int
	bottomUp      bool
	exposure      float64 // what the stored values have been multiplied by
}

func readHDRHeader(r *bufio.Reader) (h hdrHeader, err error) {
	if magic, _ := r.Peek(2); !bytes.HasPrefix([]byte("#?"), magic) {
		return h, errors.New("it is not a Radiance .hdr picture, which starts with #?")
	}
	h.exposure = 1
	for {
		raw, err := r.ReadSlice('\n')
		if err != nil {
			return h, fmt.Errorf("its header has no end: %w", err)
		}
		line := strings.TrimSpace(string(raw))
		if line == "" {
			break
		}
		if format, ok := strings.CutPrefix(line, "FORMAT="); ok && strings.TrimSpace(format) != "32-bit_rle_rgbe" {
			return h, fmt.Errorf("its format is %q; save it as 32-bit_rle_rgbe", format)
		}
		if text, ok := strings.CutPrefix(line, "EXPOSURE="); ok {
			if exposure, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err == nil && exposure > 1e-9 && exposure < 1e9 {
				h.exposure *= exposure
			}
		}
	}
	line, err := r.ReadSlice('\n')
	if err != nil {
		return h, fmt.Errorf("its header has no end: %w", err)
	}
	var order string
	_, err = fmt.Sscanf(string(line), "%s %d +X %d", &order, &h.height, &h.width)
	if err != nil || (order != "-Y" && order != "+Y") || min(h.width, h.height) < 1 || max(h.width, h.height) > 1<<16 {
		return h, fmt.Errorf("its size line is %.40q; it must be like \"-Y 512 +X 1024\", with sides up to 65536", bytes.TrimSpace(line))
	}
	const mostPixels = 32768 * 16384 // run lengths let a tiny file claim minutes of work
	if h.width*h.height > mostPixels {
		return h, fmt.Errorf("it has %dx%d pixels, which is more than 32768x16384; 2048x1024 is enough for a sky", h.width, h.height)
	}
	h.bottomUp = order == "+Y"
	return h, nil
}

func decodeHDR(r *bufio.Reader) (*panorama, error) {
	h, err := readHDRHeader(r)
	if err != nil {
		return nil, err
	}
	p := &panorama{width: min(h.width, 2048), height: min(h.height, 1024)}
	p.pixels = make([]RGB, p.width*p.height)
	counts := make([]float32, len(p.pixels))
	var scales [256]float32
	for exponent := 1; exponent < len(scales); exponent++ {
		const brightest = 1e20 // keeps every later sum finite
		scales[exponent] = float32(min(math.Ldexp(1, exponent-136)/h.exposure, brightest))
	}
	scanline := make([][4]byte, h.width)
	for y := range h.height {
		if err := readScanline(r, scanline); err != nil {
			return nil, err
		}
		if h.bottomUp {
			y = h.height - 1 - y
		}
		for x, rgbe := range scanline {
			i := y*p.height/h.height*p.width + x*p.width/h.width
			p.pixels[i] = p.pixels[i].Plus(RGB{float32(rgbe[0]), float32(rgbe[1]), float32(rgbe[2])}.Scaled(scales[rgbe[3]]))
			counts[i]++
		}
	}
	for i, count := range counts {
		p.pixels[i] = p.pixels[i].Scaled(1 / count)
	}
	return p, nil
}

var errBadRun = errors.New("the Radiance picture is damaged: a run of pixels does not fit its row")

func readScanline(r *bufio.Reader, pixels [][4]byte) error {
	head, err := r.Peek(4)
	if err != nil {
		return err
	}
	if len(pixels) < 8 || head[0] != 2 || head[1] != 2 || head[2] >= 128 {
		return readFlatScanline(r, pixels)
	}
	if int(head[2])<<8|int(head[3]) != len(pixels) {
		return errBadRun
	}
	_, _ = r.Discard(4) // cannot fail: the bytes are buffered
	for channel := range 4 {
		for x := 0; x < len(pixels); {
			code, err := r.ReadByte()
			if err != nil {
				return err
			}
			count, stored := int(code), int(code)
			if code > 128 {
				count, stored = count-128, 1
			}
			if count == 0 || x+count > len(pixels) {
				return errBadRun
			}
			var values [128]byte
			if _, err := io.ReadFull(r, values[:stored]); err != nil {
				return err
			}
			for i := range count {
				pixels[x+i][channel] = values[min(i, stored-1)]
			}
			x += count
		}
	}
	return nil
}

// readFlatScanline reads whole pixels, where 1,1,1,n repeats the one before.
func readFlatScanline(r *bufio.Reader, pixels [][4]byte) error {
	for x, shift := 0, 0; x < len(pixels); {
		if _, err := io.ReadFull(r, pixels[x][:]); err != nil {
			return err
		}
		if [3]byte(pixels[x][:]) != [3]byte{1, 1, 1} {
			x, shift = x+1, 0
			continue
		}
		count := int(pixels[x][3]) << shift
		if x == 0 || shift > 16 || x+count > len(pixels) {
			return errBadRun
		}
		for range count {
			pixels[x] = pixels[x-1]
			x++
		}
		shift += 8
	}
	return nil
}
