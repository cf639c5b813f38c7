package rules

import (
	"slices"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
)

const module = "github.com/massif-terrain/massif/"

// floors are the top folders, from the cellar up. A package imports only from its own folder and from lower floors.
var floors = [][]string{{"internal"}, {"heightmap"}, {"mesh", "shading"}, {"terrain", "export"}, {"scape"}, {"cmd"}}

func floorOf(t *testing.T, path string) (folder string, floor int) {
	folder, _, _ = strings.Cut(strings.TrimPrefix(path, module), "/")
	floor = slices.IndexFunc(floors, func(folders []string) bool { return slices.Contains(folders, folder) })
	if floor < 0 {
		t.Fatalf("%s is on no floor", path)
	}
	return folder, floor
}

func eachImport(t *testing.T, visit func(importer, imported string)) {
	for line := range strings.Lines(testtool.Run(t, "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "../../...")) {
		paths := strings.Fields(line)
		for _, imported := range paths[1:] {
			if strings.HasPrefix(imported, module) {
				visit(paths[0], imported)
			}
		}
	}
}

func TestImportsPointOneWay(t *testing.T) {
	const onlyForTests = module + "internal/testtool"
	eachImport(t, func(importer, imported string) {
		fromFolder, from := floorOf(t, importer)
		toFolder, to := floorOf(t, imported)
		if imported == onlyForTests || importer != onlyForTests && fromFolder != toFolder && to >= from {
			t.Errorf("%s imports %s", importer, imported)
		}
	})
}
