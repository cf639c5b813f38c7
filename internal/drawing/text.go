package drawing

import (
	"image"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// An Anchor is which part of a text lies at its X.
type Anchor int

const (
	Start Anchor = iota
	Middle
	End
)

// A Text is one line, whose baseline is at Y.
type Text struct {
	Text       string
	X, Y, Size float64
	Anchor     Anchor
	Color      Color
}

var typeface = sync.OnceValue(func() *opentype.Font {
	parsed, err := opentype.Parse(goregular.TTF)
	if err != nil {
		panic(err) // it is compiled in
	}
	return parsed
})

// Draw sets the text in the Go font.
func (t Text) Draw(dst *image.NRGBA) {
	face, _ := opentype.NewFace(typeface(), &opentype.FaceOptions{Size: t.Size, DPI: 72}) // it has no way to fail
	pen := font.Drawer{Dst: dst, Src: image.NewUniform(t.Color), Face: face}
	pen.Dot = fixed.Point26_6{X: fixed.Int26_6(64*t.X) - pen.MeasureString(t.Text)*fixed.Int26_6(t.Anchor)/2, Y: fixed.Int26_6(64 * t.Y)}
	pen.DrawString(t.Text)
}
