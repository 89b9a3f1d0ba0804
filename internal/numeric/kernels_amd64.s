#include "textflag.h"

// The rows of softplusConstants.
#define SIGN     (0*32)(AX)
#define LEAST    (1*32)(AX)
#define LOG2E    (2*32)(AX)
#define ROUNDER  (3*32)(AX)
#define LN2HIGH  (4*32)(AX)
#define LN2LOW   (5*32)(AX)
#define TWO      (6*32)(AX)
#define PADE(n)  ((7+n)*32)(AX)
#define ATANH(n) ((14+n)*32)(AX)

// func softplusVector(t []float64)
// The names are those of softplusPlain.
TEXT ·softplusVector(SB), NOSPLIT, $0-24
	MOVQ   t_base+0(FP), SI
	MOVQ   t_len+8(FP), CX
	LEAQ   ·softplusConstants(SB), AX
	VXORPD Y8, Y8, Y8
	JMP    more

four:
	VMOVUPD      (SI), Y0
	VORPD        SIGN, Y0, Y1
	VMAXPD       LEAST, Y1, Y1    // u
	VMOVUPD      ROUNDER, Y2
	VFMADD231PD  LOG2E, Y1, Y2    // shifted
	VSUBPD       ROUNDER, Y2, Y3  // k
	VPSLLQ       $52, Y2, Y2      // power
	VFNMADD231PD LN2HIGH, Y3, Y1
	VFNMADD231PD LN2LOW, Y3, Y1   // r
	VMULPD       Y1, Y1, Y3       // q
	VMOVUPD      PADE(6), Y4
	VMOVUPD      PADE(5), Y5
	VFMADD213PD  PADE(4), Y3, Y4
	VFMADD213PD  PADE(3), Y3, Y5
	VFMADD213PD  PADE(2), Y3, Y4
	VFMADD213PD  PADE(1), Y3, Y5
	VFMADD213PD  PADE(0), Y3, Y4  // even
	VMULPD       Y1, Y5, Y5       // odd
	VADDPD       Y5, Y4, Y1
	VSUBPD       Y5, Y4, Y4
	VMULPD       Y2, Y1, Y1       // above
	VFMADD132PD  TWO, Y1, Y4
	VDIVPD       Y4, Y1, Y1       // s
	VMULPD       Y1, Y1, Y2       // w
	VMULPD       Y2, Y2, Y3       // v
	VMOVUPD      ATANH(8), Y4
	VMOVUPD      ATANH(9), Y5
	VFMADD213PD  ATANH(6), Y3, Y4
	VFMADD213PD  ATANH(7), Y3, Y5
	VFMADD213PD  ATANH(4), Y3, Y4
	VFMADD213PD  ATANH(5), Y3, Y5
	VFMADD213PD  ATANH(2), Y3, Y4
	VFMADD213PD  ATANH(3), Y3, Y5
	VFMADD213PD  ATANH(0), Y3, Y4
	VFMADD213PD  ATANH(1), Y3, Y5
	VFMADD231PD  Y2, Y5, Y4
	VMAXPD       Y0, Y8, Y0       // in this order, a NaN stays
	VFMADD231PD  Y1, Y4, Y0
	VMOVUPD      Y0, (SI)
	ADDQ         $32, SI

more:
	SUBQ $4, CX
	JGE  four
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
