package random

import "math"

// The ziggurat of Marsaglia and Tsang, "The Ziggurat Method for Generating Random Variables" (2000).
// math/rand has one too, but pays an interface call for each number, which shows in an agent's step.
const (
	tailStart = 3.6541528853610088
	layerArea = 0.00492867323399
)

// layer is one rectangle. A draw picks it by its lowest byte, and a place across it by its highest 53 bits.
type layer struct {
	// scale turns a place into x, and places within ±inside lie under the layer above.
	scale  float64
	inside uint64
}

// layerEdge[i] is the half-width of layer i, from the base up, and layerFloor[i] the height of the bell there.
var layers, layerEdge, layerFloor = func() (layers [256]layer, edge, floor [257]float64) {
	edge[0], edge[1] = layerArea/bell(tailStart), tailStart
	for i := 2; i < len(layers); i++ {
		edge[i] = math.Sqrt(-2 * math.Log(layerArea/edge[i-1]+bell(edge[i-1])))
	}
	for i := range layers {
		layers[i], floor[i+1] = layer{edge[i] * 0x1p-52, uint64(edge[i+1] / edge[i] * 0.999999 * 0x1p52)}, bell(edge[i+1])
	}
	return layers, edge, floor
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
	for done := s.fillInside(dst); done < len(dst); done += 1 + s.fillInside(dst[done+1:]) {
		dst[done] = s.normalAtEdge(int(uint8(s.output())), dst[done])
	}
}

// fillInside returns the index of the first draw that may lie outside the bell. It makes no calls, which would empty the registers.
func (s *Stream) fillInside(dst []float64) int {
	state, done := *s, 0
	for ; done < len(dst); done++ {
		state = state.next()
		word := state.output()
		l, place := &layers[uint8(word)], int64(word)>>11
		if dst[done] = float64(place) * l.scale; uint64(place)+l.inside >= 2*l.inside {
			break
		}
	}
	*s = state
	return done
}

func (s *Stream) normalAtEdge(layer int, x float64) float64 {
	if math.Abs(x) < layerEdge[layer+1] {
		return x
	}
	for layer == 0 {
		if beyond := s.Exponential() / tailStart; 2*s.Exponential() > beyond*beyond {
			return math.Copysign(tailStart+beyond, x)
		}
	}
	if low, high := layerFloor[layer], layerFloor[layer+1]; low+s.Float64()*(high-low) < bell(x) {
		return x
	}
	return s.Normal()
}
