package picture

import (
	"bytes"
	"fmt"
	"image"
	"image/jpeg"
	"io"

	"golang.org/x/image/bmp"
	"golang.org/x/image/webp"

	"github.com/massif-terrain/massif/heightmap/dem/internal/raster"
	"github.com/massif-terrain/massif/heightmap/dem/internal/source"
)

// A file of each format starts with one of these.
const (
	JPEGSignature = "\xFF\xD8\xFF"
	BMPSignature  = "BM"
	// RIFFSignature is WebP's, and that of other formats.
	RIFFSignature = "RIFF"
)

// A library decodes one format of 8 bits a channel.
type library struct {
	format            string
	size              func(io.Reader) (image.Config, error)
	decode            func(io.Reader) (image.Image, error)
	mostPixelsPerByte int
	lossy             bool
}

// ReadJPEG reads a JPEG.
func ReadJPEG(f source.File) (*raster.Raster, error) {
	const mostPixelsPerByte = 512 // a block of 64 takes at least a bit
	return library{format: "JPEG", size: jpeg.DecodeConfig, decode: jpeg.Decode, mostPixelsPerByte: mostPixelsPerByte, lossy: true}.read(f)
}

// IsWebP reports whether a file is one.
func IsWebP(f source.File) bool {
	return f.Starts(RIFFSignature) && bytes.HasSuffix(f.Head(12), []byte("WEBP"))
}

// ReadWebP reads a WebP.
func ReadWebP(f source.File) (*raster.Raster, error) {
	const mostPixelsPerByte = 1 << 20 // a level picture takes a few bytes at any size
	lossy := !bytes.Contains(f.Head(4096), []byte("VP8L"))
	return library{format: "WebP", size: webp.DecodeConfig, decode: webp.Decode, mostPixelsPerByte: mostPixelsPerByte, lossy: lossy}.read(f)
}

// ReadBMP reads a BMP.
func ReadBMP(f source.File) (*raster.Raster, error) {
	return library{format: "BMP", size: bmp.DecodeConfig, decode: bmp.Decode, mostPixelsPerByte: 8}.read(f)
}

func (l library) read(f source.File) (*raster.Raster, error) {
	config, err := l.size(f.FromStart())
	if err != nil {
		return nil, err
	}
	w, h := config.Width, config.Height
	if err := raster.CheckSize(w, h); err != nil {
		return nil, err
	}
	if int64(w*h/l.mostPixelsPerByte) > f.Size() {
		return nil, fmt.Errorf("its %d bytes cannot hold %dx%d pixels, so it is cut off or damaged", f.Size(), w, h)
	}
	img, err := l.decode(f.FromStart())
	if err != nil {
		return nil, fmt.Errorf("it is cut off or damaged (%v)", err)
	}
	pixels := Of(l.format, img, 8)
	pixels.Lossy = l.lossy
	return pixels.Raster(f)
}
