package main

import (
	"bufio"
	"bytes"
	"errors"
	goflag "flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/massif-terrain/massif/internal/testtool"
)

var withWine = goflag.Bool("wine", false, "run the Windows build's main jobs under Wine")

// A windowsBuild is a folder with massif.exe and holdopen.exe.
type windowsBuild string

func (b windowsBuild) command(program, args string) *exec.Cmd {
	return exec.Command("wine", append([]string{filepath.Join(string(b), program)}, strings.Fields(args)...)...)
}

// try gives what massif said as the error, if it failed.
func (b windowsBuild) try(args string) error {
	if said, err := b.command("massif.exe", args).CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, said)
	}
	return nil
}

func buildForWine(t *testing.T) windowsBuild {
	testtool.Need(t, "wine", "wineserver", "ld")
	dir := t.TempDir()
	for program, source := range map[string]string{"massif.exe": ".", "holdopen.exe": "testdata/holdopen.go"} {
		testtool.Run(t, "env", "GOOS=windows", "GOARCH=amd64", "go", "build", "-o", filepath.Join(dir, program), source)
	}
	prefix := filepath.Join(dir, "prefix")
	t.Setenv("WINEPREFIX", prefix)
	t.Setenv("WINEDEBUG", "-all")
	t.Setenv("LC_ALL", "C.UTF-8")
	t.Setenv("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe=") // it would else offer downloads, and add menu entries
	// A server that stays makes each start quick. It must not inherit the pipes that the test waits on.
	testtool.Must(0, os.Mkdir(prefix, 0o777))
	testtool.Must(0, exec.Command("wineserver", "--persistent=600").Run())
	t.Cleanup(func() {
		_ = errors.Join(exec.Command("wineserver", "--kill").Run(), exec.Command("wineserver", "--wait").Run())
	})
	testtool.Must(0, exec.Command("wine", "wineboot", "--init").Run())

	// Go's runtime asks for ProcessPrng, which Wine 8 has only under an older name.
	library := filepath.Join(prefix, "drive_c/windows/system32/bcryptprimitives.dll")
	if _, err := os.Stat(library); err != nil {
		const exports = "LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n"
		testtool.Must(0, os.WriteFile(filepath.Join(dir, "exports.def"), []byte(exports), 0o666))
		testtool.Run(t, "ld", "-m", "i386pep", "--shared", "-e", "0", "-o", library, filepath.Join(dir, "exports.def"))
	}
	return windowsBuild(dir)
}

func TestTheWindowsBuildDoesItsJobsUnderWine(t *testing.T) {
	if !*withWine {
		t.Skip("it needs -wine")
	}
	build := buildForWine(t)
	for name, job := range map[string]func(*testing.T, windowsBuild){
		"same files": windowsWritesTheSameFiles, "wildcards": windowsExpandsWildcards, "file in use": windowsWaitsForAFileInUse,
		"tiles": windowsSharesAndResumesTiles, "studio": windowsServesTheStudio, "Blender": windowsFindsBlender,
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			job(t, build)
		})
	}
}

func windowsWritesTheSameFiles(t *testing.T, b windowsBuild) {
	for _, call := range []string{
		"generate --preset alps --size 65 --set erosion.grid=65 --set preview.size=64 --extent 3000 --height 500 --preview DIR/a.jpg " +
			"-o DIR/Grön.glb -o DIR/a.png -o DIR/a.r32 -o DIR/a.tif -o DIR/a.exr " +
			"-o DIR/a.obj -o DIR/a.stl -o DIR/a.geojson --scatter DIR/a.csv",
		"convert DIR/a.tif --max-error 5 -o DIR/converted.glb",
		"section --preset classic --size 65 -o DIR/section.svg",
		"scape --size 64 -o DIR/scape.png",
	} {
		massif(t, "%s", strings.ReplaceAll(call, "DIR", "linux"))
		testtool.Must(0, b.try(strings.ReplaceAll(call, "DIR/", `windows\`)))
	}
	sameFolder(t, "windows", snapshot("linux"))
}

func windowsExpandsWildcards(t *testing.T, b windowsBuild) {
	writeGrid("in.asc", 20, 10, markedRamp)
	testtool.Must(0, os.Mkdir("parts", 0o777))
	testtool.Run(t, "gdal_translate", strings.Fields("-q -srcwin 0 0 10 10 in.asc parts/west.tif")...)
	testtool.Run(t, "gdal_translate", strings.Fields("-q -srcwin 10 0 10 10 in.asc parts/EAST.TIF")...)
	massif(t, "convert in.asc -o whole.r32")
	testtool.Must(0, b.try(`convert parts\*.tif -o joined.r32`))
	if !bytes.Equal(read("joined.r32"), read("whole.r32")) {
		t.Error("the parts do not join to the whole")
	}
	testtool.Refused(t, b.try(`convert parts\*.hgt -o a.png`), `no file matches parts\*.hgt`)
}

func windowsWaitsForAFileInUse(t *testing.T, b windowsBuild) {
	const call = "generate --preset classic --size 9 -o first.r32 -o held.r32"
	massif(t, "%s --seed 2", call)
	before := snapshot(".")
	holder := b.command("holdopen.exe", "held.r32")
	release, said := testtool.Must(holder.StdinPipe()), testtool.Must(holder.StdoutPipe())
	testtool.Must(0, holder.Start())
	testtool.Must(bufio.NewReader(said).ReadString('\n'))

	testtool.Refused(t, b.try(call), "cannot write held.r32: another program has it open")
	sameFolder(t, ".", before)

	result := make(chan error)
	go func() { result <- b.try(call) }()
	waitFor(t, ".massif-*")
	time.Sleep(500 * time.Millisecond)
	testtool.Must(0, errors.Join(release.Close(), holder.Wait(), <-result))
	if after := snapshot("."); len(after) != len(before) || after["held.r32"] == before["held.r32"] {
		t.Error("the file was not replaced once it was free")
	}
}

func windowsSharesAndResumesTiles(t *testing.T, b windowsBuild) {
	const call = "tiles --preset classic --for web --grid 6x4 --tile-size 65 --format glb,png -o "
	massif(t, call+"linux")
	want := snapshot("linux")

	killed := b.command("massif.exe", call+"resumed")
	testtool.Must(0, killed.Start())
	waitFor(t, "resumed/.progress/*.json")
	testtool.Must(0, killed.Process.Kill())
	testtool.Refused(t, killed.Wait())
	testtool.Refused(t, b.try(call+"resumed --seed 2"), "another recipe")
	testtool.Must(0, b.try(call+"resumed"))
	sameFolder(t, "resumed", want)

	var all sync.WaitGroup
	for _, share := range []string{"", "", "--shard 0/2", "--shard 1/2"} {
		all.Go(func() {
			if err := b.try(call + "shared " + share); err != nil {
				t.Error(err)
			}
		})
	}
	all.Wait()
	testtool.Must(0, b.try(call+"shared"))
	sameFolder(t, "shared", want)
}

func windowsServesTheStudio(t *testing.T, b windowsBuild) {
	expectAPage(t, "wine '"+filepath.Join(string(b), "massif.exe")+"' studio --no-open --quiet --port 0", "massif studio")
}

// Any program will do for a Blender, since the refusal names the one that was found.
func windowsFindsBlender(t *testing.T, b windowsBuild) {
	folder := filepath.Join(os.Getenv("WINEPREFIX"), "drive_c/Program Files/Blender Foundation/Blender 4.2")
	testtool.Must(0, os.MkdirAll(folder, 0o777))
	testtool.Must(0, os.Link(filepath.Join(string(b), "massif.exe"), filepath.Join(folder, "blender.exe")))
	testtool.Refused(t, b.try("generate -o a.blend"), `Blender 4.2\blender.exe does not say that it is Blender`)
}
