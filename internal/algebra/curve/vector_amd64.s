#include "textflag.h"

// Both functions take three vectors of four numbers at a time.

// START loads t and 2t for a vector of nodes, and clears the recurrence.
#define START(offset, t, u, b, c) \
	VMULPD offset(SI), Y15, t \
	VADDPD Y14, t, t \
	VADDPD t, t, u \
	VXORPD b, b, b \
	VXORPD c, c, c

// STEP is b, c = (a - c) + u*b, b, with a in Y12.
#define STEP(u, b, c) \
	VSUBPD  c, Y12, Y13 \
	VMOVAPD b, c \
	VMULPD  u, b, b \
	VADDPD  Y13, b, b

#define STORE(offset, b) \
	VADDPD  offset(DI), b, b \
	VMOVUPD b, offset(DI)

// func addSeriesVector(sums, nodes, coefs []float64, centre, half float64)
TEXT ·addSeriesVector(SB), NOSPLIT, $0-88
	MOVQ         sums_base+0(FP), DI
	MOVQ         sums_len+8(FP), CX
	MOVQ         nodes_base+24(FP), SI
	MOVQ         coefs_base+48(FP), BX
	VBROADCASTSD centre+72(FP), Y14
	VBROADCASTSD half+80(FP), Y15

nodes:
	START(0, Y0, Y3, Y6, Y9)
	START(32, Y1, Y4, Y7, Y10)
	START(64, Y2, Y5, Y8, Y11)
	MOVQ coefs_len+56(FP), DX

coefs:
	DECQ         DX
	VBROADCASTSD (BX)(DX*8), Y12
	JZ           last
	STEP(Y3, Y6, Y9)
	STEP(Y4, Y7, Y10)
	STEP(Y5, Y8, Y11)
	JMP          coefs

last:
	STEP(Y0, Y6, Y9)
	STEP(Y1, Y7, Y10)
	STEP(Y2, Y8, Y11)
	STORE(0, Y6)
	STORE(32, Y7)
	STORE(64, Y8)
	ADDQ $96, SI
	ADDQ $96, DI
	SUBQ $12, CX
	JG   nodes
	VZEROUPPER
	RET

// REDUCE leaves the remainder in r, and the power of two in the low bits of shifted.
#define REDUCE(offset, r, shifted, sum) \
	VMOVUPD      offset(DI), r \
	VSUBPD       Y15, r, r \
	VMAXPD       Y10, r, r \
	VMULPD       Y11, r, shifted \
	VADDPD       Y12, shifted, shifted \
	VSUBPD       Y12, shifted, sum \
	VMULPD       Y13, sum, Y9 \
	VSUBPD       Y9, r, r \
	VMULPD       Y14, sum, Y9 \
	VSUBPD       Y9, r, r \
	VBROADCASTSD 40(BX), sum

#define HORNER(r, sum) \
	VMULPD r, sum, sum \
	VADDPD Y9, sum, sum

#define SCALE(offset, shifted, sum) \
	VPSLLQ  $52, shifted, shifted \
	VPADDQ  shifted, sum, sum \
	VMOVUPD sum, offset(DI)

// func expAllVector(values []float64, top float64, constants *[19]float64)
TEXT ·expAllVector(SB), NOSPLIT, $0-40
	MOVQ         values_base+0(FP), DI
	MOVQ         values_len+8(FP), CX
	VBROADCASTSD top+24(FP), Y15
	MOVQ         constants+32(FP), BX
	VBROADCASTSD 0(BX), Y10
	VBROADCASTSD 8(BX), Y11
	VBROADCASTSD 16(BX), Y12
	VBROADCASTSD 24(BX), Y13
	VBROADCASTSD 32(BX), Y14

values:
	REDUCE(0, Y0, Y3, Y6)
	REDUCE(32, Y1, Y4, Y7)
	REDUCE(64, Y2, Y5, Y8)
	MOVQ $6, DX

terms:
	VBROADCASTSD (BX)(DX*8), Y9
	HORNER(Y0, Y6)
	HORNER(Y1, Y7)
	HORNER(Y2, Y8)
	INCQ         DX
	CMPQ         DX, $19
	JL           terms
	SCALE(0, Y3, Y6)
	SCALE(32, Y4, Y7)
	SCALE(64, Y5, Y8)
	ADDQ         $96, DI
	SUBQ         $12, CX
	JG           values
	VZEROUPPER
	RET
