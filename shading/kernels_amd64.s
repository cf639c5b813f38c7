//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Each kernel follows its plain twin operation for operation.

// The twin of doublePlain.
TEXT ·doubleAVX2(SB), NOSPLIT, $0-72
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         a_base+24(FP), R8
	MOVQ         b_base+48(FP), R9
	MOVL         $0x3F000000, AX // 0.5
	VMOVD        AX, X15
	VBROADCASTSS X15, Y15

next:
	VMOVUPS    (R8), Y0
	VMOVUPS    4(R8), Y1
	VADDPS     (R9), Y0, Y0
	VADDPS     4(R9), Y1, Y1
	VMULPS     Y15, Y0, Y0       // here
	VMULPS     Y15, Y1, Y1       // next
	VADDPS     Y0, Y1, Y1
	VMULPS     Y15, Y1, Y1       // between
	VUNPCKLPS  Y1, Y0, Y2
	VUNPCKHPS  Y1, Y0, Y3
	VPERM2F128 $0x20, Y3, Y2, Y0
	VPERM2F128 $0x31, Y3, Y2, Y1
	VMOVUPS    Y0, (DI)
	VMOVUPS    Y1, 32(DI)
	ADDQ       $32, R8
	ADDQ       $32, R9
	ADDQ       $64, DI
	SUBQ       $16, CX
	JGT        next
	VZEROUPPER
	RET

// PROBE raises steepest to the slope of the probe at offsets R10 and R11.
#define PROBE(at, height, steepest) \
	VMOVUPS at(SI)(R10*4), Y4; \
	VMOVUPS at(SI)(R11*4), Y5; \
	VSUBPS  Y4, Y5, Y5; \
	VMULPS  Y14, Y5, Y5; \
	VADDPS  Y5, Y4, Y4; \
	VSUBPS  height, Y4, Y4; \
	VMULPS  Y15, Y4, Y4; \
	VMAXPS  steepest, Y4, steepest

// The twin of steepenByEach, with its loops swapped to keep the slopes in registers.
TEXT ·steepenAVX2(SB), NOSPLIT, $0-80
	MOVQ slopes_base+0(FP), DI
	MOVQ slopes_len+8(FP), CX
	MOVQ heights_base+24(FP), R8
	MOVQ casters+48(FP), SI

nextSamples:
	VMOVUPS (DI), Y0
	VMOVUPS 32(DI), Y1
	VMOVUPS (R8), Y2
	VMOVUPS 32(R8), Y3
	MOVQ    probes_base+56(FP), BX
	MOVQ    probes_len+64(FP), DX

nextProbe:
	MOVLQSX      probe_first(BX), R10
	MOVLQSX      probe_second(BX), R11
	VBROADCASTSS probe_toSecond(BX), Y14
	VBROADCASTSS probe_perMetre(BX), Y15
	PROBE(0, Y2, Y0)
	PROBE(32, Y3, Y1)
	ADDQ         $probe__size, BX
	DECQ         DX
	JGT          nextProbe

	VMOVUPS Y0, (DI)
	VMOVUPS Y1, 32(DI)
	ADDQ    $64, DI
	ADDQ    $64, R8
	ADDQ    $64, SI
	SUBQ    $16, CX
	JGT     nextSamples
	VZEROUPPER
	RET

// PROBE_ON does the same for sixteen samples, from heights that are in Z8.
#define PROBE_ON(height, steepest) \
	VSUBPS height, Z8, Z8; \
	VMULPS Z15, Z8, Z8; \
	VMAXPS steepest, Z8, steepest

#define BETWEEN(at) \
	VMOVUPS at(SI)(R10*4), Z8; \
	VMOVUPS at(SI)(R11*4), Z9; \
	VSUBPS  Z8, Z9, Z9; \
	VMULPS  Z14, Z9, Z9; \
	VADDPS  Z9, Z8, Z8

#define ON_FIRST(at) VMOVUPS at(SI)(R10*4), Z8

// The same for 64 samples at a time. Half of all probes lie on a sample, and need no blend.
TEXT ·steepenAVX512(SB), NOSPLIT, $0-80
	MOVQ slopes_base+0(FP), DI
	MOVQ slopes_len+8(FP), CX
	MOVQ heights_base+24(FP), R8
	MOVQ casters+48(FP), SI

nextSamples:
	VMOVUPS (DI), Z0
	VMOVUPS 64(DI), Z1
	VMOVUPS 128(DI), Z2
	VMOVUPS 192(DI), Z3
	VMOVUPS (R8), Z4
	VMOVUPS 64(R8), Z5
	VMOVUPS 128(R8), Z6
	VMOVUPS 192(R8), Z7
	MOVQ    probes_base+56(FP), BX
	MOVQ    probes_len+64(FP), DX

nextProbe:
	MOVLQSX      probe_first(BX), R10
	VBROADCASTSS probe_perMetre(BX), Z15
	CMPL         probe_toSecond(BX), $0
	JNE          blend
	ON_FIRST(0)
	PROBE_ON(Z4, Z0)
	ON_FIRST(64)
	PROBE_ON(Z5, Z1)
	ON_FIRST(128)
	PROBE_ON(Z6, Z2)
	ON_FIRST(192)
	PROBE_ON(Z7, Z3)
	JMP          probed

blend:
	MOVLQSX      probe_second(BX), R11
	VBROADCASTSS probe_toSecond(BX), Z14
	BETWEEN(0)
	PROBE_ON(Z4, Z0)
	BETWEEN(64)
	PROBE_ON(Z5, Z1)
	BETWEEN(128)
	PROBE_ON(Z6, Z2)
	BETWEEN(192)
	PROBE_ON(Z7, Z3)

probed:
	ADDQ $probe__size, BX
	DECQ DX
	JGT  nextProbe

	VMOVUPS Z0, (DI)
	VMOVUPS Z1, 64(DI)
	VMOVUPS Z2, 128(DI)
	VMOVUPS Z3, 192(DI)
	ADDQ    $256, DI
	ADDQ    $256, R8
	ADDQ    $256, SI
	SUBQ    $64, CX
	JGT     nextSamples
	VZEROUPPER
	RET
