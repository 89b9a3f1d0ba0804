package privacy

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// An error below leaked is a recovery, and masks that shift the truth by more than hidden have hidden it.
const leaked, hidden = 0.1, 0.5

// untried says in a sentence that the eavesdropper did not run, and why.
func (a *Audit) untried(reason string) string {
	if len(a.Exposed) > 0 {
		return fmt.Sprintf("Collusion leaves %s with no mask; no attack was tried: %s.", a.exposed(), reason)
	}
	return "No attack was tried: " + reason + "."
}

// tell says what the eavesdropper tried and found, and then what that owes to the masks.
// Under noise it takes one sentence, and leaves the second to guarantee.
func (a *Audit) tell(f Leaks) string {
	who, whose, c := "An eavesdropper", "the agents'", f.Curvature
	if len(a.Exposed) > 0 {
		who, whose = fmt.Sprintf("Collusion leaves %s with no mask; an eavesdropper", a.exposed()), "the honest agents'"
	} else if len(a.colluders) > 0 {
		who, whose = "Collusion leaves each honest agent a mask; an eavesdropper", "their"
	}
	averaging := fmt.Sprintf("%s who averages misjudges %s gradients by %s", who, whose, percent(f.Error))
	if math.IsNaN(f.Error) {
		averaging = fmt.Sprintf("%s who averages cannot be judged, since %s mean gradients are 0", who, whose)
	} else if a.masked {
		averaging += fmt.Sprintf(" (%s without masks)", percent(f.ErrorUnmasked))
	}
	if c.Obstacle != "" {
		return fmt.Sprintf("%s; the stronger attack, a regression for mixed second derivatives, could not run: %s.", averaging, c.Obstacle)
	}
	tried := fmt.Sprintf("%s; a regression misjudges their mixed second derivatives by %s", averaging, percent(c.Error))
	if c.Sample > 0 {
		tried += fmt.Sprintf(" in a sample of %d", c.Sample)
	}
	switch {
	case a.noise == 0:
		return tried + ". " + a.credit(c) + "."
	case c.Error < leaked:
		return tried + ", so those leak: " + a.masks(c) + "."
	}
	return tried + "."
}

// credit gives the masks only what they would earn against an eavesdropper who made no error of its own.
func (a *Audit) credit(c Curvature) string {
	cause := "the oracle's noise"
	if a.clipped {
		cause = "clipping or " + cause
	}
	switch shifted := a.masked && a.coupled && c.Shift > hidden; {
	case shifted && len(a.Exposed) > 0:
		return fmt.Sprintf("The coupled masks that are left shift those derivatives by %s overall, but hide nothing of an agent who has none", percent(c.Shift))
	case shifted:
		return fmt.Sprintf("The coupled masks alone shift those derivatives by %s; other attacks were not tried", percent(c.Shift))
	case c.Error < leaked:
		return "So those derivatives leak: " + a.masks(c)
	case c.Noiseless < leaked:
		return fmt.Sprintf("That is owed to %s, for with exact gradients they leak (error %s): %s", cause, percent(c.Noiseless), a.masks(c))
	case c.Error < hidden:
		return "So those derivatives leak in part: " + a.masks(c)
	}
	return "A better attack may yet find those derivatives: " + a.masks(c)
}

// masks says why the masks did not hide the derivatives, and names any repair.
func (a *Audit) masks(c Curvature) string {
	switch {
	case !a.masked:
		return "no mask hides them, as -mask 1 -mask-kind coupled would"
	case !a.coupled && len(a.Exposed) > 0:
		return "separable masks do not hide them, and -mask-kind coupled does only for an agent with an honest neighbour"
	case a.coupled && len(a.Exposed) > 0 && c.Shift == 0:
		return "no mask is left to hide them"
	case !a.coupled:
		return "separable masks do not hide them, and -mask-kind coupled does"
	case len(a.Exposed) > 0:
		return "the masks that are left shift them by " + percent(c.Shift)
	}
	return fmt.Sprintf("the masks shift them by %s, so raise -mask", percent(c.Shift))
}

func (a *Audit) exposed() string {
	const most = 5
	var names []string
	for _, agent := range a.Exposed {
		name := strconv.Itoa(agent)
		if a.nodes != nil && a.nodes[agent] != name {
			name += fmt.Sprintf(" (%.40s)", a.nodes[agent])
		}
		names = append(names, name)
	}
	switch count := len(names); {
	case count == 1:
		return "agent " + names[0]
	case count > most:
		return fmt.Sprintf("agents %s and %d more", strings.Join(names[:most], ", "), count-most)
	default:
		return fmt.Sprintf("agents %s and %s", strings.Join(names[:count-1], ", "), names[count-1])
	}
}

// guarantee is the ε of a trial whose busiest agent gave so many answers, and a sentence on what it covers.
func (a *Audit) guarantee(answers int64) (epsilon float64, sentence string) {
	const meaningless = 20 // it lets the odds of anything change 5e8-fold
	epsilon = Epsilon(float64(answers), a.noise, a.Delta)
	subject, together := "Differential privacy", ""
	if epsilon > meaningless {
		subject = "So large an ε promises next to nothing; it"
	}
	if a.Trials > 1 { // they share their data, so their mean answer is less private than one of them
		together = fmt.Sprintf(" (%d such trials have ε = %.4g)", a.Trials, Epsilon(float64(answers)*float64(a.Trials), a.noise, a.Delta))
	}
	return epsilon, fmt.Sprintf("%s covers an agent's %d oracle answers in one trial%s, and no more: "+
		"not a step that was chosen from the data, the figures here, or a listener who knows the seed.", subject, answers, together)
}

func percent(share float64) string {
	switch {
	case share < 1e-4:
		return "under 0.01%"
	case share < 0.1:
		return fmt.Sprintf("%.2g%%", 100*share)
	case share < 1e4:
		return fmt.Sprintf("%.0f%%", 100*share)
	}
	return "over 1000000%"
}
