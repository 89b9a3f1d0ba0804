package numeric

import (
	"math"
	"slices"

	"golang.org/x/sys/cpu"
)

// Vectorised says that the assembly can run. GODEBUG=cpu.avx2=off turns it off.
var Vectorised = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// wide says that the kernels of blocks.go can use AVX-512, which gives the same bits. The assembly reads it.
var wide = cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ

// kernelConstants has each constant eight times, to fill the widest register.
//
//nolint:unused // the assembly reads it
var kernelConstants = func() (table [29][8]float64) {
	first := []float64{math.Copysign(0, -1), leastExponent, math.Log2E, rounder, ln2High, ln2Low, 2}
	for n, v := range slices.Concat(first, pade[:], atanh[:], []float64{400, math.Sqrt2, 0x1.8p52, 1000 * 1000, math.Ln2}) {
		table[n] = [8]float64{v, v, v, v, v, v, v, v}
	}
	return table
}()

// tailMasks[4−n:] selects the first n of four lanes.
//
//nolint:unused // the assembly reads it
var tailMasks = [8]int64{-1, -1, -1, -1}

// softplusVector is Softplus for at least 8 values.
//
//go:noescape
func softplusVector(t []float64)

// These six take a length that is a multiple of 8, and not 0.

//go:noescape
func addVector(dst, a, b []float64)

//go:noescape
func subVector(dst, a, b []float64)

//go:noescape
func mulVector(dst, a, b []float64)

//go:noescape
func divVector(dst, a, b []float64)

//go:noescape
func expVector(dst, a []float64)

// logVector's answers are right only if every a is usual: positive, and well within float64's range.
//
//go:noescape
func logVector(dst, a []float64) (usual bool)

// apartVector is SquaresApart in four parts, for a length that is a multiple of 16, and not 0.
//
//go:noescape
func apartVector(a, b []float64, sums *[4]float64)

// dotsVector multiplies dense rows by x and by y. len(zx) is their number, a multiple of 4, and len(x) their length.
//
//go:noescape
func dotsVector(zx, zy, rows, x, y []float64)

// sparseDotsVector multiplies the rows that begin at starts by x and by y. It trusts the columns to be within both.
//
//go:noescape
func sparseDotsVector(zx, zy []float64, starts []int, index []int32, values, x, y []float64)

// sum3Vector is Sum3 for a length that is a multiple of 4, and not 0.
//
//go:noescape
func sum3Vector(dst, x, y, z []float64, a, b, c float64)
