package results

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/starling/scenarios"
)

var nan = math.NaN()

// ended has a trial for each final gap. NaN means that it diverged.
func ended(gaps ...float64) *scenarios.Result {
	r := &scenarios.Result{Agents: 2, Outcome: scenarios.Outcome{Status: scenarios.Finished, Sample: scenarios.Sample{RegretMax: nan, Evaluations: 100}}}
	for n, gap := range gaps {
		t := &scenarios.Trial{Number: n, Trace: []scenarios.Sample{{Gap: 99, Objective: 100}}}
		if t.Status, t.Gap, t.Objective, t.Time = scenarios.Finished, gap, 1+gap, 1000; math.IsNaN(gap) {
			t.Status = scenarios.Diverged
		}
		r.Trials = append(r.Trials, t)
	}
	return r
}

// arrived has a trial for each time to the target. One of 1000 or more missed it.
func arrived(times ...float64) *scenarios.Result {
	r := ended(times...)
	for n, t := range r.Trials {
		if times[n] < 1000 {
			t.Status, t.Time, t.Gap = scenarios.ReachedTarget, times[n], 0.1
		}
	}
	return r
}

func over(key string, all ...*scenarios.Result) *Sweep {
	s := &Sweep{Axes: []Axis{{Key: key}}}
	for n, r := range all {
		s.Axes[0].Values, s.Cells = append(s.Axes[0].Values, strconv.Itoa(n)), append(s.Cells, Cell{[]string{strconv.Itoa(n)}, r})
	}
	return s
}

func TestStandings(t *testing.T) {
	stopped, larger := ended(0.1, 0.1), ended(1, 2)
	stopped.Status, larger.Agents = scenarios.Interrupted, 3
	for name, c := range map[string]struct {
		sweep *Sweep
		want  string
	}{
		"pairing sees through common draws": {over("step", ended(1.1, 11.1, 0.109, 55), ended(1, 10, 0.1, 50), ended(2, 5, 0.3, 70)), "[2 1 = 3 =]"},
		"one trial":                         {over("step", ended(2), ended(1)), "[2 1]"},
		"rounding":                          {over("step", ended(3e-15, 3e-15), ended(-1e-15, 0), ended(1e-9, 1e-9)), "[1 = 1 = 3]"},
		"an optimum that is too high":       {over("step", ended(-1, -1.01, -1), ended(-2, -2, -2)), "[2 1 =]"},
		"diverged is worst":                 {over("step", ended(nan, nan), ended(nan, 0.01), ended(5, 9)), "[3 2 = 1 =]"},
		"all diverged":                      {over("step", ended(nan), ended(nan)), "[- -]"},
		"missing is worse than slow":        {over("step", arrived(1, 1, 1000), arrived(90, 91, 92), arrived(1002, 1002, 1002), arrived(1001, 1001, 1001), arrived(1, 1, nan)), "[2 = 1 = 4 3 5 =]"},
		"incomplete":                        {over("step", stopped, nil, ended(2, 2), ended(1, 1)), "[- - 2 1 =]"},
		"other problems":                    {over("l2", ended(1, 2), ended(3, 4)), "[- -]"},
		"a graph of another size":           {over("graph", ended(3, 4), larger), "[- -]"},
	} {
		if got := fmt.Sprint(c.sweep.Rank().Standings); got != c.want {
			t.Errorf("%s: %s, want %s", name, got, c.want)
		}
	}
}

func TestEqualMethodsAreSeldomToldApart(t *testing.T) {
	if testing.Short() {
		t.Skip("long sums in one goroutine")
	}
	const sweeps = 2000
	draws := rand.New(rand.NewPCG(1, 2))
	alarms := func(cells, trials int, lag float64, result func(...float64) *scenarios.Result, value func(z float64) float64) (rate float64) {
		for range sweeps {
			common, all := make([]float64, trials), make([]*scenarios.Result, cells)
			for n := range common {
				common[n] = draws.NormFloat64()
			}
			for cell := range all {
				values := make([]float64, trials)
				for n := range values {
					values[n] = value(common[n] + draws.NormFloat64() + lag*float64(cell))
				}
				all[cell] = result(values...)
			}
			if slices.ContainsFunc(over("algorithm", all...).Rank().Standings, func(s Standing) bool { return s.Tied != nil && !*s.Tied }) {
				rate += 1.0 / sweeps
			}
		}
		return rate
	}
	rounds := func(z float64) float64 { return math.Ceil(700 * math.Exp(z/3)) } // a fifth miss
	for _, size := range [][2]int{{2, 2}, {2, 3}, {2, 10}, {4, 5}, {8, 3}, {8, 20}} {
		byGap, byTime := alarms(size[0], size[1], 0, ended, math.Exp), alarms(size[0], size[1], 0, arrived, rounds)
		t.Logf("%d cells of %d trials: %.3f by gap, %.3f by time", size[0], size[1], byGap, byTime)
		if limit := falseAlarms + 3*math.Sqrt(falseAlarms/sweeps); max(byGap, byTime) > limit {
			t.Errorf("%d cells of %d trials: false alarms in %.3f by gap and %.3f by time", size[0], size[1], byGap, byTime)
		}
	}
	if power := alarms(2, 10, 2, ended, math.Exp); power < 0.9 {
		t.Errorf("a lag of two deviations is found in only %.2f", power)
	}
}

func TestCaveatsAreOnlyForMethods(t *testing.T) {
	s := over("algorithm", ended(1), ended(2))
	said := func() string { return strings.Join(s.Caveats(s.Rank()), " ") }
	s.Cells[1].Result.Evaluations = 200
	if said() != "" {
		t.Errorf("of one method: %s", said())
	}
	s.Cells[1].Result.Spec.Algorithm = "other"
	if !strings.Contains(said(), "-step tune") || !strings.Contains(said(), "from 100 to 200") {
		t.Errorf("of two: %s", said())
	}
	s.Spec.Step, s.Cells[1].Result.Evaluations = "tune", 101
	if said() != "" {
		t.Errorf("of a fair comparison: %s", said())
	}
}
