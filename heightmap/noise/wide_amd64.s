//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The AVX-512 kernels. Each follows its plain twin operation for operation, and takes any length above 0.
// AX is the index, CX the length, and K1 the lanes that lie within it.

#define LOAD_CONSTANTS \
	VPBROADCASTD simplexConstants_strideX(BX), Z16; \
	VPBROADCASTD simplexConstants_mixFirst(BX), Z17; \
	VPBROADCASTD simplexConstants_mixSecond(BX), Z18; \
	VMOVUPS      ·gradientX(SB), Z19; \
	VMOVUPS      ·gradientY(SB), Z20; \
	KXNORW       K1, K1, K1; \
	XORQ         AX, AX

// MASK_TAIL shortens K1 if fewer than 16 samples are left, and else jumps to whole.
#define MASK_TAIL(whole) \
	LEAQ  16(AX), DX; \
	CMPQ  DX, CX; \
	JLE   whole; \
	MOVQ  CX, DX; \
	SUBQ  AX, DX; \
	MOVL  $-1, BX; \
	BZHIL DX, BX, BX; \
	KMOVW BX, K1

// MIX is mix but for its last step, which leaves the top bits alone.
#define MIX(h) \
	VPSRLD  $16, h, Z9; \
	VPXORD  Z9, h, h; \
	VPMULLD Z17, h, h; \
	VPSRLD  $15, h, Z9; \
	VPXORD  Z9, h, h; \
	VPMULLD Z18, h, h

// GRADIENT turns a hash into its gradient's x, and sets y.
#define GRADIENT(h, y) \
	VPSRLD  $28, h, h; \
	VPERMPS Z20, h, y; \
	VPERMPS Z19, h, h

// The three corners are worked on a step at a time, since each step waits for the one before.

#define SHIFT_AND_MULTIPLY(bits, by) \
	VPSRLD  $bits, Z0, Z28; \
	VPSRLD  $bits, Z3, Z29; \
	VPSRLD  $bits, Z6, Z30; \
	VPXORD  Z28, Z0, Z0; \
	VPXORD  Z29, Z3, Z3; \
	VPXORD  Z30, Z6, Z6; \
	VPMULLD by, Z0, Z0; \
	VPMULLD by, Z3, Z3; \
	VPMULLD by, Z6, Z6

// REACH leaves the fourth power of a corner's reach in to.
#define REACH(x, y, to) \
	VMULPS x, x, to; \
	VMULPS y, y, Z28; \
	VSUBPS to, Z21, to; \
	VSUBPS Z28, to, to; \
	VMAXPS Z22, to, to; \
	VMULPS to, to, to; \
	VMULPS to, to, to

// RAMP turns a mixed cell into the corner's share.
#define RAMP(cell, x, y, reach) \
	GRADIENT(cell, Z28); \
	VMULPS x, cell, cell; \
	VMULPS y, Z28, Z28; \
	VADDPS Z28, cell, cell; \
	VMULPS reach, cell, cell

// CARRY moves the whole part of a fraction into the cell in Z0.
#define CARRY(fraction, stride) \
	VCVTTPS2DQ fraction, Z10; \
	VREDUCEPS  $3, fraction, fraction; \
	VPMULLD    stride, Z10, Z10; \
	VPADDD     Z10, Z0, Z0

// The twin of addSimplexPlain.
TEXT ·addSimplexAVX512(SB), NOSPLIT, $0-64
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         columns+24(FP), SI
	MOVQ         skewedColumns_cell(SI), R8
	MOVQ         skewedColumns_u(SI), R9
	MOVQ         skewedColumns_v(SI), R10
	VBROADCASTSS row_cell+32(FP), Z11
	VBROADCASTSS row_u+36(FP), Z12
	VBROADCASTSS row_v+40(FP), Z13
	VBROADCASTSS shape_scale+44(FP), Z15
	VBROADCASTSS shape_keep+48(FP), Z14
	MOVQ         k+56(FP), BX
	LOAD_CONSTANTS
	VBROADCASTSS simplexConstants_half(BX), Z21
	VPXORD       Z22, Z22, Z22
	VBROADCASTSS simplexConstants_strideY(BX), Z23
	VBROADCASTSS simplexConstants_strideXY(BX), Z24
	VBROADCASTSS simplexConstants_unskew(BX), Z25
	VBROADCASTSS simplexConstants_unskewLessOne(BX), Z26
	VBROADCASTSS simplexConstants_lastCorner(BX), Z27

next:
	MASK_TAIL(whole)

whole:
	VPADDD.Z (R8)(AX*4), Z11, K1, Z0  // cell
	VADDPS.Z (R9)(AX*4), Z12, K1, Z1  // u
	VADDPS.Z (R10)(AX*4), Z13, K1, Z2 // v
	CARRY(Z1, Z16)
	CARRY(Z2, Z23)
	VCMPPS   $14, Z2, Z1, K2          // u > v
	VADDPS   Z2, Z1, Z9
	VMULPS   Z25, Z9, Z9
	VSUBPS   Z9, Z1, Z1               // x
	VSUBPS   Z9, Z2, Z2               // y

	// The middle corner goes in Z3 to Z5, and the last in Z6 to Z8.
	VPADDD Z23, Z0, Z3
	VPADDD Z16, Z0, K2, Z3
	VADDPS Z25, Z1, Z4
	VADDPS Z26, Z1, K2, Z4
	VADDPS Z26, Z2, Z5
	VADDPS Z25, Z2, K2, Z5
	VPADDD Z24, Z0, Z6
	VADDPS Z27, Z1, Z7
	VADDPS Z27, Z2, Z8

	SHIFT_AND_MULTIPLY(16, Z17)
	REACH(Z1, Z2, Z9)
	SHIFT_AND_MULTIPLY(15, Z18)
	REACH(Z4, Z5, Z10)
	REACH(Z7, Z8, Z31)
	RAMP(Z0, Z1, Z2, Z9)
	RAMP(Z3, Z4, Z5, Z10)
	RAMP(Z6, Z7, Z8, Z31)
	VADDPS   Z3, Z0, Z0
	VADDPS   Z6, Z0, Z0
	VANDPS   Z14, Z0, Z0
	VMULPS   Z15, Z0, Z0
	VADDPS.Z (DI)(AX*4), Z0, K1, Z0
	VMOVUPS  Z0, K1, (DI)(AX*4)
	ADDQ     $16, AX
	CMPQ     AX, CX
	JLT      next
	VZEROUPPER
	RET

// LERP_TO stores the blend from a to b by the weights in Z4.
#define LERP_TO(a, b, row) \
	VSUBPS  a, b, b; \
	VMULPS  Z4, b, b; \
	VADDPS  b, a, a; \
	VMOVUPS a, K1, (row)(AX*4)

// SIGNED ends mix, and turns the hash into signed(hash).
#define SIGNED(h) \
	VPSRLD    $15, h, Z9; \
	VPXORD    Z9, h, h; \
	VPSRAD    $8, h, h; \
	VCVTDQ2PS h, h; \
	VMULPS    Z13, h, h

// The twin of spreadLinePlain. It hashes for each column, which is quicker than finding where the cell changes.
TEXT ·spreadLineAVX512(SB), NOSPLIT, $0-32
	MOVQ         l+0(FP), SI
	MOVQ         (latticeRows_latticeAxis+latticeAxis_cell)(SI), R8
	MOVQ         (latticeRows_latticeAxis+latticeAxis_cell+8)(SI), CX
	MOVQ         (latticeRows_latticeAxis+latticeAxis_fraction)(SI), R9
	MOVQ         (latticeRows_latticeAxis+latticeAxis_weight)(SI), R10
	MOVQ         line+8(FP), DX
	MOVQ         latticeLine_height(DX), DI
	MOVQ         latticeLine_slope(DX), R11
	MOVL         rowKey+16(FP), DX
	VPBROADCASTD DX, Z11
	MOVL         $0x3F800000, DX // 1
	VPBROADCASTD DX, Z12
	MOVL         $0x34000000, DX // 2⁻²³
	VPBROADCASTD DX, Z13
	MOVQ         k+24(FP), BX
	LOAD_CONSTANTS

next:
	MASK_TAIL(whole)

whole:
	VPMULLD.Z (R8)(AX*4), Z16, K1, Z0
	VPADDD    Z11, Z0, Z0 // west
	VPADDD    Z16, Z0, Z1 // east
	MIX(Z0)
	MIX(Z1)
	VMOVUPS.Z (R10)(AX*4), K1, Z4
	CMPB      latticeRows_perlin(SI), $0
	JNE       perlin
	SIGNED(Z0)
	SIGNED(Z1)
	JMP       height

perlin:
	GRADIENT(Z0, Z2)
	GRADIENT(Z1, Z3)
	LERP_TO(Z2, Z3, R11)
	VMOVUPS.Z (R9)(AX*4), K1, Z5
	VMULPS    Z5, Z0, Z0
	VSUBPS    Z12, Z5, Z5
	VMULPS    Z5, Z1, Z1

height:
	LERP_TO(Z0, Z1, DI)
	ADDQ $16, AX
	CMPQ AX, CX
	JLT  next
	VZEROUPPER
	RET
