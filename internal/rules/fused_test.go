package rules

import (
	"os"
	"os/exec"
	"regexp"
	"testing"
)

// heightPackages hold all the code that heights pass through.
var heightPackages = []string{
	"../../heightmap/...", "../crs/...", "../portable", "../plane", "../../terrain/recipe", "../../terrain/internal/stage",
	"../../terrain/internal/route",
	"../../terrain/internal/brush",
	"github.com/paulmach/orb/clip",
}

var fusedInstruction = regexp.MustCompile(`\((\S+)\)\s+FN?M(ADD|SUB)[SD]\s`)

// fusedIn lists the lines of some packages at which the arm64 compiler fuses a product with a sum.
func fusedIn(t *testing.T, packages ...string) (lines []string) {
	build := exec.Command("go", append([]string{"build", "-gcflags=-S"}, packages...)...)
	build.Env = append(os.Environ(), "GOOS=linux", "GOARCH=arm64", "CGO_ENABLED=0")
	listing, err := build.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %.2000s", err, listing)
	}
	for _, match := range fusedInstruction.FindAllSubmatch(listing, -1) {
		lines = append(lines, string(match[1]))
	}
	return lines
}

// One fused multiply-add can hide from the stored hashes, so the code that makes heights may have none.
func TestHeightsUseNoFusedMultiplyAdd(t *testing.T) {
	if os.Getenv("CI") != "true" || testing.Short() {
		t.Skip("it compiles the standard library for arm64; set CI=true to run it")
	}
	if len(fusedIn(t, "../../shading")) == 0 {
		t.Fatal("the search finds nothing even in the colours, which do fuse")
	}
	for _, line := range fusedIn(t, heightPackages...) {
		t.Errorf("%s: wrap the product in float32() or float64()", line)
	}
}
