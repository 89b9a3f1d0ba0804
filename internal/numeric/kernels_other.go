//go:build !amd64

package numeric

const vectorised = false

func softplusVector([]float64)           { panic("no assembly") }
func dotsVector(_, _, _, _, _ []float64) { panic("no assembly") }
