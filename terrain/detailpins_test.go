package terrain_test

import (
	"testing"

	"github.com/massif-terrain/massif/heightmap"
)

// CI runs this on each processor. Between them the pins reach every rung, both networks, ice, snow, rivers and an input.
func TestDetailedRegionsKeepTheirHeights(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs the networks")
	}
	const small = " world.extent=2500 world.height=600 erosion.hillslope=20% erosion.grid=129 detail.amount=1"
	for _, p := range []pin{
		{name: "alps", preset: "alps", settings: "world.spacing=0.5 world.region=auto,100" + small},
		{name: "canyon", preset: "canyon", settings: "world.spacing=11 world.region=0,0,1500" + small},
		{name: "input", preset: "alpine", input: true, settings: "world.extent=900 world.height=300 world.spacing=6 detail.amount=0.8"},
	} {
		t.Run(p.name, func(t *testing.T) {
			t.Parallel()
			w := p.world()
			expectHash(t, hashOf(w, []heightmap.Window{w.Region()}, w.Surface(), w.Bedrock()), "../testdata/detail/"+p.name+".sha256")
		})
	}
}
