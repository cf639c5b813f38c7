package recipe

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/internal/pngchunk"
	"github.com/massif-terrain/massif/internal/stamp"
)

// Load reads a recipe file, the recipe inside a .glb or height .png that massif
// wrote, or that of a tile folder. A recipe from an output never names a file on another machine.
func Load(path string) (Recipe, error) {
	r, _, err := LoadWithKeys(path, FromNoise)
	return r, err
}

// LoadForInput is [Load] for use with an elevation file. A recipe that says its
// source is noise lends only its look, as in [Recipe.ForInput].
func LoadForInput(path string) (Recipe, error) {
	r, _, err := LoadWithKeys(path, FromInput)
	return r, err
}

// LoadWithKeys is [Load], or for [FromInput] it is [LoadForInput]. It also lists the keys that the file's writer chose:
// those that differ from its preset or from the defaults. A complete recipe has every key, chosen or not, so none is listed.
func LoadWithKeys(path string, source Source) (r Recipe, chosen []string, err error) {
	if source != FromInput {
		return load(path, defaults())
	}
	r, chosen, err = load(path, defaults().ForInput())
	if r.Source != FromInput {
		r = r.ForInput()
	}
	return r, chosen, err
}

func load(path string, r Recipe) (_ Recipe, chosen []string, _ error) {
	info, err := os.Stat(path)
	inFolder := err == nil && info.IsDir()
	if inFolder {
		path = filepath.Join(path, "recipe.toml")
	}
	file, err := os.Open(path)
	if err != nil {
		return r, nil, err
	}
	defer file.Close()
	text, fromOutput, err := recipeText(file)
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		err = errors.New("the file is cut off")
	}
	if err == nil {
		chosen, err = r.merge(text, filepath.Dir(path))
	}
	if err != nil {
		return r, nil, fmt.Errorf("%s: %w", path, err)
	}
	if fromOutput || inFolder {
		r = r.withoutRemotePaths()
	}
	return r, chosen, nil
}

// The first bytes of outputs that hold no recipe: JPEG, TIFF, OpenEXR, and a .blend, plain and compressed.
var withoutRecipe = []string{"\xFF\xD8\xFF", "II*", "\x76\x2F\x31\x01", "BLENDER", "\x28\xB5\x2F\xFD"}

func recipeText(file *os.File) (_ []byte, fromOutput bool, _ error) {
	head, err := io.ReadAll(io.LimitReader(file, MaxBytes+1))
	if err != nil {
		return nil, false, err
	}
	var own *stamp.Stamp
	switch start := string(head[:min(len(head), 8)]); {
	case start == pngchunk.Signature:
		own, err = pngStamp(file)
	case strings.HasPrefix(start, "glTF"):
		own, err = glbStamp(head)
	case strings.HasPrefix(start, "{"):
		own, err = manifestStamp(io.NewSectionReader(file, 0, 2*MaxBytes))
	case slices.ContainsFunc(withoutRecipe, func(mark string) bool { return strings.HasPrefix(start, mark) }):
	default:
		return head, bytes.Contains(head, []byte(stamp.ChecksumsLine)), nil
	}
	if err != nil {
		return nil, true, err
	}
	if own == nil || own.Recipe == "" {
		return nil, true, errors.New("it holds no recipe; only a .glb or a height .png as massif wrote it does")
	}
	return []byte(own.Recipe), true, nil
}

func pngStamp(file *os.File) (*stamp.Stamp, error) {
	size, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		return nil, err
	}
	chunks, err := pngchunk.List(io.NewSectionReader(file, 0, size))
	if err != nil {
		return nil, err
	}
	return pngchunk.Stamp(chunks)
}

func glbStamp(head []byte) (*stamp.Stamp, error) {
	const headerBytes = 20
	if len(head) < headerBytes {
		return nil, io.ErrUnexpectedEOF
	}
	length := int(binary.LittleEndian.Uint32(head[12:]))
	if length > MaxBytes-headerBytes {
		return nil, nil // ours are far shorter
	}
	if headerBytes+length > len(head) {
		return nil, io.ErrUnexpectedEOF
	}
	var document struct {
		Asset struct{ Extras *stamp.Stamp }
	}
	if err := json.Unmarshal(head[headerBytes:][:length], &document); err != nil {
		return nil, fmt.Errorf("its glTF document is damaged, or is not massif's: %w", err)
	}
	return document.Asset.Extras, nil
}

// manifestStamp reads no further than the recipe, since a large world's list of tiles is long.
func manifestStamp(r io.Reader) (*stamp.Stamp, error) {
	decoder := json.NewDecoder(r)
	for {
		token, err := decoder.Token()
		if err != nil {
			return nil, nil
		}
		if token == "recipe" {
			var own stamp.Stamp
			return &own, decoder.Decode(&own.Recipe)
		}
	}
}
