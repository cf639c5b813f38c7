package heightmap

import "github.com/massif-terrain/massif/internal/portable"

// Snow is a blanket made by blurring the bedrock, then scaling and shifting it.
// The surface is the higher of the two, so hollows fill and ridges stand out.
type Snow struct {
	Amount   float64 // from 0 (none) to 1 (buried)
	Radius   float64 // of the blur, in metres
	Depth    float64 // how many metres the blanket is raised at an Amount of 1; up to 2.5 times that far beyond Line
	Line     float64 // the height below which there is none
	Fade     float64 // the metres beyond Line over which it gathers
	Scale    float64 // multiplies the blanket's height about Line; 0 means 1
	MaxSlope float64 // degrees at which a face has shed it all; 0 means 90
	Sand     bool    // it lies below Line, not above
	// Patches, if set, is noise within about ±1 that breaks up the edges and varies the depth of snow.
	Patches Field
	// Drifts, if set, is added to the blanket, in metres at an Amount of 1.
	Drifts Field
}

// Over is the surface of bedrock under s.
func (s Snow) Over(bedrock Field, frame Frame) Field {
	if !(s.Amount > 0) {
		return bedrock
	}
	blurred := Blur(bedrock, frame, s.Radius)
	if blurred == nil {
		return nil
	}
	return FieldFunc(func(dst *Grid) {
		bedrock.Fill(dst)
		blanket := Borrow(blurred, dst.Grow(1))
		defer Release(blanket)
		s.cover(dst, blanket, frame)
	})
}

func (s Snow) cover(dst, blurred *Grid, frame Frame) {
	amount, depth, line := float32(min(s.Amount, 1)), float32(s.Depth), float32(s.Line)
	shift, presence := float32(depth*amount*amount), min(4*amount, 1)
	var stretch float32
	if s.Scale != 0 {
		stretch = float32(float32(s.Scale-1) * amount)
	}
	perMetre := float32(1 / max(s.Fade, 1e-6))
	unevenness := float32(2)
	if s.Sand {
		perMetre, unevenness = -perMetre, 0
	}
	holds, sheds := s.slopeLimits()
	cellX, cellZ := frame.Cell(dst.Level)
	perX, perZ := float32(0.5/cellX), float32(0.5/cellZ)
	patches, drifts := borrowOrZero(s.Patches, dst.Window), borrowOrZero(s.Drifts, dst.Window)

	defer Release(patches, drifts)
	for y := dst.Y; y < dst.Y+dst.H; y++ {
		layBlanket(dst.Row(y), blurred.Row(y-1), blurred.Row(y), blurred.Row(y+1), patches.Row(y), drifts.Row(y),
			amount, depth, line, shift, presence, stretch, perMetre, unevenness, holds, sheds, perX, perZ)
	}
}

// slopeLimits are the gradients up to which all of it stays and from which none does.
func (s Snow) slopeLimits() (holds, sheds float32) {
	if !(s.MaxSlope > 0 && s.MaxSlope < 90) {
		return 1e15, 2e15
	}
	return portable.Slope(s.MaxSlope * 0.72), portable.Slope(s.MaxSlope)
}

func borrowOrZero(field Field, w Window) *Grid {
	if field == nil {
		field = FieldFunc(func(dst *Grid) { clear(dst.Values) })
	}
	return Borrow(field, w)
}
