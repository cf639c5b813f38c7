package recipe

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/massif-terrain/massif/heightmap/erosion"
	"github.com/massif-terrain/massif/internal/suggest"
	"github.com/massif-terrain/massif/shading/surface"
)

// A Key describes one setting of a recipe.
type Key struct {
	Name    string   // such as noise.gain
	Default string   // what a recipe without the key gets, in every release
	Takes   string   // the values that it takes
	Words   []string // those of them that are fixed words
	Doc     string
}

// Keys lists every key in the order of a printed recipe.
func Keys() (keys []Key) {
	for _, k := range new(Recipe).keys() {
		keys = append(keys, Key{k.name, k.fallback, k.want, k.choices, k.doc})
	}
	return keys
}

// A KeyError is a key that does not exist, or a value that its key does not take.
type KeyError struct {
	Key, Value string
	Problem    string // what would work instead
}

func (e *KeyError) Error() string {
	if e.Value == "" {
		return fmt.Sprintf("%.80s: %s", strings.Trim(fmt.Sprintf("%q", e.Key), `"`), e.Problem)
	}
	return fmt.Sprintf("%s is %.80q; %s", e.Key, e.Value, e.Problem)
}

func (k key) refusal(text string) error {
	problem := "it must be " + k.want
	if k.explain != nil && text != "" {
		return &KeyError{Key: k.name, Problem: fmt.Sprint(k.explain(text))}
	}
	if nearest := suggest.Nearest(text, k.choices); nearest != "" && len(text) > 2 {
		problem += " (did you mean " + nearest + "?)"
	}
	if text == "" {
		problem = "the value is empty; " + problem
	}
	return &KeyError{k.name, text, problem}
}

var usualSpelling = strings.NewReplacer("-", "_", "colour", "color")

func findKey(keys []key, name string) (key, error) {
	plain := usualSpelling.Replace(strings.ToLower(strings.TrimSpace(name)))
	if i := slices.IndexFunc(keys, func(k key) bool { return k.name == plain }); i >= 0 {
		return keys[i], nil
	}
	var names []string
	for _, k := range keys {
		names = append(names, k.name)
	}
	return key{}, &KeyError{Key: name, Problem: "there is no such key; " + suggest.Or(plain, names, "massif recipe lists them all")}
}

func (k key) set(text string) error {
	if !k.quoted || k.choices != nil {
		text = strings.TrimSpace(text)
	}
	if !k.parse(text) {
		return k.refusal(text)
	}
	return nil
}

// Set gives a key, such as "noise.gain", a value as --set takes it. If that
// fails it returns a [*KeyError] and leaves r as it was.
func (r *Recipe) Set(key, value string) error {
	changed := *r
	k, err := findKey(changed.keys(), key)
	if err == nil {
		err = k.set(value)
	}
	if k.name == "shape.mask" {
		changed.Shape.MaskChecksum = -1
	}
	for _, kind := range surface.Kinds() {
		if own := changed.Surfaces.Of(kind); k.file == &own.File {
			own.Checksum = 0
		}
	}
	if err == nil {
		*r = changed
	}
	return err
}

// reader is one table of keys for every Get, since callers ask for each key in turn and a table is costly to make.
var reader struct {
	sync.Mutex
	recipe Recipe
	keys   []key // of that recipe
}

// Get is a key's value as [Recipe.Set] takes it.
func (r Recipe) Get(key string) (string, error) {
	reader.Lock()
	defer reader.Unlock()
	if reader.keys == nil {
		reader.keys = reader.recipe.keys()
	}
	reader.recipe = r
	k, err := findKey(reader.keys, key)
	if err != nil {
		return "", err
	}
	return k.text(), nil
}

// Check returns a [*KeyError] for the first setting that is out of range or at odds with another.
func (r Recipe) Check() error {
	_, err := r.Normalized()
	return err
}

// Normalized is r as its own text reads back, which rounds colours to 8 bits. A world
// is built from that, so that the recipe stored in an output reproduces it. It fails as [Recipe.Check] does.
func (r Recipe) Normalized() (Recipe, error) {
	before := r
	for _, k := range r.keys() {
		if err := k.set(k.text()); err != nil {
			return r, err
		}
	}
	for i, file := range r.files() {
		if file.Path != "" {
			file.Dir = before.files()[i].Dir
		}
	}
	noise := r.Source == FromNoise
	for _, rule := range []struct {
		broken       bool
		key, problem string
	}{
		{noise && r.World.Size == Size{}, "world.size", "only an input has a size of its own, so give one such as 1025"},
		{noise && r.World.Extent == 0, "world.extent", "only an input has an extent of its own, so give one in metres"},
		{noise && r.World.Height == 0, "world.height", "only an input has heights of its own, so give one in metres"},
		{!noise && r.Erosion.Method != erosion.Carve, "erosion.method", "an input can only be carved"},
		{!noise && r.Shape.Mask.Path != "", "shape.mask", "a mask steers noise, so it cannot go with an input"},
		{r.Mesh.MaxEdge.Unit != "" && !r.Mesh.Adaptive(), "mesh.max_edge",
			"it limits an adaptive mesh, so set mesh.max_error or mesh.max_triangles too"},
	} {
		if rule.broken {
			return r, r.refuse(rule.key, "%s", rule.problem)
		}
	}
	return r, r.checkGuides()
}

func (r Recipe) refuse(key, format string, args ...any) error {
	text, _ := r.Get(key) // the key is one of ours
	return &KeyError{key, text, fmt.Sprintf(format, args...)}
}
