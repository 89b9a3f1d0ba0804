package reproduce

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"

	"example.com/starling/internal/pool"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios"
)

// lab collects an experiment's runs, and runs their trials across the cores.
// Trial n of every run has the same seed and number, so trials are paired between runs.
type lab struct {
	// name is the experiment's. So is scenario, unless the plan names another.
	name, scenario string
	seed           uint64
	trials         int
	freshData      bool
	runs           []*run
	// searches run after the trials.
	searches []func(context.Context) error
}

// run is the trials of one setting.
type run struct {
	// name is for the legend.
	name string
	// flags are those of the command line, each as -key value or -key=value, with no space in a value.
	flags  string
	trials []*scenarios.Trial
	// tuning has no grid if the flags fix the step.
	tuning *tuning
}

// scan is a run for each value of one more flag. It has no key if its runs differ in more than that.
type scan struct {
	name, flags, key string
	values           []float64
	runs             []*run
}

// add plans a run. Figures that ask for the same flags share its trials.
func (l *lab) add(name, flags string) *run {
	if n := slices.IndexFunc(l.runs, func(r *run) bool { return r.flags == flags }); n >= 0 {
		return &run{name, flags, l.runs[n].trials, l.runs[n].tuning}
	}
	r := &run{name, flags, make([]*scenarios.Trial, l.trials), new(tuning)}
	l.runs = append(l.runs, r)
	return r
}

// addEach plans a run for each value of key, named by format.
func (l *lab) addEach(format, flags, key string, values ...float64) []*run {
	var runs []*run
	for _, value := range values {
		text := syntax.Format(value)
		runs = append(runs, l.add(fmt.Sprintf(format, text), fmt.Sprintf("%s -%s %s", flags, key, text)))
	}
	return runs
}

func (l *lab) addScan(name, flags, key string, values ...float64) *scan {
	return &scan{name, flags, key, values, l.addEach("%s", flags, key, values...)}
}

// at is the run for one of the scan's values.
func (s *scan) at(value float64) *run { return s.runs[slices.Index(s.values, value)] }

// seedOf is the seed of a trial with fresh data.
func (l *lab) seedOf(trial int) uint64 { return l.seed*MostTrials + uint64(trial) }

func (l *lab) runAll(ctx context.Context, progress func(done, total int)) error {
	var counting sync.Mutex
	tuned := slices.DeleteFunc(slices.Clone(l.runs), func(r *run) bool { return r.tuning.grid == nil })
	done, total := 0, (len(tuned)+len(l.runs))*l.trials
	advance := func(trials int) {
		counting.Lock()
		defer counting.Unlock()
		if done += trials; progress != nil {
			progress(done, total)
		}
	}
	err := pool.Each(ctx, len(tuned), runtime.GOMAXPROCS(0), func(n int) error {
		defer advance(l.trials) // tuning a run takes about as long as its trials
		return l.tune(pool.Own(ctx), tuned[n])
	})
	if err != nil {
		return cmp.Or(ctx.Err(), err)
	}
	// Taking the runs in turn mixes long and short ones, so that progress is even.
	err = pool.Each(ctx, len(l.runs)*l.trials, runtime.GOMAXPROCS(0), func(job int) error {
		r := l.runs[job%len(l.runs)]
		if err := l.runTrial(pool.Own(ctx), r, job/len(l.runs)); err != nil {
			return fmt.Errorf("%s: %w", l.command(r.allFlags()), err)
		}
		advance(1)
		return nil
	})
	for n := 0; n < len(l.searches) && err == nil; n++ {
		err = l.searches[n](ctx)
	}
	return cmp.Or(ctx.Err(), err)
}

func (l *lab) runTrial(ctx context.Context, r *run, n int) error {
	spec, err := specOf(l.scenario, r.allFlags())
	if err != nil {
		return err
	}
	number := n
	if spec.Seed, spec.Trials = l.seed, l.trials; l.freshData {
		spec.Seed, spec.Trials, number = l.seedOf(n), 1, 0
	}
	r.trials[n], err = runOne(ctx, spec, number)
	return err
}

// runOne runs a trial, whose warnings then include the plan's.
func runOne(ctx context.Context, spec scenarios.Spec, number int) (*scenarios.Trial, error) {
	plan, err := scenarios.Prepare(spec)
	if err != nil {
		return nil, err
	}
	trial := plan.RunTrial(ctx, number, scenarios.TrialOptions{})
	if trial.Status == scenarios.Failed {
		return nil, errors.New(trial.Failure)
	}
	trial.Warnings = append(plan.Warnings(), trial.Warnings...)
	return trial, nil
}

func specOf(scenario, flags string) (scenarios.Spec, error) {
	spec, err := scenarios.Load(scenario)
	for words := strings.Fields(flags); len(words) > 0 && err == nil; words = words[1:] {
		key, value, joined := strings.Cut(strings.TrimPrefix(words[0], "-"), "=")
		if !joined {
			words = words[1:]
			value = words[0]
		}
		err = spec.Override(key, value)
	}
	return spec, err
}
