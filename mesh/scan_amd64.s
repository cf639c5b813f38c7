//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The twins of scanPlain. They run down strips of columns, and load only the lanes in the triangle.
//
// SI, DI  the box's corner, and the strip's present row
// R8      the values from one scanned row to the next
// R9      the strip's first column
// BX, DX  the plane and its edges
// CX      the rows that are left

DATA lanes<>+0(SB)/8, $0x0000000100000000
DATA lanes<>+8(SB)/8, $0x0000000300000002
DATA lanes<>+16(SB)/8, $0x0000000500000004
DATA lanes<>+24(SB)/8, $0x0000000700000006
DATA lanes<>+32(SB)/8, $0x0000000900000008
DATA lanes<>+40(SB)/8, $0x0000000B0000000A
DATA lanes<>+48(SB)/8, $0x0000000D0000000C
DATA lanes<>+56(SB)/8, $0x0000000F0000000E
GLOBL lanes<>(SB), RODATA|NOPTR, $64

#define AT_CORNER(i) (i*edgeFunction__size+edgeFunction_atCorner)(DX)
#define PER_COLUMN(i) (i*edgeFunction__size+edgeFunction_perColumn)(DX)
#define PER_ROW(i) (i*edgeFunction__size+edgeFunction_perRow)(DX)

// START leaves the columns and rows from a to the corner in R10 and R11, the rows in a step in R12, and the steps in R13.
#define START \
	MOVQ corner+0(FP), SI;                \
	MOVQ stride+8(FP), R8;                \
	MOVQ p+16(FP), BX;                    \
	MOVQ edges+24(FP), DX;                \
	MOVL (plane_corner+Point_X)(BX), R10; \
	SUBL (plane_a+Point_X)(BX), R10;      \
	MOVL (plane_corner+Point_Y)(BX), R11; \
	SUBL (plane_a+Point_Y)(BX), R11;      \
	MOVB plane_skip(BX), CX;              \
	MOVL $1, R12;                         \
	SHLL CX, R12;                         \
	MOVL (plane_size+Point_Y)(BX), R13;   \
	DECL R13;                             \
	SHRL CX, R13;                         \
	INCL R13;                             \
	XORL R9, R9

#define SPLAT(register, x, y) \
	VMOVD        register, x; \
	VPBROADCASTD x, y

// EDGE is an edge function along the first row of the strip whose columns are in Y3.
#define EDGE(i, y) \
	VPBROADCASTD PER_COLUMN(i), y; \
	VPBROADCASTD AT_CORNER(i), Y4; \
	VPMULLD      Y3, y, y;         \
	VPADDD       Y4, y, y

#define STEP(i, y) \
	VPBROADCASTD PER_ROW(i), Y4; \
	VPADDD       Y4, y, y

// FOLD leaves op over all lanes of Y3 in each of them.
#define FOLD(op) \
	VPERM2F128 $1, Y3, Y3, Y4; \
	op         Y4, Y3, Y3;     \
	VPSHUFD    $0x4E, Y3, Y4;  \
	op         Y4, Y3, Y3;     \
	VPSHUFD    $0xB1, Y3, Y4;  \
	op         Y4, Y3, Y3

TEXT ·scanAVX2(SB), NOSPLIT, $0-40
	START
	VBROADCASTSS plane_base(BX), Y12
	VBROADCASTSS plane_perY(BX), Y13
	VPXOR        Y14, Y14, Y14       // the furthest in each lane
	VPXOR        Y15, Y15, Y15       // and its index
	VPCMPEQD     Y10, Y10, Y10       // −1
	SPLAT(R12, X11, Y11)

strip:
	SPLAT(R9, X3, Y3)
	VPADDD lanes<>(SB), Y3, Y3
	VPSLLD $16, Y3, Y8         // index
	EDGE(0, Y0)
	EDGE(1, Y1)
	EDGE(2, Y2)

	VPBROADCASTD (plane_size+Point_X)(BX), Y9
	VPCMPGTD     Y3, Y9, Y9                   // inside the box
	SPLAT(R10, X4, Y4)
	VPADDD       Y4, Y3, Y3
	VCVTDQ2PS    Y3, Y3
	VBROADCASTSS plane_perX(BX), Y6
	VMULPS       Y3, Y6, Y6                   // the rise across
	SPLAT(R11, X7, Y7)                        // rows from a
	LEAQ         (SI)(R9*4), DI
	MOVL         R13, CX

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
	VPADDD     Y11, Y7, Y7
	VPSUBD     Y10, Y8, Y8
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
	VMOVSS  X3, index+36(FP)
	VZEROUPPER
	RET

#define WIDE_EDGE(i, z) \
	VPMULLD.BCST PER_COLUMN(i), Z3, z; \
	VPADDD.BCST  AT_CORNER(i), z, z

#define WIDE_FOLD(op) \
	VSHUFF32X4 $0x4E, Z3, Z3, Z4; \
	op         Z4, Z3, Z3;        \
	VSHUFF32X4 $0xB1, Z3, Z3, Z4; \
	op         Z4, Z3, Z3;        \
	VPSHUFD    $0x4E, Z3, Z4;     \
	op         Z4, Z3, Z3;        \
	VPSHUFD    $0xB1, Z3, Z4;     \
	op         Z4, Z3, Z3

TEXT ·scanAVX512(SB), NOSPLIT, $0-40
	START
	VBROADCASTSS plane_base(BX), Z12
	VBROADCASTSS plane_perY(BX), Z13
	VPXOR        X14, X14, X14       // the furthest in each lane
	VPXOR        X15, X15, X15       // and its index
	VPTERNLOGD   $0xFF, Z14, Z14, Z10 // −1
	VPSRLD       $1, Z10, Z19        // all but the sign
	VPBROADCASTD R12, Z11
	VPBROADCASTD PER_ROW(0), Z16
	VPBROADCASTD PER_ROW(1), Z17
	VPBROADCASTD PER_ROW(2), Z18
	VPBROADCASTD R10, Z20

strip:
	VPBROADCASTD R9, Z3
	VPADDD       lanes<>(SB), Z3, Z3
	VPSLLD       $16, Z3, Z8                              // index
	WIDE_EDGE(0, Z0)
	WIDE_EDGE(1, Z1)
	WIDE_EDGE(2, Z2)
	VPCMPD.BCST  $1, (plane_size+Point_X)(BX), Z3, K1 // inside the box
	VPADDD       Z20, Z3, Z3
	VCVTDQ2PS    Z3, Z3
	VMULPS.BCST  plane_perX(BX), Z3, Z6                   // the rise across
	VPBROADCASTD R11, Z7                                  // rows from a
	LEAQ         (SI)(R9*4), DI
	MOVL         R13, CX

row:
	VMOVDQA32  Z0, Z5
	VPTERNLOGD $0xFE, Z1, Z2, Z5
	VPCMPGTD   Z10, Z5, K1, K2   // inside the triangle
	VMOVUPS.Z  (DI), K2, Z3
	VCVTDQ2PS  Z7, Z4
	VMULPS     Z13, Z4, Z4
	VADDPS     Z6, Z4, Z4
	VSUBPS     Z12, Z3, Z3
	VSUBPS     Z4, Z3, Z3
	VPANDD.Z   Z19, Z3, K2, Z3   // its magnitude inside, and 0 outside
	VCMPPS     $14, Z14, Z3, K3
	VMAXPS     Z14, Z3, Z14
	VMOVDQA32  Z8, K3, Z15
	VPADDD     Z16, Z0, Z0
	VPADDD     Z17, Z1, Z1
	VPADDD     Z18, Z2, Z2
	VPADDD     Z11, Z7, Z7
	VPSUBD     Z10, Z8, Z8
	LEAQ       (DI)(R8*4), DI
	DECL       CX
	JNZ        row

	ADDL $16, R9
	CMPL R9, (plane_size+Point_X)(BX)
	JLT  strip

	VMOVAPS   Z14, Z3
	WIDE_FOLD(VMAXPS)
	VMOVSS    X3, off+32(FP)
	VCMPPS    $0, Z3, Z14, K1
	VPBLENDMD Z15, Z10, K1, Z3
	WIDE_FOLD(VPMINUD)
	VMOVSS    X3, index+36(FP)
	VZEROUPPER
	RET
