//go:build !amd64

package numeric

var Vectorised = false

var addVector, subVector, mulVector, divVector func(dst, a, b []float64)

func softplusVector([]float64)                                               { panic("no assembly") }
func expVector(_, _ []float64)                                               { panic("no assembly") }
func logVector(_, _ []float64) bool                                          { panic("no assembly") }
func apartVector(_, _ []float64, _ *[4]float64)                              { panic("no assembly") }
func dotsVector(_, _, _, _, _ []float64)                                     { panic("no assembly") }
func sparseDotsVector(_, _ []float64, _ []int, _ []int32, _, _, _ []float64) { panic("no assembly") }
func sum3Vector(_, _, _, _ []float64, _, _, _ float64)                       { panic("no assembly") }
