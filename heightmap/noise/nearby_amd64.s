//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// AX is the index and CX the length, a positive multiple of 16. BX is the constants, and R11 and R12 are north and south.
// Each step is done for three corners or points at once, since it waits for the step before.

#define START_HASHING \
	MOVQ n+0(FP), DX;                    \
	MOVQ nearbyGradients_north(DX), R11; \
	MOVQ nearbyGradients_south(DX), R12; \
	MOVQ cells_base+8(FP), SI;           \
	MOVQ cells_len+16(FP), CX;           \
	LEAQ ·simplexVectors(SB), BX;        \
	XORQ AX, AX

#define START_ADDING \
	MOVQ dst_base+0(FP), DI;                                  \
	MOVQ dst_len+8(FP), CX;                                   \
	MOVQ s+24(FP), SI;                                        \
	MOVQ (simplexRows_columns+skewedColumns_u)(SI), R9;       \
	MOVQ (simplexRows_columns+skewedColumns_v)(SI), R10;      \
	MOVQ (simplexRows_nearby+nearbyGradients_north)(SI), R11; \
	MOVQ (simplexRows_nearby+nearbyGradients_south)(SI), R12; \
	MOVQ row+32(FP), DX;                                      \
	LEAQ ·simplexVectors(SB), BX;                             \
	XORQ AX, AX;                                              \
	XORQ R8, R8

#define WIDE_MIX(bits, by) \
	VPSRLD  $bits, Z1, Z4; \
	VPSRLD  $bits, Z2, Z5; \
	VPSRLD  $bits, Z3, Z6; \
	VPXORD  Z4, Z1, Z1;    \
	VPXORD  Z5, Z2, Z2;    \
	VPXORD  Z6, Z3, Z3;    \
	VPMULLD by, Z1, Z1;    \
	VPMULLD by, Z2, Z2;    \
	VPMULLD by, Z3, Z3

// WIDE_PUSH shifts a hash's top four bits into Z7 from above.
#define WIDE_PUSH(hash) \
	VPSRLD     $4, Z7, Z7; \
	VPTERNLOGD $0xF8, Z15, hash, Z7

// WIDE_THREE pushes the gradients of the three points from the cell in Z0 eastwards, and moves that cell south.
#define WIDE_THREE \
	VMOVDQA32 Z0, Z1;      \
	VPADDD    Z11, Z1, Z2; \
	VPADDD    Z11, Z2, Z3; \
	VPADDD    Z12, Z0, Z0; \
	WIDE_MIX(16, Z13);     \
	WIDE_MIX(15, Z14);     \
	WIDE_PUSH(Z1);         \
	WIDE_PUSH(Z2);         \
	WIDE_PUSH(Z3)

TEXT ·hashNearbyAVX512(SB), NOSPLIT, $0-32
	START_HASHING
	VPBROADCASTD nearbyGradients_rowCell(DX), Z10
	VPBROADCASTD simplexConstants_strideX(BX), Z11
	VPBROADCASTD simplexConstants_strideY(BX), Z12
	VPBROADCASTD simplexConstants_mixFirst(BX), Z13
	VPBROADCASTD simplexConstants_mixSecond(BX), Z14
	VPBROADCASTD simplexConstants_topFour(BX), Z15

next:
	VPADDD    (SI)(AX*4), Z10, Z0
	VPXORD    Z7, Z7, Z7
	WIDE_THREE
	WIDE_THREE
	VPSRLD    $8, Z7, Z8
	VMOVDQU32 Z8, (R11)(AX*4)
	WIDE_THREE
	VPSRLD    $8, Z7, Z8
	VMOVDQU32 Z8, (R12)(AX*4)
	ADDQ      $16, AX
	CMPQ      AX, CX
	JLT       next
	VZEROUPPER
	RET

#define MIX(bits, by) \
	VPSRLD  $bits, Y1, Y4; \
	VPSRLD  $bits, Y2, Y5; \
	VPSRLD  $bits, Y3, Y6; \
	VPXOR   Y4, Y1, Y1;    \
	VPXOR   Y5, Y2, Y2;    \
	VPXOR   Y6, Y3, Y3;    \
	VPMULLD by, Y1, Y1;    \
	VPMULLD by, Y2, Y2;    \
	VPMULLD by, Y3, Y3

#define PUSH(hash) \
	VPSRLD $4, Y7, Y7;      \
	VPAND  Y15, hash, hash; \
	VPOR   hash, Y7, Y7

#define THREE \
	VMOVDQA Y0, Y1;      \
	VPADDD  Y11, Y1, Y2; \
	VPADDD  Y11, Y2, Y3; \
	VPADDD  Y12, Y0, Y0; \
	MIX(16, Y13);        \
	MIX(15, Y14);        \
	PUSH(Y1);            \
	PUSH(Y2);            \
	PUSH(Y3)

TEXT ·hashNearbyAVX2(SB), NOSPLIT, $0-32
	START_HASHING
	VPBROADCASTD nearbyGradients_rowCell(DX), Y10
	VMOVDQU      simplexConstants_strideX(BX), Y11
	VMOVDQU      simplexConstants_strideY(BX), Y12
	VMOVDQU      simplexConstants_mixFirst(BX), Y13
	VMOVDQU      simplexConstants_mixSecond(BX), Y14
	VMOVDQU      simplexConstants_topFour(BX), Y15

next:
	VPADDD  (SI)(AX*4), Y10, Y0
	VPXOR   Y7, Y7, Y7
	THREE
	THREE
	VPSRLD  $8, Y7, Y8
	VMOVDQU Y8, (R11)(AX*4)
	THREE
	VPSRLD  $8, Y7, Y8
	VMOVDQU Y8, (R12)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     next
	VZEROUPPER
	RET

// The adding kernels do the arithmetic of addSimplexPlain. One long chain of steps would leave the processor waiting,
// so while they sum the corners of the samples at AX, they place those at R8, which come next.

// LOOK_AHEAD moves R8 on, unless that would pass the end.
#define LOOK_AHEAD(lanes) \
	LEAQ    lanes(AX), R13; \
	CMPQ    R13, CX;        \
	CMOVQLT R13, R8

// Placing leaves x and y in Z15 and Z16, u > v in K2, and the gradients from the first corner's on in Z17.
#define WIDE_ADD_ROW \
	VADDPS    (R9)(R8*4), Z28, Z15;  \
	VADDPS    (R10)(R8*4), Z29, Z16; \
	VMOVDQU32 (R11)(R8*4), Z17;      \
	VCMPPS    $13, Z23, Z15, K1;     \
	VCMPPS    $13, Z23, Z16, K3

#define WIDE_CARRY \
	VSUBPS    Z23, Z15, K1, Z15; \
	VSUBPS    Z23, Z16, K3, Z16; \
	VMOVDQU32 (R12)(R8*4), K3, Z17

#define WIDE_ORDER \
	VADDPS Z16, Z15, Z18;     \
	VCMPPS $14, Z16, Z15, K2; \
	VPSRLD $4, Z17, K1, Z17

#define WIDE_SHIFT VMULPS Z25, Z18, Z18

#define WIDE_UNSKEW \
	VSUBPS Z18, Z15, Z15; \
	VSUBPS Z18, Z16, Z16

// These steps turn a corner's gradient number g into its share.
#define WIDE_CORNERS(DO) DO(Z0, Z1, Z2, Z9, Z12); DO(Z3, Z4, Z5, Z10, Z13); DO(Z6, Z7, Z8, Z11, Z14)
#define WIDE_SQUARE(g, x, y, reach, spare) VMULPS x, x, reach; VMULPS y, y, spare
#define WIDE_LESS_X(g, x, y, reach, spare) VSUBPS reach, Z21, reach
#define WIDE_LESS_Y(g, x, y, reach, spare) VSUBPS spare, reach, reach; VPERMPS Z20, g, spare; VPERMPS Z19, g, g
#define WIDE_TILT(g, x, y, reach, spare) VMAXPS Z22, reach, reach; VMULPS x, g, g; VMULPS y, spare, spare
#define WIDE_RAMP(g, x, y, reach, spare) VMULPS reach, reach, reach; VADDPS spare, g, g
#define WIDE_FOURTH(g, x, y, reach, spare) VMULPS reach, reach, reach
#define WIDE_SHARE(g, x, y, reach, spare) VMULPS reach, g, g

TEXT ·addNearbyAVX512(SB), NOSPLIT, $0-40
	START_ADDING
	VBROADCASTSS skewed_u(DX), Z28
	VBROADCASTSS skewed_v(DX), Z29
	VBROADCASTSS (simplexRows_fold+fold_scale)(SI), Z30
	VBROADCASTSS (simplexRows_fold+fold_keep)(SI), Z31
	VMOVUPS      ·gradientX(SB), Z19
	VMOVUPS      ·gradientY(SB), Z20
	VBROADCASTSS simplexConstants_half(BX), Z21
	VPXORD       Z22, Z22, Z22
	VBROADCASTSS simplexConstants_one(BX), Z23
	VBROADCASTSS simplexConstants_unskew(BX), Z25
	VBROADCASTSS simplexConstants_unskewLessOne(BX), Z26
	VBROADCASTSS simplexConstants_lastCorner(BX), Z27
	WIDE_ADD_ROW
	WIDE_CARRY
	WIDE_ORDER
	WIDE_SHIFT
	WIDE_UNSKEW

next:
	// The first corner goes in Z0 to Z2, the middle one in Z3 to Z5, and the last in Z6 to Z8.
	VMOVAPS   Z17, Z0
	VMOVAPS   Z15, Z1
	VMOVAPS   Z16, Z2
	VBLENDMPS Z26, Z25, K2, Z4
	VBLENDMPS Z25, Z26, K2, Z5
	VADDPS    Z27, Z1, Z7
	VADDPS    Z27, Z2, Z8
	VPSRLD    $12, Z0, Z3
	VPSRLD    $16, Z0, Z6
	VADDPS    Z4, Z1, Z4
	VADDPS    Z5, Z2, Z5
	VPSRLD    $4, Z0, K2, Z3

	LOOK_AHEAD(16)
	WIDE_ADD_ROW
	WIDE_CORNERS(WIDE_SQUARE)
	WIDE_CORNERS(WIDE_LESS_X)
	WIDE_CARRY
	WIDE_CORNERS(WIDE_LESS_Y)
	WIDE_ORDER
	WIDE_CORNERS(WIDE_TILT)
	WIDE_SHIFT
	WIDE_CORNERS(WIDE_RAMP)
	WIDE_CORNERS(WIDE_FOURTH)
	WIDE_UNSKEW
	WIDE_CORNERS(WIDE_SHARE)
	VADDPS  Z3, Z0, Z0
	VADDPS  Z6, Z0, Z0
	VANDPS  Z31, Z0, Z0
	VMULPS  Z30, Z0, Z0
	VADDPS  (DI)(AX*4), Z0, Z0
	VMOVUPS Z0, (DI)(AX*4)
	ADDQ    $16, AX
	CMPQ    AX, CX
	JLT     next
	VZEROUPPER
	RET

// Here placing leaves x and y in Y10 and Y11, u > v in Y12, and the gradients in Y13. The row's u and v are in Y14 and Y15.
#define ADD_ROW \
	VADDPS (R9)(R8*4), Y14, Y10;                       \
	VADDPS (R10)(R8*4), Y15, Y11;                      \
	VCMPPS $13, simplexConstants_one(BX), Y10, Y12;    \
	VCMPPS $13, simplexConstants_one(BX), Y11, Y9

#define CARRY \
	VMOVDQU   (R11)(R8*4), Y13;                   \
	VBLENDVPS Y9, (R12)(R8*4), Y13, Y13;          \
	VANDPS    simplexConstants_one(BX), Y9, Y9;   \
	VSUBPS    Y9, Y11, Y11;                       \
	VANDPS    simplexConstants_one(BX), Y12, Y9;  \
	VSUBPS    Y9, Y10, Y10;                       \
	VPAND     simplexConstants_four(BX), Y12, Y9; \
	VPSRLVD   Y9, Y13, Y13

#define ORDER \
	VADDPS Y11, Y10, Y9;       \
	VCMPPS $14, Y11, Y10, Y12; \
	VMULPS simplexConstants_unskew(BX), Y9, Y9

#define UNSKEW \
	VSUBPS Y9, Y10, Y10; \
	VSUBPS Y9, Y11, Y11

// CORNER turns a gradient's number g into the corner's share. Three bits pick one of eight gradients, and the fourth reverses it.
#define CORNER(g, x, y) \
	VMULPS  x, x, Y6;                              \
	VMULPS  y, y, Y7;                              \
	VMOVUPS simplexConstants_half(BX), Y8;         \
	VSUBPS  Y6, Y8, Y6;                            \
	VPERMPS simplexConstants_gradientX(BX), g, Y8; \
	VMULPS  Y8, x, x;                              \
	VPERMPS simplexConstants_gradientY(BX), g, Y8; \
	VSUBPS  Y7, Y6, Y6;                            \
	VMULPS  Y8, y, y;                              \
	VPSLLD  $28, g, g;                             \
	VMAXPS  simplexConstants_zero(BX), Y6, Y6;     \
	VPAND   simplexConstants_sign(BX), g, g;       \
	VADDPS  y, x, x;                               \
	VMULPS  Y6, Y6, Y6;                            \
	VXORPS  x, g, g;                               \
	VMULPS  Y6, Y6, Y6;                            \
	VMULPS  Y6, g, g

TEXT ·addNearbyAVX2(SB), NOSPLIT, $64-40
	START_ADDING
	VBROADCASTSS (simplexRows_fold+fold_scale)(SI), Y14
	VBROADCASTSS (simplexRows_fold+fold_keep)(SI), Y15
	VMOVUPS      Y14, scale-64(SP)
	VMOVUPS      Y15, keep-32(SP)
	VBROADCASTSS skewed_u(DX), Y14
	VBROADCASTSS skewed_v(DX), Y15
	ADD_ROW
	CARRY
	ORDER
	UNSKEW

next:
	// The first corner goes in Y0 to Y2, the middle one in Y3 to Y5, and then the last in Y3 to Y5.
	VMOVAPS   Y13, Y0
	VMOVAPS   Y10, Y1
	VMOVAPS   Y11, Y2
	VMOVUPS   simplexConstants_unskew(BX), Y6
	VMOVUPS   simplexConstants_unskewLessOne(BX), Y7
	VBLENDVPS Y12, Y7, Y6, Y4
	VBLENDVPS Y12, Y6, Y7, Y5
	VPANDN    simplexConstants_eight(BX), Y12, Y3
	VPSRLD    $4, Y0, Y6
	VADDPS    Y1, Y4, Y4
	VADDPS    Y2, Y5, Y5
	VPSRLVD   Y3, Y6, Y3

	LOOK_AHEAD(8)
	ADD_ROW
	CORNER(Y3, Y4, Y5)
	CARRY
	VADDPS simplexConstants_lastCorner(BX), Y1, Y4
	VADDPS simplexConstants_lastCorner(BX), Y2, Y5
	VPSRLD $16, Y0, Y9
	CORNER(Y0, Y1, Y2)
	VMOVAPS Y9, Y1
	ORDER
	CORNER(Y1, Y4, Y5)
	UNSKEW
	VADDPS  Y3, Y0, Y0
	VADDPS  Y1, Y0, Y0
	VANDPS  keep-32(SP), Y0, Y0
	VMULPS  scale-64(SP), Y0, Y0
	VADDPS  (DI)(AX*4), Y0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     next
	VZEROUPPER
	RET
