package eigen

import (
	"gonum.org/v1/gonum/floats"

	"example.com/starling/internal/numeric"
	"example.com/starling/internal/random"
)

// RandomVector has a part in every mode. It is the same on every call.
func RandomVector(length int) []float64 {
	v := make([]float64, length)
	stream := random.New(0, 0, random.Graph, -1)
	stream.FillNormal(v)
	return v
}

// Centre takes the constant vector out of v.
func Centre(v []float64) { floats.AddConst(-numeric.Sum(v)/float64(len(v)), v) }
