package projection

import (
	"fmt"
	"math"
	"os/exec"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/internal/geotiff"
	"github.com/massif-terrain/massif/internal/testtool"
)

func TestProjectionsAgreeWithGDAL(t *testing.T) {
	testtool.Need(t, "gdaltransform")
	for code, at := range map[uint16][2]float64{
		3857: {138.7, 35.4}, 3395: {-70.1, -62.6}, 32632: {11.9, 46.8}, 32719: {-71.5, -32.6}, 26910: {-121.7, 46.9}, 25833: {12.2, 68.1},
	} {
		command := exec.Command("gdaltransform", "-s_srs", "EPSG:4326", "-t_srs", fmt.Sprint("EPSG:", code))
		command.Stdin = strings.NewReader(fmt.Sprintln(at[0], at[1]))
		var east, north float64
		testtool.Must(fmt.Sscan(string(testtool.Must(command.Output())), &east, &north))
		p := Of(geotiff.Keys(nil).With(geotiff.ProjectedType, code), nil)
		if e, n := p.FromDegrees(at[0], at[1]); !(math.Hypot(e-east, n-north) < 0.005) {
			t.Errorf("EPSG:%d puts %v at %f, %f, want %f, %f", code, at, e, n, east, north)
		}
		if longitude, latitude := p.ToDegrees(east, north); !(math.Hypot(longitude-at[0], latitude-at[1]) < 5e-8) {
			t.Errorf("EPSG:%d gives %f, %f back for %v", code, longitude, latitude, at)
		}
	}
	if Of(geotiff.Keys(nil).With(geotiff.ProjectedType, 2056), nil) != nil {
		t.Error("Switzerland's grid is taken for one that is known")
	}
}
