package watch

import (
	"context"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/starling/actor"
	"example.com/starling/command/internal/report"
	"example.com/starling/command/internal/results"
	"example.com/starling/scenarios"
)

func expectSeries(t *testing.T, got, want map[string]float64) {
	t.Helper()
	for series, value := range want {
		if found, ok := got[series]; ok == math.IsNaN(value) || ok && found != value {
			t.Errorf("%s is %g (present: %v), and not %g", series, found, ok, value)
		}
	}
}

// absent is the value of a series that must not be there.
var absent = math.NaN()

// risingCounters fails the test if a series with one of the marks is lower than at the scrape before.
type risingCounters struct {
	marks []string
	last  map[string]float64
}

func (r *risingCounters) scrape(t *testing.T, s *Session) {
	t.Helper()
	now := s.scrape(t)
	for series, before := range r.last {
		for _, mark := range r.marks {
			if strings.Contains(series, mark) && now[series] < before {
				t.Fatalf("%s fell from %g to %g", series, before, now[series])
			}
		}
	}
	r.last = now
}

func TestMetricsAnswerBeforeRoundOne(t *testing.T) {
	got := start(t, Options{}, planOf(t, `name=<script>"=1+1\`)).scrape(t)
	expectSeries(t, got, map[string]float64{
		`run_info{agents="8",algorithm="rgf-dgd",dim="3",graph="ring",mode="sync",name="<script>\"=1+1\\",oracle="gaussian"}`: 1,

		"function_evaluations_total": 0, "rounds_total": 0, "sent_bytes_total": 0, `messages_total{outcome="dropped"}`: 0, "staleness_rounds_count": 0,
		"optimality_gap": absent, "consensus_error": absent, "simulated_time": absent, "waiting_ratio": absent, `trials_total{status="time"}`: 0,
		"failed_evaluations_total": 0, `trials_total{status="converged"}`: 0, `trials_total{status="timeout"}`: 0,
	})
}

func TestMetricsOfAConstantDelay(t *testing.T) {
	plan := planOf(t, "delay=3")
	s := start(t, Options{}, plan)
	trial := follow(t.Context(), s, plan, "", 0, nil, nil)
	// In each of 20 rounds, 8 agents evaluate twice and send to two neighbours. The last 3 rounds' messages are in flight.
	expectSeries(t, s.scrape(t), map[string]float64{
		"rounds_total": 20, "function_evaluations_total": 320, "messages_sent_total": 320, `messages_total{outcome="delivered"}`: 272,
		`message_delay_rounds_bucket{le="2"}`: 0, `message_delay_rounds_bucket{le="4"}`: 320, "message_delay_rounds_sum": 960,
		"optimality_gap": trial.Gap, "objective": trial.Objective, "consensus_error": trial.ConsensusError, `regret{extreme="max"}`: absent,
		`trials_total{status="finished"}`: 1, "progress_ratio": 1, "simulated_time": 20, "sent_bytes_total": trial.Bits / 8,
		"test_accuracy": absent, "test_rmse": absent,
	})
}

func TestTestFitAndFailuresShow(t *testing.T) {
	plan := planOf(t)
	s := start(t, Options{Jobs: 2}, plan)
	snapshot := &actor.Snapshot{Estimates: make([]float64, 8*3), Counts: actor.Counts{Guarded: actor.Guarded{Failures: 3}}}
	follower := s.Follow(t.Context(), plan, "", 0)
	follower.Update(&scenarios.Progress{Snapshot: snapshot, Trace: []scenarios.Sample{{TestAccuracy: 0.75, TestRMSE: math.NaN()}}})
	expectSeries(t, s.scrape(t), map[string]float64{"failed_evaluations_total": 3, "test_accuracy": 0.75, "test_rmse": absent})
	if shown := s.state(t).Figures; !slices.Contains(shown, report.Reading{Name: "Test accuracy", Value: "75.0%"}) || !slices.Contains(shown, report.Reading{Name: "Failed evaluations", Value: "3"}) {
		t.Errorf("the page shows %v", shown)
	}
	ended := &scenarios.Trial{
		Outcome: scenarios.Outcome{Status: scenarios.Finished, FailedEvaluations: 4},
		Trace:   []scenarios.Sample{{TestAccuracy: math.NaN(), TestRMSE: 2}},
	}
	follower.End(ended)
	s.Follow(t.Context(), plan, "", 1).End(ended)
	expectSeries(t, s.scrape(t), map[string]float64{"failed_evaluations_total": 8, "test_accuracy": absent, "test_rmse": 2})
}

func TestConvergedIsDoneAndTimeoutIsNot(t *testing.T) {
	plan := planOf(t)
	for _, c := range []struct {
		status   scenarios.Status
		jobs     int
		progress float64
	}{{scenarios.Converged, 1, 1}, {scenarios.TimedOut, 1, 0.25}, {scenarios.TimedOut, 2, 0.125}} {
		s := start(t, Options{Jobs: c.jobs}, plan)
		follower := s.Follow(t.Context(), plan, "", 0)
		follower.Update(&scenarios.Progress{Snapshot: &actor.Snapshot{Round: 5, Estimates: make([]float64, 8*3)}})
		trial := &scenarios.Trial{Outcome: scenarios.Outcome{Status: c.status}}
		follower.End(trial)
		s.Show(results.Sweep{Cells: []results.Cell{{Result: &scenarios.Result{Spec: plan.Spec(), Outcome: trial.Outcome, Trials: []*scenarios.Trial{trial}}}}}, nil)
		s.board.change(func(b *standing) { b.over = true })
		expectSeries(t, s.scrape(t), map[string]float64{`trials_total{status="` + string(c.status) + `"}`: 1, "progress_ratio": c.progress})
		if state := s.state(t); state.Status != report.StatusText(c.status) || state.Alarm != (c.progress < 1) {
			t.Errorf("%+v: the page says %q, with alarm %v", c, state.Status, state.Alarm)
		}
	}
}

func TestCountersNeverFallInASweep(t *testing.T) {
	cells := []string{"loss=0.2", "algorithm=dgd", "mode=async", "step=1e40", "budget=100", "delay=1", "delay=2", "delay=3", "delay=4", "mode=barrier", "time=10"}
	s := start(t, Options{Jobs: 2 * len(cells), Parallel: 2}, planOf(t))
	counters := risingCounters{marks: []string{"_total", "_bucket", "_sum", "_count"}}
	var evaluations, dropped, bits float64
	var trials []*scenarios.Trial
	sweep := results.Sweep{Axes: []results.Axis{{Key: "scenario", Values: cells}}}
	count := func(trial *scenarios.Trial) {
		trials = append(trials, trial)
		evaluations, dropped, bits = evaluations+trial.Evaluations, dropped+trial.MessagesDropped, bits+trial.Bits
		counters.scrape(t, s)
	}
	for _, cell := range cells {
		plan := planOf(t, "model=least-squares", "every=5", "trials=2", cell)
		// The second trial runs while the first is under way.
		count(follow(t.Context(), s, plan, cell, 0, nil, func(p *scenarios.Progress) {
			if counters.scrape(t, s); p.Round == 1 {
				round := counters.last[`round{cell="`+cell+`"}`]
				count(follow(t.Context(), s, plan, cell, 1, nil, func(*scenarios.Progress) { counters.scrape(t, s) }))
				expectSeries(t, counters.last, map[string]float64{`round{cell="` + cell + `"}`: round})
			}
		}))
		sweep.Cells, trials = append(sweep.Cells, results.Cell{Values: []string{cell}, Result: plan.Combine(trials)}), nil
		if cell == "step=1e40" {
			expectSeries(t, counters.last, map[string]float64{`optimality_gap{cell="step=1e40"}`: absent})
		}
	}
	expectSeries(t, counters.last, map[string]float64{
		"function_evaluations_total": evaluations, `messages_total{outcome="dropped"}`: dropped, "progress_ratio": 1,
		`trials_total{status="diverged"}`: 2, `trials_total{status="budget"}`: 2, `round{cell="loss=0.2"}`: absent,
		"sent_bytes_total": bits / 8, `trials_total{status="time"}`: 2, `simulated_time{cell="time=10"}`: 10,
	})
	s.Show(sweep, nil)
	if status := s.state(t).Status; status != "finished; 1 of 11 cells diverged" {
		t.Errorf("the page says %q", status)
	}
}

func TestCountersCarryOnAfterAResume(t *testing.T) {
	dir, plan := t.TempDir(), planOf(t, "loss=0.2", "delay=uniform:0:5")
	var earlier []*scenarios.Result
	keep := func(cell int, trial *scenarios.Trial) {
		folder, spec := filepath.Join(dir, results.CellDir(cell)), plan.Spec()
		check(t, os.MkdirAll(folder, 0o777))
		check(t, os.WriteFile(filepath.Join(folder, results.ScenarioFile), spec.YAML(), 0o666))
		check(t, results.WriteRun(folder, plan.Combine([]*scenarios.Trial{trial}), nil))
		stored, err := results.ReadRun(folder)
		check(t, err)
		earlier = append(earlier, stored)
	}
	s := start(t, Options{Jobs: 2}, plan)
	whole := follow(t.Context(), s, plan, "0", 0, nil, nil)
	keep(0, whole)
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	var checkpoint []byte
	keep(1, follow(ctx, s, plan, "1", 0, nil, func(p *scenarios.Progress) {
		if p.Round == 12 {
			var err error
			checkpoint, err = p.Save()
			check(t, err)
			interrupt()
		}
	}))
	counters := risingCounters{[]string{"evaluations_total", "rounds_total", "messages_", "bytes_total", "finished", "_bucket", "_sum", "_count"}, s.scrape(t)}

	s = start(t, Options{Jobs: 1, Earlier: earlier}, plan)
	counters.scrape(t, s)
	expectSeries(t, counters.last, map[string]float64{"rounds_total": 32})
	follow(t.Context(), s, plan, "1", 0, checkpoint, func(*scenarios.Progress) { counters.scrape(t, s) })
	expectSeries(t, s.scrape(t), map[string]float64{
		"rounds_total": 40, "function_evaluations_total": 640, "sent_bytes_total": 2 * whole.Bits / 8, `trials_total{status="finished"}`: 2, "progress_ratio": 1,
	})

	unbroken := start(t, Options{Jobs: 2}, plan)
	for _, cell := range []string{"0", "1"} {
		follow(t.Context(), unbroken, plan, cell, 0, nil, nil)
	}
	want := unbroken.scrape(t)
	maps.DeleteFunc(want, func(series string, _ float64) bool { return !strings.Contains(series, "_rounds_") })
	if expectSeries(t, s.scrape(t), want); want["staleness_rounds_sum"] == 0 {
		t.Error("the histograms are empty")
	}
}

// A worker's trial, like one that had ended before a resume, has no barriers here.
func TestHistogramsCountATrialThatRanElsewhere(t *testing.T) {
	plan := planOf(t, "delay=3")
	s := start(t, Options{}, plan)
	s.Follow(t.Context(), plan, "", 0).End(plan.RunTrial(t.Context(), 0, scenarios.TrialOptions{}))
	expectSeries(t, s.scrape(t), map[string]float64{
		`message_delay_rounds_bucket{le="2"}`: 0, `message_delay_rounds_bucket{le="4"}`: 320, "message_delay_rounds_sum": 960,
	})
}

func TestTuningShowsUntilTheFirstTrial(t *testing.T) {
	plan := planOf(t, "step=tune")
	s := start(t, Options{}, plan)
	expectSeries(t, s.scrape(t), map[string]float64{"tuning_progress_ratio": absent})
	s.Tuning(0.25)
	expectSeries(t, s.scrape(t), map[string]float64{"tuning_progress_ratio": 0.25, "progress_ratio": 0})
	if state := s.state(t); state.Status != "tuning" || state.Progress != 0.25 || !strings.HasPrefix(state.Position, "25.0% of the tuning") {
		t.Errorf("the page says %q and %q", state.Status, state.Position)
	}
	follow(t.Context(), s, planOf(t), "", 0, nil, nil)
	expectSeries(t, s.scrape(t), map[string]float64{"tuning_progress_ratio": 1, "progress_ratio": 1})
	if status := s.state(t).Status; status != "finished" {
		t.Errorf("the page says %q", status)
	}
}

func TestSeriesDoNotGrowWithTheAgents(t *testing.T) {
	series := func(agents int) int {
		plan := planOf(t, "rounds=2", "agents="+strconv.Itoa(agents))
		s := start(t, Options{}, plan)
		follow(t.Context(), s, plan, "", 0, nil, nil)
		return len(s.scrape(t))
	}
	if few, many := series(3), series(100); few != many {
		t.Errorf("%d series for 3 agents, and %d for 100", few, many)
	}
}
