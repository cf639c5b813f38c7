//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Each kernel follows its plain twin operation for operation. The length of dst
// is a positive multiple of 8. DI is dst, AX the index and CX the length.

// ADD_FOLDED adds fold.of(v) to dst, with keep in Y14 and scale in Y15.
#define ADD_FOLDED(v) \
	VANDPS  Y14, v, v; \
	VMULPS  Y15, v, v; \
	VADDPS  (DI)(AX*4), v, v; \
	VMOVUPS v, (DI)(AX*4)

// CORNER turns cell into corner(cell, x, y), using Y9 and Y10. The last step of
// mix leaves the top four bits alone, so it is skipped: three of them pick one
// of eight gradients and the highest reverses it.
#define CORNER(cell, x, y) \
	VPSRLD  $16, cell, Y9; \
	VPXOR   Y9, cell, cell; \
	VPMULLD simplexConstants_mixFirst(BX), cell, cell; \
	VPSRLD  $15, cell, Y9; \
	VPXOR   Y9, cell, cell; \
	VPMULLD simplexConstants_mixSecond(BX), cell, cell; \
	VPSRLD  $28, cell, Y10; \
	VPAND   simplexConstants_sign(BX), cell, cell; \
	VPERMPS simplexConstants_gradientX(BX), Y10, Y9; \
	VPERMPS simplexConstants_gradientY(BX), Y10, Y10; \
	VMULPS  x, Y9, Y9; \
	VMULPS  y, Y10, Y10; \
	VADDPS  Y10, Y9, Y9; \
	VXORPS  Y9, cell, cell; \
	VMULPS  x, x, x; \
	VMULPS  y, y, y; \
	VMOVUPS simplexConstants_half(BX), Y9; \
	VSUBPS  x, Y9, Y9; \
	VSUBPS  y, Y9, Y9; \
	VXORPS  Y10, Y10, Y10; \
	VMAXPS  Y10, Y9, Y9; \
	VMULPS  Y9, Y9, Y9; \
	VMULPS  Y9, Y9, Y9; \
	VMULPS  Y9, cell, cell

// CARRY moves the whole part of a fraction into the cell in Y0.
#define CARRY(fraction, stride) \
	VROUNDPS   $3, fraction, Y9; \
	VCVTTPS2DQ fraction, Y10; \
	VSUBPS     Y9, fraction, fraction; \
	VPMULLD    stride(BX), Y10, Y10; \
	VPADDD     Y10, Y0, Y0

// The twin of addSimplexPlain.
TEXT ·addSimplexAVX2(SB), NOSPLIT, $0-64
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         columns+24(FP), SI
	MOVQ         skewedColumns_cell(SI), R8
	MOVQ         skewedColumns_u(SI), R9
	MOVQ         skewedColumns_v(SI), R10
	VBROADCASTSS row_cell+32(FP), Y11
	VBROADCASTSS row_u+36(FP), Y12
	VBROADCASTSS row_v+40(FP), Y13
	VBROADCASTSS shape_scale+44(FP), Y15
	VBROADCASTSS shape_keep+48(FP), Y14
	MOVQ         k+56(FP), BX
	XORQ         AX, AX

next:
	VPADDD (R8)(AX*4), Y11, Y0  // cell
	VADDPS (R9)(AX*4), Y12, Y1  // u
	VADDPS (R10)(AX*4), Y13, Y2 // v
	CARRY(Y1, simplexConstants_strideX)
	CARRY(Y2, simplexConstants_strideY)
	VCMPPS $14, Y2, Y1, Y8      // u > v
	VADDPS Y2, Y1, Y9
	VMULPS simplexConstants_unskew(BX), Y9, Y9
	VSUBPS Y9, Y1, Y1           // x
	VSUBPS Y9, Y2, Y2           // y

	// The middle corner goes in Y3 to Y5, and the last in Y6 to Y8.
	VMOVUPS   simplexConstants_strideY(BX), Y3
	VBLENDVPS Y8, simplexConstants_strideX(BX), Y3, Y3
	VMOVUPS   simplexConstants_unskew(BX), Y9
	VMOVUPS   simplexConstants_unskewLessOne(BX), Y10
	VBLENDVPS Y8, Y10, Y9, Y4
	VBLENDVPS Y8, Y9, Y10, Y5
	VPADDD    Y0, Y3, Y3
	VADDPS    Y1, Y4, Y4
	VADDPS    Y2, Y5, Y5
	VPADDD    simplexConstants_strideXY(BX), Y0, Y6
	VADDPS    simplexConstants_lastCorner(BX), Y1, Y7
	VADDPS    simplexConstants_lastCorner(BX), Y2, Y8

	CORNER(Y0, Y1, Y2)
	CORNER(Y3, Y4, Y5)
	CORNER(Y6, Y7, Y8)
	VADDPS Y3, Y0, Y0
	VADDPS Y6, Y0, Y0
	ADD_FOLDED(Y0)
	ADDQ   $8, AX
	CMPQ   AX, CX
	JLT    next
	VZEROUPPER
	RET
