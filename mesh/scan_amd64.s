//go:build !purego

#include "go_asm.h"
#include "textflag.h"

DATA lanes<>+0(SB)/8, $0x0000000100000000
DATA lanes<>+8(SB)/8, $0x0000000300000002
DATA lanes<>+16(SB)/8, $0x0000000500000004
DATA lanes<>+24(SB)/8, $0x0000000700000006
GLOBL lanes<>(SB), RODATA|NOPTR, $32

#define SPLAT(register, x, y) \
	VMOVD        register, x; \
	VPBROADCASTD x, y

// EDGE is an edge function along the first row of the strip whose columns are in Y3.
#define EDGE(i, y) \
	VPBROADCASTD (i*edgeFunction__size+edgeFunction_perX)(DX), y; \
	VPBROADCASTD (i*edgeFunction__size+edgeFunction_atCorner)(DX), Y4; \
	VPMULLD      Y3, y, y; \
	VPADDD       Y4, y, y

#define STEP(i, y) \
	VPBROADCASTD (i*edgeFunction__size+edgeFunction_perY)(DX), Y4; \
	VPADDD       Y4, y, y

// FOLD leaves op over all lanes of Y3 in each of them.
#define FOLD(op) \
	VPERM2F128 $1, Y3, Y3, Y4; \
	op         Y4, Y3, Y3; \
	VPSHUFD    $0x4E, Y3, Y4; \
	op         Y4, Y3, Y3; \
	VPSHUFD    $0xB1, Y3, Y4; \
	op         Y4, Y3, Y3

// The twin of scanPlain. It runs down strips of eight columns, and loads only the lanes in the triangle.
TEXT ·scanAVX2(SB), NOSPLIT, $0-40
	MOVQ         corner+0(FP), SI
	MOVQ         stride+8(FP), R8
	MOVQ         p+16(FP), BX
	MOVQ         edges+24(FP), DX
	VBROADCASTSS plane_base(BX), Y12
	VBROADCASTSS plane_perY(BX), Y13
	VPXOR        Y14, Y14, Y14       // the furthest in each lane
	VPXOR        Y15, Y15, Y15       // and its index
	VPCMPEQD     Y10, Y10, Y10       // −1
	VPSLLD       $3, Y10, Y11        // −8
	XORL         R9, R9              // the strip's first column

strip:
	SPLAT(R9, X3, Y3)
	VPSLLD $15, Y3, Y8
	VPADDD lanes<>(SB), Y8, Y8 // index
	VPADDD lanes<>(SB), Y3, Y3
	EDGE(0, Y0)
	EDGE(1, Y1)
	EDGE(2, Y2)

	VPBROADCASTD (plane_size+Point_X)(BX), Y9
	VPCMPGTD     Y3, Y9, Y9                   // inside the box
	MOVL         (plane_corner+Point_X)(BX), AX
	SUBL         (plane_a+Point_X)(BX), AX
	SPLAT(AX, X4, Y4)
	VPADDD       Y4, Y3, Y3
	VCVTDQ2PS    Y3, Y3
	VBROADCASTSS plane_perX(BX), Y6
	VMULPS       Y3, Y6, Y6                   // the rise across
	MOVL         (plane_corner+Point_Y)(BX), AX
	SUBL         (plane_a+Point_Y)(BX), AX
	SPLAT(AX, X7, Y7)                         // rows from a
	LEAQ         (SI)(R9*4), DI
	MOVL         (plane_size+Point_Y)(BX), CX

row:
	VPOR       Y0, Y1, Y5
	VPOR       Y2, Y5, Y5
	VPANDN     Y9, Y5, Y5       // its sign is set inside the triangle
	VMASKMOVPS (DI), Y5, Y3
	VCVTDQ2PS  Y7, Y4
	VMULPS     Y13, Y4, Y4
	VADDPS     Y6, Y4, Y4
	VSUBPS     Y12, Y3, Y3
	VSUBPS     Y4, Y3, Y3
	VPSRAD     $31, Y5, Y5
	VPSRLD     $1, Y5, Y5
	VPAND      Y5, Y3, Y3       // its magnitude inside, and 0 outside
	VCMPPS     $14, Y14, Y3, Y4
	VMAXPS     Y14, Y3, Y14
	VBLENDVPS  Y4, Y8, Y15, Y15
	STEP(0, Y0)
	STEP(1, Y1)
	STEP(2, Y2)
	VPSUBD     Y10, Y7, Y7
	VPSUBD     Y11, Y8, Y8
	LEAQ       (DI)(R8*4), DI
	DECL       CX
	JNZ        row

	ADDL $8, R9
	CMPL R9, (plane_size+Point_X)(BX)
	JLT  strip

	VMOVAPS Y14, Y3
	FOLD(VMAXPS)
	VMOVSS  X3, off+32(FP)
	VCMPPS  $4, Y3, Y14, Y3 // the lanes that fall short
	VPOR    Y15, Y3, Y3
	FOLD(VPMINUD)
	VMOVD   X3, AX
	MOVL    AX, index+36(FP)
	VZEROUPPER
	RET
