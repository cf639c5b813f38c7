package raw

import (
	"math"

	"github.com/massif-terrain/massif/heightmap/dem/internal/raster"
	"github.com/massif-terrain/massif/heightmap/dem/internal/source"
)

// likelierFormat is one in which the bytes are plainly terrain, if in the usual one they plainly are not.
func likelierFormat(f source.File, usual string) (likelier string) {
	const (
		noisy         = 0.1 // roughness
		timesSmoother = 3
		leastBytes    = 256
	)
	if f.Size() < leastBytes {
		return ""
	}
	own := textureAs(f, usual)
	toBeat := min(own.roughness/timesSmoother, noisy)
	for _, format := range Formats {
		other := textureAs(f, format)
		if own.roughness > noisy && other.roughness < toBeat {
			likelier = format
			toBeat = other.roughness
		} else if format == "i16le" && usual == "u16le" && own.wraps && !other.wraps && other.roughness < noisy {
			return format // heights below 0 have wrapped round to the top
		}
	}
	return likelier
}

// A texture is how some rows across a file look in one format.
type texture struct {
	// roughness is the mean step between samples over their span: about a third for noise.
	// It is infinite if the samples do not fit the file, or are mostly absurd.
	roughness float64
	wraps     bool // some samples step from one end of 16 bits to the other
}

func textureAs(f source.File, format string) texture {
	const (
		rowsRead    = 64
		mostColumns = 1 << 14
		wrapStep    = 60000
	)
	t := sampleTypes[format]
	w, h, fits := size(f, t)
	if !fits {
		return texture{roughness: math.Inf(1)}
	}
	row := make([]float32, min(w, mostColumns))
	data := make([]byte, len(row)*t.Bytes)
	lo, hi := math.Inf(1), math.Inf(-1)
	var sumOfSteps, steps, absurdities float64
	var wraps bool
	for i := range rowsRead {
		y := i * h / rowsRead
		_, _ = f.ReadAt(data, int64(y*w*t.Bytes)) // a fault comes back when the rest is read
		t.Decode(row, data, t.Bytes, math.NaN())
		for x := 1; x < len(row); x++ {
			a, b := float64(row[x-1]), float64(row[x])
			if absurd(b) {
				absurdities++
				continue
			}
			if raster.IsVoid(row[x-1]) || raster.IsVoid(row[x]) {
				continue
			}
			step := math.Abs(a - b)
			sumOfSteps += step
			steps++
			lo = min(lo, a, b)
			hi = max(hi, a, b)
			if t.Bytes == 2 && step > wrapStep && max(a, b) < math.MaxUint16 { // a cliff up to white ends there exactly
				wraps = true
			}
		}
	}
	if absurdities > steps/10 {
		return texture{roughness: math.Inf(1)}
	}
	return texture{roughness: sumOfSteps / max(steps*(hi-lo), tiny), wraps: wraps}
}

const tiny = 1e-20

// absurd reports whether a value is neither a height nor a mark for no data.
func absurd(v float64) bool {
	const leastMark = 1e37
	v = math.Abs(v)
	return v != 0 && v < tiny || v > raster.LargestHeight && v < leastMark
}
