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

func growing(t *scenarios.Trial) { t.Trend = scenarios.Growing }

func apart(t *scenarios.Trial) { t.Apart = true }

func flawed(r *scenarios.Result, flaw func(*scenarios.Trial)) *scenarios.Result {
	for _, t := range r.Trials {
		flaw(t)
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
		"pairing sees through common draws":    {over("step", ended(1.1, 11.1, 0.109, 55), ended(1, 10, 0.1, 50), ended(2, 5, 0.3, 70)), "[2 1 ? 3 ?]"},
		"equal means are no tie":               {over("step", arrived(10, 20), arrived(20, 10)), "[1 ? 1 ?]"},
		"growing is worse than slow":           {over("step", flawed(ended(1, 2), growing), ended(8, 9), ended(nan, nan)), "[2 1 3]"},
		"growing is worse than diverging once": {over("step", flawed(ended(1, 2), growing), ended(8, nan)), "[2 ? 1 ?]"},
		"passing through is no arrival":        {over("step", flawed(arrived(1, 2), apart), arrived(1002, 1002), arrived(1001, 1001)), "[3 2 1]"},
		"one trial":                            {over("step", ended(2), ended(1)), "[2 1]"},
		"rounding":                             {over("step", ended(3e-15, 3e-15), ended(-1e-15, 0), ended(1e-9, 1e-9)), "[1 = 1 = 3]"},
		"an optimum that is too high":          {over("step", ended(-1, -1.01, -1), ended(-2, -2, -2)), "[2 1]"},
		"diverged is worst":                    {over("step", ended(nan, nan), ended(nan, 0.01), ended(5, 9)), "[3 2 ? 1 ?]"},
		"all diverged":                         {over("step", ended(nan), ended(nan)), "[- -]"},
		"missing is worse than slow":           {over("step", arrived(1, 1, 1000), arrived(90, 91, 92), arrived(1002, 1002, 1002), arrived(1001, 1001, 1001), arrived(1, 1, nan)), "[2 ? 1 ? 4 3 5 ?]"},
		"incomplete":                           {over("step", stopped, nil, ended(2, 2), ended(1, 1)), "[- - 2 1]"},
		"other problems":                       {over("l2", ended(1, 2), ended(3, 4)), "[- -]"},
		"a graph of another size":              {over("graph", ended(3, 4), larger), "[- -]"},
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
	s.Cells[1].Result.Spec.Algorithm, s.Cells[1].Result.Spec.Step = "other", "0.1"
	if !strings.Contains(said(), "-step tune") || !strings.Contains(said(), "from 100 to 200") {
		t.Errorf("of two: %s", said())
	}
	s.Spec.Step, s.Cells[1].Result.Evaluations = "tune", 101
	if said() != "" {
		t.Errorf("of a fair comparison: %s", said())
	}
}

func TestEachConditionHasItsWinner(t *testing.T) {
	s := &Sweep{Axes: []Axis{{"algorithm", []string{"a", "b"}}, {"delay", strings.Fields("0 1 2 3 4 5")}}}
	for n, r := range []*scenarios.Result{
		ended(1, 1), ended(4, 4), ended(5, 5), ended(6, 9), flawed(ended(7, 7), growing), ended(8, 8),
		ended(2, 2), ended(3, 3), ended(5, 5), ended(7, 9), flawed(ended(8, 8), apart), nil,
	} {
		s.Cells = append(s.Cells, Cell{[]string{s.Axes[0].Values[n/6], s.Axes[1].Values[n%6]}, r})
	}
	var got []string
	for _, v := range s.Verdicts(s.RankChoices()) {
		got = append(got, v.Condition+": "+v.Winner+"; "+v.Remark)
	}
	want := []string{
		"delay=0: algorithm=a; ", "delay=1: algorithm=b; ", "delay=2: algorithm=a = algorithm=b; ",
		"delay=3: algorithm=a; too few trials to tell it from algorithm=b; about 18 would", // as tables of power give for an effect of 0.71
		"delay=4: none; each has a trial that diverged, grew or ended far apart", "delay=5: none; only 1 of 2 choices are complete",
	}
	if !slices.Equal(got, want) {
		t.Errorf("the verdicts are\n%s", strings.Join(got, "\n"))
	}
	if overall, own := s.Rank().Standings[7].Rank, s.RankChoices().Standings[7].Rank; overall != 3 || own != 1 {
		t.Errorf("b at delay 1 has rank %d overall and %d in its condition", overall, own)
	}
}

func TestWithNoConditionsASentenceNamesTheWinner(t *testing.T) {
	s := over("algorithm", ended(2, 2), ended(1, 1))
	r := s.RankChoices()
	if want := "Winner: " + s.Label(1) + "."; s.Verdicts(r) != nil || !slices.Contains(s.Legend(r), want) {
		t.Errorf("the table has %v, and the legend %q", s.Verdicts(r), s.Legend(r))
	}
}

func TestOnlyChoicesHaveWinners(t *testing.T) {
	for want, keys := range []string{"delay loss graph start noise collude rounds scenario", "algorithm oracle step rho mode weights robust mask dp-noise own-parameter"} {
		for key := range strings.FieldsSeq(keys) {
			if s := over(key, ended(1), ended(2)); len(s.winners(s.RankChoices())) != want {
				t.Errorf("a sweep over %s should have %d winners", key, want)
			}
		}
	}
}

// TestAdvisedTrialsTell reruns each undecided sweep on fresh draws, with the trials that it advised.
func TestAdvisedTrialsTell(t *testing.T) {
	const sweeps = 300
	draws := rand.New(rand.NewPCG(3, 4))
	for _, c := range []struct {
		effect float64
		trials int
	}{{2, 3}, {1, 3}, {1, 5}, {0.5, 5}, {0.5, 10}} {
		second := func(trials int) Standing {
			best, other := slices.Repeat([]float64{1}, trials), make([]float64, trials)
			for n := range other {
				other[n] = math.Exp((c.effect + draws.NormFloat64()) / 10)
			}
			return over("step", ended(best...), ended(other...)).RankChoices().Standings[1]
		}
		tells := func(trials int) float64 {
			if s := second(trials); s.Rank == 2 && !*s.Tied {
				return 1
			}
			return 0
		}
		var advised []int
		var rerun, informed float64
		exact := lag{mean: c.effect, deviation: 1, pairs: 2}.trialsToTell(falseAlarms / 2)
		for len(advised) < sweeps {
			if needed := second(c.trials).Needed; needed > 0 {
				advised, rerun, informed = append(advised, needed), rerun+tells(needed)/sweeps, informed+tells(exact)/sweeps
			}
		}
		slices.Sort(advised)
		median := advised[sweeps/2]
		t.Logf("%+v: %d trials tell in %.2f; the advice has median %d, quartiles %d and %d, and tells in %.2f", c, exact, informed, median, advised[sweeps/4], advised[3*sweeps/4], rerun)
		if informed < 0.72 || informed > 0.95 || rerun < 0.6 || median > 2*exact || exact > 2*median {
			t.Errorf("%+v: the advice is off", c)
		}
	}
}
