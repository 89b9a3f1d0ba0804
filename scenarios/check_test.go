package scenarios_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/starling/scenarios"
)

var checkSeed = flag.Uint64("check-seed", 1, "the seed of TestNoRunEndsFarOffWithoutAWarning")

// randomCost has its least value, 0, at a known point. Each trait is drawn on its own, so most costs have several.
type randomCost struct {
	traits         []string
	sizes, centre  []float64
	weights        []float64
	turn           float64 // of the first two variables
	kinked, cliff  bool
	grain          float64 // to which x is rounded, in units of its size
	height, noise  float64
	lower, upper   []float64
	leastInsideSet float64
}

func drawCost(draws *rand.Rand) *randomCost {
	c, dim := &randomCost{height: math.Pow(10, 4*draws.Float64()-2)}, 1+draws.IntN(6)
	has := func(trait string, chance float64) bool {
		drawn := draws.Float64() < chance
		if drawn {
			c.traits = append(c.traits, trait)
		}
		return drawn
	}
	scaled, bounded := has("scaled", 0.3), has("bounded", 0.3)
	c.kinked, c.cliff = has("kinked", 0.3), has("plateau", 0.1)
	if has("rounded", 0.12) {
		c.grain = []float64{0.01, 0.1, 0.5}[draws.IntN(3)]
	}
	if has("noisy", 0.2) {
		c.noise = c.height * math.Pow(10, -1-7*draws.Float64())
	}
	if dim > 1 && !bounded && has("turned", 0.3) {
		c.turn = math.Pi * draws.Float64()
	}
	nearest := make([]float64, dim)
	for s := range dim {
		size, centre := 1.0, math.Copysign(float64(1+draws.IntN(6))/2, draws.Float64()-0.5)
		if scaled && draws.IntN(2) == 0 {
			size = math.Pow(10, 12*draws.Float64()-6)
		}
		low, high := math.Inf(-1), math.Inf(1)
		if bounded {
			low, high = -size*float64(draws.IntN(4)), size*float64(1+draws.IntN(4))
		}
		c.sizes, c.centre, c.weights = append(c.sizes, size), append(c.centre, centre), append(c.weights, math.Pow(10, -draws.Float64()))
		c.lower, c.upper, nearest[s] = append(c.lower, low), append(c.upper, high), min(max(centre*size, low), high)
	}
	c.leastInsideSet = c.exact(nearest)
	return c
}

func (c *randomCost) exact(x []float64) (value float64) {
	z := make([]float64, len(x))
	for s := range z {
		if z[s] = x[s] / c.sizes[s]; c.grain > 0 {
			z[s] = math.Round(z[s]/c.grain) * c.grain
		}
		z[s] -= c.centre[s]
	}
	if sin, cos := math.Sincos(c.turn); c.turn > 0 {
		z[0], z[1] = cos*z[0]-sin*z[1], sin*z[0]+cos*z[1]
	}
	for s, v := range z {
		term := v * v
		if c.kinked {
			term = math.Abs(v)
		}
		if c.cliff { // flat beyond a distance of 2
			term = min(term, 2)
		}
		value += c.weights[s] * term
	}
	return c.height*value - c.leastInsideSet
}

func joined(numbers []float64) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(numbers), "[]"), " ", ":")
}

// The figures of docs/costs.md come from here.
func TestNoRunEndsFarOffWithoutAWarning(t *testing.T) {
	long(t)
	const costs, farOff, good = 1000, 0.05, 0.001
	var far, missed, goodRuns, alarms int
	for n := range uint64(costs) {
		draws := rand.New(rand.NewPCG(*checkSeed, n))
		c := drawCost(draws)
		for c.exact(make([]float64, len(c.sizes))) < c.height/100 { // it would start at the answer
			c = drawCost(draws)
		}
		methods := []string{"rgf-dgd", "dgd -oracle gaussian", "admm", "dgd -oracle coordinate", "tracking"}
		if slices.Contains(c.traits, "bounded") {
			methods = methods[:4]
		}
		flags := fmt.Sprintf("-dim %d -rounds %d -seed %d -lower %s -upper %s -algorithm %s",
			len(c.sizes), []int{200, 1000, 2000}[draws.IntN(3)], n+1, joined(c.lower), joined(c.upper), methods[draws.IntN(len(methods))])
		spec, agents := parse(t, flags), 2+draws.IntN(3)
		for range agents {
			noise, offset := rand.New(rand.NewPCG(draws.Uint64(), 0)), c.height*draws.NormFloat64()
			spec.Costs = append(spec.Costs, func(x []float64) float64 { return c.exact(x) + offset + c.noise*noise.NormFloat64() })
		}
		r, err := scenarios.Run(t.Context(), spec)
		if err != nil {
			t.Fatalf("cost %d: %v", n, err)
		}
		left := math.Inf(1) // the share of the starting gap
		if r.X != nil {
			left = c.exact(r.X) / c.exact(make([]float64, len(c.sizes)))
		}
		switch warned := len(r.Warnings) > 0; {
		case left > farOff:
			if far++; !warned {
				missed++
				t.Errorf("cost %d %v, %s: %.2g of the gap is left at %.3g, with no warning. %+v", n, c.traits, flags, left, r.X, *c)
			}
		case left < good:
			if goodRuns++; warned {
				alarms++
				t.Logf("cost %d %v, %s: %.2g of the gap is left, but %q", n, c.traits, flags, left, r.Warnings)
			}
		}
	}
	t.Logf("%d of %d runs that ended far off had no warning; %d of %d good runs had one", missed, far, alarms, goodRuns)
	if float64(alarms) >= 0.02*float64(goodRuns) || far < costs/10 || goodRuns < costs/5 {
		t.Error("want false alarms under 2%, among many runs of each kind")
	}
}
