// Package timing reads how time passes in a run, and what goes wrong with its messages and agents.
package timing

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/starling/actor"
	"example.com/starling/internal/input/tablefile"
	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/syntax"
	"example.com/starling/network"
	"example.com/starling/scenarios/internal/settings"
)

// ClockRequest holds the values of the flags of the same names.
type ClockRequest struct{ Mode, Rates, Compute, ComputePer, Queue string }

// ReadClock gives a run its mode and at least one rate, and adds what takes time to its plain numbers.
// Timing.Evaluations is 1 if the clock goes by evaluation, until the method's own count is known.
func ReadClock(run *actor.Config, r ClockRequest, laws Laws, notes *syntax.Notes) (err error) {
	if err := readMode(run, r.Mode); err != nil {
		return settings.Blame("mode", err)
	}
	if err := readRates(run, cmp.Or(r.Rates, "1"), notes); err != nil {
		return settings.Blame("rates", err)
	}
	if r.Compute != "" {
		if run.Timing.Compute, err = readCompute(r.Compute, laws); err != nil {
			return settings.Blame("compute", err)
		}
	}
	queue, _, err := syntax.Match("queue", cmp.Or(r.Queue, "all"), "all", "newest")
	if run.Timing.Newest = queue == "newest"; err != nil {
		return settings.Blame("queue", err)
	}
	per, _, err := syntax.Match("unit of computing", cmp.Or(r.ComputePer, "step"), "step", "evaluation")
	if per == "evaluation" {
		run.Timing.Evaluations = 1
	}
	return settings.Blame("compute-per", err)
}

func readMode(run *actor.Config, text string) error {
	const loosest = 10_000
	mode, bound, err := syntax.Match("mode", text, "sync", "barrier", "bounded:S", "async", "realtime")
	if run.Mode = actor.Mode(mode); run.Mode != actor.Bounded {
		return err
	}
	if bound[0] != math.Trunc(bound[0]) || bound[0] < 0 || bound[0] > loosest {
		return fmt.Errorf("the S of bounded:S is a whole number of rounds from 0 to %d; for no bound, use async", loosest)
	}
	run.Timing.Bound = int(bound[0])
	return nil
}

func readRates(run *actor.Config, text string, notes *syntax.Notes) (err error) {
	const slowest, fastest = 1e-6, 1e3
	run.Rates, err = syntax.Numbers(text)
	switch agents := run.Mixing.Graph().Agents(); {
	case err != nil:
		return fmt.Errorf("%w; join the rates with colons, as in 1:0.5", err)
	case slices.Min(run.Rates) < slowest || slices.Max(run.Rates) > fastest:
		return fmt.Errorf("each must lie between %g and %g; for an agent that never wakes, use -crash", slowest, fastest)
	case run.Mode == actor.Sync:
		run.Rates = []float64{1}
	case len(run.Rates) > agents:
		notes.Addf("-rates lists %d rates for %d agents; the rest have no effect.", len(run.Rates), agents)
		run.Rates = run.Rates[:agents]
	}
	return nil
}

func readCompute(text string, laws Laws) (network.Delay, error) {
	const shortest, longest = 1e-12, 1e12
	law, err := laws.parse(text)
	switch mean := law.Mean(); {
	case err != nil:
	case math.IsInf(mean, 1):
		err = fmt.Errorf("%s has no finite mean, and the mean is the length of a round; give a SHAPE above 1", text)
	case mean == 0:
		err = errors.New("a step's mean time is the length of a round, so it must be above 0; for steps that take no time, leave -compute out and use -mode sync or async")
	case mean < shortest || mean > longest:
		err = fmt.Errorf("a step's mean time must lie between %g and %g; choose another unit of time", shortest, longest)
	}
	return law, err
}

// Laws holds the laws of time that came from files, by the value that names each.
type Laws map[string]network.Delay

// Read adds the law in a file of measured times, if there is a file.
func (l Laws) Read(value string, file *textfile.File, notes *syntax.Notes) error {
	if _, known := l[value]; known || file == nil {
		return nil
	}
	times, remarks, err := tablefile.ReadTimes(*file)
	if err == nil {
		l[value], *notes = network.MeasuredDelay(times), append(*notes, remarks...)
	}
	return err
}

func (l Laws) parse(text string) (network.Delay, error) {
	if law, ok := l[text]; ok {
		return law, nil
	}
	law, err := network.ParseDelay(text)
	if name, _, _ := strings.Cut(text, ":"); err != nil && (settings.IsPath(text) && !syntax.IsNumeric(text) || strings.HasPrefix(name, "sample")) {
		return law, fmt.Errorf("%q is no law of time; for measured times, write samples:FILE", text)
	}
	return law, err
}
