package main

import (
	"fmt"
	"strings"
)

// x86 is AVX2, which takes a multiple of 8 samples, or AVX-512, which masks the last few. AX counts samples, and CX is their number.
type x86 struct{ wide bool }

func (t x86) pick(narrow, wide string) string {
	if t.wide {
		return wide
	}
	return narrow
}

func (t x86) suffix() string { return t.pick("AVX2", "AVX512") }

func (t x86) registers() int { return t.vectorBytes()/2 - 1 }

func (t x86) vectorBytes() int {
	if t.wide {
		return 64
	}
	return 32
}

func (t x86) name(register int) string { return fmt.Sprint(t.pick("Y", "Z"), register) }

// x86Pointers hold the first slices. The rest are fetched into DX each time.
var x86Pointers = []string{"SI", "DI", "R8", "R9", "R10", "R11", "R12", "R13"}

func (t x86) element(p *parameter, offset int) (fetch, address string) {
	if p.slice < len(x86Pointers) {
		return "", fmt.Sprintf("%d(%s)(AX*4)", 4*offset, x86Pointers[p.slice])
	}
	return fmt.Sprintf("MOVQ %s_base+%d(FP), DX\n", p.name, p.at), fmt.Sprintf("%d(DX)(AX*4)", 4*offset)
}

func (t x86) loop(k *kernel, body string) string {
	text := fmt.Sprintf("MOVQ %s_len+8(FP), CX\nXORQ AX, AX\n", k.parameters[0].name)
	for _, p := range k.parameters {
		if p.isSlice && p.slice < len(x86Pointers) {
			text += fmt.Sprintf("MOVQ %s_base+%d(FP), %s\n", p.name, p.at, x86Pointers[p.slice])
		}
	}
	if !t.wide {
		return text + "next:\n" + body + "ADDQ $8, AX\nCMPQ AX, CX\nJLT next\nVZEROUPPER\nRET\n"
	}
	// BX is the samples that are left over for the masked copy of the body.
	text += "MOVQ CX, BX\nANDQ $15, BX\nSUBQ BX, CX\nJEQ tail\nnext:\n"
	text += strings.NewReplacer(".Z ", " ", "K1, ", "").Replace(body) + "ADDQ $16, AX\nCMPQ AX, CX\nJLT next\n"
	text += "tail:\nMOVL $-1, DX\nBZHIL BX, DX, DX\nJEQ done\nKMOVW DX, K1\n"
	return text + body + "done:\nVZEROUPPER\nRET\n"
}

func (t x86) move(register, slot int, toStack bool) string {
	if toStack {
		return fmt.Sprintf("VMOVUPS %s, %d(SP)\n", t.name(register), slot*t.vectorBytes())
	}
	return fmt.Sprintf("VMOVUPS %d(SP), %s\n", slot*t.vectorBytes(), t.name(register))
}

func (t x86) instruction(v *value, register int, args []int, constant string) string {
	to, arg := t.name(register), func(i int) string { return t.name(args[i]) }
	switch v.op {
	case "constant":
		return fmt.Sprintf("VBROADCASTSS %s, %s\n", constant, to)
	case "scalar":
		return fmt.Sprintf("VBROADCASTSS %s+%d(FP), %s\n", v.operand.name, v.operand.at, to)
	case "load":
		fetch, address := t.element(v.operand, v.offset)
		return fetch + fmt.Sprintf(t.pick("VMOVUPS %s, %s\n", "VMOVUPS.Z %s, K1, %s\n"), address, to)
	case "store":
		fetch, address := t.element(v.operand, 0)
		return fetch + fmt.Sprintf(t.pick("VMOVUPS %s, %s\n", "VMOVUPS %s, K1, %s\n"), arg(0), address)
	case "sqrt", "floor", "int", "float", "<<23", ">>23":
		names := map[string]string{
			"sqrt": "VSQRTPS", "floor": t.pick("VROUNDPS $9,", "VRNDSCALEPS $9,"), "int": "VCVTTPS2DQ", "float": "VCVTDQ2PS",
			"<<23": "VPSLLD $23,", ">>23": "VPSRAD $23,",
		}
		return fmt.Sprintf("%s %s, %s\n", names[v.op], arg(0), to)
	case "if>", "if==":
		mask := t.pick("Y15", "K2")
		compare := fmt.Sprintf("VCMPPS $%d, %s, %s, %s\n", map[string]int{"if>": 14, "if==": 0}[v.op], arg(1), arg(0), mask)
		return compare + fmt.Sprintf(t.pick("VBLENDVPS Y15, %s, %s, %s\n", "VBLENDMPS %s, %s, K2, %s\n"), arg(2), arg(3), to)
	}
	names := map[string]string{
		"+": "ADDPS", "-": "SUBPS", "*": "MULPS", "/": "DIVPS", "and": "ANDPS", "min": "MINPS", "max": "MAXPS",
		"int+": "PADDD", "int-": "PSUBD",
	}
	return fmt.Sprintf("V%s %s, %s, %s\n", names[v.op], arg(1), arg(0), to)
}

// neon takes a multiple of 4 samples. R0 counts bytes, R1 is their number, and V31 holds masks.
type neon struct{}

func (neon) suffix() string   { return "NEON" }
func (neon) registers() int   { return 31 }
func (neon) vectorBytes() int { return 16 }

func (neon) loop(k *kernel, body string) string {
	start := fmt.Sprintf("MOVD %s_len+8(FP), R1\nLSL $2, R1\nMOVD $0, R0\nnext:\n", k.parameters[0].name)
	return start + body + "ADD $16, R0\nCMP R1, R0\nBLT next\nRET\n"
}

func (neon) move(register, slot int, toStack bool) string {
	if toStack {
		return fmt.Sprintf("FMOVQ F%d, %d(RSP)\n", register, 8+16*slot)
	}
	return fmt.Sprintf("FMOVQ %d(RSP), F%d\n", 8+16*slot, register)
}

// word encodes an instruction on four lanes, for which Go's assembler has no names.
func word(name string, to, first, second int) string {
	codes := map[string]uint32{
		"+": 0x4E20D400, "-": 0x4EA0D400, "*": 0x6E20DC00, "/": 0x6E20FC00, "sqrt": 0x6EA1F800,
		"and": 0x4E201C00, "if>": 0x6EA0E400, "if==": 0x4E20E400, "floor": 0x4E219800,
		"int": 0x4EA1B800, "float": 0x4E21D800, "int+": 0x4EA08400, "int-": 0x6EA08400, "<<23": 0x4F375400, ">>23": 0x4F290400,
	}
	return fmt.Sprintf("WORD $0x%08X // V%d = %s V%d, V%d\n", codes[name]|uint32(second<<16|first<<5|to), to, name, first, second)
}

func (neon) instruction(v *value, to int, args []int, constant string) string {
	choose := func(test string, a, b, then, otherwise int) string {
		return word(test, 31, a, b) + fmt.Sprintf("VBSL V%d.B16, V%d.B16, V31.B16\nVMOV V31.B16, V%d.B16\n", otherwise, then, to)
	}
	switch v.op {
	case "constant":
		return fmt.Sprintf("MOVD $%s, R2\nVLD1R (R2), [V%d.S4]\n", constant, to)
	case "scalar":
		return fmt.Sprintf("FMOVS %s+%d(FP), F31\nVDUP V31.S[0], V%d.S4\n", v.operand.name, v.operand.at, to)
	case "load":
		return fmt.Sprintf("MOVD %s_base+%d(FP), R2\nADD R0, R2\nFMOVQ %d(R2), F%d\n", v.operand.name, v.operand.at, 4*v.offset, to)
	case "store":
		return fmt.Sprintf("MOVD %s_base+%d(FP), R2\nADD R0, R2\nFMOVQ F%d, (R2)\n", v.operand.name, v.operand.at, args[0])
	case "sqrt", "floor", "int", "float", "<<23", ">>23":
		return word(v.op, to, args[0], 0)
	case "max": // the processor's own treat −0 and NaN otherwise
		return choose("if>", args[0], args[1], args[0], args[1])
	case "min":
		return choose("if>", args[1], args[0], args[0], args[1])
	case "if>", "if==":
		return choose(v.op, args[0], args[1], args[2], args[3])
	}
	return word(v.op, to, args[0], args[1])
}
