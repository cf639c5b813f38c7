package main

import (
	"slices"
	"strings"
)

// A flag is one row of the table that drives parsing, help, completion and the manual.
type flag struct {
	name     string
	value    string // its placeholder, or "" for a switch
	key      string // the recipe key that it is short for, if any
	commands string // the initials of those that take it: see command.initial
	usage    string
}

const (
	everywhere = "gctxsr"
	meshing    = "gctr"
	reading    = "ctxsr"
)

var flags = []flag{
	{"output", "FILE", "", "gcxs", "a file to write; repeat it for more. The extension picks the format"},
	{"output", "DIR", "", "t", "the folder to write"},
	{"preset", "NAME", "", everywhere, "start from alpine (the default), range, island, desert, canyon, volcano, hills or classic"},
	{"recipe", "FILE", "", everywhere, "start from a recipe, or from a .glb, .png or tile folder that massif wrote"},
	{"set", "KEY=VALUE", "", everywhere, "set any recipe key, such as noise.gain=0.45; repeat it for more"},
	{"seed", "N", "world.seed", everywhere, "a whole number, or any text (default 1)"},
	{"size", "N|WxH", "world.size", "gcxr", "samples (default 1025); resamples an input"},
	{"size", "WxH", "scape.size", "s", "pixels (default 1920x1080)"},
	{"extent", "M", "world.extent", everywhere, "the world's width from west to east, in metres"},
	{"height", "M", "world.height", everywhere, "the height of the highest peaks, in metres; rescales an input's relief"},
	{"noise", "KIND", "noise.kind", "gtxr", "value, perlin or simplex"},
	{"octaves", "N", "noise.octaves", "gtxr", "from 1 to 24"},
	{"octaves", "N", "scape.octaves", "s", "of the perlin and value methods (default 8)"},
	{"wavelength", "M", "noise.wavelength", "gtxr", "of the first octave, in metres or as a percentage of the world"},
	{"falloff", "N", "shape.falloff", "gtxr", "multiply heights by 1 / (1 + N·r²); 0 is off"},
	{"mask", "FILE", "shape.mask", "gtxr", "a painted picture that is white where the mountains go"},
	{"erosion", "A", "erosion.amount", everywhere, "from 0 (off) to 1; off by default for an input"},
	{"snow", "A", "snow.amount", "gctxr", "from 0 (none) to 1 (buried); off by default for an input"},
	{"snow", "A", "scape.snow", "s", "snow caps, from 0 to 1"},
	{"sea-level", "M", "water.level", everywhere, "water up to this height, in metres or as a percentage of the relief"},

	{"crop", "X,Y,W,H", "input.crop", reading, "use a part of the input, in samples"},
	{"input-range", "LO,HI", "input.range", reading + "i", "the heights that the input's black and white stand for"},
	{"cell-size", "M", "input.cell_size", reading + "i", "metres between the input's samples, or X,Z"},
	{"input-size", "WxH", "input.size", reading + "i", "samples in a raw input that is not square"},
	{"encoding", "NAME", "input.encoding", reading + "i", "gray, terrain-rgb or terrarium"},
	{"smooth", "N", "input.smooth", reading, "blur the input over N samples, which removes 8-bit terraces"},

	{"sky", "NAME|FILE", "light.sky", meshing, "noon, morning, sunset, overcast, night, uniform, or a .hdr file"},
	{"sun", "AZ,EL", "light.sun", meshing, "degrees clockwise from north and above the horizon, or none"},
	{"lighting", "MODE", "light.mode", meshing, "baked (the default), transfer or none"},
	{"layers", "", "mesh.layers", meshing, "rock and snow as separate meshes"},
	{"max-error", "M", "mesh.max_error", meshing, "an adaptive mesh, within this many metres of every sample"},
	{"max-triangles", "N", "mesh.max_triangles", meshing, "an adaptive mesh of at most N triangles (not for tiles)"},
	{"max-edge", "M", "mesh.max_edge", meshing, "the longest edge of an adaptive mesh, in metres"},
	{"texture", "N", "mesh.texture", meshing, "colours in an embedded N-pixel texture, not on the vertices"},
	{"uv", "", "mesh.uv", meshing, "UVs on which the --map files fit"},
	{"range", "LO,HI", "output.range", meshing, "the heights that 0 and 65535 stand for in 16-bit files"},
	{"print-width", "MM", "output.print_width", meshing, "the width of an .stl, in millimetres (default 100)"},
	{"for", "PROGRAM", "output.engine", meshing, "blender, unity, unreal or godot: its sizes, formats and import settings; none undoes a recipe's"},
	{"map", "KIND=FILE", "", "gc", "also write a map: normal, splat, albedo, lit, ao, hillshade, slope, flow, wear, deposit, bedrock, or a material such as snow"},
	{"preview", "FILE", "", "gct", "draw a perspective picture, as .png or .jpg"},
	{"seeds", "LIST", "", "g", "make --preview a contact sheet of seeds, such as 1-12 or 3,7,20-24"},

	{"grid", "WxH", "tiles.grid", "tr", "tiles across and down (default 4x4)"},
	{"tile-size", "N", "tiles.size", "tr", "samples along a tile's side (default 513)"},
	{"format", "LIST", "tiles.formats", "tr", "extensions and kinds of map (default glb,png)"},
	{"lods", "N", "tiles.lods", "tr", "levels of detail, with skirts (default 1)"},
	{"skirt", "", "tiles.skirt", "tr", "hang a skirt from each tile"},
	{"only", "X,Y", "", "t", "build one tile, counted from 0 at the north-west"},
	{"shard", "I/N", "", "t", "build share I of N, counted from 0; a last run without it writes the manifest"},
	{"force", "", "", "t", "replace the tiles of another recipe"},

	{"from", "X,Z", "", "x", "where the line starts, in metres east and south of the centre (default: the west edge)"},
	{"to", "X,Z", "", "x", "where it ends (default: the east edge)"},
	{"samples", "N", "", "x", "points along it (default: one a cell)"},

	{"method", "NAME", "scape.method", "sr", "perlin (the default), value, midpoint, sines or terrain"},
	{"ridges", "N", "scape.ridges", "sr", "how many (default 5)"},
	{"palette", "NAME", "scape.palette", "sr", "mist (the default), dawn, dusk, night, desert, alpine, or colours such as '#c9d2d4,#16302a'"},
	{"flatness", "A", "scape.flatness", "sr", "from 0 (steep) to 1 (level)"},
	{"lake", "A", "scape.lake", "sr", "the share of the picture that is a lake, up to 0.6"},
	{"trees", "A", "scape.trees", "sr", "conifers on the near ridges, from 0 to 1"},
	{"wrap", "", "scape.wrap", "sr", "make the picture repeat sideways without a join"},
	{"parallax", "DIR", "", "s", "also write each layer as a transparent PNG"},
	{"title", "TEXT", "scape.title", "sxr", "a title"},

	{"threads", "N", "", "gctxsi", "use N cores (default: all); the files are the same"},
	{"quiet", "", "", "gctxsi", "print no progress, warnings or summary"},
	{"json", "", "", "gctxsi", "print the summary as one JSON object"},
}

func (c command) flags() []flag {
	return slices.DeleteFunc(slices.Clone(flags), func(f flag) bool { return !strings.Contains(f.commands, c.initial) })
}

// spelled is the flag as help shows it, such as "--size N|WxH".
func (f flag) spelled() string {
	spelled := strings.TrimSpace("--" + f.name + " " + f.value)
	if f.name == "output" {
		return "-o, " + spelled
	}
	return spelled
}

// A setting is a flag as it was given.
type setting struct {
	flag
	text string
}

// A recorder is a flag's value for the cli package. It keeps the text unparsed and in
// order, since that package would read 010 as octal and accept NaN.
type recorder struct {
	flag
	call *call
}

func (r *recorder) Set(text string) error {
	r.call.settings = append(r.call.settings, setting{r.flag, text})
	return nil
}

func (r *recorder) String() string { return "" }
