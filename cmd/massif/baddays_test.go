//go:build unix

package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/massif-terrain/massif/internal/testtool"
)

func TestASignalMidWriteLeavesTheOldFile(t *testing.T) {
	hangUps := make(chan os.Signal, 1) // so that massif does not inherit a nohup around the tests
	signal.Notify(hangUps, syscall.SIGHUP)
	defer signal.Stop(hangUps)
	for signal, status := range map[os.Signal]int{os.Interrupt: 130, syscall.SIGTERM: 130, syscall.SIGHUP: 130, os.Kill: -1} {
		t.Chdir(t.TempDir())
		testtool.Must(0, os.WriteFile("a.obj", []byte("old"), 0o666))
		// The run cannot finish: its last output is a pipe that holds less than it is sent.
		testtool.Must(0, syscall.Mkfifo("pipe.r32", 0o666))
		command := startAndWaitFor(t, "new/.massif-*", "generate --preset classic --size 160 -o a.obj -o new/b.obj -o pipe.r32")
		pipe := testtool.Must(os.Open("pipe.r32"))
		testtool.Must(0, command.Process.Signal(signal))
		testtool.Refused(t, command.Wait())
		if files := snapshot("."); command.ProcessState.ExitCode() != status || files["a.obj"] != "old" || files["new/b.obj"] != "" ||
			signal != os.Kill && len(files) != 3 {
			t.Errorf("after %v the status is %d and there are %d entries", signal, command.ProcessState.ExitCode(), len(files))
		}
		testtool.Must(0, pipe.Close())
	}
}

func TestARunUnderNohupOutlivesItsTerminal(t *testing.T) {
	t.Chdir(t.TempDir())
	const side = 160
	testtool.Must(0, syscall.Mkfifo("pipe.r32", 0o666))
	call := fmt.Sprint("massif generate --preset classic -o pipe.r32 --size ", side)
	command := exec.CommandContext(t.Context(), "nohup", strings.Fields(call)...)
	testtool.Must(0, command.Start())
	pipe := testtool.Must(os.Open("pipe.r32"))
	defer pipe.Close()
	testtool.Must(0, command.Process.Signal(syscall.SIGHUP))
	time.Sleep(50 * time.Millisecond) // a run that heeds the signal has time to
	if sent := testtool.Must(io.ReadAll(pipe)); command.Wait() != nil || len(sent) != 4*side*side {
		t.Errorf("it ends with %v after %d bytes", command.ProcessState, len(sent))
	}
}

func TestAClosedStdoutIsAFailureThatKeepsTheFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	reader, writer, err := os.Pipe()
	testtool.Must(0, errors.Join(err, reader.Close()))
	defer writer.Close()
	var stderr strings.Builder
	command := exec.Command("massif", "generate", "--preset", "classic", "--size", "9")
	command.Stdout, command.Stderr = writer, &stderr
	if testtool.Refused(t, command.Run(), "exit status 1"); !strings.Contains(stderr.String(), "standard output: broken pipe") ||
		len(read("terrain.glb")) == 0 {
		t.Errorf("it says %q", &stderr)
	}
}

func TestAFileCutShortByItsLimitIsNotLeft(t *testing.T) {
	t.Chdir(t.TempDir())
	message, err := exec.Command("sh", "-c", "trap '' XFSZ; ulimit -f 100; massif generate --preset classic --size 129 -o a.png -o a.glb").
		CombinedOutput()
	if testtool.Refused(t, err, "exit status 1"); string(message) != "massif: cannot write a.glb: file too large\n" ||
		len(snapshot(".")) != 1 {
		t.Errorf("it says %q and leaves %d entries", message, len(snapshot("."))-1)
	}
}

func TestTwoRunsAimedAtOneFileLeaveOneOfThemWhole(t *testing.T) {
	t.Chdir(t.TempDir())
	testtool.Run(
		t,
		"sh",
		"-c",
		`run() { massif generate --preset classic --size 300 --seed $1 -o $2; }
		run 1 1.glb; run 2 2.glb; run 1 x/a.glb & run 2 x/a.glb && wait $!`,
	)
	if files := snapshot("."); len(files) != 5 || files["x/a.glb"] != files["1.glb"] && files["x/a.glb"] != files["2.glb"] {
		t.Errorf("there are %d entries, or the file is neither run's", len(files))
	}
}

func TestCompletion(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("HOME", t.TempDir())
	for line, want := range map[string]string{
		"gen": "generate", "generate --max-t": "--max-triangles", "tiles --preset vo": "volcano", "scape --set scape.mi": "scape.mist=",
	} {
		words := "massif " + line
		for shell, script := range map[string]string{
			"bash": "source <(massif completion bash); COMP_WORDS=(" + words + "); " +
				"COMP_CWORD=$((${#COMP_WORDS[@]}-1)); _massif; echo ${COMPREPLY[@]}",
			"zsh": `compdef() {}; compadd() { print -- ${(M)@:#${words[CURRENT]}*} }; ` +
				`source <(massif completion zsh); words=(` + words + "); CURRENT=$#words; _massif",
			"fish": "massif completion fish | source; complete -C '" + words + "' | cut -f1",
		} {
			t.Run(shell, func(t *testing.T) {
				if got := strings.TrimSpace(testtool.Run(t, shell, "-c", script)); got != want {
					t.Errorf("%q completes to %q, want %q", line, got, want)
				}
			})
		}
	}
	if files := testtool.Must(filepath.Glob("*")); len(files) > 0 {
		t.Errorf("completing wrote %v", files)
	}
}
