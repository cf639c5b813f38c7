package terrain

import (
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading"
)

// A look is what colours a world.
type look struct {
	light                *shading.Light
	materials            shading.Materials
	broad, patchy, grain heightmap.Field // the noise of a shading.Site
	hollows              heightmap.Field // the blurred bedrock
	perHollow, perBed    float32         // 1/metres
	bedKey               uint32
}

func (w *World) newLook(light *shading.Light) look {
	r, side, cell := &w.recipe, longerSide(w.frame), max(w.frame.CellX, w.frame.CellZ)
	relief := w.relief
	if w.input != nil { // low hills must not get a whole mountain's belts of vegetation
		relief = max(relief, min(side/6, 2500))
	}
	level := func(l Length) float32 { return float32(l.of(w.base, relief)) }
	thickness := func(l Length) float32 { return float32(l.of(0, relief)) }
	m := shading.Materials{
		Palette: r.Palette, TreeLine: level(r.Materials.TreeLine), GrassLine: level(r.Materials.GrassLine), Blend: thickness(r.Materials.Blend),
		Forest: float32(r.Materials.Forest), Vegetation: float32(r.Materials.Vegetation), RockSlope: portable.Slope(r.Materials.RockSlope),
		Rivers: float32(r.Water.Rivers), Variation: float32(r.Materials.Variation), Banding: float32(r.Materials.Banding),
		Clarity: thickness(r.Water.Clarity), Veneer: float32(relief / 2000), SandCover: r.Snow.Material == shading.Sand,
	}
	if sea, exists := w.SeaLevel(); exists {
		m.SeaLevel, m.Beach = float32(sea), thickness(r.Water.Beach)
	}
	radius := max(side/220, 3*cell)
	return look{
		light: light, materials: m,
		broad:   w.texture("broad", noise.Perlin, side/7, 3, 0.6),
		patchy:  w.texture("patchy", noise.Perlin, side/45, 4, 0.7),
		grain:   w.texture("grain", noise.Value, max(side/400, 3*cell), 6, 0.95),
		hollows: heightmap.Blur(w.bedrock, w.frame, radius), perHollow: float32(14 / radius),
		perBed: float32(1 / w.bedThickness()), bedKey: noise.Key(r.World.Seed, "bands"),
	}
}

// A view is one of the world's surfaces, to be shaded.
type view int

const (
	groundView view = iota // as heightmaps hold it
	topView                // with the sea over it
	bareView               // without its snow
)

func (w *World) viewed(v view) heightmap.Field {
	switch {
	case v == topView:
		return w.flooded
	case v == bareView && w.recipe.Water.Flatten:
		return w.flood(w.bedrock)
	case v == bareView:
		return w.bedrock
	}
	return w.Surface()
}

// A patch shades one block of a view. It computes each plane of values when a
// sample first needs it. Samples are counted row by row.
type patch struct {
	*World
	view    view
	window  heightmap.Window
	shape   shading.Relief
	normals []shading.Vec
	skies   []shading.SH
	sun     []float32
	planes  *sitePlanes
}

type sitePlanes struct {
	surface, bedrock, blurred, broad, patchy, grain []float32
	flow, deposit                                   []float32 // nil without erosion
	sea                                             float32
}

func (w *World) newPatch(v view, window heightmap.Window) *patch {
	return &patch{World: w, view: v, window: window, shape: shading.Relief{Frame: w.frame, Surface: w.viewed(v)}}
}

func (p *patch) read(field heightmap.Field) []float32 { return heightmap.Read(field, p.window).Values }

func (p *patch) normal(i int) shading.Vec {
	if p.normals == nil {
		p.normals = p.shape.Normals(p.window)
	}
	return p.normals[i]
}

func (p *patch) transfer(i int) *shading.SH {
	if p.skies == nil {
		p.normal(i)
		p.skies = p.shape.Transfer(p.window, p.normals)
	}
	return &p.skies[i]
}

func (p *patch) sunShare(i int) float32 {
	if !p.look.light.HasSun() {
		return 0
	}
	if p.sun == nil {
		p.sun = p.shape.Sunlight(p.window, p.look.light.Sun)
	}
	return p.sun[i]
}

func (p *patch) readPlanes() {
	l := &p.look
	p.planes = &sitePlanes{
		bedrock: p.read(p.bedrock), blurred: p.read(l.hollows), broad: p.read(l.broad), patchy: p.read(l.patchy), grain: p.read(l.grain), sea: -1e30,
	}
	if p.planes.surface = p.planes.bedrock; p.view != bareView && p.recipe.Snow.Amount > 0 {
		p.planes.surface = p.read(p.covered)
	}
	if p.eroded != nil {
		p.planes.flow, p.planes.deposit = p.read(p.eroded.Flow), p.read(p.eroded.Deposit)
	}
	if level, exists := p.SeaLevel(); exists {
		p.planes.sea = float32(level)
	}
}

// weigh fills in a sample's site and its materials.
func (p *patch) weigh(i int, site *shading.Site, weights *shading.Weights) {
	if p.planes == nil {
		p.readPlanes()
	}
	in, l := p.planes, &p.look
	site.Height, site.Normal = in.surface[i], p.normal(i)
	site.Cover, site.Depth = site.Height-in.bedrock[i], portable.Clamp(in.sea-site.Height, 0, 1e30)
	site.Hollow = portable.Clamp((in.blurred[i]-in.bedrock[i])*l.perHollow, -1, 1)
	site.Broad, site.Patchy, site.Grain = 1.7*in.broad[i], 2*in.patchy[i], 1.6*in.grain[i]
	site.Bed = l.band(portable.Clamp(site.Height*l.perBed, -1e6, 1e6) + 0.5*site.Broad + 0.08*site.Patchy)
	if in.flow != nil {
		site.Flow, site.Deposit = in.flow[i], in.deposit[i]
	}
	l.materials.Weigh(site, weights)
}

// band is the tint, within ±1, of the thin bed of rock at a height counted in strata.
func (l *look) band(strata float32) float32 {
	const bedsInStratum = 5
	whole := portable.Floor(strata * bedsInStratum)
	tint := func(bed float32) float32 { return 2*noise.Unit(noise.Hash(l.bedKey, int32(bed), 0)) - 1 }
	return portable.Lerp(tint(whole), tint(whole+1), strata*bedsInStratum-whole)
}

func (p *patch) albedo(i int) shading.RGB {
	var site shading.Site
	var weights shading.Weights
	p.weigh(i, &site, &weights)
	return p.look.materials.Albedo(&site, &weights)
}

// lit is not yet tone-mapped.
func (p *patch) lit(i int) shading.RGB {
	return p.look.light.Shade(p.albedo(i), p.normal(i), p.transfer(i), p.sunShare(i))
}

// color is what a mesh shows in the recipe's lighting mode.
func (p *patch) color(i int) shading.RGB {
	if p.recipe.Light.Mode == Baked {
		return p.lit(i).ToneMapped()
	}
	return p.albedo(i)
}
