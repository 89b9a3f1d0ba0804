package scenarios_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/starling/scenarios"
)

var (
	checkSeed   = flag.Uint64("check-seed", 1, "the seed of the random black boxes")
	newtonBoxes = flag.Uint64("newton-boxes", 200, "how many of them newton is tried on")
)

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

// blackBox is the nth random cost, under a random method.
func blackBox(t *testing.T, n uint64) (c *randomCost, spec scenarios.Spec, flags string) {
	draws := rand.New(rand.NewPCG(*checkSeed, n))
	c = drawCost(draws)
	for c.exact(make([]float64, len(c.sizes))) < c.height/100 { // it would start at the answer
		c = drawCost(draws)
	}
	methods := []string{"rgf-dgd", "dgd -oracle gaussian", "admm", "dgd -oracle coordinate", "tracking"}
	if slices.Contains(c.traits, "bounded") {
		methods = methods[:4]
	}
	flags = fmt.Sprintf("-dim %d -rounds %d -seed %d -lower %s -upper %s -algorithm %s",
		len(c.sizes), []int{200, 1000, 2000}[draws.IntN(3)], n+1, joined(c.lower), joined(c.upper), methods[draws.IntN(len(methods))])
	spec = parse(t, flags)
	for range 2 + draws.IntN(3) {
		noise, offset := rand.New(rand.NewPCG(draws.Uint64(), 0)), c.height*draws.NormFloat64()
		spec.Costs = append(spec.Costs, func(x []float64) float64 { return c.exact(x) + offset + c.noise*noise.NormFloat64() })
	}
	return c, spec, flags
}

// left is the share of the starting gap that a run has left.
func (c *randomCost) left(r *scenarios.Result) float64 {
	if r.X == nil {
		return math.Inf(1)
	}
	return c.exact(r.X) / c.exact(make([]float64, len(c.sizes)))
}

const blackBoxes, farOff, good = 1000, 0.05, 0.001

// The figures of docs/costs.md come from here and from the next test.
func TestNoRunEndsFarOffWithoutAWarning(t *testing.T) {
	long(t)
	var far, missed, goodRuns, alarms int
	for n := range uint64(blackBoxes) {
		c, spec, flags := blackBox(t, n)
		r := runSpec(t, spec)
		switch left, warned := c.left(r), len(r.Warnings) > 0; {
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
	if float64(alarms) >= 0.02*float64(goodRuns) || far < blackBoxes/10 || goodRuns < blackBoxes/5 {
		t.Error("want false alarms under 2%, among many runs of each kind")
	}
}

// kind is the cost's worst trait for a method that assumes smoothness.
func (c *randomCost) kind() string {
	for _, trait := range []string{"plateau", "rounded", "kinked", "noisy"} {
		if slices.Contains(c.traits, trait) {
			return trait
		}
	}
	return "smooth"
}

func TestNewtonSeldomEndsFarOff(t *testing.T) {
	long(t)
	all, far := map[string]int{}, map[string]int{}
	for n := range *newtonBoxes {
		c, spec, flags := blackBox(t, n)
		spec.Algorithm, spec.Oracle, spec.Rounds = "newton", "", 0
		r := runSpec(t, spec)
		if all[c.kind()]++; c.left(r) <= farOff {
			continue
		}
		if far[c.kind()]++; len(r.Warnings) == 0 {
			t.Errorf("cost %d %v, %s: %.2g of the gap is left at %.3g, with no warning. %+v", n, c.traits, flags, c.left(r), r.X, *c)
		}
	}
	t.Logf("far off: %v, of %v", far, all)
	if 20*far["smooth"] >= all["smooth"] {
		t.Error("want under 5% of the smooth costs")
	}
}

var (
	advisedFlags = regexp.MustCompile(`[Tt]ry((?: -[a-z]+ (?:[a-z]+\b|[-+:.e0-9]*[0-9]))+)`)
	longNumber   = regexp.MustCompile(`[0-9]{13}`)
)

// advised has the spec once for each piece of advice that gives flags with values, and that advice.
func advised(t *testing.T, spec scenarios.Spec, warnings []string) map[string]scenarios.Spec {
	specs := map[string]scenarios.Spec{}
	for _, found := range advisedFlags.FindAllStringSubmatch(strings.Join(warnings, " "), -1) {
		if longNumber.MatchString(found[1]) {
			t.Errorf("%q has a number that is not round", found[1])
		}
		next := spec
		for pair := range slices.Chunk(strings.Fields(found[1]), 2) {
			if err := next.Override(pair[0][1:], pair[1]); err != nil {
				t.Fatalf("%s: %v", found[1], err)
			}
		}
		specs[found[1]] = next
	}
	return specs
}

func TestAdviceOnBlackBoxesImprovesTheResult(t *testing.T) {
	long(t)
	followed := 0
	for n := range uint64(blackBoxes / 3) {
		c, spec, flags := blackBox(t, n)
		before := runSpec(t, spec)
		for advice, next := range advised(t, spec, before.Warnings) {
			followed++
			if after := runSpec(t, next); !(c.left(after) < c.left(before)) {
				t.Errorf("cost %d %v, %s: %.2g of the gap was left, and with%s %.2g", n, c.traits, flags, c.left(before), advice, c.left(after))
			}
		}
	}
	if t.Logf("followed %d pieces of advice", followed); followed < blackBoxes/10 {
		t.Error("want more")
	}
}

func TestAdviceOnFormulasImprovesTheResult(t *testing.T) {
	long(t)
	for _, flags := range []string{
		"(x[0]/1e-23-1.35)^2 -lower 1.3e-23 -upper 1.4e-23 -scale 1",
		"1e12+(x[0]-3)^2 -algorithm admm -tolerance 1e-6",
		"100*(x[1]-x[0]^2)^2+(1-x[0])^2 -start -1.2:1",
		"100*(x[1]-x[0]^2)^2+(1-x[0])^2 -algorithm admm -step 1",
		"(x[0]-i)^2+((x[1]-12000)/10000)^2 -start 0:5000 -algorithm tracking -delay 2",
		"(x[0]-1)^2+abs(x[1]-500) -mode async -loss 0.2",
		"(round(x[0])-3)^2+(round(x[1])-1)^2 -trials 2",
		"'sum(0..d-1, (x[#]/10^(#/5)-1)^2)' -dim 20",
		"(x[0]-0.7)^2+x[1]+(x[2]-0.2)^2 -set simplex -algorithm dgd -step 1e-6",
		"(x[0]-40)^2+x[1]^2 -set ball:20 -step 1e-5 -mask 1",
		"(x[0]-40)^2 -clip 0.01 -step 0.1",
		"(x[0]-40)^2 -algorithm cigf -step 1e-5 -budget 2000",
		"(x[0]-i)^2 -noise 0.01 -mu 1e-5",
	} {
		spec := parse(t, "-rounds 1000 -cost "+flags)
		before := runSpec(t, spec)
		specs := advised(t, spec, before.Warnings)
		if len(specs) == 0 {
			t.Errorf("%s: no advice in %q", flags, before.Warnings)
		}
		for advice, next := range specs {
			if after := runSpec(t, next); after.X == nil || after.Objective >= before.Objective {
				t.Errorf("%s: the objective was %v, and with%s %v", flags, before.Objective, advice, after.Objective)
			}
		}
	}
}

// Advice that gives only a direction is followed by a factor of ten.
func TestAdviceWithNoValueImprovesTheResult(t *testing.T) {
	long(t)
	for _, c := range []struct{ flags, words, followed string }{
		{"-cost (x[0]-i)^2 -algorithm dgd -step 1.5", "smaller -step than 1.5", "-step 0.15"},
		{"-scenario privacy -algorithm tracking -step 2", "smaller -step than 2", "-step 0.2"},
		{"-scenario privacy -graph cycle -agents 100 -rounds 100", "more -rounds", "-rounds 1000"},
		{"-cost 'sum(x, (#-9)^2)' -dim 20 -clip 0.1 -step 0.1", "Try more -rounds", "-rounds 3000"},
		{"-cost (x[0]-i)^2+100*(x[1]-x[0]^2)^2 -algorithm newton -rounds 10", "more -rounds", "-rounds 100"},
	} {
		before, after := run(t, "-rounds 300 "+c.flags), run(t, "-rounds 300 "+c.flags+" "+c.followed)
		if !warns(before.Warnings, c.words) || after.X == nil || after.Objective >= before.Objective {
			t.Errorf("%s: %v with %q, and with %s %v", c.flags, before.Objective, before.Warnings, c.followed, after.Objective)
		}
	}
}

func TestTheCheckLooksBeyondWhereNewtonStops(t *testing.T) {
	r := run(t, "-cost (x[0]-1)^2+min(1,(x[1]-10)^2) -algorithm newton")
	if math.Abs(r.X[0]-1) > 1e-6 || !warns(r.Warnings, "Try -start 1:10.") {
		t.Errorf("x = %v with %q", r.X, r.Warnings)
	}
}

func TestRoundingThatHidesTheSlopeIsNamed(t *testing.T) {
	r := run(t, "-cost 1e12+(x[0]-3)^2 -algorithm admm -tolerance 1e-6")
	if math.Abs(r.X[0]-3) > 0.02 && !warns(r.Warnings, "rounding hides", "-mu") {
		t.Errorf("x = %v with %q", r.X, r.Warnings)
	}
}

func TestTheCheckIsInProportionToTheRun(t *testing.T) {
	long(t)
	table := "a,b,class\n"
	for n := range 2000 {
		table += fmt.Sprintf("%d,%d,k%d\n", n%7, n%11, n%1000)
	}
	slow := parse(t, "-dim 50 -rounds 3")
	slow.Costs = append(slow.Costs, func(x []float64) float64 { return math.Abs(x[0] - 1) })
	table += strings.Repeat("1,2,k0\n", 8001) // past the centralised solver's limit
	for _, spec := range []scenarios.Spec{slow, parse(t, "-rounds 1 -model softmax -data "+writeFile(t, "classes.csv", table))} {
		r := runSpec(t, spec)
		trace := r.Trials[0].Trace
		if checked := r.ObserverEvaluations - trace[len(trace)-2].ObserverEvaluations - float64(r.Agents); checked < 1 || checked > 5*r.Evaluations {
			t.Errorf("the run took %v evaluations, and the check %v", r.Evaluations, checked)
		}
	}
}
