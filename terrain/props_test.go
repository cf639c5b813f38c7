package terrain

import (
	"math"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/shading"
)

func TestAChunksPropsAreThePreviewsAndThoseBehindItsEye(t *testing.T) {
	testtool.Slow(t)
	r := testtool.Must(Preset("alps"))
	for _, setting := range [][2]string{
		{"world.size", "193"}, {"world.extent", "400"}, {"world.height", "30"}, {"erosion.amount", "0"}, {"snow.amount", "0"},
		{"preview.eye", "0,0,2"}, {"preview.target", "0,-50,2"}, {"preview.fov", "90"}, {"preview.size", "400x400"},
	} {
		testtool.Must(0, r.Set(setting[0], setting[1]))
	}
	w := testtool.Must(New(t.Context(), r, Options{}))
	scene, camera, err := w.Scene(t.Context())
	testtool.Must(0, err)
	around, behind := map[[2]float32]bool{}, 0
	err = wholeOf(w).Props(t.Context(), PropOptions{Eye: &camera.Position, Focal: 200}, func(p shading.Prop) {
		around[[2]float32{p.Position[0], p.Position[2]}] = true
		if p.Position[2] > 60 {
			behind++
		}
	})
	testtool.Must(0, err)
	seen := 0
	for _, p := range scene.Props {
		if math.Hypot(float64(p.Position[0]), float64(p.Position[2])) > 100 { // further out, the preview's ground is coarser
			continue
		}
		if seen++; !around[[2]float32{p.Position[0], p.Position[2]}] {
			t.Fatalf("it lacks the %s at %v", p.Model.Name, p.Position)
		}
	}
	if seen < 20 || behind == 0 {
		t.Errorf("the preview has %d props, and %d stand behind the eye", seen, behind)
	}
	err = wholeOf(w).Props(t.Context(), PropOptions{Eye: &[3]float64{math.NaN()}, Focal: 200}, func(shading.Prop) {})
	testtool.Refused(t, err, "finite")
}
