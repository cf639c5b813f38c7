package export

import (
	"io"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/mesh"
)

func TestHundredthsAreWhatStrconvWrites(t *testing.T) {
	testtool.Property(t, func(t *rapid.T) {
		v := float64(rapid.Int64Range(-1e12, 1e12).Draw(t, "hundredths")) / 100
		if got, want := string(appendHundredths(nil, v)), strconv.FormatFloat(v, 'f', -1, 64); got != want {
			t.Fatalf("%s is written as %s", want, got)
		}
	})
}

func TestInstancesKeepTheirKindAsText(t *testing.T) {
	m := &mesh.Mesh{
		Name: `=a,"b"`, Positions: [][3]float32{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, Indices: []uint32{0, 1, 2},
		Instances: []mesh.Instance{{Position: [3]float64{-0.004, 2.5, -3.07}, Yaw: 90, Scale: 0.7}},
	}
	var file strings.Builder
	testtool.Must(0, InstancesCSV(&file, []*mesh.Mesh{m}))
	if want := "kind,x,y,z,yaw,scale\n" + `"'=a,""b""",0,2.5,-3.07,90,0.7` + "\n"; file.String() != want {
		t.Errorf("it wrote %s", &file)
	}
	testtool.Refused(t, OBJ(io.Discard, []*mesh.Mesh{m}), "instances")
	testtool.Refused(t, STL(io.Discard, m, STLOptions{}), "instances")
}
