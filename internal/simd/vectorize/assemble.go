package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// A target writes the instructions of one processor. Registers are numbers from 0.
type target interface {
	suffix() string
	registers() int // leaving out any that it needs for itself
	vectorBytes() int
	// loop runs a body over the kernel's first parameter.
	loop(k *kernel, body string) string
	// instruction gives a value to register to, from the registers of its arguments. constant is the address of a constant.
	instruction(v *value, to int, args []int, constant string) string
	move(register, slot int, toStack bool) string
}

func assemble(kernels []*kernel, targets ...target) string {
	var text strings.Builder
	var constants []uint32
	for _, k := range kernels {
		for _, v := range k.values {
			if v.op == "constant" && !slices.Contains(constants, v.bits) {
				constants = append(constants, v.bits)
			}
		}
		for _, t := range targets {
			if t == (x86{wide: true}) && !k.wide {
				continue
			}
			a := allocate(k, t, constants)
			fmt.Fprintf(&text, "\nTEXT ·%s%s(SB), 0, $%d-%d\n", k.name, t.suffix(), len(a.slots)*t.vectorBytes(), k.argumentBytes)
			for line := range strings.Lines(a.before + t.loop(k, a.body)) {
				if !strings.HasSuffix(line, ":\n") {
					text.WriteByte('\t')
				}
				text.WriteString(line)
			}
		}
	}
	for i, bits := range constants {
		fmt.Fprintf(&text, "\nDATA constants<>+%d(SB)/4, $0x%08X // %g", 4*i, bits, math.Float32frombits(bits))
	}
	if len(constants) > 0 {
		fmt.Fprintf(&text, "\nGLOBL constants<>(SB), RODATA|NOPTR, $%d\n", 4*len(constants))
	}
	return text.String()
}

// An allocation gives values registers in one pass. When none is free, the value whose next use is furthest gives way (Belady 1966).
type allocation struct {
	target
	values       []*value
	constants    []uint32
	held         []*value // by each register
	pinned       map[*value]bool
	slots        map[*value]int
	before, body string // the loop
}

// allocate keeps as many uniform values in registers as leaves room for the rest.
func allocate(k *kernel, t target, constants []uint32) *allocation {
	const leastFree = 6
	uniforms := slices.DeleteFunc(slices.Clone(k.values), func(v *value) bool { return !v.isUniform() })
	for kept := min(len(uniforms), t.registers()-leastFree); ; kept-- {
		a := &allocation{
			target: t, values: k.values, constants: constants,
			held: make([]*value, t.registers()), pinned: map[*value]bool{}, slots: map[*value]int{},
		}
		for register, v := range uniforms[:kept] {
			a.held[register], a.pinned[v] = v, true
			a.before += a.emit(v, register, nil)
		}
		for at, v := range k.values {
			if v.op != "load" && !v.isUniform() { // those are fetched when they are needed
				a.compute(v, at)
			}
		}
		if len(a.slots) == 0 || kept == 0 {
			return a
		}
	}
}

func (a *allocation) emit(v *value, to int, args []int) string {
	return a.instruction(v, to, args, fmt.Sprintf("constants<>+%d(SB)", 4*slices.Index(a.constants, v.bits)))
}

func (a *allocation) compute(v *value, at int) {
	var args []int
	for _, arg := range v.args {
		register := slices.Index(a.held, arg)
		if register < 0 {
			register = a.take(arg, at)
			if slot, spilled := a.slots[arg]; spilled {
				a.body += a.move(register, slot, false)
			} else {
				a.body += a.emit(arg, register, nil)
			}
		}
		args = append(args, register)
	}
	to := 0
	if v.op == "store" {
		a.keepOldElement(v.operand, at)
	} else {
		to = a.take(v, at+1)
	}
	a.body += a.emit(v, to, args)
}

// keepOldElement sets aside an element that is about to be overwritten, if its old value is still needed.
func (a *allocation) keepOldElement(slice *parameter, at int) {
	for _, v := range a.values {
		if _, kept := a.slots[v]; v.op == "load" && v.operand == slice && !kept && a.nextUse(v, at+1) < len(a.values) {
			register := slices.Index(a.held, v)
			if register < 0 {
				register = a.take(v, at)
				a.body += a.emit(v, register, nil)
			}
			a.spill(register)
		}
	}
}

func (a *allocation) nextUse(v *value, from int) int {
	if i := slices.IndexFunc(a.values[from:], func(user *value) bool { return slices.Contains(user.args, v) }); i >= 0 {
		return from + i
	}
	return len(a.values)
}

func (a *allocation) spill(register int) {
	a.slots[a.held[register]] = len(a.slots)
	a.body += a.move(register, len(a.slots)-1, true)
}

// take frees a register for a value. What is used from an operation on must be kept somewhere.
func (a *allocation) take(v *value, from int) int {
	best, furthest := 0, -1
	for register, held := range a.held {
		if use := a.nextUse(held, from); use > furthest && !a.pinned[held] {
			best, furthest = register, use
		}
	}
	old := a.held[best]
	if _, spilled := a.slots[old]; furthest < len(a.values) && !spilled && old.op != "load" && !old.isUniform() {
		a.spill(best)
	}
	a.held[best] = v
	return best
}
