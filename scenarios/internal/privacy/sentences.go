package privacy

import (
	"fmt"
	"math"
	"strings"
)

// An error below leaked is a recovery, and masks that shift the truth by more than hidden have hidden it.
const leaked, hidden = 0.1, 0.5

// Defences are what stood between the costs and the eavesdropper.
type Defences struct {
	Masked, Coupled, Clipped, Noisy bool
	// Colluders is how many there are, and Exposed names the agents that they leave with no mask.
	Colluders int
	Exposed   []string
}

// Untried says that the eavesdropper did not run, and why.
func (d Defences) Untried(reason string) string {
	if len(d.Exposed) > 0 {
		return fmt.Sprintf("Collusion leaves %s with no mask. No attack was tried: %s.", d.exposed(), reason)
	}
	return "No attack was tried: " + reason + "."
}

// Tell says what the eavesdropper tried and found, and then what that owes to the masks.
func (d Defences) Tell(f Findings) string {
	who, whose, c := "An eavesdropper", "the agents'", f.Curvature
	if d.Colluders > 0 {
		who, whose = fmt.Sprintf("Collusion leaves %s with no mask, and an eavesdropper", d.exposed()), "the honest agents'"
	}
	averaging := fmt.Sprintf("%s who averages misjudges %s gradients by %s", who, whose, percent(f.Error))
	if math.IsNaN(f.Error) {
		averaging = fmt.Sprintf("%s who averages cannot be judged, since %s mean gradients are 0", who, whose)
	} else if d.Masked {
		averaging += fmt.Sprintf(" (%s without masks)", percent(f.ErrorUnmasked))
	}
	if c.Obstacle != "" {
		return fmt.Sprintf("%s. The stronger attack, a regression for mixed second derivatives, could not run: %s.", averaging, c.Obstacle)
	}
	sample := ""
	if c.Sample > 0 {
		sample = fmt.Sprintf(" in a sample of %d", c.Sample)
	}
	tried := fmt.Sprintf("%s; a regression misjudges their mixed second derivatives by %s%s.", averaging, percent(c.Error), sample)
	if d.Noisy && !d.Masked && c.Error >= leaked {
		return tried // there are no masks to credit, and the guarantee comes next
	}
	return tried + " " + d.credit(c)
}

// credit gives the masks only what they would earn against an eavesdropper who made no error of its own.
func (d Defences) credit(c Curvature) string {
	masks := "separable masks do not hide them, and -mask-kind coupled does"
	switch {
	case !d.Masked:
		masks = "no mask hides them"
	case d.Coupled && c.Shift > hidden && len(d.Exposed) > 0:
		return fmt.Sprintf("The coupled masks that are left shift those derivatives by %s overall, but hide nothing of an agent who has none.", percent(c.Shift))
	case d.Coupled && c.Shift > hidden:
		return fmt.Sprintf("The coupled masks alone shift those derivatives by %s; other attacks were not tried.", percent(c.Shift))
	case d.Coupled && len(d.Exposed) > 0:
		masks = "the masks that are left shift them by " + percent(c.Shift)
	case d.Coupled:
		masks = fmt.Sprintf("the masks shift them by %s, so raise -mask", percent(c.Shift))
	}
	cause := "the oracle's noise"
	if d.Noisy {
		cause = "clipping and noise"
	} else if d.Clipped {
		cause = "clipping or the oracle's noise"
	}
	switch {
	case c.Error < leaked:
		return "So those derivatives leak: " + masks + "."
	case c.Noiseless < min(hidden, c.Error/2):
		return fmt.Sprintf("That error is owed to %s, for exact gradients give those derivatives away to %s: %s.", cause, percent(c.Noiseless), masks)
	case c.Error < hidden:
		return "So those derivatives leak in part: " + masks + "."
	}
	return "A better attack may yet find those derivatives: " + masks + "."
}

func (d Defences) exposed() string {
	const most = 5
	switch count := len(d.Exposed); {
	case count == 0:
		return "no agent"
	case count == 1:
		return "agent " + d.Exposed[0]
	case count > most:
		return fmt.Sprintf("agents %s and %d more", strings.Join(d.Exposed[:most], ", "), count-most)
	default:
		return fmt.Sprintf("agents %s and %s", strings.Join(d.Exposed[:count-1], ", "), d.Exposed[count-1])
	}
}

// Guarantee says what an ε covers. alsoOut are this run's other choices from the data.
func Guarantee(epsilon float64, answers int64, alsoOut []string) string {
	const meaningless = 20 // it lets the odds of anything change 5e8-fold
	subject := "Differential privacy"
	if epsilon > meaningless {
		subject = "So large an ε promises next to nothing; it"
	}
	out := strings.Join(append([]string{"the default step", "any tuning"}, alsoOut...), ", ")
	return fmt.Sprintf("%s covers only an agent's %d oracle answers in one trial, and not what else comes from the data: %s and the figures reported here.", subject, answers, out)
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
