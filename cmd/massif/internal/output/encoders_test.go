package output

import (
	"bytes"
	"context"
	"errors"
	"io"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/terrain"
)

func TestABusyEncoderIsGivenUpOnAndWritesNoMore(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	resume, late := make(chan struct{}), make(chan error)
	var file bytes.Buffer
	err := abandonable(ctx, func(w io.Writer) error {
		testtool.Must(io.WriteString(w, "early"))
		cancel()
		<-resume
		_, err := io.WriteString(w, " and late")
		late <- err
		return nil
	})(&file)
	close(resume)
	if <-late == nil || !errors.Is(err, context.Canceled) || file.String() != "early" {
		t.Errorf("it gives %v, and writes %q", err, &file)
	}
}

func TestAScattersLimitsComeBeforeOtherWork(t *testing.T) {
	t.Chdir(t.TempDir())
	for extent, c := range map[string]struct{ preset, words string }{
		"200000": {"alps", "40003 km²"},
		"90000":  {"classic", "over 30000000 trees"},
	} {
		s := Source{Recipe: testtool.Must(terrain.Preset(c.preset))}
		for key, value := range map[string]string{
			"world.size": "17", "world.extent": extent, "world.height": "9000", "scatter.density": "1", "snow.amount": "0",
			"materials.forest": "1", "materials.tree_line": "100%", "materials.grass_line": "100%",
		} {
			testtool.Must(0, s.Recipe.Set(key, value))
		}
		s.Progress = func(stage string, _ float64) {
			if stage != "heights" {
				t.Errorf("on %s m, %s was begun", extent, stage)
			}
		}
		_, err := World(t.Context(), s, []Request{{Path: "a.glb"}, {Path: "t.csv", Kind: Scatter}})
		testtool.Refused(t, err, c.words)
	}
}
