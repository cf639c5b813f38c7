package shading

import (
	"fmt"
	"strings"

	"github.com/lucasb-eyer/go-colorful"

	"github.com/massif-terrain/massif/internal/linear"
)

// An RGB is a linear colour with sRGB's primaries. Light may be brighter than 1.
//
// SRGB and Linear16 encode it, ToneMapped bends it into 0..1, and Luminance is its
// brightness. Scaled, Plus, Times and Towards mix it.
type RGB = linear.RGB

// ParseColor reads an sRGB colour written as #rrggbb or #rgb, with or without the #.
func ParseColor(text string) (RGB, error) {
	digits := strings.TrimPrefix(strings.ToLower(strings.TrimSpace(text)), "#")
	c, err := colorful.Hex("#" + digits)
	if err != nil || (len(digits) != 3 && len(digits) != 6) || strings.Trim(digits, "0123456789abcdef") != "" {
		return RGB{}, fmt.Errorf("%q is not a colour such as #8a7f73", text)
	}
	r, g, b := c.LinearRgb()
	return RGB{float32(r), float32(g), float32(b)}, nil
}
