package render

import (
	"github.com/golang/geo/r3"

	"github.com/massif-terrain/massif/internal/laying"
	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading/surface"
)

// A hit is a place that a pixel shows.
type hit struct {
	ray   xyz     // from the eye, with a depth of 1
	depth float32 // metres
}

// offset is the metres from the eye.
func (h hit) offset() xyz { return h.ray.Scaled(h.depth) }

func (r *renderer) placeOf(h hit) r3.Vector {
	offset := h.offset()
	return r3.Vector{X: r.eye.X + float64(offset.X), Y: r.eye.Y + float64(offset.Y), Z: r.eye.Z + float64(offset.Z)}
}

// A shade is the light that leaves a place for the eye, before water mirrors anything there.
type shade struct {
	color  xyz
	mirror float32 // how much of it is the surface of water
	rapids float32 // from 0 on still water to 1 on a torrent
	sun    float32 // the share of the sun that reaches that water
}

func (r *renderer) shadeSheet(s *sheet, h hit) shade {
	switch {
	case s.ground != nil:
		return r.shadeGround(s.ground, h)
	case s.layer != nil:
		return r.shadeLayer(s.layer, h)
	}
	return shade{color: s.cut}
}

// shadeLayer takes the sun from lit colours where a prop shades them.
func (r *renderer) shadeLayer(l *Layer, h hit) shade {
	place := r.placeOf(h)
	column, row := r.locate(l.Heights, place.X, place.Z)
	c := cellAt(column, row, l.Heights.W, l.Heights.H)
	if c.any(l.Voids) {
		return shade{color: r.wall}
	}
	lit := shade{color: blend(&c, l.Colors)}
	if l.Water != nil {
		lit.mirror = c.value(l.Water)
	}
	if sun, _ := r.sunPastProps(h, 0); sun < 1 {
		direct, sky := r.sunColor.Scaled(max(r.sun.Y, 0)), r.skylight.Plus(linear.All(1e-6))
		lit.color = lit.color.Times(sky.PlusScaled(direct, sun)).Over(sky.Plus(direct))
	}
	return lit
}

// shadeGround lays the surfaces on a ground's samples, lights them, and sees them through any water.
func (r *renderer) shadeGround(g *Ground, h hit) shade {
	place := r.placeOf(h)
	column, row := r.locate(g.Heights, place.X, place.Z)
	c := cellAt(column, row, g.Heights.W, g.Heights.H)
	if c.any(g.Voids) || r.Plinth && r.onCut(g, &c, place.Y) {
		return shade{color: r.wall}
	}
	sky, sun := blend(&c, g.Skylight), c.value(g.Sunlight)
	if sun > 0 {
		past, _ := r.sunPastProps(h, 0)
		sun *= past
	}
	sky = sky.Scaled(r.contacts.openAt(h.offset()))
	water := r.waterAt(g, &c, h)
	lit := shade{mirror: water.cover, rapids: water.rapids, sun: sun}
	if water.cover > 0 {
		lit.color = water.glow.Times(sky.PlusScaled(r.sunColor, sun*max(r.sun.Y, 0)))
	}
	const unseen = 0.01
	if water.passes.Y < unseen {
		return lit
	}

	normal := blend(&c, g.Normals).Unit()
	spot := surface.Spot{Place: [3]float64{place.X, place.Y, place.Z}, Normal: normal.Array(), Albedo: albedoAt(g, &c, column, row).Array()}
	spot.Across, spot.Along = r.footprint(h, normal, r.lens.right).Array(), r.footprint(h, normal, r.lens.down).Array()
	nw, ne, sw, se := &g.Shares[c.north], &g.Shares[c.north+1], &g.Shares[c.south], &g.Shares[c.south+1]
	var shares [laying.Count]float32
	for k := range surface.Kind(laying.Count) {
		if nw, ne, sw, se := nw.Of(k), ne.Of(k), sw.Of(k), se.Of(k); nw|ne|sw|se != 0 {
			shares[k] = (c.nw*float32(nw) + c.ne*float32(ne) + c.sw*float32(sw) + c.se*float32(se)) * (1.0 / 255)
		}
	}
	spot.Shares = shares[:]
	look := r.Surfaces.Lay(&spot)
	lit.color = lit.color.Plus(r.light(&look, normal, h, sky, sun).Times(water.passes))
	return lit
}

// onCut reports whether a height lies on the face under a ground's edge.
func (r *renderer) onCut(g *Ground, c *cell, height float64) bool {
	values := g.Heights.Values
	lowest := min(values[c.north], values[c.north+1], values[c.south], values[c.south+1])
	return height < float64(lowest)-max(r.Frame.Cell(g.Heights.Level))/4
}

func albedoAt(g *Ground, c *cell, column, row float64) xyz {
	if g.Photo == nil {
		return blend(c, g.Albedos)
	}
	times := float64(g.Fineness)
	fine := cellAt(column*times, row*times, (g.Heights.W-1)*g.Fineness+1, (g.Heights.H-1)*g.Fineness+1)
	return blend(&fine, g.Photo)
}

// footprint is how far a hit moves on its plane, for a step of one pixel along one of the lens's axes (Igehy 1999).
func (r *renderer) footprint(h hit, normal, axis xyz) xyz {
	const flattest = 0.02 // the sine of a ray's angle to the plane
	facing := min(normal.Dot(h.ray), -flattest)
	return axis.PlusScaled(h.ray, -normal.Dot(axis)/facing).Scaled(h.depth * supersampling / r.lens.focal)
}

// light is what a surface sends to the eye. The ground's own normal is the one that the sky's light was found for.
func (r *renderer) light(look *surface.Look, ground xyz, h hit, sky xyz, sun float32) xyz {
	const (
		leastSky = 0.3  // of the ground's, on a face that turns from it
		grazing  = 0.12 // the cosine to the sun below which a surface's bumps are ever more in each other's shade
	)
	normal := linear.Load(&look.Normal)
	falling := sky.Scaled(max(1+normal.Minus(ground).Dot(r.skyLean), leastSky))
	facing := normal.Dot(r.sun)
	if sun <= 0 || facing <= 0 {
		return falling.Times(linear.Load(&look.Albedo))
	}
	direct := r.sunColor.Scaled(sun * facing * portable.Smoothstep(-grazing, grazing, ground.Dot(r.sun)))
	return falling.Plus(direct).Times(linear.Load(&look.Albedo)).PlusScaled(direct, r.gloss(normal, h.ray, look.Roughness))
}

// gloss is the albedo that the sun's highlight adds, by the distribution of Trowbridge & Reitz 1975.
func (r *renderer) gloss(normal, ray xyz, roughness float32) float32 {
	const (
		reflectance = 0.02
		smoothest   = 0.2
	)
	half := r.sun.Minus(ray.Unit()).Unit()
	cosine, width := normal.Dot(half), max(roughness, smoothest)
	squared := width * width * width * width
	spread := cosine*cosine*(squared-1) + 1
	return reflectance / 4 * squared / (spread * spread)
}
