package random

import "math"

// The ziggurat of Marsaglia and Tsang, "The Ziggurat Method for Generating Random Variables" (2000).
// math/rand has one too, but pays an interface call for each number, which shows in an agent's step.
const (
	layers    = 256
	tailStart = 3.6541528853610088
	layerArea = 0.00492867323399
)

// layerEdge[i] is the half-width of layer i, from the base up.
var layerEdge = func() (edge [layers + 1]float64) {
	edge[0], edge[1] = layerArea/bell(tailStart), tailStart
	for i := 2; i < layers; i++ {
		edge[i] = math.Sqrt(-2 * math.Log(layerArea/edge[i-1]+bell(edge[i-1])))
	}
	return edge
}()

func bell(x float64) float64 { return math.Exp(-x * x / 2) }

// Normal is a standard normal draw.
func (s *Stream) Normal() float64 {
	var one [1]float64
	s.FillNormal(one[:])
	return one[0]
}

// FillNormal fills dst with standard normal draws.
func (s *Stream) FillNormal(dst []float64) {
	for i := range dst {
		bits := s.Uint64()
		layer := bits % layers
		x := float64(int64(bits)>>11) * 0x1p-52 * layerEdge[layer]
		if math.Abs(x) >= layerEdge[layer+1] {
			x = s.normalAtEdge(layer, x)
		}
		dst[i] = x
	}
}

// normalAtEdge settles the rare draw that may lie outside the bell.
func (s *Stream) normalAtEdge(layer uint64, x float64) float64 {
	if layer == 0 {
		for {
			beyond := s.Exponential() / tailStart
			if 2*s.Exponential() > beyond*beyond {
				return math.Copysign(tailStart+beyond, x)
			}
		}
	}
	low, high := bell(layerEdge[layer]), bell(layerEdge[layer+1])
	if low+s.Float64()*(high-low) < bell(x) {
		return x
	}
	return s.Normal()
}
