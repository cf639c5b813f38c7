package recipe

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/shading/surface"
)

// recipeOf is a preset with KEY=VALUE settings.
func recipeOf(preset string, settings ...string) Recipe {
	r := testtool.Must(Preset(preset))
	for _, setting := range settings {
		key, value, _ := strings.Cut(setting, "=")
		testtool.Must(0, r.Set(key, value))
	}
	return r
}

func TestEveryFieldHasOneKeyWithAValidDefault(t *testing.T) {
	var r Recipe
	fields := 1 // the source
	for _, section := range reflect.VisibleFields(reflect.TypeOf(r))[1:] {
		if section.Name == "Surfaces" { // their checksums share a key
			fields += section.Type.NumField()*(reflect.TypeFor[Surface]().NumField()-1) + 1
			continue
		}
		fields += section.Type.NumField()
	}
	for _, k := range r.keys() {
		if !k.parse(k.fallback) {
			t.Errorf("%s refuses its default %q", k.name, k.fallback)
		}
	}
	if len(Keys()) != fields {
		t.Errorf("there are %d keys for %d fields", len(Keys()), fields)
	}
}

func TestAPrintedRecipeReadsBack(t *testing.T) {
	recipes := []Recipe{
		recipeOf("alpine", "world.seed=-9223372036854775808", "world.origin=1e9,-0.1", "light.sun=none",
			"scape.title= <b>&\"\\\n\x7f'é# = ", "shape.mask=1,2", "mesh.max_error=0"),
		recipeOf("desert", "input.crop=1,2,3,4", "input.cell_size=30", "output.range=-5,1e-7",
			"scape.palette=#ABC, 123456", "output.splat=,rock,,grass+forest+soil+scree+snow+sand+water").ForInput(),
	}
	for _, name := range PresetNames() {
		recipes = append(recipes, recipeOf(name))
	}
	for _, r := range recipes {
		if testtool.Must(Parse([]byte(r.TOML()))) != r || testtool.Must(Parse([]byte(r.CommentedTOML()))) != r {
			t.Errorf("this recipe changed on its way through TOML:\n%s", r.TOML())
		}
	}
}

func TestSeeds(t *testing.T) {
	// The last is FNV-1a's published test vector.
	for text, want := range map[string]int64{
		"010": 10, " -7 ": -7, "9007199254740993": 9007199254740993, "foobar": 0x85944171f73967e8 - 1<<64,
	} {
		if got := recipeOf("alpine", "world.seed="+text).World.Seed; got != want {
			t.Errorf("seed %q is %d, want %d", text, got, want)
		}
	}
}

func TestRecipesAsPeopleSaveThem(t *testing.T) {
	const clean = "version = 1\npreset = \"hills\"\n[world]\nsize = 65\n[noise]\nkind = \"perlin\"\ngain = 0.45\n"
	want := recipeOf("hills", "world.size=65", "noise.kind=perlin", "noise.gain=0.45")
	for _, text := range []string{
		clean, "\uFEFF" + clean, strings.ToUpper(clean),
		strings.ReplaceAll(clean, "\n", "\r\n\r\n"), strings.ReplaceAll(clean, "\n", "\r"), strings.ReplaceAll(clean, " ", "\t"),
		strings.ReplaceAll(clean, " ", "\u00A0"), clean + "# caf\xE9\n\x1A",
		strings.Replace(clean, "65", "[65, 65.0]", 1), strings.Replace(clean, "0.45", `" 0.45"`, 1),
		testtool.Must(unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(clean)), clean[len("version = 1\n"):],
	} {
		if got, err := Parse([]byte(text)); got != want {
			t.Errorf("%q is misread: %v", text, err)
		}
	}
}

func TestFaultsInARecipeAreNamed(t *testing.T) {
	for text, words := range map[string][]string{
		"[noise]\ngian = 1":           {"noise.gian", "did you mean noise.gain"},
		"[noise]\ngain = nan":         {"noise.gain", "NaN", "from 0.01 to 1"},
		"[noise]\ngain = 0,5":         {"line 2, column 9"},
		"[noise]\ngain = 1\nGain = 1": {"noise.gain", "twice"},
		"noise.octaves = 2.5":         {"whole number"},
		"detail.version = 2":          {"detail.version", "newer massif"},
		"version = 2":                 {"newer massif"},
		"preset = 'alpin'":            {"did you mean alpine"},
		"# nothing":                   {"no keys"},
		strings.Repeat("\n", 1<<20+1): {"1 MiB"},
	} {
		_, err := Parse([]byte(text))
		testtool.Refused(t, err, words...)
	}
}

func TestFilesAreRelativeToTheirRecipe(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "r.toml")
	testtool.Must(0, os.WriteFile(path, []byte("light.sky = 'skies/a.hdr'\nsnow.amount = 0.2"), 0o666))
	if got := testtool.Must(Load(path)).Light.Sky.Find(); got != filepath.Join(dir, "skies", "a.hdr") {
		t.Errorf("the sky is looked for at %s", got)
	}
	if r := testtool.Must(LoadForInput(path)); r.Snow.Amount != 0.2 || r.Erosion.Amount != 0 {
		t.Errorf("for an input, snow is %g and erosion %g", r.Snow.Amount, r.Erosion.Amount)
	}
	testtool.Must(0, os.WriteFile(path, []byte(recipeOf("desert").TOML()), 0o666))
	if testtool.Must(LoadForInput(path)) != recipeOf("desert").ForInput() {
		t.Error("a recipe for noise lends an input more than its look")
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(recipeOf("canyon").TOML()))
	f.Add([]byte("preset = 'island'\nsource = 'input'\nlight = {sun = [1, 2]}"))
	f.Add([]byte("world = {region = '-5,7,512', spacing = 2}\ndetail.amount = 1\n" +
		"guides.features = 'road route=true 0,0 90,9; raise radius=30 amount=5 0,0; clearing 0,0 9,0 9,9'"))
	f.Fuzz(func(t *testing.T, text []byte) {
		if r, err := Parse(text); err == nil {
			if again, err := Parse([]byte(r.TOML())); err != nil || again.TOML() != r.TOML() {
				t.Fatalf("it does not read back (%v):\n%s", err, r.TOML())
			}
		}
	})
}

func FuzzLoad(f *testing.F) {
	for _, name := range []string{"tile_x0_y0.glb", "tile_x0_y0.png", "manifest.json"} {
		f.Add(testtool.Must(os.ReadFile("../../testdata/tiles/" + name)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		path := filepath.Join(t.TempDir(), "output")
		testtool.Must(0, os.WriteFile(path, data, 0o666))
		if _, err := Load(path); err != nil && !strings.Contains(err.Error(), path) {
			t.Fatalf("%v does not name the file", err)
		}
	})
}

func TestMetresMayBeTypedWithTheirUnit(t *testing.T) {
	for typed, plain := range map[string]string{
		"world.spacing=2m": "world.spacing=2", "world.extent=900 m": "world.extent=900",
		"surfaces.rock_size=4.5m":            "surfaces.rock_size=4.5",
		"world.region=-5m, 7m, 1024 x 512 m": "world.region=-5,7,1024,512", "world.region=auto,900m": "world.region=auto,900",
	} {
		if recipeOf("alps", typed) != recipeOf("alps", plain) {
			t.Errorf("%s is not %s", typed, plain)
		}
	}
}

func TestEachSurfaceHasTheFieldOfItsName(t *testing.T) {
	for _, k := range surface.Kinds() {
		r := recipeOf("alpine", "surfaces."+k.String()+"_size=3")
		field := reflect.ValueOf(r.Surfaces).FieldByNameFunc(func(name string) bool { return strings.EqualFold(name, k.String()) })
		if got := field.Interface(); got != (Surface{Size: 3}) {
			t.Errorf("the field for %s is %+v", k, got)
		}
	}
}

func TestARegionsSideWithACommaInItIsNotTwoSides(t *testing.T) {
	for _, typed := range []string{"auto,2,048", "100,200,1,024"} {
		r := recipeOf("alps")
		testtool.Refused(t, r.Set("world.region", typed), typed)
	}
}
