//go:build !purego

#include "textflag.h"

// Both kernels keep the sums of several cells in registers. For each tap and pair of input channels they load the
// weights once, and multiply them with that pair of each cell. A cell is 32 bytes, and the weights of a pair 64.
//
// DI, CX    the next cell to write, and how many are left
// SI, R8    the first cell's input, and that of the present tap
// R9, R10   the next offset, and how many taps are left
// R11, R12  the next weights, and how many pairs are left
// BX, DX    the bias, and whether to add to what is there

#define START_TAPS \
	MOVQ offsets_base+32(FP), R9; \
	MOVQ offsets_len+40(FP), R10; \
	MOVQ taps+56(FP), R11

#define START_PAIRS \
	MOVQ (R9), R8; \
	SHLQ $5, R8;   \
	ADDQ SI, R8;   \
	ADDQ $8, R9;   \
	MOVQ $8, R12

#define NEXT_PAIR \
	ADDQ $64, R11; \
	ADDQ $4, R8;   \
	DECQ R12

#define EACH_OF_24(DO) \
	DO(0, Z0); DO(32, Z1); DO(64, Z2); DO(96, Z3); DO(128, Z4); DO(160, Z5);             \
	DO(192, Z6); DO(224, Z7); DO(256, Z8); DO(288, Z9); DO(320, Z10); DO(352, Z11);      \
	DO(384, Z12); DO(416, Z13); DO(448, Z14); DO(480, Z15); DO(512, Z16); DO(544, Z17);  \
	DO(576, Z18); DO(608, Z19); DO(640, Z20); DO(672, Z21); DO(704, Z22); DO(736, Z23)

#define WIDE_START(at, sums) VMOVDQU32 (BX), sums
#define WIDE_ADD(at, sums) VPDPWSSD.BCST at(R8), Z24, sums

// K1 has every lane if the result is added to what is there, and else none.
#define WIDE_FINISH(at, sums) \
	VPSRAD    $14, sums, sums;       \
	VPMOVSDW  sums, Y24;             \
	VPADDSW   at(DI), Y24, K1, Y24;  \
	VPSRAW    X26, Y24, Y25;         \
	VPMAXSW   Y24, Y25, Y24;         \
	VMOVDQU16 Y24, at(DI)

TEXT ·convolveVNNI(SB), NOSPLIT, $0-81
	MOVQ    dst_base+0(FP), DI
	MOVQ    dst_len+8(FP), CX
	MOVQ    src+24(FP), SI
	MOVQ    bias+64(FP), BX
	VMOVQ   leak+72(FP), X26
	MOVBLZX adds+80(FP), DX
	NEGL    DX
	KMOVD   DX, K1

cells:
	EACH_OF_24(WIDE_START)
	START_TAPS

tap:
	START_PAIRS

pair:
	VMOVDQU32 (R11), Z24
	EACH_OF_24(WIDE_ADD)
	NEXT_PAIR
	JNZ       pair
	DECQ      R10
	JNZ       tap

	EACH_OF_24(WIDE_FINISH)
	ADDQ $(24*32), DI
	ADDQ $(24*32), SI
	SUBQ $24, CX
	JG   cells
	VZEROUPPER
	RET

#define EACH_OF_6(DO) \
	DO(0, Y0, Y1); DO(32, Y2, Y3); DO(64, Y4, Y5); DO(96, Y6, Y7); DO(128, Y8, Y9); DO(160, Y10, Y11)

#define START(at, low, high) \
	VMOVDQU (BX), low; \
	VMOVDQU 32(BX), high

#define ADD(at, low, high) \
	VPBROADCASTD at(R8), Y14;   \
	VPMADDWD     Y12, Y14, Y15; \
	VPMADDWD     Y13, Y14, Y14; \
	VPADDD       Y15, low, low; \
	VPADDD       Y14, high, high

// Y12 is all ones if the result is added to what is there, and else 0. X13 is the leak.
#define FINISH(at, low, high) \
	VPSRAD    $14, low, low;    \
	VPSRAD    $14, high, high;  \
	VPACKSSDW high, low, low;   \
	VPERMQ    $0xD8, low, low;  \
	VPAND     at(DI), Y12, high; \
	VPADDSW   high, low, low;   \
	VPSRAW    X13, low, high;   \
	VPMAXSW   high, low, low;   \
	VMOVDQU   low, at(DI)

TEXT ·convolveAVX2(SB), NOSPLIT, $0-81
	MOVQ    dst_base+0(FP), DI
	MOVQ    dst_len+8(FP), CX
	MOVQ    src+24(FP), SI
	MOVQ    bias+64(FP), BX
	MOVBLZX adds+80(FP), DX
	NEGL    DX

cells:
	EACH_OF_6(START)
	START_TAPS

tap:
	START_PAIRS

pair:
	VMOVDQU (R11), Y12
	VMOVDQU 32(R11), Y13
	EACH_OF_6(ADD)
	NEXT_PAIR
	JNZ     pair
	DECQ    R10
	JNZ     tap

	VMOVD        DX, X12
	VPBROADCASTD X12, Y12
	VMOVQ        leak+72(FP), X13
	EACH_OF_6(FINISH)
	ADDQ         $(6*32), DI
	ADDQ         $(6*32), SI
	SUBQ         $6, CX
	JG           cells
	VZEROUPPER
	RET
