//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// These AVX-512 VNNI kernels make two or three output groups together. Each input that they load serves every group,
// so the multipliers do not wait for loads. Z0 to Z23 are the sums, Z24 to Z26 the groups' weights, and X31 the leak.
//
// DI, CX, DX     the next cell to write, how many are left, and the bytes from one group's to the next's
// SI, R8         the first cell's input, and that of the present tap
// R9, R10        the next offset, and how many taps are left
// R11, R13, R14  each group's next weights
// BX, R12        the groups, and how many pairs are left
// K1             every lane if the result is added to what is there, and else none

#define TAPS(group) (group*outputGroup__size+outputGroup_taps)(BX)
#define BIAS(group) (group*outputGroup__size+outputGroup_bias)(BX)

#define START \
	MOVQ    dst_base+0(FP), DI;   \
	MOVQ    dst_len+8(FP), CX;    \
	MOVQ    groupSize+24(FP), DX; \
	SHLQ    $5, DX;               \
	MOVQ    src+32(FP), SI;       \
	MOVQ    groups+64(FP), BX;    \
	VMOVQ   leak+72(FP), X31;     \
	MOVBLZX adds+80(FP), AX;      \
	NEGL    AX;                   \
	KMOVD   AX, K1

#define START_TAPS \
	MOVQ offsets_base+40(FP), R9; \
	MOVQ offsets_len+48(FP), R10; \
	MOVQ TAPS(0), R11;            \
	MOVQ TAPS(1), R13

#define START_PAIRS \
	MOVQ (R9), R8; \
	SHLQ $5, R8;   \
	ADDQ SI, R8;   \
	ADDQ $8, R9;   \
	MOVQ $8, R12

#define WEIGHTS(from, to) \
	VMOVDQU32 (from), to; \
	ADDQ      $64, from

#define FINISH(to, sums) \
	VPSRAD    $14, sums, sums;  \
	VPMOVSDW  sums, Y28;        \
	VPADDSW   to, Y28, K1, Y28; \
	VPSRAW    X31, Y28, Y29;    \
	VPMAXSW   Y28, Y29, Y28;    \
	VMOVDQU16 Y28, to

#define EACH_OF_12(DO) \
	DO(0, Z0, Z1); DO(32, Z2, Z3); DO(64, Z4, Z5); DO(96, Z6, Z7); DO(128, Z8, Z9); DO(160, Z10, Z11); \
	DO(192, Z12, Z13); DO(224, Z14, Z15); DO(256, Z16, Z17); DO(288, Z18, Z19); DO(320, Z20, Z21); DO(352, Z22, Z23)

#define START_TWO(at, a, b) VMOVDQU32 BIAS(0), a; VMOVDQU32 BIAS(1), b
#define ADD_TWO(at, a, b) VPBROADCASTD at(R8), Z27; VPDPWSSD Z27, Z24, a; VPDPWSSD Z27, Z25, b
#define FINISH_TWO(at, a, b) FINISH(at(DI), a); FINISH(at(DI)(DX*1), b)

#define EACH_OF_8(DO) \
	DO(0, Z0, Z1, Z2); DO(32, Z3, Z4, Z5); DO(64, Z6, Z7, Z8); DO(96, Z9, Z10, Z11); \
	DO(128, Z12, Z13, Z14); DO(160, Z15, Z16, Z17); DO(192, Z18, Z19, Z20); DO(224, Z21, Z22, Z23)

#define START_THREE(at, a, b, c) START_TWO(at, a, b); VMOVDQU32 BIAS(2), c
#define ADD_THREE(at, a, b, c) ADD_TWO(at, a, b); VPDPWSSD Z27, Z26, c
#define FINISH_THREE(at, a, b, c) FINISH_TWO(at, a, b); FINISH(at(DI)(DX*2), c)

TEXT ·convolveTwoVNNI(SB), NOSPLIT, $0-81
	START

cells:
	EACH_OF_12(START_TWO)
	START_TAPS

tap:
	START_PAIRS

pair:
	WEIGHTS(R11, Z24)
	WEIGHTS(R13, Z25)
	EACH_OF_12(ADD_TWO)
	ADDQ $4, R8
	DECQ R12
	JNZ  pair
	DECQ R10
	JNZ  tap

	EACH_OF_12(FINISH_TWO)
	ADDQ $(12*32), DI
	ADDQ $(12*32), SI
	SUBQ $12, CX
	JG   cells
	VZEROUPPER
	RET

TEXT ·convolveThreeVNNI(SB), NOSPLIT, $0-81
	START

cells:
	EACH_OF_8(START_THREE)
	START_TAPS
	MOVQ TAPS(2), R14

tap:
	START_PAIRS

pair:
	WEIGHTS(R11, Z24)
	WEIGHTS(R13, Z25)
	WEIGHTS(R14, Z26)
	EACH_OF_8(ADD_THREE)
	ADDQ $4, R8
	DECQ R12
	JNZ  pair
	DECQ R10
	JNZ  tap

	EACH_OF_8(FINISH_THREE)
	ADDQ $(8*32), DI
	ADDQ $(8*32), SI
	SUBQ $8, CX
	JG   cells
	VZEROUPPER
	RET

#define MULTIPLY(at, a, b) VPDPWSSD Z27, Z24, a; VPDPWSSD Z27, Z25, b

TEXT ·onlyMultiply(SB), NOSPLIT, $0-8
	MOVQ rounds+0(FP), CX

round:
	EACH_OF_12(MULTIPLY)
	DECQ CX
	JNZ  round
	VZEROUPPER
	RET
