package problem

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/starling/actor"
	"example.com/starling/algorithms/geometry"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/input/tablefile"
	"example.com/starling/internal/numeric"
	"example.com/starling/internal/random"
	"example.com/starling/scenarios/internal/linear"
)

// costsOf builds the agents' costs, and exchanges any masks over the graph 0→1, 1→2, 2→3, 3→0, 0→2.
func costsOf(t *testing.T, p *Problem) (costs []oracle.Cost) {
	open := p.Open(t.Context(), 0, false)
	for agent := range p.Agents {
		costs = append(costs, open.Of(agent))
	}
	if p.Mask > 0 {
		for _, link := range [][2]int{{0, 1}, {0, 2}, {1, 2}, {2, 3}, {3, 0}} {
			costs[link[1]].(actor.Greeter).Greeted(link[0], costs[link[0]].(actor.Greeter).Greeting(link[1]))
		}
	}
	return costs
}

func examples(mask float64) map[string]*Problem {
	setup := Setup{Agents: 4, Dim: 3, L1: 0.05, L2: 0.1, Mask: mask, Seed: 1}
	return map[string]*Problem{
		"logistic": Synthetic(setup, linear.Logistic, 700, false), "least squares": Synthetic(setup, linear.LeastSquares, 5, false),
		"absolute": Synthetic(setup, linear.Absolute, 1, false), "hinge": Synthetic(setup, linear.Hinge, 5, false), "stream": Synthetic(setup, linear.Logistic, 4, true),
		"nesterov": Nesterov(setup), "nonconvex": NonconvexSum(setup), "online": OnlineRegression(setup, 1),
	}
}

func TestMasksCancelAndTheCostsSumToTheObjective(t *testing.T) {
	const rounds = 7
	draws, x := random.New(1, 0, random.Start, 0), make([]float64, 3)
	for name, p := range examples(3) {
		solution, err := p.Solve(t.Context(), rounds)
		if err != nil {
			t.Fatal(err)
		}
		costs, total := costsOf(t, p), p.Total()
		for range 20 {
			draws.FillNormal(x)
			sum, totals := 0.0, 0.0
			for k := 1; k <= rounds; k++ {
				totals += total(k, x) / rounds
				for _, cost := range costs {
					sum += cost.Value(k, x) / rounds
				}
			}
			if want := solution.Objective(x); math.Abs(sum-want) > 1e-11 || math.Abs(totals-want) > 1e-11 || want < solution.Value {
				t.Fatalf("%s: the masked costs sum to %v and Total is %v; the objective is %v, with minimum %v", name, sum, totals, want, solution.Value)
			}
			if math.Abs(costs[0].Value(1, x)-p.TrueCost(0).Value(1, x)) < 1e-6 {
				t.Fatalf("%s: the mask leaves agent 0's cost as it was", name)
			}
		}
		if math.Abs(solution.Objective(solution.X)-solution.Value) > 1e-12 {
			t.Errorf("%s: the solver's minimum is %v, but the objective there is %v", name, solution.Value, solution.Objective(solution.X))
		}
	}
}

func isConvex(cost oracle.Cost) bool {
	draws, a, b := random.New(2, 0, random.Start, 0), make([]float64, 3), make([]float64, 3)
	for range 500 {
		draws.FillNormal(a)
		draws.FillNormal(b)
		middle := floats.ScaleTo(make([]float64, 3), 0.5, floats.AddTo(make([]float64, 3), a, b))
		if cost.Value(1, middle) > (cost.Value(1, a)+cost.Value(1, b))/2+1e-9 {
			return false
		}
	}
	return true
}

func TestMaskedAndRippledCostsAreNotConvex(t *testing.T) {
	for agent := range 4 {
		plain, hidden := costsOf(t, examples(0)["logistic"])[agent], costsOf(t, examples(1)["logistic"])[agent]
		if !isConvex(plain) || isConvex(hidden) || isConvex(costsOf(t, examples(0)["nonconvex"])[agent]) {
			t.Errorf("agent %d: only the plain logistic cost should be convex", agent)
		}
	}
}

func TestGradientsMatchDifferences(t *testing.T) {
	x, g := []float64{0.31, -0.72, 1.13}, make([]float64, 3)
	for name, p := range examples(1) {
		for agent, cost := range costsOf(t, p) {
			cost.Gradient(3, g, x)
			want := fd.Gradient(nil, func(x []float64) float64 { return cost.Value(3, x) }, x, &fd.Settings{Formula: fd.Central})
			if !floats.EqualApprox(g, want, 1e-6) {
				t.Errorf("%s, agent %d: gradient %v, differences %v", name, agent, g, want)
			}
		}
	}
}

func TestLogisticLossDoesNotOverflow(t *testing.T) {
	rows := table{features: numeric.Dense(1, []float64{1, 1}), labels: []float64{1, -1}, loss: linear.Logistic}
	if got := (&ownRows{table: &rows, to: 2, weight: 1}).Value(1, []float64{5000}); got != 5000 || linear.Logistic.Value(5000) != 5000 || linear.Logistic.Slope(5000, 1) != 0 || linear.Logistic.Slope(5000, -1) != 1 {
		t.Errorf("at a margin of ±5000 the losses sum to %v, want 5000 with slopes 0 and 1", got)
	}
}

func TestKnownMinima(t *testing.T) {
	simplex := geometry.Set{Shape: geometry.Simplex}
	for _, c := range []struct {
		problem *Problem
		want    float64
	}{
		{Nesterov(Setup{Agents: 1, Dim: 2, Set: simplex}), 1.0 / 3},
		{Nesterov(Setup{Agents: 5, Dim: 3, Set: simplex}), 5 * 2.0 / 3},
		{Nesterov(Setup{Agents: 1, Dim: 6, Set: simplex}), 11.0 / 3},
		{NonconvexSum(Setup{Agents: 4, Dim: 2, L2: 0.25}), 2 * 3.5}, // at x = 1
	} {
		if solution, err := c.problem.Solve(t.Context(), 1); err != nil || !(math.Abs(solution.Value-c.want) < 1e-9) {
			t.Errorf("%+v: minimum %v (%v), want %v", c.problem.Setup, solution.Value, err, c.want)
		}
	}
}

func TestPartitionsDealEveryRowOnce(t *testing.T) {
	data := &tablefile.Table{Labels: make([]float64, 203)}
	for r := range data.Labels {
		data.Labels[r] = float64(2*(r%3/2) - 1)
	}
	purity := map[string]float64{}
	for _, rule := range []string{"shuffle", "round-robin", "sorted", "dirichlet:0.01", "dirichlet:1e-300", "dirichlet:100"} {
		for _, agents := range []int{1, 203, 10} {
			owned, err := partition(data, rule, agents, true, 1)
			all := slices.Concat(owned...)
			slices.Sort(all)
			if err != nil || len(all) != 203 || len(slices.Compact(all)) != 203 || slices.ContainsFunc(owned, func(rows []int) bool { return len(rows) == 0 }) {
				t.Fatalf("%s over %d agents: %v, %v", rule, agents, owned, err)
			}
			purity[rule] = 0
			for _, rows := range owned {
				sum := 0.0
				for _, r := range rows {
					sum += data.Labels[r]
				}
				purity[rule] += math.Abs(sum) / 203
			}
		}
	}
	if min(purity["sorted"], purity["dirichlet:0.01"]) < 0.8 || max(purity["shuffle"], purity["dirichlet:100"]) > 0.5 {
		t.Errorf("only sorted and a small concentration should give agents one class each: %v", purity)
	}
}

func TestStandardize(t *testing.T) {
	data := &tablefile.Table{Features: numeric.Dense(3, []float64{1, 0.1, 500, 2, 0.1, -700, 6, 0.1, 900}), Labels: []float64{1, 2, 3}, Columns: []tablefile.Feature{{Heading: "a"}, {Heading: "b"}, {Heading: "c"}}}
	options := DataRequest{Partition: "round-robin", Intercept: true}
	if p, _ := fromData(Setup{Agents: 1}, data, linear.LeastSquares, options); len(p.Notes) != 1 || !strings.Contains(p.Notes[0], `"c" is 7188 times the size of feature "b"`) {
		t.Errorf("the hint on scale is %q", p.Notes)
	}
	options.Standardize = true
	p, _ := fromData(Setup{Agents: 1}, data, linear.LeastSquares, options)
	values := p.model.(*sharedRows).features.Value
	for s, want := range [][2]float64{{0, 1}, {0, 0}, {0, 1}, {1, 0}} {
		if mean, deviation := stat.PopMeanStdDev([]float64{values[s], values[4+s], values[8+s]}, nil); math.Abs(mean-want[0])+math.Abs(deviation-want[1]) > 1e-12 {
			t.Errorf("column %d has mean %v and deviation %v, want %v", s, mean, deviation, want)
		}
	}
}

func TestSparseDataStaySparse(t *testing.T) {
	features := &numeric.Rows{Cols: 1000, Start: []int{0, 1, 1, 3, 4}, Index: []int32{7, 7, 999, 0}, Value: []float64{4, 4, 1, 1}}
	data := &tablefile.Table{Features: features, Labels: []float64{1, -1, 1, -1}}
	p, _ := fromData(Setup{Agents: 2}, data, linear.Logistic, DataRequest{Partition: "round-robin", Standardize: true, Intercept: true})
	got := p.model.(*sharedRows).features
	if len(got.Value) != 8 || got.Value[0] != 2 || p.Dim != 1001 { // the column 4, 0, 4, 0 has deviation 2
		t.Errorf("got the values %v in %d columns", got.Value, p.Dim)
	}
	x := make([]float64, p.Dim)
	x[1000] = 1
	if got, want := p.TrueCost(1).Value(1, x), math.Log(1+math.E); math.Abs(got-want) > 1e-15 {
		t.Errorf("with only the intercept, agent 1's loss is %v, want %v", got, want)
	}
}
