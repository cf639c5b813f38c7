package scape

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/terrain"
)

func small(t *testing.T, settings ...string) *Scape {
	r := testtool.Must(terrain.Preset("classic"))
	for _, setting := range append([]string{"world.size=33", "scape.size=160x90"}, settings...) {
		key, value, _ := strings.Cut(setting, "=")
		testtool.Must(0, r.Set(key, value))
	}
	s := testtool.Must(New(t.Context(), r, terrain.Options{}))
	var names []string
	for _, layer := range s.picture.drawing.Layers {
		names = append(names, layer.Name)
	}
	if !slices.Equal(names, LayerNames(r)) || len(s.Picture().Layers()) != len(names) {
		t.Errorf("the layers are %v, and are named as %v", names, LayerNames(r))
	}
	return s
}

func TestAScapeIsTheSamePictureAtEverySize(t *testing.T) {
	for _, method := range []string{"perlin", "value", "midpoint", "sines", "terrain"} {
		one, four := small(t, "scape.method="+method), small(t, "scape.method="+method, "scape.size=640x360")
		for i, ridge := range one.Ridges {
			near := func(a, b [2]float64) bool { return math.Hypot(4*a[0]-b[0], 4*a[1]-b[1]) < 1e-6 }
			if !slices.EqualFunc(ridge.Points, four.Ridges[i].Points, near) {
				t.Errorf("%s: %s differs", method, ridge.Name)
			}
		}
	}
}

func TestARidgesLayerIsOpaqueUnderItsLineAndClearAbove(t *testing.T) {
	s := small(t, "scape.lake=0.2", "scape.method=sines")
	for i, ridge := range s.Ridges {
		layer := testtool.Must(s.Picture().Layers()[i+1].Image(t.Context()))
		for _, p := range ridge.Points[1 : len(ridge.Points)-1] {
			x, y := int(p[0]), int(p[1])
			if layer.NRGBAAt(x, y-3).A != 0 || float64(y+3) < s.Shore && layer.NRGBAAt(x, y+3).A != 255 {
				t.Fatalf("%s does not follow its line at %v", ridge.Name, p)
			}
		}
	}
}

func TestARecipeOutOfRangeIsRefused(t *testing.T) {
	_, err := New(t.Context(), terrain.Recipe{}, terrain.Options{})
	testtool.Refused(t, err, "source")
}
