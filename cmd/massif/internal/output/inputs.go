package output

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/internal/texturepack"
	"github.com/massif-terrain/massif/internal/wholefile"
	"github.com/massif-terrain/massif/shading/surface"
)

// Inputs are files that no output may replace. They are known by what they are, under any name or link.
type Inputs map[likeness][]input

// A likeness narrows the search for a file, since a .vrt may list thousands and a folder hold as many tiles.
type likeness struct{ size, modified int64 }

func likenessOf(info fs.FileInfo) likeness {
	return likeness{size: info.Size(), modified: info.ModTime().UnixNano()}
}

type input struct {
	info   fs.FileInfo
	partOf string // the elevation file, drape or material that brings it in, if it is not named itself
}

// Inputs are all the files that the source reads, and those that a .vrt lists beyond the bounds.
func (s Source) Inputs() Inputs {
	inputs := Inputs{}
	recipe := s.RecipePath
	if info, err := os.Stat(recipe); err == nil && info.IsDir() {
		recipe = filepath.Join(recipe, "recipe.toml")
	}
	named := slices.Concat([]string{recipe}, s.InputPaths, s.GuidePaths)
	for _, file := range NamedFiles(&s.Recipe) {
		named = append(named, PathsOf(*file)...)
	}
	for _, path := range named {
		inputs.add(path, "")
	}
	for _, whole := range append(PathsOf(s.Recipe.Materials.Drape), s.InputPaths...) {
		for _, path := range dem.Files(whole) {
			inputs.add(path, whole)
		}
	}
	for _, k := range surface.Kinds() {
		if own := s.Recipe.Surfaces.Of(k); own.File.Path != "" {
			inputs.addMaps(own.File.Find(), k)
		}
	}
	return inputs
}

// addMaps adds nothing for a material that cannot be understood, since that stops the run before it writes.
func (in Inputs) addMaps(material string, k surface.Kind) {
	pack, err := texturepack.Open(material, k.String())
	if err != nil {
		return
	}
	defer pack.Close()
	for _, path := range pack.Paths {
		in.add(path, material)
	}
}

func (in Inputs) add(path, partOf string) {
	if info, err := os.Stat(path); err == nil {
		in[likenessOf(info)] = append(in[likenessOf(info)], input{info: info, partOf: partOf})
	}
}

// Check refuses a path if writing to it would replace one of the inputs.
func (in Inputs) Check(path string) error {
	written, err := wholefile.Existing(path)
	if err != nil {
		return nil
	}
	for _, read := range in[likenessOf(written)] {
		if !os.SameFile(read.info, written) {
			continue
		}
		if read.partOf != "" {
			return usage.Errorf("%s is part of the input %s, which is never overwritten; name another output with -o", path, read.partOf)
		}
		return usage.Errorf("%s is an input, which is never overwritten; name another output with -o", path)
	}
	return nil
}
