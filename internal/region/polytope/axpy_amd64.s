#include "textflag.h"

// func addScaledVector(dst []twofold, c twofold, src []twofold)
// It takes four twofolds at a time, and does to each what plusProduct does.
TEXT ·addScaledVector(SB), NOSPLIT, $0-64
	MOVQ dst_base+0(FP), DI
	MOVQ src_base+40(FP), SI
	MOVQ src_len+48(FP), CX
	VBROADCASTSD c_Hi+24(FP), Y14
	VBROADCASTSD c_Lo+32(FP), Y13
	SHRQ $2, CX
	JZ   done

loop:
	VMOVUPD   (SI), Y0
	VMOVUPD   32(SI), Y1
	VUNPCKLPD Y1, Y0, Y2 // src.hi
	VUNPCKHPD Y1, Y0, Y3 // src.lo
	VMOVUPD   (DI), Y0
	VMOVUPD   32(DI), Y1
	VUNPCKLPD Y1, Y0, Y4 // dst.hi
	VUNPCKHPD Y1, Y0, Y5 // dst.lo

	VMULPD      Y14, Y2, Y6 // p
	VMOVAPD     Y6, Y7
	VFMSUB231PD Y14, Y2, Y7 // the rounding of p
	VMULPD      Y14, Y3, Y3
	VMULPD      Y13, Y2, Y2
	VADDPD      Y2, Y3, Y3
	VADDPD      Y3, Y7, Y7  // e
	VADDPD      Y6, Y4, Y8  // s
	VSUBPD      Y4, Y8, Y9  // v
	VSUBPD      Y9, Y8, Y10
	VSUBPD      Y10, Y4, Y10
	VSUBPD      Y9, Y6, Y6
	VADDPD      Y6, Y10, Y10
	VADDPD      Y5, Y10, Y10
	VADDPD      Y10, Y7, Y7
	VADDPD      Y7, Y8, Y0  // hi
	VSUBPD      Y8, Y0, Y8
	VSUBPD      Y8, Y7, Y1  // lo

	VUNPCKLPD Y1, Y0, Y2
	VUNPCKHPD Y1, Y0, Y3
	VMOVUPD   Y2, (DI)
	VMOVUPD   Y3, 32(DI)
	ADDQ      $64, SI
	ADDQ      $64, DI
	DECQ      CX
	JNZ       loop

done:
	VZEROUPPER
	RET
