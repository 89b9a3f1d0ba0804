// Package timing reads how time passes in a run, and what goes wrong with its messages and agents.
package timing

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/starling/actor"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios/internal/settings"
)

// Clock says when the agents step.
type Clock struct {
	Mode actor.Mode
	// Rates are repeated over the agents. There is at least one.
	Rates []float64
	// Notes are sentences for the user.
	Notes []string
}

// ReadClock reads the values of -mode and -rates.
func ReadClock(mode, rates string, agents int) (c Clock, err error) {
	const slowest, fastest = 1e-6, 1e3
	if mode, _, err = syntax.Match("mode", mode, "sync", "async", "realtime"); err != nil {
		return Clock{}, settings.Blame("mode", err)
	}
	c.Mode = actor.Mode(mode)
	if c.Rates, err = syntax.Numbers(cmp.Or(rates, "1")); err != nil {
		return Clock{}, settings.Blame("rates", fmt.Errorf("%w; join the rates with colons, as in 1:0.5", err))
	}
	switch {
	case slices.Min(c.Rates) < slowest || slices.Max(c.Rates) > fastest:
		return Clock{}, fmt.Errorf("-rates: each must lie between %g and %g; for an agent that never wakes, use -crash", slowest, fastest)
	case c.Mode == actor.Sync:
		c.Rates = []float64{1}
	case len(c.Rates) > agents:
		c.Notes = []string{fmt.Sprintf("-rates lists %d rates for %d agents; the rest have no effect.", len(c.Rates), agents)}
		c.Rates = c.Rates[:agents]
	}
	return c, nil
}
