package main

import (
	"fmt"
	"slices"
	"strings"
)

// wrappers are the Go files: for each processor the functions that choose a twin, and a test of them all.
func wrappers(name string, kernels []*kernel) map[string]string {
	const module = "github.com/massif-terrain/massif/internal"
	start := func(constraint string) string {
		return fmt.Sprintf("//go:build %s\n\npackage %s\n\n", constraint, name)
	}
	vector := start("!purego") + `import "` + module + `/simd"` + "\n"
	amd64, arm64, other := vector, vector, start("!(amd64 || arm64) || purego")
	test := fmt.Sprintf("package %s\n\nimport (\n\"testing\"\n\n\"%s/simd/simdtest\"\n)\n\n", name, module)
	test += "func TestRowsEqualTheirPlainTwins(t *testing.T) {\n"
	for _, k := range kernels {
		signature, length := k.list(func(p *parameter) string {
			return p.name + map[bool]string{true: " []float32", false: " float32"}[p.isSlice]
		}), k.parameters[0].name
		declare := func(suffix string) string {
			return fmt.Sprintf("\n//go:noescape\nfunc %s%s(%s)\n", k.name, suffix, signature)
		}
		// Cutting each slice checks its bounds, which the assembly does not.
		heads := k.list(func(p *parameter) string {
			return p.name + map[bool]string{true: strings.TrimSuffix(fmt.Sprint("[:n+", p.beyond), "+0") + "]"}[p.isSlice]
		})
		tails := k.list(func(p *parameter) string { return p.name + map[bool]string{true: "[n:]"}[p.isSlice] })
		narrow := func(suffix string) string {
			return fmt.Sprintf("n := simd.Head(len(%s))\nif n > 0 {\n%s%s(%s)\n}\n", length, k.name, suffix, heads) +
				fmt.Sprintf("if n < len(%s) {\n%sPlain(%s)\n}\n}\n", length, k.name, tails)
		}
		open := fmt.Sprintf("\nfunc %s(%s) {\n", k.name, signature)
		if k.wide {
			amd64 += open + fmt.Sprintf("if n := len(%s); simd.AVX512 && n > 0 {\n%sAVX512(%s)\nreturn\n}\n", length, k.name, heads)
			amd64 += narrow("AVX2") + declare("AVX2") + declare("AVX512")
		} else {
			amd64 += open + narrow("AVX2") + declare("AVX2")
		}
		arm64 += open + narrow("NEON") + declare("NEON")
		other += open + fmt.Sprintf("%sPlain(%s)\n}\n", k.name, k.list(func(p *parameter) string { return p.name }))
		test += fmt.Sprintf("simdtest.SameRows(t, %q, %[1]s, %[1]sPlain)\n", k.name)
	}
	return map[string]string{"rows_amd64.go": amd64, "rows_arm64.go": arm64, "rows_other.go": other, "rows_test.go": test + "}\n"}
}

func (k *kernel) list(text func(*parameter) string) string {
	var texts []string
	for _, p := range k.parameters {
		texts = append(texts, text(p))
	}
	const inALine = 4
	if len(texts) <= inALine {
		return strings.Join(texts, ", ")
	}
	lines := "\n"
	for line := range slices.Chunk(texts, inALine) {
		lines += strings.Join(line, ", ") + ",\n"
	}
	return lines
}
