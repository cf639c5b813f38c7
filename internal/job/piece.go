package job

import (
	"bufio"
	"context"
	"image"
	"image/jpeg"
	"io"

	"github.com/massif-terrain/massif/export"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/engine"
	"github.com/massif-terrain/massif/internal/wholefile"
	"github.com/massif-terrain/massif/terrain"
)

// A Piece writes the files of one chunk: a whole world, or one tile of it.
type Piece struct {
	World  *terrain.World
	Chunk  *terrain.Chunk
	Recipe string          // as the files store it
	Range  heightmap.Range // of 16-bit heights
	LODs   int             // 0 is one level with no skirt
	Suffix string          // of the meshes' names

	models []terrain.Model
}

type encoder = func(io.Writer) error

// Write adds an output to a batch.
func (p *Piece) Write(ctx context.Context, batch *wholefile.Batch, o Output) (file File, err error) {
	file = File{Path: o.Path, Map: o.Kind, LOD: o.LOD}
	var encode encoder
	switch {
	case o.IsMesh():
		encode, err = p.mesh(ctx, o, &file)
	case o.Kind == Surface:
		encode = p.heights(Format(o.Path), p.Chunk.Heights(), p.Range)
	case o.Kind == Bedrock:
		encode, err = p.bedrock(ctx, o, &file)
	default:
		var picture image.Image
		picture, err = p.Chunk.Map(ctx, o.Kind)
		encode = Picture(o.Path, picture, o.Kind == "splat")
	}
	if err == nil {
		file.Bytes, err = batch.Write(ctx, o.Path, encode)
	}
	return file, err
}

// Picture encodes a picture as its path's extension says.
func Picture(path string, picture image.Image, alpha bool) func(io.Writer) error {
	return func(w io.Writer) error {
		if Format(path) == "png" {
			return export.PNG(w, picture, export.PNGOptions{Alpha: alpha})
		}
		if p, ok := picture.(*image.NRGBA); ok { // it is opaque, and the encoder is quick only with this type
			picture = &image.RGBA{Pix: p.Pix, Stride: p.Stride, Rect: p.Rect}
		}
		return jpeg.Encode(bufio.NewWriterSize(w, 1<<16), picture, &jpeg.Options{Quality: 88})
	}
}

func (p *Piece) metadata(over heightmap.Range) export.Metadata {
	return export.Metadata{Recipe: p.Recipe, Range: over, CellX: p.World.Frame().CellX, CellZ: p.World.Frame().CellZ}
}

func (p *Piece) heights(format string, g *heightmap.Grid, over heightmap.Range) encoder {
	return func(w io.Writer) error {
		switch format {
		case "png":
			return export.PNG16(w, g, p.metadata(over))
		case "r32":
			return export.R32(w, g)
		case "exr":
			return export.EXR(w, g)
		case "tif", "tiff":
			return export.GeoTIFF(w, g, p.World.Georeference().Part(float64(g.X), float64(g.Y), 1, 1))
		}
		if engine.Of(p.World.Recipe()).SouthFirst(format) {
			return export.R16(w, upsideDown(g), over)
		}
		return export.R16(w, g, over)
	}
}

func upsideDown(g *heightmap.Grid) *heightmap.Grid {
	flipped := heightmap.NewGrid(g.Window)
	for y := range g.H {
		copy(flipped.Row(g.Y+y), g.Row(g.Y+g.H-1-y))
	}
	return flipped
}

// bedrock shares the surface's range unless that was left open and would clip it.
func (p *Piece) bedrock(ctx context.Context, o Output, file *File) (encoder, error) {
	rock, err := heightmap.Compute(ctx, p.World.Bedrock(), p.Chunk.Heights().Window)
	if err != nil {
		return nil, err
	}
	over := p.Range
	if wider := over.Union(rock.Range()); wider != over && p.World.Recipe().Output.Range == (heightmap.Range{}) {
		over, file.Range = wider, &[2]float64{wider.Lo, wider.Hi}
	}
	return p.heights(Format(o.Path), rock, over), nil
}

func (p *Piece) mesh(ctx context.Context, o Output, file *File) (encoder, error) {
	model, err := p.model(ctx, o)
	if err != nil {
		return nil, err
	}
	file.Triangles, file.MaxError = model.Triangles(), new(model.MaxError)
	r := p.World.Recipe()
	switch Format(o.Path) {
	case "stl":
		lo, hi := model.Meshes[0].Bounds()
		printed := func(axis int) float64 { return r.Output.PrintWidth * float64(hi[axis]-lo[axis]) / float64(hi[0]-lo[0]) }
		file.PrintSize = &[3]float64{printed(0), printed(2), printed(1)}
		return func(w io.Writer) error {
			return export.STL(w, model.Meshes[0], export.STLOptions{Width: r.Output.PrintWidth})
		}, nil
	case "obj":
		return func(w io.Writer) error { return export.OBJ(w, model.Meshes) }, nil
	}
	target, window := engine.Of(r), p.Chunk.Heights().Window
	options := export.GLBOptions{Metadata: p.metadata(p.Range), Scale: target.Scale(p.World.Frame(), p.Range)}
	if r.Light.Mode == terrain.Transfer {
		options.Light = p.World.Light()
	}
	if target.Name == "blender" && window.X == 0 && window.Y == 0 && o.LOD == 0 { // one camera for a world, however many tiles
		camera, err := p.World.Camera(ctx)
		if err != nil {
			return nil, err
		}
		options.Camera = &camera
	}
	return func(w io.Writer) error { return export.GLB(w, model.Meshes, options) }, nil
}

func (p *Piece) model(ctx context.Context, o Output) (_ terrain.Model, err error) {
	if Format(o.Path) == "stl" {
		return p.Chunk.Solid(ctx)
	}
	if p.models == nil {
		if p.LODs > 0 {
			p.models, err = p.Chunk.LODs(ctx, p.LODs)
		} else {
			p.models = make([]terrain.Model, 1)
			p.models[0], err = p.Chunk.Model(ctx)
		}
		if err != nil {
			return terrain.Model{}, err
		}
		for _, model := range p.models {
			for _, m := range model.Meshes {
				m.Name += p.Suffix
			}
		}
	}
	return p.models[o.LOD], nil
}
