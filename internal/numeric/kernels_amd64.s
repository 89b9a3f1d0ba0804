#include "textflag.h"

// The rows of kernelConstants.
#define SIGN     (0*64)(AX)
#define LEAST    (1*64)(AX)
#define LOG2E    (2*64)(AX)
#define ROUNDER  (3*64)(AX)
#define LN2HIGH  (4*64)(AX)
#define LN2LOW   (5*64)(AX)
#define TWO      (6*64)(AX)
#define PADE(n)  ((7+n)*64)(AX)
#define ATANH(n) ((14+n)*64)(AX)
#define HALF     PADE(1)
#define MOST     (24*64)(AX)
#define SQRT2    (25*64)(AX)
#define WHOLE    (26*64)(AX)
#define FAR      (27*64)(AX)
#define LN2      (28*64)(AX)

// The stages of softplusPlain, for four values in t. They work in a to e.

// SPLIT leaves u in a, and max(t, 0) in t. Y15 is 0, and with the operands of the maximum in this order a NaN stays.
#define SPLIT(t, a) \
	VORPD        SIGN, t, a; \
	VMAXPD       LEAST, a, a; \
	VMAXPD       t, Y15, t

// REDUCE leaves r in a and power in b.
#define REDUCE(a, b, c) \
	VMOVUPD      ROUNDER, b; \
	VFMADD231PD  LOG2E, a, b; \
	VSUBPD       ROUNDER, b, c; \
	VPSLLQ       $52, b, b; \
	VFNMADD231PD LN2HIGH, c, a; \
	VFNMADD231PD LN2LOW, c, a

// APPROXIMATE leaves even in d and odd in e.
#define APPROXIMATE(a, c, d, e) \
	VMULPD       a, a, c; \
	VMOVUPD      PADE(6), d; \
	VMOVUPD      PADE(5), e; \
	VFMADD213PD  PADE(4), c, d; \
	VFMADD213PD  PADE(3), c, e; \
	VFMADD213PD  PADE(2), c, d; \
	VFMADD213PD  PADE(1), c, e; \
	VFMADD213PD  PADE(0), c, d; \
	VMULPD       a, e, e

// DIVIDE leaves s in a, w in b and v in c.
#define DIVIDE(a, b, c, d, e) \
	VADDPD       e, d, a; \
	VSUBPD       e, d, d; \
	VMULPD       b, a, a; \
	VFMADD132PD  TWO, a, d; \
	VDIVPD       d, a, a; \
	VMULPD       a, a, b; \
	VMULPD       b, b, c

// SERIES adds 2 atanh s to t.
#define SERIES(t, a, b, c, d, e) \
	VMOVUPD      ATANH(8), d; \
	VMOVUPD      ATANH(9), e; \
	VFMADD213PD  ATANH(6), c, d; \
	VFMADD213PD  ATANH(7), c, e; \
	VFMADD213PD  ATANH(4), c, d; \
	VFMADD213PD  ATANH(5), c, e; \
	VFMADD213PD  ATANH(2), c, d; \
	VFMADD213PD  ATANH(3), c, e; \
	VFMADD213PD  ATANH(0), c, d; \
	VFMADD213PD  ATANH(1), c, e; \
	VFMADD231PD  b, e, d; \
	VFMADD231PD  a, d, t

// EXP squares exp(t/2), so that overflow and underflow need no case of their own. A NaN stays, as in SPLIT.
#define EXP(t, b, c, d, e) \
	VMULPD      HALF, t, t; \
	VMOVUPD     MOST, b; \
	VMINPD      t, b, t; \
	VXORPD      SIGN, b, b; \
	VMAXPD      t, b, t; \
	REDUCE(t, b, c); \
	APPROXIMATE(t, c, d, e); \
	VSUBPD      e, d, d; \
	VADDPD      e, e, e; \
	VDIVPD      d, e, t; \
	VFMADD213PD b, b, t; \
	VMULPD      t, t, t

// LOG is k ln 2 + 2 atanh s, with s = (t − 2ᵏ)/(t + 2ᵏ) and 2ᵏ the power nearest t. It keeps the largest k², in which t's sign bit counts too.
#define LOG(t, a, b, c, k, e, largest) \
	VMULPD SQRT2, t, k; \
	VPSRLQ $52, k, k; \
	VPSLLQ $52, k, b; \
	VORPD  WHOLE, k, k; \
	VSUBPD ROUNDER, k, k; \
	VADDPD b, t, c; \
	VSUBPD b, t, a; \
	VDIVPD c, a, a; \
	VMULPD LN2, k, t; \
	VMULPD k, k, k; \
	VMAXPD k, largest, largest; \
	VMULPD a, a, b; \
	VMULPD b, b, c; \
	SERIES(t, a, b, c, k, e)

#define LOOP(label, t, width, BODY) \
label: \
	VMOVUPD (SI)(BX*8), t; \
	BODY; \
	VMOVUPD t, (DI)(BX*8); \
	ADDQ    $width, BX; \
	CMPQ    BX, CX; \
	JLT     label

// EACH takes a to dst through Y0, or with AVX-512 through Z0. BX is the place.
#define EACH(NARROW, WIDE) \
	MOVQ dst_base+0(FP), DI; \
	MOVQ dst_len+8(FP), CX; \
	MOVQ a_base+24(FP), SI; \
	LEAQ ·kernelConstants(SB), AX; \
	XORQ BX, BX; \
	CMPB ·wide(SB), $0; \
	JNE  eight; \
	LOOP(four, Y0, 4, NARROW); \
	JMP  done; \
	LOOP(eight, Z0, 8, WIDE); \
done:

// ARITHMETIC is the body of a func(dst, a, b []float64).
#define WITH_B(instruction, t) instruction (DX)(BX*8), t, t
#define ARITHMETIC(instruction) \
	MOVQ b_base+48(FP), DX; \
	EACH(WITH_B(instruction, Y0), WITH_B(instruction, Z0)); \
	VZEROUPPER; \
	RET

// func softplusVector(t []float64)
// Two registers of values go through each stage together, since one alone would mostly wait for its last result.
TEXT ·softplusVector(SB), NOSPLIT, $0-24
	MOVQ    t_base+0(FP), SI
	MOVQ    t_len+8(FP), CX
	LEAQ    ·kernelConstants(SB), AX
	VXORPD  Y15, Y15, Y15
	LEAQ    -64(SI)(CX*8), DI // the last eight may overlap those before, so they are read first
	VMOVUPD (DI), Y12
	VMOVUPD 32(DI), Y13

load:
	VMOVUPD (SI), Y0
	VMOVUPD 32(SI), Y6

eight:
	SPLIT(Y0, Y1)
	SPLIT(Y6, Y7)
	REDUCE(Y1, Y2, Y3)
	REDUCE(Y7, Y8, Y9)
	APPROXIMATE(Y1, Y3, Y4, Y5)
	APPROXIMATE(Y7, Y9, Y10, Y11)
	DIVIDE(Y1, Y2, Y3, Y4, Y5)
	DIVIDE(Y7, Y8, Y9, Y10, Y11)
	SERIES(Y0, Y1, Y2, Y3, Y4, Y5)
	SERIES(Y6, Y7, Y8, Y9, Y10, Y11)
	VMOVUPD Y0, (SI)
	VMOVUPD Y6, 32(SI)
	CMPQ    SI, DI
	JEQ     done
	ADDQ    $64, SI
	CMPQ    SI, DI
	JCS     load
	MOVQ    DI, SI
	VMOVAPD Y12, Y0
	VMOVAPD Y13, Y6
	JMP     eight

done:
	VZEROUPPER
	RET

TEXT ·addVector(SB), NOSPLIT, $0-72
	ARITHMETIC(VADDPD)

TEXT ·subVector(SB), NOSPLIT, $0-72
	ARITHMETIC(VSUBPD)

TEXT ·mulVector(SB), NOSPLIT, $0-72
	ARITHMETIC(VMULPD)

TEXT ·divVector(SB), NOSPLIT, $0-72
	ARITHMETIC(VDIVPD)

TEXT ·expVector(SB), NOSPLIT, $0-48
	EACH(EXP(Y0, Y1, Y2, Y3, Y4), EXP(Z0, Z1, Z2, Z3, Z4))
	VZEROUPPER
	RET

TEXT ·logVector(SB), NOSPLIT, $0-49
	VXORPD        Y7, Y7, Y7
	EACH(LOG(Y0, Y1, Y2, Y3, Y4, Y5, Y7), LOG(Z0, Z1, Z2, Z3, Z4, Z5, Z7))
	CMPB          ·wide(SB), $0
	JEQ           judge
	VEXTRACTF64X4 $1, Z7, Y6
	VMAXPD        Y6, Y7, Y7

judge:
	VCMPPD  $0x1e, FAR, Y7, Y7 // greater
	VTESTPD Y7, Y7
	SETEQ   usual+48(FP)
	VZEROUPPER
	RET

// ACCUMULATE adds the products of the four entries in Y10 with those of x in Y8, and of y in Y9.
#define ACCUMULATE(forX, forY) \
	VFMADD231PD Y8, Y10, forX; \
	VFMADD231PD Y9, Y10, forY

// TOTALS leaves in a the sums of the lanes of a, b, c and d.
#define TOTALS(a, b, c, d) \
	VHADDPD    b, a, a;        \
	VHADDPD    d, c, c;        \
	VPERM2F128 $0x21, c, a, b; \
	VBLENDPD   $0x0c, c, a, a; \
	VADDPD     b, a, a

#define APART(offset, sum) \
	VMOVUPD     offset(SI), Y4; \
	VSUBPD      offset(DX), Y4, Y4; \
	VFMADD231PD Y4, Y4, sum

// func apartVector(a, b []float64, sums *[4]float64)
TEXT ·apartVector(SB), NOSPLIT, $0-56
	MOVQ a_base+0(FP), SI
	MOVQ a_len+8(FP), CX
	MOVQ b_base+24(FP), DX
	MOVQ sums+48(FP), DI
	VZEROALL

sixteen:
	APART(0, Y0)
	APART(32, Y1)
	APART(64, Y2)
	APART(96, Y3)
	ADDQ    $128, SI
	ADDQ    $128, DX
	SUBQ    $16, CX
	JGT     sixteen
	TOTALS(Y0, Y1, Y2, Y3)
	VMOVUPD Y0, (DI)
	VZEROUPPER
	RET

// func dotsVector(zx, zy, rows, x, y []float64)
// It takes four rows at a time. Y0 to Y3 sum their products with x, and Y4 to Y7 with y.
TEXT ·dotsVector(SB), NOSPLIT, $0-120
	MOVQ    zx_base+0(FP), R8
	MOVQ    zx_len+8(FP), CX
	MOVQ    zy_base+24(FP), R9
	MOVQ    rows_base+48(FP), SI
	MOVQ    x_base+72(FP), R10
	MOVQ    x_len+80(FP), DX
	MOVQ    y_base+96(FP), R11
	SHLQ    $3, DX               // the bytes in a row
	LEAQ    (DX)(DX*2), R12      // and in three
	LEAQ    -8(DX), BX
	ANDQ    $-32, BX             // where a row's last 1 to 4 entries start
	LEAQ    ·tailMasks+32(SB), AX
	ADDQ    BX, AX
	SUBQ    DX, AX
	VMOVDQU (AX), Y11            // selects those
	JMP     moreRows

fourRows:
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	VXORPD Y4, Y4, Y4
	VXORPD Y5, Y5, Y5
	VXORPD Y6, Y6, Y6
	VXORPD Y7, Y7, Y7
	XORQ   AX, AX
	MOVQ   SI, DI
	JMP    moreColumns

fourColumns:
	VMOVUPD (R10)(AX*1), Y8
	VMOVUPD (R11)(AX*1), Y9
	VMOVUPD (DI), Y10
	ACCUMULATE(Y0, Y4)
	VMOVUPD (DI)(DX*1), Y10
	ACCUMULATE(Y1, Y5)
	VMOVUPD (DI)(DX*2), Y10
	ACCUMULATE(Y2, Y6)
	VMOVUPD (DI)(R12*1), Y10
	ACCUMULATE(Y3, Y7)
	ADDQ    $32, AX
	ADDQ    $32, DI

moreColumns:
	CMPQ AX, BX
	JLT  fourColumns

	VMASKMOVPD (R10)(AX*1), Y11, Y8
	VMASKMOVPD (R11)(AX*1), Y11, Y9
	VMASKMOVPD (DI), Y11, Y10
	ACCUMULATE(Y0, Y4)
	VMASKMOVPD (DI)(DX*1), Y11, Y10
	ACCUMULATE(Y1, Y5)
	VMASKMOVPD (DI)(DX*2), Y11, Y10
	ACCUMULATE(Y2, Y6)
	VMASKMOVPD (DI)(R12*1), Y11, Y10
	ACCUMULATE(Y3, Y7)
	TOTALS(Y0, Y1, Y2, Y3)
	TOTALS(Y4, Y5, Y6, Y7)
	VMOVUPD    Y0, (R8)
	VMOVUPD    Y4, (R9)
	ADDQ       $32, R8
	ADDQ       $32, R9
	LEAQ       (SI)(DX*4), SI

moreRows:
	SUBQ $4, CX
	JGE  fourRows
	VZEROUPPER
	RET

// func sparseDotsVector(zx, zy []float64, starts []int, index []int32, values, x, y []float64)
// The low lane of X0 sums a row's products with x, and the high lane with y, in the order of Row.Dot.
TEXT ·sparseDotsVector(SB), NOSPLIT, $0-168
	MOVQ zx_base+0(FP), R8
	MOVQ zx_len+8(FP), CX
	MOVQ zy_base+24(FP), R9
	MOVQ starts_base+48(FP), R12
	MOVQ index_base+72(FP), DI
	MOVQ values_base+96(FP), SI
	MOVQ x_base+120(FP), R10
	MOVQ y_base+144(FP), R11
	XORQ R13, R13                // the row
	MOVQ (R12), AX               // the entry
	JMP  moreRows

row:
	MOVQ   8(R12)(R13*8), BX
	VXORPD X0, X0, X0
	CMPQ   AX, BX
	JGE    store
	PCALIGN $64 // across two lines of the cache, the loop is a tenth slower

entry:
	MOVL     (DI)(AX*4), DX
	VMOVDDUP (SI)(AX*8), X1
	VMOVSD   (R10)(DX*8), X2
	VMOVHPD  (R11)(DX*8), X2, X2
	VMULPD   X1, X2, X2
	VADDPD   X2, X0, X0
	INCQ     AX
	CMPQ     AX, BX
	JLT      entry

store:
	VMOVSD  X0, (R8)(R13*8)
	VMOVHPD X0, (R9)(R13*8)
	INCQ    R13

moreRows:
	CMPQ R13, CX
	JLT  row
	RET

// func sum3Vector(dst, x, y, z []float64, a, b, c float64)
TEXT ·sum3Vector(SB), NOSPLIT, $0-120
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         x_base+24(FP), R8
	MOVQ         y_base+48(FP), R9
	MOVQ         z_base+72(FP), R10
	VBROADCASTSD a+96(FP), Y0
	VBROADCASTSD b+104(FP), Y1
	VBROADCASTSD c+112(FP), Y2
	XORQ         AX, AX

four:
	VMULPD  (R8)(AX*8), Y0, Y3
	VMULPD  (R9)(AX*8), Y1, Y4
	VMULPD  (R10)(AX*8), Y2, Y5
	VADDPD  Y4, Y3, Y3
	VADDPD  Y5, Y3, Y3
	VMOVUPD Y3, (DI)(AX*8)
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     four
	VZEROUPPER
	RET
