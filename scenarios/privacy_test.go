package scenarios_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/starling/scenarios"
)

const leaky = "-scenario privacy -model least-squares -dim 3 -oracle gradient -rounds 400 "

// says also holds the summary to two sentences.
func says(t *testing.T, r *scenarios.Result, phrases ...string) {
	t.Helper()
	if !mentions(r.Privacy, phrases...) || strings.Count(r.Privacy, ". ") > 1 || !strings.HasSuffix(r.Privacy, ".") {
		t.Errorf("want %q in one or two sentences, got %q", phrases, r.Privacy)
	}
}

func TestSeparableMasksLeakAndCoupledOnesDoNot(t *testing.T) {
	long(t)
	for _, flags := range []string{
		"", "-dim 2", "-dim 9", "-mask 5", "-start random", "-oracle coordinate", "-graph star -agents 6", "-algorithm d-dppgd -graph cycle",
		"-algorithm dgd -graph ring -agents 5", "-algorithm dgd -graph complete -dim 6", "-algorithm tracking", "-algorithm tracking -graph ring",
		"-mode barrier -compute exponential:1",
	} {
		for seed := 1; seed <= 2; seed++ {
			flags := fmt.Sprint(leaky, flags, " -seed ", seed)
			open, closed := run(t, flags), run(t, flags+" -mask-kind coupled")
			if !(open.EavesdropperCurvatureError < 0.1 && closed.EavesdropperCurvatureError > 0.5 && open.EavesdropperErrorUnmasked < 1e-6) {
				t.Errorf("%s: the error is %v, and %v when coupled; averaging without masks has %v",
					flags, open.EavesdropperCurvatureError, closed.EavesdropperCurvatureError, open.EavesdropperErrorUnmasked)
			}
			says(t, open, "derivatives leak", "-mask-kind coupled")
			says(t, closed, "coupled masks alone shift", "other attacks were not tried")
		}
	}
}

func TestTheFrontDoorKeepsItsFiguresAndOwnsUpToTheLeak(t *testing.T) {
	r := run(t, "-scenario privacy -rounds 4000")
	// The first release gave these.
	if math.Abs(r.EavesdropperError-13.3242169333) > 1e-6 || math.Abs(r.EavesdropperErrorUnmasked-0.0264949599) > 1e-6 {
		t.Errorf("averaging has the errors %v and %v", r.EavesdropperError, r.EavesdropperErrorUnmasked)
	}
	says(t, r, "1332%", "owed to the oracle's noise", "they leak", "-mask-kind coupled")
	if r.ExposedAgents != nil || !math.IsNaN(r.DPEpsilon) || len(r.Warnings) > 0 {
		t.Errorf("got %v, ε = %v and %q", r.ExposedAgents, r.DPEpsilon, r.Warnings)
	}
}

func TestCoupledMasksLeaveTheOptimumWhereItWas(t *testing.T) {
	long(t)
	for _, flags := range []string{
		"-algorithm tracking", "-algorithm tracking -graph ring -agents 5 -mode async -loss 0.1", "-algorithm admm -graph star", "-algorithm nids -graph complete",
	} {
		if r := run(t, leaky+"-rounds 6000 -mask-kind coupled "+flags); !(math.Abs(r.Gap) < 1e-12) {
			t.Errorf("%s: the gap is %v", flags, r.Gap)
		}
	}
}

func TestADMMsDefaultsBearUnluckyMasks(t *testing.T) {
	long(t)
	for _, kind := range []string{"separable", "coupled"} {
		for seed := 3; seed <= 7; seed++ {
			flags := fmt.Sprint("-scenario privacy -graph ring -agents 12 -dim 5 -algorithm admm -oracle gradient -rounds 3000 -mask-kind ", kind, " -seed ", seed)
			if r := run(t, flags); !(r.Gap < 1e-9) {
				t.Errorf("%s: the gap is %v", flags, r.Gap)
			}
		}
	}
}

func TestColludersExposeThoseTheySurround(t *testing.T) {
	for _, c := range []struct {
		flags   string
		exposed []int
		all     bool // of the honest agents
		phrase  string
	}{
		{"-collude 0:2", []int{1, 3}, true, "agents 1 and 3 with no mask"},
		{"-collude 0 -graph star -agents 8 -algorithm dgd", []int{1, 2, 3, 4, 5, 6, 7}, true, "and 2 more"},
		{"-collude 1:3:5 -graph cycle -agents 6 -algorithm tracking", []int{0, 2, 4}, true, "honest agents'"},
		{"-collude 0:2 -graph ring -agents 6", []int{1}, false, "hide nothing of an agent who has none"},
		{"-collude 1:1", []int{}, false, "each honest agent a mask"},
	} {
		alone := run(t, leaky+"-mask-kind coupled "+strings.SplitN(c.flags+" ", " ", 3)[2])
		r := run(t, leaky+"-mask-kind coupled "+c.flags)
		if r.ExposedAgents == nil || !slices.Equal(r.ExposedAgents, c.exposed) || !sameBits(fingerprint(r), fingerprint(alone)) {
			t.Errorf("%s: exposed are %v, want %v and the same run", c.flags, r.ExposedAgents, c.exposed)
		}
		if c.all && !(r.EavesdropperError < 1e-6 && r.EavesdropperCurvatureError < 1e-3) || !c.all && !(min(r.EavesdropperError, r.EavesdropperCurvatureError) > 0.5) {
			t.Errorf("%s: the errors are %v and %v", c.flags, r.EavesdropperError, r.EavesdropperCurvatureError)
		}
		says(t, r, c.phrase)
	}
	says(t, run(t, leaky+"-collude 0:2 -mask-kind coupled"), "derivatives leak: no mask is left")
	says(t, run(t, leaky+"-collude 0:2"), "only for an agent with an honest neighbour")
	says(t, run(t, leaky+"-collude 0:2 -loss 0.1"), "agents 1 and 3 with no mask", "no attack was tried")
	named := run(t, "-problem synthetic -mask 1 -rounds 99 -collude hub -graph "+writeFile(t, "links.txt", "left hub\nhub right\nright far\n"))
	says(t, named, "(left) with no mask", "regression")
}

func TestAnAttackThatCannotRunIsNullAndSaysWhy(t *testing.T) {
	for flags, reason := range map[string]string{
		"-algorithm push-sum": "only the laws", "-algorithm push-sum -mask 0": "only the laws", "-algorithm dgd -graph ring -local 2": "-local 1",
		"-mode async": "sync rounds", "-loss 0.1": "no faults", "-set ball:1": "no set", "-graph ring -switching halves": "fixed graph",
		"-agents 1": "no messages", "-step 1e9": "diverged", "-target 1e9": "before round 2", "-cost x[0]^2 -oracle sphere": "true gradients",
	} {
		r := run(t, leaky+flags)
		if says(t, r, "No attack was tried", reason); !math.IsNaN(r.EavesdropperError) || !math.IsNaN(r.EavesdropperCurvatureError) {
			t.Errorf("%s: the errors are %v and %v", flags, r.EavesdropperError, r.EavesdropperCurvatureError)
		}
	}
	for flags, reason := range map[string]string{
		"-dim 1": "one dimension", "-model hinge": "kinks", "-stream": "round to round", "-rounds 20": "more than 38 rounds", "-dim 900 -rounds 5": "too long",
	} {
		r := run(t, leaky+flags)
		if says(t, r, "could not run", reason); math.IsNaN(r.EavesdropperError) || !math.IsNaN(r.EavesdropperCurvatureError) {
			t.Errorf("%s: the errors are %v and %v", flags, r.EavesdropperError, r.EavesdropperCurvatureError)
		}
	}
	if r := run(t, "-scenario delay -rounds 9"); r.Privacy != "" {
		t.Errorf("a run that has no defence says %q", r.Privacy)
	}
}

func TestBadPrivacySettingsAreNamed(t *testing.T) {
	for flags, words := range map[string][]string{
		"-mask-kind copled":               {"-mask-kind", `"coupled"`},
		"-mask-kind coupled -dim 50000":   {"-mask-kind coupled", "GiB", "-dim"},
		"-collude 4":                      {"-collude", "0 to 3"},
		"-collude 1:":                     {"-collude"},
		"-collude 0:1:2:3":                {"-collude", "leave one out"},
		"-dp-noise 1":                     {"-dp-noise", "add -clip"},
		"-clip -1":                        {"-clip"},
		"-clip 1 -dp-noise 1 -dp-delta 0": {"-dp-delta", "above 0"},
		"-clip 1 -dp-noise 1 -dp-delta 1": {"-dp-delta", "below 1"},
	} {
		if err := refusal("-scenario privacy " + flags); err == nil || !mentions(err.Error(), words...) {
			t.Errorf("%s: got %v, want %q", flags, err, words)
		}
	}
	for flags, words := range map[string][]string{
		"-mask 0 -mask-kind coupled": {"-mask-kind has no effect"}, "-mask 0 -collude 1": {"-collude has no effect"},
		"-dp-delta 0.01": {"-dp-delta has no effect"}, "-clip 1": {"do not cancel", "-mask 0"},
	} {
		if r := run(t, "-scenario privacy -rounds 50 "+flags); !warns(r.Warnings, words...) {
			t.Errorf("%s: got %q, want %q", flags, r.Warnings, words)
		}
	}
}

func TestTheEavesdropperDoesNotMisreadLocalStepsThatTuningChose(t *testing.T) {
	r := run(t, "-problem synthetic -algorithm dgd -step 0.001 -local tune -eavesdrop -rounds 50")
	if r.Spec.Local == "1" || !math.IsNaN(r.EavesdropperError) || !mentions(r.Privacy, "No attack", "-local 1") {
		t.Errorf("with -local %s the error is %g: %s", r.Spec.Local, r.EavesdropperError, r.Privacy)
	}
}
