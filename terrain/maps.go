package terrain

import (
	"context"
	"encoding/binary"
	"fmt"
	"image"
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/erosion"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/internal/suggest"
	"github.com/massif-terrain/massif/shading"
)

// MapNames lists what [Chunk.Map] takes. The last eight are the materials' weights.
func MapNames() []string {
	names := []string{"normal", "splat", "albedo", "lit", "ao", "hillshade", "slope", "flow", "wear", "deposit"}
	for m := range shading.Material(len(shading.Weights{})) {
		names = append(names, m.String())
	}
	return names
}

// Map draws one pixel for each sample, north up, as docs/formats.md describes:
// an *image.NRGBA, an *image.Gray or, for slope, flow, wear and deposit, an *image.Gray16.
func (c *Chunk) Map(ctx context.Context, name string) (image.Image, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	w := c.world
	switch name {
	case "normal":
		return c.colorMap(ctx, groundView, w.normalPixel())
	case "splat":
		return c.colorMap(ctx, groundView, w.splatPixel)
	case "albedo":
		return c.colorMap(ctx, topView, func(p *patch, i int) [4]uint8 { return opaque(p.albedo(i)) })
	case "lit":
		return c.colorMap(ctx, topView, func(p *patch, i int) [4]uint8 { return opaque(p.lit(i).ToneMapped()) })
	case "ao":
		return c.greyMap(ctx, func(p *patch, i int) uint8 { return unit8(p.transfer(i).Openness()) })
	case "hillshade":
		lamp := shading.Direction(315, 45) // as on maps
		return c.greyMap(ctx, func(p *patch, i int) uint8 { return unit8(p.normal(i).Dot(lamp)) })
	case "slope":
		return c.fieldMap(ctx, w.slopes(), 90)
	case "flow":
		flow, err := w.Flow(ctx)
		if err != nil {
			return nil, err
		}
		return c.fieldMap(ctx, flow, 1)
	case "wear":
		return c.fieldMap(ctx, w.Wear(), w.relief/2)
	case "deposit":
		return c.fieldMap(ctx, w.Deposit(), w.relief/20)
	}
	if material, known := materialNamed(name); known {
		return c.greyMap(ctx, func(p *patch, i int) uint8 { return p.weights(i)[material] })
	}
	return nil, fmt.Errorf("there is no map %q; %s", name, suggest.Or(name, MapNames(), "use "+suggest.List(MapNames())))
}

// Flow is the drainage area on a log scale, from 0 on a ridge to 1 where a quarter of the
// world drains. Without erosion, the first call routes water over the ground as it is.
func (w *World) Flow(ctx context.Context) (_ heightmap.Field, err error) {
	if err := w.check(); err != nil {
		return nil, err
	}
	if w.recipe.Erosion.Amount > 0 {
		return w.eroded.Flow, nil
	}
	w.drainage.Lock()
	defer w.drainage.Unlock()
	if w.drainage.flow == nil {
		w.drainage.flow, err = erosion.Drainage(ctx, w.frame, w.ground, w.erosionOptions())
	}
	return w.drainage.flow, err
}

var nothing = heightmap.FieldFunc(func(dst *heightmap.Grid) { clear(dst.Values) })

// Wear is how many metres erosion has cut the ground down.
func (w *World) Wear() heightmap.Field {
	if w.eroded == nil {
		return nothing
	}
	return w.eroded.Wear
}

// Deposit is the depth of scree and sediment, in metres.
func (w *World) Deposit() heightmap.Field {
	if w.eroded == nil {
		return nothing
	}
	return w.eroded.Deposit
}

// slopes is the surface's steepness in degrees.
func (w *World) slopes() heightmap.Field {
	return heightmap.FieldFunc(func(dst *heightmap.Grid) {
		for i, n := range (shading.Relief{Frame: w.frame, Surface: w.Surface()}).Normals(dst.Window) {
			dst.Values[i] = float32(math.Atan2(float64(portable.Hypot(n[0], n[2])), float64(n[1])) * 180 / math.Pi)
		}
	})
}

func unit8(v float32) uint8 { return uint8(portable.Clamp(v, 0, 1)*255 + 0.5) }

func opaque(c shading.RGB) [4]uint8 {
	srgb := c.SRGB()
	return [4]uint8{srgb[0], srgb[1], srgb[2], 255}
}

func (w *World) normalPixel() func(*patch, int) [4]uint8 {
	green := float32(-0.5) // north
	if out := w.recipe.Output; out.Normals == "directx" || out.Normals == "" && out.Engine == "unreal" {
		green = 0.5
	}
	return func(p *patch, i int) [4]uint8 {
		n := p.normal(i)
		return [4]uint8{unit8(0.5 + 0.5*n[0]), unit8(0.5 + green*n[2]), unit8(0.5 + 0.5*n[1]), 255}
	}
}

func (w *World) splatPixel(p *patch, i int) (pixel [4]uint8) {
	for material, weight := range p.weights(i) {
		pixel[w.recipe.Output.Splat[material]] += weight
	}
	return pixel
}

// weights sum to 255 exactly, since it is their running total that is rounded.
func (p *patch) weights(i int) (bytes [len(shading.Weights{})]uint8) {
	var site shading.Site
	var weights shading.Weights
	p.weigh(i, &site, &weights)
	var total float32
	var given uint8
	for material, weight := range weights {
		total += weight
		bytes[material], given = unit8(total)-given, unit8(total)
	}
	return bytes
}

func (c *Chunk) bounds() image.Rectangle { return image.Rect(0, 0, c.heights.W, c.heights.H) }

func (c *Chunk) colorMap(ctx context.Context, v view, pixel func(*patch, int) [4]uint8) (image.Image, error) {
	picture := image.NewNRGBA(c.bounds())
	return picture, c.world.eachSample(ctx, "map", v, c.heights.Window, func(p *patch, sample, i int) {
		*(*[4]uint8)(picture.Pix[4*i:]) = pixel(p, sample)
	})
}

func (c *Chunk) greyMap(ctx context.Context, pixel func(*patch, int) uint8) (image.Image, error) {
	picture := image.NewGray(c.bounds())
	return picture, c.world.eachSample(ctx, "map", groundView, c.heights.Window, func(p *patch, sample, i int) { picture.Pix[i] = pixel(p, sample) })
}

func (c *Chunk) fieldMap(ctx context.Context, field heightmap.Field, white float64) (image.Image, error) {
	values, err := heightmap.Compute(ctx, field, c.heights.Window)
	if err != nil {
		return nil, err
	}
	picture := image.NewGray16(c.bounds())
	for i, v := range values.Values {
		binary.BigEndian.PutUint16(picture.Pix[2*i:], uint16(portable.Clamp(float64(v)/max(white, 1e-9), 0, 1)*math.MaxUint16+0.5))
	}
	return picture, nil
}
