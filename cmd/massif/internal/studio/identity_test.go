package studio

import (
	"os"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/terrain"
)

func TestStoredEditsKeepTheirNameWhenARecipeGainsKeys(t *testing.T) {
	const ofRelease2 = "c9c3621777e1d168" // for a plain massif studio
	if !strings.Contains(string(testtool.Must(os.ReadFile("../../../../testdata/release2/studio/visits.json"))), ofRelease2) {
		t.Fatal("release 2 stored nothing under that name")
	}
	today := testtool.Must(terrain.Preset("alps")).TOML()
	later := strings.Replace(today, "[snow]\n", "[lava]\namount = 0\n\n[snow]\ncrust = 0.5\n", 1) + "\n[weather]\nkind = \"none\"\n"
	later = strings.Replace(later, "version = 1", "version = 2", 1)
	if !strings.Contains(later, "crust") || identityOf(today, today, nil) != ofRelease2 || identityOf(later, later, nil) != ofRelease2 {
		t.Errorf("the name is %s today, and %s with more keys", identityOf(today, today, nil), identityOf(later, later, nil))
	}
	for old, chosen := range map[string]string{"crust = 0.5": "crust = 1", "seed = 1": "seed = 2"} {
		if identityOf(strings.Replace(later, old, chosen, 1), later, nil) == ofRelease2 {
			t.Errorf("a start with %s shares the edits of one without", chosen)
		}
	}
}
