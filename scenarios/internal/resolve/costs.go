package resolve

import (
	"errors"
	"fmt"
	"slices"

	"example.com/starling/scenarios/internal/problem"
	"example.com/starling/scenarios/internal/settings"
)

// Costs keeps the one source of costs that was asked for most firmly.
func (s Sheet) Costs() error {
	formula := s.formulaOverData()
	sources := []string{"problem", "data", "cost", "curve", "exec"}
	chosen, firmest := "", settings.Unset
	if s.HasCosts {
		chosen, firmest = "Costs", settings.FromCaller
	}
	for _, key := range sources {
		if s.has(key) && s.Layer(key) > firmest {
			chosen, firmest = key, s.Layer(key)
		}
	}
	switch {
	case chosen == "":
		return errors.New("nothing to minimise: give -scenario (such as privacy), -data, -cost or -exec, or from Python costs=")
	case formula != "" && (chosen == "data" || chosen == formula):
		chosen, sources = formula, slices.DeleteFunc(sources, func(key string) bool { return key == "data" })
	case chosen == "curve":
		return errors.New("-curve predicts a column of a file; name the file with -data")
	}
	for _, key := range sources {
		if key != chosen && s.has(key) && s.Layer(key) == firmest {
			return fmt.Errorf("both %s and %s give the costs; keep one", chosen, key)
		} else if key != chosen {
			s.clear(key)
		}
	}
	// These describe the costs that were overridden.
	for _, key := range []string{"optimum", "exec-dir"} {
		if s.Layer(key) < firmest {
			s.clear(key)
		}
	}
	for _, key := range []string{"l1", "l2"} {
		if chosen != "problem" && chosen != "data" && s.Layer(key) == settings.FromBuiltin && s.has(key) {
			s.Notes.Addf("The scenario adds -%s %s to each of your costs; -%[1]s 0 leaves it out.", key, s.Get(key))
		}
	}
	if slices.Contains([]string{"data", "cost", "curve"}, chosen) && s.Layer("dim") < s.Layer(chosen) {
		s.clear("dim")
	}
	return nil
}

// formulaOverData is the key whose formula is over the rows of -data, if there is one. Where one of the two overrides
// the other's layer, a cost that needs no columns does not join the data, and nor does a formula beneath a firmer -model.
func (s Sheet) formulaOverData() string {
	key := "curve"
	if !s.has("curve") || s.has("cost") && s.Layer("cost") > s.Layer("curve") {
		key = "cost"
	}
	apart := key == "cost" && s.Layer(key) != s.Layer("data") && problem.StandsAlone(s.Get(key))
	if !s.has("data") || !s.has(key) || apart {
		return ""
	}
	if s.has("model") && s.Layer("model") > s.Layer(key) {
		s.clear("cost", "curve")
		return ""
	}
	return key
}

// Demand refuses what cannot go with a shared demand.
func (s Sheet) Demand() error {
	if !s.has("demand") {
		return nil
	}
	for _, mix := range []struct {
		keys   []string
		reason string
	}{
		{[]string{"set"}, "-lower and -upper bound each agent's amount"},
		{[]string{"l1", "l2"}, "it would act on the price; write the term into the cost"},
		{[]string{"curve", "partition", "weigh", "test", "batch", "stream", "missing"}, "each row of -data is one agent, with the -cost of its amount"},
		{[]string{"leave", "liars"}, "the amounts of all the agents count towards it"},
	} {
		for _, key := range mix.keys {
			if s.has(key) && s.Get(key) != "none" {
				return fmt.Errorf("-%s cannot go with -demand: %s", key, mix.reason)
			}
		}
	}
	switch {
	case !s.has("cost", "exec") && !s.HasCosts:
		return errors.New("-demand needs each agent's cost of its own amount x[0]; give -cost or -exec")
	case s.has("dim") && s.Get("dim") != "1":
		return fmt.Errorf("-dim is %s, but with -demand each agent has one amount, x[0]", s.Get("dim"))
	case s.Get("optimum") == "local":
		return errors.New("-optimum local cannot go with -demand, whose optimum is found anyway; leave it out")
	}
	s.put("dim", "1")
	return nil
}

// Features settles -dim by the count that a data file gives.
// A recorded one gives way to any setting that changes the features. The seed does so by drawing the test rows.
func (s Sheet) Features(count int, file string) error {
	reshaping := []string{"intercept", "ignore", "categorical", "label", "model", "missing", "test", "seed", "partition"}
	if slices.ContainsFunc(reshaping, func(key string) bool { return s.Layer(key) > s.Layer("dim") }) {
		return nil
	}
	reason := fmt.Sprintf("%s gives %d features", file, count)
	if s.Get("model") == "softmax" {
		reason += " over all its classes"
	}
	return s.Settle("dim", count, s.Layer("data"), reason)
}
