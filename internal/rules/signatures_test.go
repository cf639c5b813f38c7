package rules

import (
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
)

// A user can neither import an internal package nor read its documentation, so no public declaration may name a type of one.
// A public alias, such as shading.RGB, gives such a type a name that they can use.
func TestPublicSignaturesNamePublicTypes(t *testing.T) {
	exports := map[string]string{}
	for line := range strings.Lines(testtool.Run(t, "go", "list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}", "../../...")) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		exports[path] = file
	}
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	checked := 0
	for path := range exports {
		if !strings.HasPrefix(path, module) || isInternal(path) || strings.HasPrefix(path, module+"cmd/") {
			continue
		}
		checked++
		for _, fault := range internalTypesIn(testtool.Must(compiled.Import(path))) {
			t.Error(fault)
		}
	}
	if checked < 10 {
		t.Errorf("only %d packages were found", checked)
	}
}

func TestTheSearchForInternalTypesFindsEachKind(t *testing.T) {
	files := token.NewFileSet()
	check := func(path, source string, imports types.Importer) *types.Package {
		file := testtool.Must(parser.ParseFile(files, "", source, 0))
		return testtool.Must((&types.Config{Importer: imports}).Check(path, files, []*ast.File{file}, nil))
	}
	const inner = "package in; type T struct{ Inner U }; type U int; type V int; func (V) Next() V"
	hidden := onePackage{check(module+"internal/in", inner, nil)}
	for declaration, faults := range map[string]int{
		"func F(map[string][]*in.V)":         1,
		"func F() func() <-chan [2]in.V":     1,
		"var X struct{ Y in.V }":             1,
		"type S struct{ in.V }":              1,
		"type S int; func (*S) M(in.V)":      1,
		"type I interface{ M() in.V }":       1,
		"type G[T any] int; var X G[in.V]":   1,
		"type T = in.T":                      1, // its field has a type with no public name
		"type V = in.V; func F(V)":           0,
		"type S struct{ v in.V }; func f(S)": 0,
	} {
		public := check(module+"out", `package out; import "in"; `+declaration, hidden)
		if found := internalTypesIn(public); len(found) != faults {
			t.Errorf("in %q it finds %q", declaration, found)
		}
	}
}

type onePackage struct{ *types.Package }

func (p onePackage) Import(string) (*types.Package, error) { return p.Package, nil }

func isInternal(path string) bool { return strings.Contains(path+"/", "/internal/") }

// internalTypesIn lists each use of an internal type in a package's exported declarations.
func internalTypesIn(public *types.Package) (faults []string) {
	for _, name := range public.Scope().Names() {
		object := public.Scope().Lookup(name)
		if !object.Exported() {
			continue
		}
		var own types.Type // what the object itself declares, or gives a name
		parts := []types.Type{object.Type()}
		if _, isType := object.(*types.TypeName); isType {
			own = types.Unalias(object.Type())
			parts = append(methodsOf(own), own.Underlying())
		}
		for _, part := range parts {
			for _, used := range namedIn(part) {
				if home := used.Pkg(); home != nil && isInternal(home.Path()) && used.Type() != own {
					faults = append(faults, fmt.Sprintf("%s.%s names %s.%s", public.Name(), name, home.Path(), used.Name()))
				}
			}
		}
	}
	return faults
}

// methodsOf are the signatures of a type's own exported methods.
func methodsOf(t types.Type) (signatures []types.Type) {
	if named, isNamed := t.(*types.Named); isNamed {
		for method := range named.Methods() {
			if method.Exported() {
				signatures = append(signatures, method.Type())
			}
		}
	}
	return signatures
}

// namedIn lists the names that stand in a type as its documentation shows it.
func namedIn(t types.Type) (names []*types.TypeName) {
	var parts []types.Type
	switch t := t.(type) {
	case *types.Alias:
		names = append(names, t.Obj())
		parts = slices.Collect(t.TypeArgs().Types())
	case *types.Named:
		names = append(names, t.Obj())
		parts = slices.Collect(t.TypeArgs().Types())
	case *types.Map:
		parts = []types.Type{t.Key(), t.Elem()}
	case interface{ Elem() types.Type }: // a pointer, slice, array or channel
		parts = []types.Type{t.Elem()}
	case *types.Signature:
		parts = []types.Type{t.Params(), t.Results()}
	case *types.Tuple:
		for v := range t.Variables() {
			parts = append(parts, v.Type())
		}
	case *types.Struct:
		for field := range t.Fields() {
			if field.Exported() {
				parts = append(parts, field.Type())
			}
		}
	case *types.Interface:
		for method := range t.Methods() {
			parts = append(parts, method.Type())
		}
	}
	for _, part := range parts {
		names = append(names, namedIn(part)...)
	}
	return names
}
