package output

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/terrain"
)

func smallSource() Source {
	r := testtool.Must(terrain.Preset("classic"))
	r.World.Size = terrain.Size{W: 9, H: 5}
	return Source{Recipe: r}
}

func TestEveryRowOfTheTablesWritesAFile(t *testing.T) {
	t.Chdir(t.TempDir())
	var outputs []Request // but for those that need another program
	for _, extension := range Extensions(func(f Format) bool { return f.available == nil }) {
		outputs = append(outputs, Request{Path: "a." + strings.ToUpper(extension)})
	}
	for _, kind := range MapNames() {
		outputs = append(outputs, Request{Path: kind + ".png", Kind: kind})
	}
	testtool.Must(0, smallSource().CheckOutputs(outputs))
	report := testtool.Must(World(t.Context(), smallSource(), outputs))
	for i, file := range report.Files {
		if size := testtool.Must(os.Stat(outputs[i].Path)).Size(); size == 0 || size != file.Bytes ||
			outputs[i].IsMesh() != (file.Triangles > 0) {
			t.Errorf("%+v has %d bytes", file, size)
		}
	}
	if raw, float := testtool.Must(os.Stat("a.R16")).Size(), testtool.Must(os.Stat("a.R32")).Size(); raw != 2*45 || float != 4*45 {
		t.Errorf("45 samples take %d and %d bytes", raw, float)
	}
}

func TestWrongOutputsAreUsageErrors(t *testing.T) {
	t.Chdir(t.TempDir())
	for words, outputs := range map[string][]Request{
		"must end in .glb":         {{Path: "a.fbx"}},
		"must end in .png, .r16":   {{Path: "a.glb", Kind: "bedrock"}},
		"must end in .png, .jpg":   {{Path: "a.tif", Kind: Preview}},
		`"a.jpg"; its name must`:   {{Path: "a.jpg", Kind: "splat"}},
		"did you mean hillshade?":  {{Path: "a.png", Kind: "hilshade"}},
		"is named for two outputs": {{Path: "a.png"}, {Path: "b/../a.png", Kind: "normal"}},
	} {
		err := smallSource().CheckOutputs(outputs)
		if testtool.Refused(t, err, words); !errors.As(err, new(usage.Error)) {
			t.Errorf("%v is not a usage error", err)
		}
	}
}

func TestAWarningIsGivenOnceForAllItsFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	source := smallSource()
	source.Recipe.Output.Range = heightmap.Range{Lo: 1, Hi: 2}
	report := testtool.Must(World(t.Context(), source, []Request{{Path: "a.png"}, {Path: "a.r16"}}))
	if len(report.Warnings) != 1 || !strings.Contains(report.Warnings[0], "clips") {
		t.Errorf("got %q", report.Warnings)
	}
	if report = testtool.Must(World(t.Context(), source, []Request{{Path: "a.r32"}})); report.Warnings != nil {
		t.Errorf("floats clip nothing, but it says %q", report.Warnings)
	}
}
