package scenarios_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"sync/atomic"
	"testing"

	"example.com/starling/scenarios"
)

// plant costs a p² + b p.
type plant struct{ a, b, least, most float64 }

func (g plant) at(price float64) float64 {
	if g.a > 0 {
		return min(max((price-g.b)/(2*g.a), g.least), g.most)
	} else if price > g.b {
		return g.most
	}
	return g.least
}

// dispatched bisects on the closed form of the supply. The least cost is the dual's value.
func dispatched(plants []plant, demand float64) (price, cost float64) {
	low, high := -1e12, 1e12
	for range 200 {
		price, cost = (low+high)/2, 0
		excess := -demand
		for _, g := range plants {
			p := g.at(price)
			excess, cost = excess+p, cost+g.a*p*p+g.b*p
		}
		if cost -= price * excess; excess < 0 {
			low = price
		} else {
			high = price
		}
	}
	return price, cost
}

// sharing has Go costs, which count their calls and must be asked only within their bounds.
func sharing(t *testing.T, plants []plant, demand float64, calls *atomic.Int64) scenarios.Spec {
	spec := scenarios.Spec{Demand: &demand}
	var lower, upper []string
	for n, g := range plants {
		lower, upper = append(lower, fmt.Sprint(g.least)), append(upper, fmt.Sprint(g.most))
		spec.Costs = append(spec.Costs, func(x []float64) float64 {
			if calls.Add(1); x[0] < g.least || x[0] > g.most {
				t.Errorf("agent %d was asked at %g", n, x[0])
			}
			return g.a*x[0]*x[0] + g.b*x[0]
		})
	}
	spec.Lower, spec.Upper = strings.Join(lower, ":"), strings.Join(upper, ":")
	return spec
}

func checkDispatch(t *testing.T, name string, plants []plant, demand float64) {
	t.Helper()
	var calls atomic.Int64
	r, err := scenarios.Run(context.Background(), sharing(t, plants, demand, &calls))
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	price, cost := dispatched(plants, demand)
	total, own := 0.0, 0.0
	for n, p := range r.Amounts {
		g := plants[n]
		if total, own = total+p, own+g.a*p*p+g.b*p; p < g.least || p > g.most {
			t.Errorf("%s: agent %d has %g", name, n, p)
		}
	}
	near := func(got, want, share float64) bool { return math.Abs(got-want) <= share*math.Abs(want)+1e-9 }
	if !near(r.Price, price, 1e-5) || !near(r.Objective, cost, 1e-7) || !near(r.Optimum, cost, 1e-7) || !near(own, r.Objective, 1e-12) || !near(total, demand, 1e-9) {
		t.Errorf("%s: price %g, cost %.10g, optimum %.10g and total %g; want %g, %.10g and %g", name, r.Price, r.Objective, r.Optimum, total, price, cost, demand)
	}
	if r.Status != scenarios.Converged || len(r.Warnings) > 0 {
		t.Errorf("%s: %s, with imbalance %g and %q", name, r.Status, r.Imbalance, r.Warnings)
	}
	if counted := r.Evaluations + r.ObserverEvaluations; counted != float64(calls.Load()) {
		t.Errorf("%s: %g evaluations were counted of %d", name, counted, calls.Load())
	}
}

func TestDemandInOddCases(t *testing.T) {
	inf := math.Inf(1)
	checkDispatch(t, "one agent", []plant{{0.5, 2, 0, 10}}, 4)
	checkDispatch(t, "no bounds", []plant{{0.5, 2, -inf, inf}, {0.1, 30, -inf, inf}}, 4)
	checkDispatch(t, "no demand", []plant{{0.5, 2, -inf, inf}, {0.1, 30, -inf, inf}}, 0)
	checkDispatch(t, "equal bounds", []plant{{0.5, 2, 3, 3}, {0.1, 1, 0, inf}}, 40)
	checkDispatch(t, "all linear", []plant{{0, 2, 0, 10}, {0, 5, 0, 10}, {0, 5, 0, 30}, {0, 9, 1, 10}}, 25)
	checkDispatch(t, "an endless linear supply", []plant{{0.5, 2, 0, 10}, {0, 7, 0, inf}}, 40)
	checkDispatch(t, "a price of 0", []plant{{0.5, 2, 1, 10}, {0, 0, 0, 50}}, 40)
	checkDispatch(t, "a negative price", []plant{{0.5, -20, 0, 30}, {0.2, -9, 0, 50}}, 20)
	checkDispatch(t, "a bound that stands for none", []plant{{0.5, 2, 0, 1e20}, {0.2, 9, 0, 1e20}}, 20)
}

func TestDemandInAnyUnits(t *testing.T) {
	draws := rand.New(rand.NewPCG(1, 2))
	for n := range extent(100, 20) {
		price, size := math.Pow10(n%5*2-3), math.Pow10(n%4*3-3)
		plants, demand, load := make([]plant, 2+draws.IntN(8)), 0.0, 0.05+0.9*draws.Float64()
		for i := range plants {
			g := plant{b: price * (0.5 + draws.Float64()), least: size * draws.Float64()}
			if g.most = g.least + 5*size*draws.Float64(); draws.IntN(3) > 0 {
				g.a = price / size * draws.Float64() / 10
			}
			plants[i], demand = g, demand+g.least+load*(g.most-g.least)
		}
		checkDispatch(t, fmt.Sprintf("case %d, prices of %g and amounts of %g", n, price, size), plants, demand)
	}
}

func dispatchWith(t *testing.T, flags ...string) (*scenarios.Result, error) {
	t.Helper()
	spec, err := scenarios.Load("dispatch")
	for n := 0; n < len(flags) && err == nil; n += 2 {
		err = spec.Override(flags[n], flags[n+1])
	}
	if err != nil {
		t.Fatal(err)
	}
	spec.ReadFile = func(string) ([]byte, error) { return []byte("a,least,P max\n1,0,10\n2,0,10\n0.5,0,1\n"), nil }
	return scenarios.Run(context.Background(), spec)
}

func TestDemandOverRowsUnderFaults(t *testing.T) {
	r, err := dispatchWith(t, "data", "plants.csv", "cost", "a*x[0]^2", "lower", "least", "upper", "P max", "demand", "7", "delay", "uniform:0:3", "loss", "0.3")
	if err != nil {
		t.Fatal(err)
	}
	for n, want := range []float64{4, 2, 1} {
		if math.Abs(r.Amounts[n]-want) > 1e-6 || math.Abs(r.Price-8) > 1e-6 {
			t.Errorf("price %g and amounts %g", r.Price, r.Amounts)
		}
	}
}

func TestDemandWithOnlyBoundsInTheFile(t *testing.T) {
	r, err := dispatchWith(t, "data", "plants.csv", "cost", "x[0]^2", "upper", "P max", "demand", "7")
	if err != nil || math.Abs(r.Price-6) > 1e-6 || r.Amounts[2] != 1 {
		t.Errorf("%v, %+v", err, r)
	}
}

func TestDemandSaysWhatIsWrong(t *testing.T) {
	for want, flags := range map[string][]string{
		"between 0 and 720":  {"demand", "721"},
		"-l2 cannot go":      {"l2", "1"},
		"-leave cannot go":   {"leave", "1:5"},
		"one amount":         {"dim", "2"},
		"with the round":     {"cost", "k*x[0]^2"},
		"one for each agent": {"upper", "100:200"},
		"give -cost":         {"problem", "nesterov"},
		"not convex":         {"cost", "sqrt(x[0])"},
		"no least cost":      {"cost", "i*x[0]", "lower", "-inf", "upper", "inf"},
		"price is too low":   {"rounds", "3"},
		"price is too high":  {"rounds", "3", "start", "50"},
	} {
		r, err := dispatchWith(t, flags...)
		said := fmt.Sprint(err)
		if err == nil {
			said = strings.Join(r.Warnings, " ")
		}
		if !strings.Contains(said, want) {
			t.Errorf("%q gave %q, want %q", flags, said, want)
		}
	}
}

func TestDemandKeepsItsBudget(t *testing.T) {
	var calls atomic.Int64
	spec := sharing(t, []plant{{0.5, 2, 0, 10}, {0.2, 3, 0, 10}}, 8, &calls)
	spec.Algorithm, spec.Budget = "rgf-dgd", 3000
	r, err := scenarios.Run(context.Background(), spec)
	if err != nil {
		t.Fatal(err)
	}
	if r.Status != scenarios.SpentBudget || r.Evaluations > 3000 || r.Evaluations < 2500 || r.Evaluations+r.ObserverEvaluations != float64(calls.Load()) {
		t.Errorf("%s after %g evaluations and the observer's %g, of %d calls", r.Status, r.Evaluations, r.ObserverEvaluations, calls.Load())
	}
}
