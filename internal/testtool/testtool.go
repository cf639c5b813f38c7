// Package testtool has what the tests share: outside programs, readers and seeded properties.
package testtool

import (
	"bytes"
	"encoding/binary"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Missing skips the test, or fails it when CI=true, where everything is installed.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("%s is not installed", what)
	}
	t.Skipf("%s is not installed", what)
}

// Slow marks a test that takes many seconds, for its large worlds or its outside programs. CI runs it, and so does SLOW=true.
func Slow(t testing.TB) {
	t.Helper()
	if testing.Short() || os.Getenv("CI") != "true" && os.Getenv("SLOW") != "true" {
		t.Skip("it is slow; set SLOW=true to run it")
	}
}

// Rounds is how often to repeat something that takes long: more where [Slow] tests run.
func Rounds(quick, thorough int) int {
	if !testing.Short() && (os.Getenv("CI") == "true" || os.Getenv("SLOW") == "true") {
		return thorough
	}
	return quick
}

// Need calls Missing unless every program is on the PATH.
func Need(t testing.TB, programs ...string) {
	t.Helper()
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			Missing(t, program)
		}
	}
}

// NeedPackages gives the folder of the npm packages that .ci/run installs, and lets node find them. root is the top of the checkout.
func NeedPackages(t testing.TB, root string, names ...string) string {
	t.Helper()
	dir := Must(filepath.Abs(filepath.Join(root, ".ci", "node_modules")))
	for _, name := range names {
		if _, err := os.Stat(filepath.Join(dir, name)); err != nil {
			Missing(t, "npm's "+name)
		}
	}
	t.Setenv("NODE_PATH", dir)
	return dir
}

// Run returns a program's standard output, and fails the test if the program fails.
func Run(t testing.TB, program string, args ...string) string {
	t.Helper()
	Need(t, program)
	var stderr bytes.Buffer
	command := exec.Command(program, args...)
	command.Stderr = &stderr
	stdout, err := command.Output()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s%s", program, args, err, stdout, &stderr)
	}
	return string(stdout)
}

// Must returns a value, and panics with the error beside it, which fails the test.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Refused fails the test unless err says all of the words.
func Refused(t Failer, err error, words ...string) {
	t.Helper()
	for _, word := range append(words, "") {
		if err == nil || !strings.Contains(err.Error(), word) {
			t.Fatalf("the error is %v; it should say %q", err, words)
		}
	}
}

// ReadByGDAL is the first band of a raster, row by row.
func ReadByGDAL(t testing.TB, path string) []float32 {
	t.Helper()
	raw := filepath.Join(t.TempDir(), "band.bil")
	Run(t, "gdal_translate", "-q", "-b", "1", "-ot", "Float32", "-unscale", "-of", "ENVI", path, raw)
	return Floats(Must(os.ReadFile(raw)))
}

// Floats reads little-endian float32 values.
func Floats(data []byte) []float32 {
	values := make([]float32, len(data)/4)
	Must(binary.Decode(data, binary.LittleEndian, values))
	return values
}
