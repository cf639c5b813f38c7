package studio

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/heightmap/guide"
	"github.com/massif-terrain/massif/internal/namedfile"
	"github.com/massif-terrain/massif/internal/plaintext"
	"github.com/massif-terrain/massif/internal/pngchunk"
	"github.com/massif-terrain/massif/terrain"
)

// A role is what a file is opened as. That of guides that name no kind is the kind to give them, such as "road".
type role string

const (
	asRecipe     role = "recipe"
	asElevation  role = "elevation"
	asPhotograph role = "photograph"
	asGuides     role = "guides"
	asCompanion  role = "companion" // another file brings it in
)

var (
	geoJSONType = regexp.MustCompile(`"type"\s*:\s*"(Feature|GeometryCollection|(Multi)?(Point|LineString|Polygon))`)
	vrtPart     = regexp.MustCompile(`<SourceFilename[^>]*>([^<]*)`)
	tomlSetting = regexp.MustCompile(`(?m)^\s*[\w.]+\s*=`)
)

// rolesOf tells from a file's content what it can be, with the likeliest first. Whether it is sound shows when it is opened.
func rolesOf(ctx context.Context, path string) ([]role, error) {
	head, err := headOf(path)
	if err != nil {
		return nil, err
	}
	text, extension := bytes.TrimSpace(head), output.Extension(path)
	stored, noRecipe := terrain.Load(path)
	isPacked := bytes.HasPrefix(head, []byte("PK")) || bytes.HasPrefix(head, []byte("\x1F\x8B"))
	hasSettings := tomlSetting.Match(text) && !bytes.ContainsRune(text, 0)
	switch {
	case slices.Contains([]string{"r16", "r32", "raw", "hgt", "bil", "flt"}, extension): // their samples can spell anything
		return []role{asElevation}, nil
	case bytes.HasPrefix(head, []byte(pngchunk.Signature)) && noRecipe == nil && stored.Source == terrain.FromNoise:
		return []role{asRecipe, asElevation}, nil
	case bytes.HasPrefix(head, []byte(pngchunk.Signature)) && noRecipe == nil:
		return []role{asElevation, asRecipe}, nil
	case bytes.Contains(text, []byte("<VRTDataset")):
		return rolesOfRaster(ctx, path), checkPartsDiffer(path)
	case geoJSONType.Match(text), bytes.HasPrefix(text, []byte("<")), slices.Contains([]string{"kmz", "shp", "gpkg", "pbf"}, extension):
		return rolesOfGuides(path), nil
	case noRecipe == nil, bytes.HasPrefix(head, []byte("glTF")), extension == "toml", hasSettings:
		return []role{asRecipe}, nil
	case bytes.HasPrefix(text, []byte("{")):
		return rolesOfGuides(path), nil
	case isPacked && holdsARecipe(path):
		return nil, fmt.Errorf("%s holds a level or tiles; unzip it, and open its recipe.toml", filepath.Base(path))
	case isPacked && readsAsGuides(path, guide.Road) == nil:
		return rolesOfGuides(path), nil
	}
	return rolesOfRaster(ctx, path), nil
}

// headOf is the start of a file. If that is text, it is in UTF-8.
func headOf(path string) ([]byte, error) {
	const enough = 4096 // bytes
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(plaintext.NewReader(file), enough)) // a fault comes back when it is opened
	return head, nil
}

// checkPartsDiffer refuses a .vrt whose parts differ only in their folders, since uploads have none.
func checkPartsDiffer(path string) error {
	text, err := os.ReadFile(path)
	paths := map[string]string{}
	for _, match := range vrtPart.FindAllSubmatch(text, -1) {
		part := strings.TrimSpace(string(match[1]))
		name := namedfile.Base(part)
		if other, taken := paths[name]; taken && other != part {
			return fmt.Errorf("%s lists several files named %.80s; name it on the command line instead", filepath.Base(path), name)
		}
		paths[name] = part
	}
	return err
}

func holdsARecipe(path string) bool {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return false
	}
	defer archive.Close()
	_, err = fs.Stat(archive, "recipe.toml")
	return err == nil
}

// rolesOfRaster leaves a choice wherever whole numbers could be either heights or brightness.
func rolesOfRaster(ctx context.Context, path string) []role {
	heights, err := dem.Join(ctx, []string{path}, dem.Options{})
	if err == nil && heights.Step == 0 && !strings.HasPrefix(heights.Format, "uint") {
		return []role{asElevation}
	}
	_, noPicture := dem.OpenPictures(ctx, []string{path})
	doubt, _ := errors.AsType[dem.Doubt](err)
	isLossy := slices.Contains([]string{"jpg", "jpeg"}, output.Extension(path))
	switch {
	case noPicture != nil:
		return []role{asElevation}
	case err == nil:
		return []role{asElevation, asPhotograph}
	case doubt.Option == dem.EncodingOption && !isLossy:
		return []role{asPhotograph, asElevation}
	}
	return []role{asPhotograph}
}

// rolesOfGuides offers the kinds that fit, if the file names none.
func rolesOfGuides(path string) (roles []role) {
	if err := readsAsGuides(path, ""); err == nil || !strings.Contains(err.Error(), "KIND=FILE") {
		return []role{asGuides}
	}
	kinds := []guide.Kind{guide.Road, guide.Flat, guide.River, guide.Lake, guide.Ridge, guide.Peak, guide.Forest, guide.Clearing}
	for _, kind := range kinds {
		if readsAsGuides(path, kind) == nil {
			roles = append(roles, role(kind))
		}
	}
	if roles == nil {
		return []role{asGuides}
	}
	return roles
}

func readsAsGuides(path string, kind guide.Kind) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	_, _, err = guide.Read(file, kind)
	return err
}
