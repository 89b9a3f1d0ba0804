package method

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/actor"
	"example.com/starling/algorithms"
	"example.com/starling/internal/limit"
	"example.com/starling/internal/numeric"
	"example.com/starling/internal/roster"
	"example.com/starling/internal/syntax"
)

// ReadLie reads the value of -lie. A user's own come before the built-in ones.
func ReadLie(text string, own []algorithms.Lie) (_ algorithms.Lie, number float64, err error) {
	lies, forms := slices.Concat(own, algorithms.Lies()), []string(nil)
	for _, lie := range lies {
		if forms = append(forms, lie.Form); lie.Form == "" || lie.Tell == nil || strings.Count(lie.Form, ":") > 1 {
			return algorithms.Lie{}, 0, fmt.Errorf("the lie %q needs a Tell function, and a Form with at most one number", lie.Form)
		}
	}
	if v, err := strconv.ParseFloat(strings.TrimPrefix(text, "constant:"), 64); err == nil && !numeric.Finite(v) && strings.Contains(text, ":") {
		text, number = "constant:0", v // the one number of any flag that may be NaN
	}
	name, numbers, err := syntax.Match("lie", text, forms...)
	if err != nil {
		return algorithms.Lie{}, 0, err
	}
	n := slices.IndexFunc(forms, func(form string) bool { return strings.HasPrefix(form+":", name+":") })
	return lies[n], number + numeric.Sum(numbers), nil
}

// ReadDefence reads the value of -defence, likewise.
func ReadDefence(text string, own []algorithms.Defence) (_ algorithms.Defence, f int, err error) {
	defences, forms := slices.Concat(own, algorithms.Defences()), []string(nil)
	for _, d := range defences {
		if forms = append(forms, d.Name+":F"); d.Name == "" || d.Limit == nil || strings.Contains(d.Name, ":") {
			return algorithms.Defence{}, 0, fmt.Errorf("the defence %q needs a Limit function, and a Name with no colon", d.Name)
		}
	}
	name, numbers, err := syntax.Match("defence", text, append(forms, "none")...)
	if err != nil || len(numbers) == 0 {
		return algorithms.Defence{}, 0, err
	}
	if f := numbers[0]; f != math.Trunc(f) || f < 0 || f > limit.Agents {
		return algorithms.Defence{}, 0, fmt.Errorf("the F of %s:F counts the lying neighbours to allow for, so it must be a whole number such as 1", name)
	}
	return defences[slices.Index(forms, name+":F")], int(numbers[0]), nil
}

// liarMisfit is misfit for the run's lie and defence.
func liarMisfit(m algorithms.Method, run *actor.Config) error {
	lies, defends, needs := len(run.Faults.Liars) > 0, run.Defence.Limit != nil, m.Needs
	// What such a method sends on a link is no state that could be held against another.
	converses := needs.Unweighted && m.SendTo != nil
	switch sizes := m.Complete().Sizes(run.Settings.Dim); {
	case defends && sizes.Share > 0 && !needs.Tree:
		return errors.New("sends shares, for which no -defence is sound")
	case defends && (converses || needs.Tree || needs.Token != algorithms.NoToken):
		return errors.New("does not mix its neighbours' states, so it has no place for a -defence")
	case lies && (needs.Tree || needs.Token != algorithms.NoToken):
		return fmt.Errorf("%w, so it does not bear -liars", verbatim(needs))
	case needs.Server && run.Faults.Lies(0):
		return errors.New("answers with the state of its server, agent 0, which cannot be one of the -liars")
	case lies && run.Lie.Listens && (sizes.State == 0 || needs.Server || needs.Pairwise):
		return fmt.Errorf("tells its neighbours no state from which to make -lie %s; flip, constant:V and noise:SD need none", run.Lie.Form)
	}
	return nil
}

// Breaches says where the defence promises nothing, and what lies or a defence do to the method's own promises.
func Breaches(run *actor.Config, stages roster.Stages, masked bool) (notes syntax.Notes) {
	defends, f := run.Defence.Limit != nil, run.DefenceF
	if masked && (defends || len(run.Faults.Liars) > 0) {
		notes.Addf("Masks cancel only in the plain sum of all the costs, so with -liars or -defence they bias the answer; use -mask 0.")
	}
	if !defends {
		return notes
	}
	outnumbered, lonely := -1, -1 // one such agent
	for _, stage := range stages {
		graph := run.Mixing.Graph().Without(stage.Away)
		for agent := range graph.Agents() {
			_, senders := graph.In(agent)
			_, omitted := slices.BinarySearch(stage.Omitted, agent)
			lying := slices.DeleteFunc(slices.Clone(senders), func(j int32) bool { return !run.Faults.Lies(int(j)) })
			if !omitted && len(lying) > f {
				outnumbered = agent
			}
			if !omitted && len(senders) <= 2*f {
				lonely = agent
			}
		}
	}
	if outnumbered >= 0 {
		notes.Addf("Honest agent %d has more lying neighbours than the %d that -defence allows for, so lies can get through. Raise its F.", outnumbered, f)
	}
	if lonely >= 0 {
		notes.Addf("Honest agent %d has at most 2F = %d neighbours, so -defence may cut it off from the honest ones too. Use a -graph with more links, or a smaller F.", lonely, 2*f)
	}
	if run.Method.Needs.FixedSymmetric {
		notes.Addf("%s is biased by -defence even if nobody lies: its corrections no longer sum to zero, so it can drift far from the optimum. Use -algorithm dgd.", run.Method.Name)
	}
	return notes
}
