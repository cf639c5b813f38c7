//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The twin of scanPlain. It runs down strips of four columns. NEON cannot mask a load, so the last strip
// is moved west to end with the box; a sample that is seen twice changes nothing.
//
// R0, R4      the box's corner, and the strip's present row
// R1          the bytes from one scanned row to the next
// R5, R6      the strip's first column, and the last strip's
// R8, R9      the scanned rows, and those that are left
// V0 to V2    the edge functions
// V14, V15    the furthest in each lane, and its index
// V16 to V24  each edge's value at the corner, and its rise with each column and each scanned row

// Go's assembler lacks these instructions. Their arguments are the numbers of registers, the destination last.
#define FADD4(a, b, to) WORD $(0x4E20D400 | b<<16 | a<<5 | to)
#define FSUB4(a, b, to) WORD $(0x4EA0D400 | b<<16 | a<<5 | to)
#define FMUL4(a, b, to) WORD $(0x6E20DC00 | b<<16 | a<<5 | to)
#define FABD4(a, b, to) WORD $(0x6EA0D400 | b<<16 | a<<5 | to)
#define FCMGT4(a, b, to) WORD $(0x6EA0E400 | b<<16 | a<<5 | to)
#define SCVTF4(a, to) WORD $(0x4E21D800 | a<<5 | to)
#define MLA4(a, b, to) WORD $(0x4EA09400 | b<<16 | a<<5 | to)
#define CMGE4_ZERO(a, to) WORD $(0x6EA08800 | a<<5 | to)
#define UMAXV4(a, to) WORD $(0x6EB0A800 | a<<5 | to)

DATA lanes<>+0(SB)/8, $0x0000000100000000
DATA lanes<>+8(SB)/8, $0x0000000300000002
GLOBL lanes<>(SB), RODATA|NOPTR, $16

#define SPLAT(field, to) \
	MOVWU field(R2), R7; \
	VDUP  R7, to.S4

// FROM_A is how far the box's corner lies from a, along one axis.
#define FROM_A(axis, to) \
	MOVW (plane_corner+axis)(R2), R7; \
	MOVW (plane_a+axis)(R2), R10;     \
	SUB  R10, R7;                     \
	VDUP R7, to.S4

TEXT ·scanKernel(SB), NOSPLIT, $0-40
	MOVD    corner+0(FP), R0
	MOVD    stride+8(FP), R1
	LSL     $2, R1
	MOVD    p+16(FP), R2
	MOVD    edges+24(FP), R3
	VLD3R.P 12(R3), [V16.S4, V17.S4, V18.S4]
	VLD3R.P 12(R3), [V19.S4, V20.S4, V21.S4]
	VLD3R   (R3), [V22.S4, V23.S4, V24.S4]
	SPLAT(plane_base, V12)
	SPLAT(plane_perY, V13)
	SPLAT(plane_perX, V25)
	FROM_A(Point_X, V26)
	FROM_A(Point_Y, V27)
	MOVD    $lanes<>(SB), R7
	VLD1    (R7), [V28.S4]
	MOVD    $1, R7
	VDUP    R7, V10.S4
	MOVBU   plane_skip(R2), R10
	LSL     R10, R7
	VDUP    R7, V11.S4                     // the rows in a step
	MOVW    (plane_size+Point_Y)(R2), R8
	SUB     $1, R8
	LSR     R10, R8
	ADD     $1, R8
	MOVW    (plane_size+Point_X)(R2), R6
	SUB     $4, R6
	VEOR    V14.B16, V14.B16, V14.B16
	VEOR    V15.B16, V15.B16, V15.B16
	MOVD    $0, R5

strip:
	VDUP R5, V3.S4
	VADD V28.S4, V3.S4, V3.S4
	VSHL $16, V3.S4, V8.S4    // index
	VMOV V16.B16, V0.B16
	VMOV V19.B16, V1.B16
	VMOV V22.B16, V2.B16
	MLA4(3, 17, 0)
	MLA4(3, 20, 1)
	MLA4(3, 23, 2)
	VADD V26.S4, V3.S4, V3.S4
	SCVTF4(3, 3)
	FMUL4(3, 25, 6)           // the rise across
	VMOV V27.B16, V7.B16      // rows from a
	ADD  R5<<2, R0, R4
	MOVD R8, R9

row:
	VORR V0.B16, V1.B16, V5.B16
	VORR V2.B16, V5.B16, V5.B16
	CMGE4_ZERO(5, 5)             // inside the triangle
	VLD1 (R4), [V3.S4]
	SCVTF4(7, 4)
	FMUL4(4, 13, 4)
	FADD4(4, 6, 4)
	FSUB4(3, 12, 3)
	FABD4(3, 4, 3)
	FCMGT4(3, 14, 4)
	VAND V5.B16, V4.B16, V4.B16
	VBIT V4.B16, V3.B16, V14.B16
	VBIT V4.B16, V8.B16, V15.B16
	VADD V18.S4, V0.S4, V0.S4
	VADD V21.S4, V1.S4, V1.S4
	VADD V24.S4, V2.S4, V2.S4
	VADD V11.S4, V7.S4, V7.S4
	VADD V10.S4, V8.S4, V8.S4
	ADD  R1, R4
	SUBS $1, R9
	BNE  row

	CMP  R6, R5
	BEQ  done
	ADD  $4, R5
	CMP  R6, R5
	CSEL GT, R6, R5, R5
	B    strip

done:
	// Magnitudes sort as their bits do. The least index is the greatest of their complements.
	UMAXV4(14, 3)
	FMOVS F3, off+32(FP)
	VDUP  V3.S[0], V3.S4
	VCMEQ V14.S4, V3.S4, V3.S4
	VAND  V3.B16, V15.B16, V4.B16
	VEOR  V4.B16, V3.B16, V3.B16
	UMAXV4(3, 3)
	VMOV  V3.S[0], R7
	MVNW  R7, R7
	MOVW  R7, index+36(FP)
	RET
