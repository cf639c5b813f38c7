package main

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
)

func TestTheGeneratedFilesAreCurrent(t *testing.T) {
	testtool.Slow(t)
	found := 0
	testtool.Must(0, filepath.WalkDir("../../..", func(path string, entry fs.DirEntry, err error) error {
		if entry.Name() == "node_modules" {
			return filepath.SkipDir
		} else if entry.Name() != "rows.go" {
			return err
		}
		found++
		for name, text := range testtool.Must(generate(filepath.Dir(path))) {
			if stored, _ := os.ReadFile(filepath.Join(filepath.Dir(path), name)); !bytes.Equal(stored, text) {
				t.Errorf("%s beside %s is out of date; run go generate ./...", name, path)
			}
		}
		return nil
	}))
	if found == 0 {
		t.Error("there is no rows.go")
	}
}

func generateFrom(t *testing.T, text string) (map[string][]byte, error) {
	dir := t.TempDir()
	testtool.Must(0, os.WriteFile(filepath.Join(dir, "rows.go"), []byte("package p; "+text), 0o666))
	return generate(dir)
}

// loopOf has its body on line 2.
func loopOf(body string) string {
	return "func fPlain(a, b []float32, k float32) { for i := range a {\n" + body + "\n} }\n" + `
		var global float32
		var table []float32
		func twice(v float32) float32 { return v + v }`
}

func TestWhatALoopCannotSayIsRefused(t *testing.T) {
	for body, why := range map[string]string{
		"v := a[i]; if v > 0 { v := v*2; b[i] = v }; a[i] = v": "v hides another",
		"v := a[i]; if v := v*2; v > 0 { b[i] = v }; a[i] = v": "v hides another",
		"k := k*2; a[i] = k":                      "k hides another",
		"const i = 0; a[i] = k":                   "i hides another",
		"k += a[i]; a[i] = k":                     "can be assigned",
		"global = a[i]":                           "can be assigned",
		"b[i+1] = a[i]":                           "can be assigned",
		"(a[i]) = k":                              "can be assigned",
		"table[i] = a[i]":                         "only a parameter",
		"a[i] = global":                           "function's own",
		"a[i] += a[i-1]":                          "an index must",
		"a[i] = b[3]":                             "an index must",
		"a[i] = b[i+010]":                         "an index must",
		"b[i] = k; a[i] = b[i+0]":                 "an index must",
		"b[i] = a[i+1]":                           "only at i",
		"b[i] = k; a[i] = b[i+1]":                 "only at i",
		"var v = a[i]; b[i] = v":                  "a statement must",
		"a[i]++":                                  "a statement must",
		"{ a[i] = k }":                            "a statement must",
		"if k > 0 { return }; a[i] = k":           "a statement must",
		"if k > 0 { continue }; a[i] = k":         "a statement must",
		"if k > 0 { a[i] = k } else { a[i] = 1 }": "no else",
		"if k >= 0 { a[i] = k }":                  "one comparison",
		"if i > 3 { a[i] = k }":                   "must be a float32",
		"v := 0.1; a[i] = float32(v * v)":         "must be a float32",
		"v := 7; a[i] = float32(v / 2)":           "must be a float32",
		"a[i] = float32(i)":                       "must be a float32",
		"a[i] = undefined":                        "must be a float32",
		"a[i] = -k":                               "0-x",
		"a[i] = min(k, b[i])":                     "a call must",
	} {
		t.Run(body, func(t *testing.T) {
			_, err := generateFrom(t, loopOf(body))
			testtool.Refused(t, err, "rows.go:2:", why)
		})
	}
}

func TestWhatAFunctionCannotBeIsRefused(t *testing.T) {
	const calling = "func fPlain(a []float32, k float32) { for i := range a { a[i] = h(a[i]) } }; "
	for text, why := range map[string]string{
		"func fPlain(a []float32, k float32) { k *= 2; for i := range a { a[i] = k } }":       "before the loop",
		"func fPlain(a, b []float32) { b = b[1:]; for i := range a { a[i] = b[i] } }":         "before the loop",
		"func fPlain(a, b, c []float32) { b = c[:len(a)]; for i := range a { a[i] = b[i] } }": "before the loop",
		"func fPlain(a []float32) { a[0] = 1; for i := range a { a[i] *= 2 } }":               "before the loop",
		"func fPlain(a []float32) { for i := range a { a[i] = 1 }; a[0] = 2 }":                "last statement",
		"func fPlain(a []float32) { for j := range a { a[j] = 1 } }":                          "last statement",
		"func fPlain(a []float32) { for i, v := range a { a[i] = v } }":                       "last statement",
		"func fPlain(a, b []float32) { for i := range b { a[i] = 1 } }":                       "last statement",
		"func fPlain(a []float32) {}":                                                         "last statement",
		"func fPlain() {}":                                                                    "first parameter",
		"func fPlain(a []float32, k float64) { for i := range a { a[i] = 1 } }":               "a parameter must",
		"func fPlain(a []float32, n float32) { for i := range a { a[i] = n } }":               "named n",
		"\n//vectorize:noavx\nfunc fPlain(a []float32) { for i := range a { a[i] = 1 } }":     "directive",

		calling + "func h(v float32) float32 { return h(v) }":                             "call itself",
		calling + "func h(v float32) float32 { if v > 0 { return 1 }; return v }":         "a statement must",
		calling + "func h(v float32) float32 { if v > 0 { v := v*2; v += 1 }; return v }": "v hides another",
		calling + "func h(v float32) (w float32) { w += v; return w }":                    "has no name",
		calling + "func h(v ...float32) float32 { return 1 }":                             "each parameter",
		calling + "var k float32; func h(v float32) float32 { return v * k }":             "function's own",
	} {
		t.Run(text, func(t *testing.T) {
			_, err := generateFrom(t, text)
			testtool.Refused(t, err, why)
		})
	}
}

func TestAStoreThatRepeatsAnEarlierOneIsKept(t *testing.T) {
	files := testtool.Must(generateFrom(t, loopOf("a[i] = k; a[i] = twice(b[i+1]); a[i] = k")))
	once := testtool.Must(generateFrom(t, loopOf("a[i] = k; a[i] = twice(b[i+1])")))
	lines := func(files map[string][]byte) int { return strings.Count(string(files["rows_arm64.s"]), "\n") }
	if lines(files) <= lines(once) {
		t.Errorf("the last store is dropped:\n%s", files["rows_arm64.s"])
	}
}
