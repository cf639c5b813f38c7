//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Each kernel follows its plain twin operation for operation, over a positive multiple of 4 samples.
//
// V19 to V21  strideX, mixFirst and mixSecond
// V22, V23    what turns a gradient's number into the places of its four bytes
// V24 to V31  gradientX and gradientY

// Go's assembler lacks these instructions. Their arguments are the numbers of registers, the destination last.
#define FADD4(a, b, to) WORD $(0x4E20D400 | b<<16 | a<<5 | to)
#define FSUB4(a, b, to) WORD $(0x4EA0D400 | b<<16 | a<<5 | to)
#define FMUL4(a, b, to) WORD $(0x6E20DC00 | b<<16 | a<<5 | to)
#define FMAX4(a, b, to) WORD $(0x4E20F400 | b<<16 | a<<5 | to)
#define FCMGT4(a, b, to) WORD $(0x6EA0E400 | b<<16 | a<<5 | to)
#define FCVTZS4(a, to) WORD $(0x4EA1B800 | a<<5 | to)
#define SCVTF4(a, to) WORD $(0x4E21D800 | a<<5 | to)
#define SCVTF4_FIXED(bits, a, to) WORD $(0x4F00E400 | (64-bits)<<16 | a<<5 | to)
#define SSHR4(bits, a, to) WORD $(0x4F000400 | (64-bits)<<16 | a<<5 | to)
#define MUL4(a, b, to) WORD $(0x4EA09C00 | b<<16 | a<<5 | to)
#define MLA4(a, b, to) WORD $(0x4EA09400 | b<<16 | a<<5 | to)

#define SPLAT(value, to) \
	MOVW value, R7; \
	VDUP R7, to.S4

#define LOAD_CONSTANTS \
	SPLAT($const_strideX, V19);                  \
	SPLAT($const_mixFirst, V20);                 \
	SPLAT($const_mixSecond, V21);                \
	SPLAT($0x04040404, V22);                     \
	SPLAT($0x03020100, V23);                     \
	MOVD $·gradientX(SB), R7;                    \
	VLD1 (R7), [V24.S4, V25.S4, V26.S4, V27.S4]; \
	MOVD $·gradientY(SB), R7;                    \
	VLD1 (R7), [V28.S4, V29.S4, V30.S4, V31.S4]

// XORSHIFT is h ^= h>>bits, for the h in V6.
#define XORSHIFT(bits) \
	VUSHR $bits, V6.S4, V7.S4; \
	VEOR  V7.B16, V6.B16, V6.B16

// MIX is mix of V6, but for its last step, which leaves the top bits alone.
#define MIX \
	XORSHIFT(16);   \
	MUL4(6, 20, 6); \
	XORSHIFT(15);   \
	MUL4(6, 21, 6)

// GRADIENT turns the hash in V6 into its gradient, in V6 and V7.
#define GRADIENT \
	VUSHR $28, V6.S4, V6.S4;                                    \
	MUL4(6, 22, 6);                                             \
	VADD  V23.S4, V6.S4, V6.S4;                                 \
	VTBL  V6.B16, [V28.B16, V29.B16, V30.B16, V31.B16], V7.B16; \
	VTBL  V6.B16, [V24.B16, V25.B16, V26.B16, V27.B16], V6.B16

// CORNER is corner(V6, x, y). It uses V4 to V7.
#define CORNER(x, y, to) \
	MIX;                         \
	GRADIENT;                    \
	FMUL4(6, x, 6);              \
	FMUL4(7, y, 7);              \
	FADD4(6, 7, 6);              \
	FMUL4(x, x, 4);              \
	FMUL4(y, y, 5);              \
	FSUB4(18, 4, 4);             \
	FSUB4(4, 5, 4);              \
	VEOR V5.B16, V5.B16, V5.B16; \
	FMAX4(4, 5, 4);              \
	FMUL4(4, 4, 4);              \
	FMUL4(4, 4, 4);              \
	FMUL4(4, 6, to)

// CARRY moves the whole part of a fraction into the cell in V0.
#define CARRY(fraction, stride) \
	FCVTZS4(fraction, 4); \
	MLA4(4, stride, 0);   \
	SCVTF4(4, 4);         \
	FSUB4(fraction, 4, fraction)

// The twin of addSimplexPlain.
TEXT ·addSimplexNEON(SB), NOSPLIT, $0-64
	MOVD  dst_base+0(FP), R0
	MOVD  dst_len+8(FP), R1
	MOVD  columns+24(FP), R7
	MOVD  skewedColumns_cell(R7), R2
	MOVD  skewedColumns_u(R7), R3
	MOVD  skewedColumns_v(R7), R4
	MOVD  offsets+56(FP), R7
	VLD4R (R7), [V15.S4, V16.S4, V17.S4, V18.S4]
	MOVWU row_cell+32(FP), R7
	VDUP  R7, V9.S4
	MOVWU row_u+36(FP), R7
	VDUP  R7, V10.S4
	MOVWU row_v+40(FP), R7
	VDUP  R7, V11.S4
	MOVWU shape_scale+44(FP), R7
	VDUP  R7, V12.S4
	MOVWU shape_keep+48(FP), R7
	VDUP  R7, V13.S4
	SPLAT($const_strideY, V14)
	LOAD_CONSTANTS

next:
	VLD1.P 16(R2), [V0.S4]
	VLD1.P 16(R3), [V1.S4]
	VLD1.P 16(R4), [V2.S4]
	VADD   V9.S4, V0.S4, V0.S4 // cell
	FADD4(1, 10, 1)            // u
	FADD4(2, 11, 2)            // v
	CARRY(1, 19)
	CARRY(2, 14)
	FCMGT4(1, 2, 3)            // u > v
	FADD4(1, 2, 4)
	FMUL4(4, 15, 4)
	FSUB4(1, 4, 1)             // x
	FSUB4(2, 4, 2)             // y

	// The middle corner.
	VMOV V3.B16, V6.B16
	VMOV V3.B16, V8.B16
	VBSL V14.B16, V19.B16, V6.B16
	VBSL V15.B16, V16.B16, V3.B16
	VBSL V16.B16, V15.B16, V8.B16
	VADD V0.S4, V6.S4, V6.S4
	FADD4(1, 3, 3)
	FADD4(2, 8, 8)
	CORNER(3, 8, 3)

	// The first.
	VMOV V0.B16, V6.B16
	CORNER(1, 2, 8)
	FADD4(8, 3, 3)

	// The last.
	VADD V19.S4, V0.S4, V6.S4
	VADD V14.S4, V6.S4, V6.S4
	FADD4(1, 17, 1)
	FADD4(2, 17, 2)
	CORNER(1, 2, 8)
	FADD4(3, 8, 3)

	VAND   V13.B16, V3.B16, V3.B16
	FMUL4(3, 12, 3)
	VLD1   (R0), [V4.S4]
	FADD4(4, 3, 3)
	VST1.P [V3.S4], 16(R0)
	SUBS   $4, R1
	BGT    next
	RET

// LERP_TO stores the blend from a to b by the weights in V9.
#define LERP_TO(a, b, row) \
	FSUB4(b, a, 8); \
	FMUL4(8, 9, 8); \
	FADD4(a, 8, 8); \
	VST1.P [V8.S4], 16(row)

// SIGNED is signed(mix(V6)).
#define SIGNED(to) \
	MIX;            \
	XORSHIFT(15);   \
	SSHR4(8, 6, 6); \
	SCVTF4_FIXED(23, 6, to)

// The twin of spreadLinePlain. It hashes for each column.
TEXT ·spreadLineNEON(SB), NOSPLIT, $0-28
	MOVD  l+0(FP), R7
	MOVD  (latticeRows_latticeAxis+latticeAxis_cell)(R7), R2
	MOVD  (latticeRows_latticeAxis+latticeAxis_fraction)(R7), R3
	MOVD  (latticeRows_latticeAxis+latticeAxis_weight)(R7), R4
	MOVBU latticeRows_perlin(R7), R6
	MOVD  line+8(FP), R7
	MOVD  latticeLine_height(R7), R0
	MOVD  latticeLine_slope(R7), R5
	MOVD  n+16(FP), R1
	MOVWU rowKey+24(FP), R7
	VDUP  R7, V11.S4
	SPLAT($0x3F800000, V12) // 1
	LOAD_CONSTANTS

next:
	VLD1.P 16(R2), [V0.S4]
	VLD1.P 16(R4), [V9.S4]
	MUL4(0, 19, 0)
	VADD   V11.S4, V0.S4, V6.S4 // west
	VADD   V19.S4, V6.S4, V1.S4 // east
	CBNZ   R6, perlin
	SIGNED(0)
	VMOV   V1.B16, V6.B16
	SIGNED(1)
	B      height

perlin:
	VLD1.P 16(R3), [V3.S4]
	MIX
	GRADIENT
	FMUL4(6, 3, 0)
	VMOV   V7.B16, V2.B16
	VMOV   V1.B16, V6.B16
	MIX
	GRADIENT
	FSUB4(3, 12, 3)
	FMUL4(6, 3, 1)
	LERP_TO(2, 7, R5)

height:
	LERP_TO(0, 1, R0)
	SUBS $4, R1
	BGT  next
	RET
