//go:build !purego

#include "textflag.h"

// The kernel makes four cells at once.
//
// V0 to V7    their input at the present tap, two registers each
// V8 to V11   the weights of a pair of input channels: the even one's and the odd one's, for each half of the lanes
// V12, V13    all ones if the result is added to what is there, and else 0; the negative of the leak
// V16 to V31  the sums, four registers each

// Go's assembler lacks these instructions. Their arguments are the numbers of registers, the destination last.
#define SMLAL(upper, lane, m, n, d) WORD $(0x0F402000 | upper<<30 | (lane>>2)<<11 | (lane&3)<<20 | m<<16 | n<<5 | d)
#define SQSHRN14(upper, n, d) WORD $(0x0F129400 | upper<<30 | n<<5 | d)
#define SQADD(m, n, d) WORD $(0x4E600C00 | m<<16 | n<<5 | d)
#define SSHL(m, n, d) WORD $(0x4E604400 | m<<16 | n<<5 | d)
#define SMAX(m, n, d) WORD $(0x4E606400 | m<<16 | n<<5 | d)

#define ADD_CHANNEL(lane, input, weights, sums) \
	SMLAL(0, lane, input, weights, sums);           \
	SMLAL(1, lane, input, weights, (sums+1));       \
	SMLAL(0, lane, input, (weights+2), (sums+2));   \
	SMLAL(1, lane, input, (weights+2), (sums+3))

#define ADD_TO_CELLS(lane, half, weights) \
	ADD_CHANNEL(lane, half, weights, 16);     \
	ADD_CHANNEL(lane, (half+2), weights, 20); \
	ADD_CHANNEL(lane, (half+4), weights, 24); \
	ADD_CHANNEL(lane, (half+6), weights, 28)

#define ADD_PAIR(lane, half) \
	VLD2.P 32(R7), [V8.H8, V9.H8];   \
	VLD2.P 32(R7), [V10.H8, V11.H8]; \
	ADD_TO_CELLS(lane, half, 8);     \
	ADD_TO_CELLS((lane+1), half, 9)

// FINISH writes half a cell from two registers of sums.
#define FINISH(sums) \
	SQSHRN14(0, sums, 0);           \
	SQSHRN14(1, (sums+1), 0);       \
	VLD1   (R0), [V1.H8];           \
	VAND   V12.B16, V1.B16, V1.B16; \
	SQADD(1, 0, 0);                 \
	SSHL(13, 0, 1);                 \
	SMAX(1, 0, 0);                  \
	VST1.P [V0.H8], 16(R0)

TEXT ·convolveNEON(SB), NOSPLIT, $0-81
	MOVD  dst_base+0(FP), R0
	MOVD  dst_len+8(FP), R1
	MOVD  src+24(FP), R2
	MOVD  bias+64(FP), R3
	MOVD  leak+72(FP), R4
	NEG   R4, R4
	VDUP  R4, V13.H8
	MOVBU adds+80(FP), R4
	NEG   R4, R4
	VDUP  R4, V12.H8

cells:
	VLD1 (R3), [V16.S4, V17.S4, V18.S4, V19.S4]
	VLD1 (R3), [V20.S4, V21.S4, V22.S4, V23.S4]
	VLD1 (R3), [V24.S4, V25.S4, V26.S4, V27.S4]
	VLD1 (R3), [V28.S4, V29.S4, V30.S4, V31.S4]
	MOVD offsets_base+32(FP), R5
	MOVD offsets_len+40(FP), R6
	MOVD taps+56(FP), R7

tap:
	MOVD.P 8(R5), R4
	ADD    R4<<5, R2, R4
	VLD1.P 64(R4), [V0.H8, V1.H8, V2.H8, V3.H8]
	VLD1   (R4), [V4.H8, V5.H8, V6.H8, V7.H8]
	ADD_PAIR(0, 0)
	ADD_PAIR(2, 0)
	ADD_PAIR(4, 0)
	ADD_PAIR(6, 0)
	ADD_PAIR(0, 1)
	ADD_PAIR(2, 1)
	ADD_PAIR(4, 1)
	ADD_PAIR(6, 1)
	SUBS   $1, R6
	BNE    tap

	FINISH(16)
	FINISH(18)
	FINISH(20)
	FINISH(22)
	FINISH(24)
	FINISH(26)
	FINISH(28)
	FINISH(30)
	ADD  $(4*32), R2
	SUBS $4, R1
	BGT  cells
	RET
