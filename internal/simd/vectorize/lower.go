package main

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A value is the result of one operation on every lane.
type value struct {
	op      string // load, store, scalar, constant, or a key of the targets' tables
	args    []*value
	operand *parameter // of a load, a store or a scalar
	offset  int        // of a load
	bits    uint32     // of a constant
}

// isUniform reports whether the value is the same for every sample.
func (v *value) isUniform() bool { return v.op == "scalar" || v.op == "constant" }

type parameter struct {
	name    string
	isSlice bool
	slice   int // how many slices come before it
	at      int // bytes into the arguments
	beyond  int // how many values past the loop's length are read
}

// A kernel is a loop's body as operations, in the order in which they run.
type kernel struct {
	name          string
	parameters    []*parameter
	argumentBytes int
	values        []*value
	wide          bool // whether it gets an AVX-512 twin
}

type source struct {
	types.Info
	positions *token.FileSet
	functions map[string]*ast.FuncDecl
	err       error
}

// A scope has the present value of each variable, and of each slice's element under its name and "[i]".
type scope map[string]*value

type lowering struct {
	*source
	*kernel
	known map[string]*value // so that nothing is computed twice
}

// lower takes a loop that has passed checkLoop.
func (s *source) lower(f *ast.FuncDecl) *kernel {
	l := lowering{s, &kernel{name: strings.TrimSuffix(f.Name.Name, "Plain")}, map[string]*value{}}
	l.wide = f.Doc == nil || f.Doc.List[len(f.Doc.List)-1].Text != noAVX512
	slicesSoFar := 0
	for _, field := range f.Type.Params.List {
		for _, name := range field.Names {
			p, size := &parameter{name: name.Name, isSlice: types.ExprString(field.Type) == "[]float32"}, 4
			if p.isSlice {
				p.slice, slicesSoFar = slicesSoFar, slicesSoFar+1
				size, l.argumentBytes = 24, (l.argumentBytes+7)&^7
			}
			p.at, l.argumentBytes, l.parameters = l.argumentBytes, l.argumentBytes+size, append(l.parameters, p)
		}
	}
	l.run(lastStatement(f).(*ast.RangeStmt).Body.List, scope{}, true)
	return l.kernel
}

func (l lowering) add(v value) *value {
	key := fmt.Sprint(v.op, v.offset, v.bits, v.args) + fmt.Sprintf("%p", v.operand)
	if l.known[key] == nil {
		l.known[key], l.values = &v, append(l.values, &v)
	}
	return l.known[key]
}

func (l lowering) op(name string, args ...*value) *value { return l.add(value{op: name, args: args}) }

func (l lowering) constant(v float32) *value {
	return l.add(value{op: "constant", bits: math.Float32bits(v)})
}

func (l lowering) parameter(name string) *parameter {
	if i := slices.IndexFunc(l.parameters, func(p *parameter) bool { return p.name == name }); i >= 0 {
		return l.parameters[i]
	}
	return nil
}

// run gives the value that the statements return, if they do. With store set, elements are written as soon as they are assigned.
func (l lowering) run(statements []ast.Stmt, in scope, store bool) *value {
	for _, statement := range statements {
		before := maps.Clone(in)
		switch s := statement.(type) {
		case *ast.ReturnStmt:
			return l.evaluate(s.Results[0], in)
		case *ast.AssignStmt:
			l.assign(s, in)
		case *ast.IfStmt:
			l.branch(s, in)
		}
		for _, p := range l.parameters {
			if element := p.name + "[i]"; store && in[element] != before[element] {
				// It bypasses add, which would drop a store that repeats an earlier one, though another came between.
				l.values = append(l.values, &value{op: "store", operand: p, args: []*value{in[element]}})
			}
		}
	}
	return nil
}

func (l lowering) assign(s *ast.AssignStmt, in scope) {
	var values []*value
	for i, right := range s.Rhs {
		v := l.evaluate(right, in)
		if s.Tok != token.ASSIGN && s.Tok != token.DEFINE {
			v = l.op(strings.TrimSuffix(s.Tok.String(), "="), l.evaluate(s.Lhs[i], in), v)
		}
		values = append(values, v)
	}
	for i, v := range values {
		in[types.ExprString(s.Lhs[i])] = v
	}
}

// branch runs the body on every lane, and keeps its results where the condition holds.
func (l lowering) branch(s *ast.IfStmt, in scope) {
	if s.Init != nil {
		l.run([]ast.Stmt{s.Init}, in, false)
	}
	test, taken := s.Cond.(*ast.BinaryExpr), maps.Clone(in)
	l.run(s.Body.List, taken, false)
	a, b, op := l.evaluate(test.X, in), l.evaluate(test.Y, in), "if"+test.Op.String()
	if test.Op == token.LSS {
		a, b, op = b, a, "if>"
	}
	for _, name := range slices.Sorted(maps.Keys(taken)) {
		otherwise := in[name]
		if slice, isElement := strings.CutSuffix(name, "[i]"); isElement && otherwise == nil {
			otherwise = l.add(value{op: "load", operand: l.parameter(slice)})
		}
		if otherwise != nil && otherwise != taken[name] {
			in[name] = l.op(op, a, b, taken[name], otherwise)
		}
	}
}

func (l lowering) evaluate(e ast.Expr, in scope) *value {
	if known := l.Types[e].Value; known != nil {
		v, _ := constant.Float32Val(known) // it is rounded as the compiler rounds it
		return l.constant(v)
	} else if v := in[types.ExprString(e)]; v != nil {
		return v
	}
	switch e := e.(type) {
	case *ast.ParenExpr:
		return l.evaluate(e.X, in)
	case *ast.Ident:
		return l.add(value{op: "scalar", operand: l.parameter(e.Name)})
	case *ast.IndexExpr:
		p, offset := l.parameter(types.ExprString(e.X)), 0
		if ahead, ok := e.Index.(*ast.BinaryExpr); ok {
			offset, _ = strconv.Atoi(types.ExprString(ahead.Y)) // the check has seen that it is a number
		}
		p.beyond = max(p.beyond, offset)
		return l.add(value{op: "load", operand: p, offset: offset})
	case *ast.BinaryExpr:
		return l.op(e.Op.String(), l.evaluate(e.X, in), l.evaluate(e.Y, in))
	}
	return l.call(e.(*ast.CallExpr), in)
}

func (l lowering) call(e *ast.CallExpr, in scope) *value {
	var a []*value
	for _, arg := range e.Args {
		a = append(a, l.evaluate(arg, in))
	}
	switch name := types.ExprString(e.Fun); name {
	case "float32":
		return a[0]
	case "portable.Abs":
		return l.op("and", a[0], l.integer(math.MaxInt32))
	case "portable.Sqrt":
		return l.op("sqrt", a[0])
	case "portable.Floor":
		return l.op("floor", a[0])
	case "portable.Exp2":
		return l.exp2(a[0])
	case "portable.Log2":
		return l.log2(a[0])
	case "portable.Pow":
		return l.op("if>", l.constant(1e-30), a[0], l.constant(0), l.exp2(l.op("*", l.log2(a[0]), a[1])))
	case "portable.Hypot":
		return l.op("sqrt", l.op("+", l.op("*", a[0], a[0]), l.op("*", a[1], a[1])))
	case "portable.Lerp":
		return l.op("+", a[0], l.op("*", a[2], l.op("-", a[1], a[0])))
	case "portable.Clamp":
		return l.clamp(a[0], a[1], a[2])
	case "portable.Smoothstep":
		t := l.clamp(l.op("/", l.op("-", a[2], a[0]), l.op("-", a[1], a[0])), l.constant(0), l.constant(1))
		return l.op("*", l.op("*", t, t), l.op("-", l.constant(3), l.op("*", l.constant(2), t)))
	default:
		helper, own := l.functions[name], scope{}
		for i, parameter := range parameterNames(helper) {
			own[parameter.Name] = a[i]
		}
		return l.run(helper.Body.List, own, false)
	}
}
