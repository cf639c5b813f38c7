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
	VBROADCASTSS ·wedgeVectors+wedgeConstants_half(SB), Y15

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

// The twin of steepenPlain, with its loops swapped to keep the slopes in registers.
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

// WEIGH sets Y10 to along·a + up·b.
#define WEIGH(a, b) \
	VMULPS a, Y0, Y10; \
	VMULPS b, Y1, Y11; \
	VADDPS Y11, Y10, Y10

#define ADD_TO(sum, v) \
	VADDPS  sum(DI), v, Y11; \
	VMOVUPS Y11, sum(DI)

#define ADD_PRODUCT(sum, a, b) \
	VMULPS a, b, Y11; \
	ADD_TO(sum, Y11)

// The twin of addWedgePlain.
TEXT ·addWedgeAVX2(SB), NOSPLIT, $0-64
	MOVQ         groups_base+0(FP), DI
	MOVQ         groups_len+8(FP), CX
	MOVQ         slopes_base+24(FP), SI
	VBROADCASTSS east+48(FP), Y14
	VBROADCASTSS south+52(FP), Y15
	MOVQ         k+56(FP), BX
	VMOVUPS      wedgeConstants_one(BX), Y13
	VXORPS       Y12, Y12, Y12

next:
	VMULPS  sampleGroup_normalX(DI), Y14, Y0
	VMULPS  sampleGroup_normalZ(DI), Y15, Y1
	VADDPS  Y1, Y0, Y0                       // along
	VMOVUPS sampleGroup_normalY(DI), Y1      // up
	VDIVPS  Y1, Y0, Y2
	VSUBPS  Y2, Y12, Y2                      // behind
	VMAXPS  (SI), Y2, Y2
	VMAXPS  Y12, Y2, Y2
	VMINPS  wedgeConstants_steepest(BX), Y2, Y2 // slope
	VMULPS  Y2, Y2, Y3
	VADDPS  Y13, Y3, Y3
	VSQRTPS Y3, Y3
	VDIVPS  Y3, Y13, Y3                      // c
	VMULPS  Y3, Y2, Y2
	VMINPS  Y13, Y2, Y2                      // s
	VMULPS  Y3, Y3, Y4                       // c2
	VMULPS  Y2, Y2, Y5                       // s2
	VMULPS  Y3, Y2, Y6                       // both
	VMULPS  wedgeConstants_acos3(BX), Y2, Y7
	VADDPS  wedgeConstants_acos2(BX), Y7, Y7
	VMULPS  Y2, Y7, Y7
	VADDPS  wedgeConstants_acos1(BX), Y7, Y7
	VMULPS  Y2, Y7, Y7
	VADDPS  wedgeConstants_acos0(BX), Y7, Y7
	VSUBPS  Y2, Y13, Y8                      // 1 − s
	VSQRTPS Y8, Y9
	VMULPS  Y9, Y7, Y7                       // arc

	VMULPS Y2, Y5, Y2
	VSUBPS Y2, Y13, Y2
	VMULPS wedgeConstants_third(BX), Y2, Y2  // ssc
	VSUBPS Y2, Y8, Y8                        // ccc
	VMULPS Y3, Y4, Y3
	VMULPS wedgeConstants_third(BX), Y3, Y3  // scc
	VSUBPS Y5, Y4, Y5
	VMULPS Y6, Y5, Y5
	VADDPS Y7, Y5, Y5
	VMULPS wedgeConstants_eighth(BX), Y5, Y5 // sscc
	VSUBPS Y6, Y7, Y7
	VMULPS wedgeConstants_half(BX), Y7, Y7   // cc
	VMULPS wedgeConstants_half(BX), Y4, Y4   // sc
	VMULPS Y4, Y4, Y6                        // sccc
	VSUBPS Y5, Y7, Y9                        // cccc

	WEIGH(Y7, Y4)
	ADD_TO(sampleGroup_one, Y10)
	WEIGH(Y3, Y2)
	ADD_TO(sampleGroup_y, Y10)
	WEIGH(Y8, Y3)                            // level
	ADD_PRODUCT(sampleGroup_x, Y10, Y14)
	ADD_PRODUCT(sampleGroup_z, Y10, Y15)
	WEIGH(Y6, Y5)                            // tilted
	ADD_PRODUCT(sampleGroup_xy, Y10, Y14)
	ADD_PRODUCT(sampleGroup_yz, Y10, Y15)
	WEIGH(Y9, Y6)                            // square
	VMULPS Y14, Y10, Y2
	VMULPS Y15, Y10, Y3
	ADD_PRODUCT(sampleGroup_xx, Y2, Y14)
	ADD_PRODUCT(sampleGroup_xz, Y2, Y15)
	ADD_PRODUCT(sampleGroup_zz, Y3, Y15)

	ADDQ $sampleGroup__size, DI
	ADDQ $32, SI
	DECQ CX
	JGT  next
	VZEROUPPER
	RET
