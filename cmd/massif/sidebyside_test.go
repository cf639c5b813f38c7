package main

import (
	"fmt"
	"os/exec"
	"strings"
	"sync"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
)

const manySmallTiles = "tiles --preset classic --grid 3x2 --tile-size 9 --format r32,png"

// together starts some calls at once, and gives what each said if it failed, or "".
func together(calls ...string) []string {
	complaints := make([]string, len(calls))
	var all sync.WaitGroup
	for i, call := range calls {
		all.Go(func() {
			if said, err := exec.Command("massif", strings.Fields(call)...).CombinedOutput(); err != nil {
				complaints[i] = fmt.Sprint(string(said), err)
			}
		})
	}
	all.Wait()
	return complaints
}

func TestOfTwoRecipesStartedTogetherOneIsRefused(t *testing.T) {
	t.Chdir(t.TempDir())
	seeds := []string{manySmallTiles + " --seed 1 -o ", manySmallTiles + " --seed 2 -o "}
	massif(t, "%s 0", seeds[0])
	massif(t, "%s 1", seeds[1])
	for round := range testtool.Rounds(2, 10) {
		dir := fmt.Sprint("round", round)
		complaints, winner := together(seeds[0]+dir, seeds[1]+dir), 0
		if complaints[0] != "" {
			winner = 1
		}
		if complaints[winner] != "" || !strings.Contains(complaints[1-winner], "another recipe (its world.seed") {
			t.Fatalf("they say %q", complaints)
		}
		sameFolder(t, dir, snapshot(fmt.Sprint(winner)))
	}
}

func TestEqualRunsAndShardsWorkSideBySide(t *testing.T) {
	t.Chdir(t.TempDir())
	massif(t, "%s -o alone", manySmallTiles)
	for round := range testtool.Rounds(2, 10) {
		dir := fmt.Sprint("round", round)
		call := manySmallTiles + " -o " + dir
		if round%2 == 1 { // they all replace another recipe's tiles, which have the same names and sizes
			massif(t, "%s --seed 2", call)
			call += " --force"
		}
		if complaints := together(call, call, call+" --shard 0/2", call, call+" --shard 1/2"); strings.Join(complaints, "") != "" {
			t.Fatalf("they say %q", complaints)
		}
		if last := massif(t, "%s", call); last.Built != 0 { // it clears the records of a shard that ended last
			t.Errorf("%d tiles were left to build", last.Built)
		}
		sameFolder(t, dir, snapshot("alone"))
	}
}

func TestAGridTooLargeForOneRunIsRefusedAndItsShardsAreNot(t *testing.T) {
	t.Chdir(t.TempDir())
	const huge = "tiles --preset classic --grid 4096x4096 --tile-size 9 --for web --range 0,4000 -o huge"
	refusal(t, huge, "16777216 tiles", "limit of 4194304")
	if s := massif(t, "%s --shard 0/16777216", huge); s.Built != 1 || !strings.Contains(fmt.Sprint(s.Warnings), "no manifest") {
		t.Errorf("a shard builds %d tiles, and warns of %q", s.Built, s.Warnings)
	}
}
