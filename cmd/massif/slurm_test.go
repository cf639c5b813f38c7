package main

import (
	goflag "flag"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
)

var withSlurm = goflag.Bool("slurm", false, "run the manual's Slurm jobs under a one-node cluster; it needs root")

func TestSlurmsTilesAreOneMachines(t *testing.T) {
	if !*withSlurm {
		t.Skip("it needs -slurm")
	}
	testtool.Need(t, "slurmctld", "slurmd", "sbatch", "munged", "ip")
	t.Chdir(t.TempDir())
	lines := regexp.MustCompile(`(?m)^.*sbatch --.* tiles.sbatch (.* )-o streamed.*\n`)
	page := string(read(filepath.Join(root, "docs", "tiles.md")))
	testtool.Must(0, os.WriteFile("submit.sh", []byte(strings.Join(lines.FindAllString(page, -1), "")), 0o666))
	testtool.Must(0, os.WriteFile("tiles.sbatch", read(filepath.Join(root, "docs", "tiles.sbatch")), 0o666))
	isolated := strings.Fields("--signal KILL 600 unshare --mount --uts --net --pid --kill-child --mount-proc bash")
	said := testtool.Run(t, "timeout", append(isolated, filepath.Join(root, "cmd/massif/testdata/slurm.sh"))...)
	massif(t, "tiles %s -o alone", lines.FindStringSubmatch(page)[1])
	if !strings.Contains(said, "JobState=COMPLETED\nRestarts=1") || !maps.Equal(snapshot("streamed"), snapshot("alone")) {
		t.Errorf("the folders differ, or the task was not run again: %s", said)
	}
}
