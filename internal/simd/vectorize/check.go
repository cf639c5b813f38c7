package main

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"
)

// The check lets through only the forms that are listed here, so lowering never meets one that it would get wrong.

const (
	noAVX512     = "//vectorize:noavx512"
	portablePath = "github.com/massif-terrain/massif/internal/portable"
)

var (
	float          = types.Typ[types.Float32]
	floats         = types.NewSlice(float)
	portableCalls  = []string{"Abs", "Clamp", "Exp2", "Floor", "Hypot", "Lerp", "Log2", "Pow", "Smoothstep", "Sqrt"}
	arithmetic     = []token.Token{token.ADD, token.SUB, token.MUL, token.QUO}
	comparisons    = []token.Token{token.LSS, token.GTR, token.EQL}
	assignments    = []token.Token{token.DEFINE, token.ASSIGN, token.ADD_ASSIGN, token.SUB_ASSIGN, token.MUL_ASSIGN, token.QUO_ASSIGN}
	namesOfWrapper = []string{"_", "n", "len", "simd"} // which a parameter would hide from the generated Go
	indexAhead     = regexp.MustCompile(`^i \+ [1-9][0-9]{0,3}$`)
)

// A checker looks at one function: a loop, or a helper that a loop calls.
type checker struct {
	*source
	function *ast.FuncDecl
	callers  []*ast.FuncDecl
	// changeable is the part of the function whose variables start afresh for each element.
	changeable ast.Node
	written    map[string]bool     // slices
	readAhead  map[string]ast.Node // slices, and a place where each is read beyond i
}

func (s *source) refuse(n ast.Node, why string) {
	s.err = cmp.Or(s.err, fmt.Errorf("%s: this cannot be vectorized: %s", s.positions.Position(n.Pos()), why))
}

func (s *source) has(e ast.Expr, wanted types.Type) bool {
	found := s.TypeOf(e)
	return found != nil && types.Identical(found, wanted)
}

func parameterNames(f *ast.FuncDecl) (names []*ast.Ident) {
	for _, field := range f.Type.Params.List {
		names = append(names, field.Names...)
	}
	return names
}

func (s *source) checkLoop(f *ast.FuncDecl) {
	s.checkDirectives(f)
	parameters := parameterNames(f)
	if f.Type.Results != nil || f.Type.TypeParams != nil || len(parameters) == 0 || !s.has(parameters[0], floats) {
		s.refuse(f, "a loop returns nothing, and its first parameter is a []float32")
		return
	}
	for _, field := range f.Type.Params.List {
		if kind := types.ExprString(field.Type); kind != "[]float32" && kind != "float32" {
			s.refuse(field, "a parameter must be a []float32 or a float32")
		}
	}
	for _, name := range parameters {
		if slices.Contains(namesOfWrapper, name.Name) {
			s.refuse(name, "a parameter cannot be named "+name.Name)
		}
	}
	first := parameters[0].Name
	loop, _ := lastStatement(f).(*ast.RangeStmt)
	if loop == nil || loop.Tok != token.DEFINE || loop.Value != nil || !reads(loop.Key, "i") || !reads(loop.X, first) {
		s.refuse(f, "its last statement must be for i := range "+first)
		return
	}
	for _, statement := range f.Body.List[:len(f.Body.List)-1] {
		if !declaresConstants(statement) && !s.cutsSlices(statement, f) {
			s.refuse(statement, "before the loop, there may be only constants and parameters cut as in a = a[:len("+first+")]")
		}
	}
	c := checker{source: s, function: f, changeable: loop.Body, written: map[string]bool{}, readAhead: map[string]ast.Node{}}
	c.checkNoShadows()
	c.statements(loop.Body.List)
	for _, name := range parameters {
		if place := c.readAhead[name.Name]; place != nil && (name.Name == first || c.written[name.Name]) {
			s.refuse(place, "the first slice, and any that is written, may be read only at i")
		}
	}
}

func (s *source) checkDirectives(f *ast.FuncDecl) {
	if f.Doc == nil {
		return
	}
	for i, comment := range f.Doc.List {
		if strings.HasPrefix(comment.Text, "//vectorize:") && (comment.Text != noAVX512 || i != len(f.Doc.List)-1) {
			s.refuse(comment, "the only directive is "+noAVX512+", as the comment's last line")
		}
	}
}

func reads(e ast.Expr, text string) bool { return types.ExprString(e) == text }

func lastStatement(f *ast.FuncDecl) ast.Stmt {
	if f.Body == nil || len(f.Body.List) == 0 {
		return nil
	}
	return f.Body.List[len(f.Body.List)-1]
}

func declaresConstants(statement ast.Stmt) bool {
	declaration, ok := statement.(*ast.DeclStmt)
	return ok && declaration.Decl.(*ast.GenDecl).Tok == token.CONST
}

// cutsSlices reports whether a statement only gives parameters the length of the first, which spares the plain loop its bounds checks.
func (s *source) cutsSlices(statement ast.Stmt, f *ast.FuncDecl) bool {
	cut, ok := statement.(*ast.AssignStmt)
	if !ok || cut.Tok != token.ASSIGN || len(cut.Lhs) != len(cut.Rhs) {
		return false
	}
	for i, left := range cut.Lhs {
		if !s.isWithin(left, f.Type.Params) || !reads(cut.Rhs[i], fmt.Sprintf("%s[:len(%s)]", left, parameterNames(f)[0])) {
			return false
		}
	}
	return true
}

// isWithin reports whether e names a variable that is declared in a part of the source.
func (s *source) isWithin(e ast.Expr, part ast.Node) bool {
	name, ok := e.(*ast.Ident)
	if !ok || name.Name == "_" {
		return false
	}
	variable, ok := s.ObjectOf(name).(*types.Var)
	return ok && part.Pos() <= variable.Pos() && variable.Pos() < part.End()
}

// checkNoShadows is needed because lowering knows a variable by its name.
func (c checker) checkNoShadows() {
	ast.Inspect(c.function.Body, func(n ast.Node) bool {
		name, ok := n.(*ast.Ident)
		if !ok || c.Defs[name] == nil || c.Defs[name].Parent() == nil {
			return true
		}
		_, outer := c.Defs[name].Parent().Parent().LookupParent(name.Name, name.Pos())
		if outer != nil && c.function.Type.Params.Pos() <= outer.Pos() && outer.Pos() < c.function.End() {
			c.refuse(name, name.Name+" hides another of that name")
		}
		return true
	})
}

func (c checker) statements(list []ast.Stmt) {
	for _, statement := range list {
		switch s := statement.(type) {
		case *ast.AssignStmt:
			c.assignment(s)
		case *ast.IfStmt:
			c.branch(s)
		default:
			if !declaresConstants(s) {
				c.refuse(s, "a statement must be an assignment, an if or a constant")
			}
		}
	}
}

func (c checker) assignment(s *ast.AssignStmt) {
	if !slices.Contains(assignments, s.Tok) || len(s.Lhs) != len(s.Rhs) {
		c.refuse(s, "an assignment has a value for each name, and uses :=, =, +=, -=, *= or /=")
		return
	}
	for i, left := range s.Lhs {
		c.expression(s.Rhs[i])
		if element, ok := left.(*ast.IndexExpr); ok && reads(element.Index, "i") {
			c.element(element)
			c.written[types.ExprString(element.X)] = true
		} else if !c.isWithin(left, c.changeable) {
			c.refuse(left, "only s[i] and variables that are declared within the loop can be assigned to")
		}
	}
}

func (c checker) branch(s *ast.IfStmt) {
	test, ok := s.Cond.(*ast.BinaryExpr)
	if !ok || !slices.Contains(comparisons, test.Op) || s.Else != nil {
		c.refuse(s, "an if has one comparison by <, > or ==, and no else")
		return
	}
	if s.Init != nil {
		c.statements([]ast.Stmt{s.Init})
	}
	c.expression(test.X)
	c.expression(test.Y)
	c.statements(s.Body.List)
}

func (c checker) expression(e ast.Expr) {
	if !c.has(e, float) {
		c.refuse(e, "every value must be a float32")
		return
	}
	if c.Types[e].Value != nil {
		return
	}
	switch e := e.(type) {
	case *ast.ParenExpr:
		c.expression(e.X)
	case *ast.Ident:
		if !c.isWithin(e, c.function) {
			c.refuse(e, "a variable must be the function's own")
		}
	case *ast.IndexExpr:
		c.element(e)
	case *ast.BinaryExpr:
		if !slices.Contains(arithmetic, e.Op) {
			c.refuse(e, "the only operators are +, -, * and /")
		}
		c.expression(e.X)
		c.expression(e.Y)
	case *ast.CallExpr:
		c.call(e)
	default:
		c.refuse(e, "a value must be a variable, an element, a sum, a product or a call; write -x as 0-x")
	}
}

func (c checker) element(e *ast.IndexExpr) {
	switch {
	case !c.isWithin(e.X, c.function.Type.Params):
		c.refuse(e, "only a parameter can be indexed")
	case indexAhead.MatchString(types.ExprString(e.Index)):
		c.readAhead[types.ExprString(e.X)] = e
	case !reads(e.Index, "i"):
		c.refuse(e, "an index must be i, or i plus a decimal number above 0")
	}
}

func (c checker) call(e *ast.CallExpr) {
	for _, argument := range e.Args {
		c.expression(argument)
	}
	name := types.ExprString(e.Fun)
	switch {
	case name == "float32" && c.Types[e.Fun].IsType():
	case c.isPortable(e.Fun):
		if name == "portable.Clamp" && len(e.Args) == 3 && c.isAbove(e.Args[1], e.Args[2]) {
			c.refuse(e, "a Clamp's limits must be in order")
		}
	case c.functions[name] != nil && name != "float32":
		c.helper(c.functions[name])
	default:
		c.refuse(e, "a call must be to float32, to a function of this package, or to portable's "+strings.Join(portableCalls, ", "))
	}
}

func (s *source) isPortable(callee ast.Expr) bool {
	selector, ok := callee.(*ast.SelectorExpr)
	if !ok || !reads(selector.X, "portable") || !slices.Contains(portableCalls, selector.Sel.Name) {
		return false
	}
	function := s.Uses[selector.Sel]
	return function != nil && function.Pkg().Path() == portablePath
}

// isAbove reports whether both are constants, and the first is the greater.
func (s *source) isAbove(a, b ast.Expr) bool {
	first, second := s.Types[a].Value, s.Types[b].Value
	return first != nil && second != nil && constant.Compare(first, token.GTR, second)
}

func (c checker) helper(f *ast.FuncDecl) {
	callers := append(slices.Clone(c.callers), c.function)
	if slices.Contains(callers, f) {
		c.refuse(f, "a function cannot call itself")
		return
	}
	parameters := parameterNames(f)
	unusable := func(name *ast.Ident) bool { return name.Name == "_" || !c.has(name, float) }
	if f.Type.TypeParams != nil || len(parameters) != f.Type.Params.NumFields() || slices.ContainsFunc(parameters, unusable) {
		c.refuse(f, "each parameter of a helper must be a float32 with a name")
		return
	}
	last, _ := lastStatement(f).(*ast.ReturnStmt)
	if last == nil || len(last.Results) != 1 || f.Type.Results.NumFields() != 1 || f.Type.Results.List[0].Names != nil {
		c.refuse(f, "a helper ends by returning its one result, which has no name")
		return
	}
	c.function, c.changeable, c.callers = f, f, callers
	c.checkNoShadows()
	c.statements(f.Body.List[:len(f.Body.List)-1])
	c.expression(last.Results[0])
}
