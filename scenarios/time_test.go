package scenarios_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"example.com/starling/scenarios"
)

func TestTheTimeOfARoundMatchesItsClosedForm(t *testing.T) {
	long(t)
	const flags = "-problem synthetic -rows 1 -algorithm dgd -graph ring -compute exponential:1 -rounds 10000 -every 10000"
	// The standard error is about 0.013.
	for more, want := range map[string]float64{
		"-mode barrier -agents 10": 2.929, "-mode barrier -agents 100": 5.187, "-mode bounded:0 -agents 10": 2.22, "-mode bounded:0 -agents 100": 2.37,
	} {
		if r := run(t, flags+" "+more); math.Abs(r.Time/r.Round-want) > 0.045 || math.Abs(r.Waiting-(1-1/want)) > 0.01 {
			t.Errorf("%s: a round took %v, with a share of %v waiting; want %v", more, r.Time/r.Round, r.Waiting, want)
		}
	}
	for agent, a := range run(t, flags+" -mode async -agents 10").Trials[0].Activity {
		if math.Abs(float64(a.Steps)-10000) > 400 || a.Waiting != 0 {
			t.Errorf("in 10,000 units of time, agent %d did %+v", agent, a)
		}
	}
}

func TestAsyncWithEqualStepsIsSync(t *testing.T) {
	for _, method := range []string{"rgf-dgd -epsilon 0.1", "push-sum", "dgd -graph ring"} {
		flags := "-scenario privacy -step 0.1/k -algorithm " + method
		// The step that ends at the horizon does not count.
		if inStep, free := run(t, flags+" -rounds 50"), run(t, flags+" -rounds 51 -mode async -compute 3"); !sameBits(inStep.X, free.X) || free.Time != 153 {
			t.Errorf("%s: %v in sync, and %v at time %v", method, inStep.X, free.X, free.Time)
		}
	}
}

func TestTimeStopsAtTheFirstRoundThatReachesIt(t *testing.T) {
	for flags, want := range map[string][2]float64{ // round and time
		"-time 30.5":                      {31, 31},
		"-time 30000":                     {30000, 30000},
		"-time 30 -mode async -compute 4": {8, 32},
		"-time 30 -mode barrier -rates 1:0.5 -delay 1.5":   {9, 31.5},
		"-time 30 -mode bounded:3 -compute-per evaluation": {15, 30},
	} {
		r := run(t, "-scenario delay -delay 0 "+flags)
		if r.Status != scenarios.ReachedTime || r.Round != want[0] || r.Time != want[1] {
			t.Errorf("%s: %s in round %v at time %v, want %v", flags, r.Status, r.Round, r.Time, want)
		}
	}
	if r := run(t, "-scenario delay -time 30 -rounds 10"); r.Status != scenarios.Finished || !warns(r.Warnings, "-time", "-rounds") {
		t.Errorf("too few rounds gave %s and %q", r.Status, r.Warnings)
	}
}

func TestBitsCountEveryTry(t *testing.T) {
	r := run(t, "-scenario delay -mode barrier -loss 0.5 -rounds 1000") // 16 arcs, and 6 numbers a message
	if r.MessagesDelivered != 16000 || math.Abs(r.MessagesSent-32000) > 800 || r.Bits != 384*r.MessagesSent {
		t.Errorf("%v messages sent, %v delivered, %v bits", r.MessagesSent, r.MessagesDelivered, r.Bits)
	}
}

func TestMeasuredTimes(t *testing.T) {
	path := writeFile(t, "times.txt", "seconds\r\n0,5\r\n\r\n3,5\r\n")
	r := run(t, "-problem synthetic -agents 1 -mode barrier -rounds 4000 -compute samples:"+path)
	if math.Abs(r.Time/4000-2) > 0.1 || math.Mod(r.Time-2000, 3) != 0 {
		t.Errorf("4,000 steps of 0.5 or 3.5 took %v", r.Time)
	}
	file := filepath.Join(filepath.Dir(path), "links.yaml")
	spec, err := scenarios.Parse([]byte("problem: synthetic\nagents: 2\nrounds: 2000\nmode: barrier\nlinks: [{from: 0, to: 1, delay: 'samples:times.txt'}]"), file)
	if err != nil {
		t.Fatal(err)
	}
	linked := runSpec(t, spec)
	if math.Abs(linked.MeanDelay-2) > 0.1 || !slices.Equal(linked.Spec.Inputs(), []string{path}) {
		t.Errorf("the mean delay is %v, from %q", linked.MeanDelay, linked.Spec.Inputs())
	}
	if err := os.WriteFile(path, []byte("1\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, stored := range []scenarios.Spec{r.Spec, linked.Spec} {
		if _, err := scenarios.Prepare(stored); err == nil || !mentions(err.Error(), "has changed") {
			t.Errorf("a changed file gave %v", err)
		}
	}
}

func TestTimesThatCannotWorkAreRefused(t *testing.T) {
	samples := func(content string) string { return "-mode barrier -compute samples:" + writeFile(t, "t.txt", content) }
	for flags, words := range map[string][]string{
		"-mode barrier -loss 1":                       {"-loss", "for ever"},
		"-mode bounded:2 -crash 1:5":                  {"-crash", "for ever"},
		"-mode bounded:2 -split 5":                    {"-split", "for ever"},
		"-mode barrier -loss 0.99999999":              {"-loss", "tries"},
		"-mode barrier -split 1:9 -resend 1e-9":       {"-resend"},
		"-mode barrier -loss 1 -heal 9 -resend 1e-9":  {"-resend"},
		"-mode barrier -algorithm cigf":               {"token", "barrier", "rgf-dgd"},
		"-mode async -compute 1 -algorithm cigf":      {"token", "-compute"},
		"-mode async -compute pareto:1:1":             {"-compute", "mean"},
		"-mode barrier -compute 0":                    {"-compute", "above 0"},
		"-mode bounded:1.5":                           {"-mode", "whole"},
		"-mode bounded":                               {"bounded:S"},
		"-mode barrier -bandwidth 1e-300":             {"-bandwidth"},
		"-mode barrier -compute times.txt":            {"samples:FILE"},
		"-mode barrier -compute samples:no/such.file": {"-compute", "such.file"},
		samples(""):         {"t.txt", "empty"},
		samples("time\n"):   {"t.txt", "no times"},
		samples("1\n-2\n"):  {"line 2", "negative"},
		samples("1\nNaN\n"): {"line 2", "not a time"},
		samples("１.５\n2\n"): {"line 1", "not a time"},
		samples("1 ms\n"):   {"line 1", "no unit"},
		samples("0\n0\n"):   {"above 0"},
	} {
		if err := refusal("-scenario delay " + flags); err == nil || !mentions(err.Error(), words...) {
			t.Errorf("%s: got %v, want %q", flags, err, words)
		}
	}
}

func TestTimesWithNoEffectAreWarnedOf(t *testing.T) {
	for flags, key := range map[string]string{
		"-compute 2": "-compute ", "-bandwidth 100": "-bandwidth", "-mode async -loss 0.1 -resend 2": "-resend",
		"-mode barrier -resend 2": "-resend", "-mode async -compute-per evaluation": "-compute-per", "-mode barrier -loss 0.1 -robust": "-robust",
	} {
		if r := run(t, "-scenario delay -rounds 5 "+flags); !warns(r.Warnings, key, "no effect") {
			t.Errorf("%s: %q", flags, r.Warnings)
		}
	}
	if r := run(t, "-scenario delay -rounds 5 -mode async -compute 1 -bandwidth 100"); !warns(r.Warnings, "behind", "384") {
		t.Errorf("a link that cannot keep up gave %q", r.Warnings)
	}
}

func TestALooseBoundWithAStragglerStaysStable(t *testing.T) {
	long(t)
	for _, bound := range []string{"4", "16", "64"} {
		trace := run(t, "-scenario stragglers -trials 1 -rounds 30000 -mode bounded:"+bound).Trials[0].Trace
		if last := trace[len(trace)-1]; last.Round != 30000 || !(last.Gap < trace[0].Gap && last.ConsensusError < 0.01) {
			t.Errorf("S = %s ended with %+v", bound, last)
		}
	}
}
