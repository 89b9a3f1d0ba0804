package reproduce

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios"
)

func TestJackknifeOfAMeanIsStudentsInterval(t *testing.T) {
	// Mean 5, deviation √10, and t = 2.7764 for four degrees of freedom.
	e := jackknife(func(means []float64) float64 { return means[0] }, readings{1, 3, 5, 7, 9})
	if half := 2.7764 * math.Sqrt2; e.value != 5 || math.Abs(e.low-(5-half)) > 1e-3 || math.Abs(e.high-(5+half)) > 1e-3 {
		t.Errorf("got %+v, want 5 ± %v", e, half)
	}
}

func TestEqualMethodsAreRarelyToldApart(t *testing.T) {
	const repeats, trials = 2000, 20
	draws, decided := rand.New(rand.NewPCG(1, 2)), 0
	for range repeats {
		a, b := make(readings, trials), make(readings, trials)
		for n := range a {
			a[n], b[n] = draws.ExpFloat64(), draws.ExpFloat64() // skewed, as gaps are
		}
		if lower(a, b).verdict != WithinNoise {
			decided++
		}
	}
	if share := float64(decided) / repeats; share < 0.02 || share > 0.07 {
		t.Errorf("%v of the ties were decided, want about 0.05", share)
	}
}

// powerLaw has trials whose exponents scatter a little about the one given.
func powerLaw(exponent float64, trials int) course {
	c := course{x: []float64{1e3, 2e3, 5e3, 1e4}}
	for _, x := range c.x {
		y := make(readings, trials)
		for n := range y {
			y[n] = math.Pow(x/1e3, exponent+0.01*float64(n%3-1))
		}
		c.y = append(c.y, y)
	}
	return c
}

func TestVerdicts(t *testing.T) {
	small, large, scattered := readings{1, 1.1, 0.9, 1}, readings{3, 3.2, 2.9, 3.1}, readings{0.2, 2, 0.5, 1.6}
	diverged, overflowed := readings{1, math.NaN(), 0.9, 1}, readings{3, math.Inf(1), 2.9, 3.1}
	points := func(y ...readings) course { return course{[]float64{1, 2}, y} }
	broken := powerLaw(-1, 4)
	broken.y[2] = diverged
	for name, c := range map[string]struct {
		got  finding
		want Verdict
	}{
		"lower":                       {lower(small, large), Holds},
		"higher":                      {lower(large, small), DoesNotHold},
		"overlapping":                 {lower(small, scattered), WithinNoise},
		"identical":                   {lower(small, small), WithinNoise},
		"apart by rounding":           {lower(readings{1, 2}, readings{1 + 1e-12, 2 + 2e-12}), WithinNoise},
		"paired":                      {lower(readings{1, 10, 100, 40}, readings{1.1, 11, 111, 44}), Holds},
		"the same numbers, unpaired":  {lower(readings{1, 10, 100, 40}, readings{111, 44, 1.1, 11}), WithinNoise},
		"one trial":                   {lower(readings{1}, readings{1000}), WithinNoise},
		"one trial, against":          {lower(readings{1000}, readings{1}), WithinNoise},
		"one diverged trial":          {lower(readings{math.NaN()}, readings{1}), DoesNotHold},
		"the method diverged":         {lower(diverged, large), DoesNotHold},
		"the baseline overflowed":     {lower(small, overflowed), DoesNotHold},
		"zero":                        {lower(readings{0, 0, 0, 0}, large), WithinNoise},
		"negative":                    {lower(readings{-1, -1.1}, readings{-3, -3.1}), WithinNoise},
		"by a factor of 2":            {lowerBy(2, small, large), Holds},
		"by a factor of 5":            {lowerBy(5, small, large), DoesNotHold},
		"rising":                      {rising([]readings{small, large, {9, 9, 9, 9}}), Holds},
		"rising, then falling":        {rising([]readings{small, large, small}), DoesNotHold},
		"level, then rising":          {rising([]readings{scattered, small, large}), WithinNoise},
		"rising from divergence":      {rising([]readings{diverged, large}), DoesNotHold},
		"lower throughout":            {lowerThroughout(points(small, small), points(large, large)), Holds},
		"crossing":                    {lowerThroughout(points(large, small), points(small, large)), DoesNotHold},
		"touching":                    {lowerThroughout(points(small, small), points(scattered, large)), WithinNoise},
		"diverged at one point":       {lowerThroughout(points(diverged, small), points(large, large)), DoesNotHold},
		"at the rate":                 {powerLaw(-0.5, 6).fallsLike(inverseRoot), Holds},
		"faster than the rate":        {powerLaw(-1, 6).fallsLike(inverseRoot), Holds},
		"slower than the rate":        {powerLaw(-0.4, 6).fallsLike(inverseRoot), DoesNotHold},
		"at the edge of tolerance":    {powerLaw(-0.45, 6).fallsLike(inverseRoot), WithinNoise},
		"ln T/T is shallower than -1": {powerLaw(-0.87, 6).fallsLike(logOverT), Holds},
		"1/√T is not ln T/T":          {powerLaw(-0.5, 6).fallsLike(logOverT), DoesNotHold},
		"a rate from one trial":       {powerLaw(-1, 1).fallsLike(inverseRoot), WithinNoise},
		"a rate with divergence":      {broken.fallsLike(inverseRoot), DoesNotHold},
		"falls":                       {powerLaw(-0.3, 6).falls(), Holds},
		"flat does not fall":          {powerLaw(0, 6).falls(), DoesNotHold},
		"stalls":                      {powerLaw(0, 6).stalls(), Holds},
		"falling does not stall":      {powerLaw(-0.3, 6).stalls(), DoesNotHold},
		"divergence is no stall":      {broken.stalls(), DoesNotHold},
		"all, with a doubt":           {all(lower(small, large), lower(small, small)), WithinNoise},
		"all, with a failure":         {all(lower(large, small), lower(small, small)), DoesNotHold},
	} {
		if c.got.verdict != c.want {
			t.Errorf("%s: %q from %s, want %q", name, c.got.verdict, c.got.measured, c.want)
		}
	}
}

func TestRatioIsThatOfThePlottedMeans(t *testing.T) {
	a, b := readings{1, 1, 100}, readings{2, 2, 2} // most trials favour a, but the mean does not
	meanA, _ := numeric.Interval(a)
	if got := ratio(a, b).value; math.Abs(got-meanA/2) > 1e-12 {
		t.Errorf("the ratio is %v, want %v", got, meanA/2)
	}
}

func TestEstimatesShowOnWhichSideTheyLie(t *testing.T) {
	for want, e := range map[string]estimate{
		"2.00 [1.50, 264]":        {value: 2, low: 1.5, high: 264},
		"1.003 [1.002, 1.004]":    {value: 1.003, low: 1.002, high: 1.004},
		"-0.500 [-0.510, -0.490]": {value: -0.5, low: -0.51, high: -0.49},
		"2 (no interval)":         {value: 2, low: math.NaN(), high: math.NaN()},
	} {
		if got := e.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestMeasuresOfATrace(t *testing.T) {
	trial := &scenarios.Trial{Outcome: scenarios.Outcome{Status: scenarios.Finished}}
	for round, value := range []float64{9, 0.5, 7, 1, 3} {
		trial.Sample = scenarios.Sample{Round: float64(round), Gap: value}
		trial.Trace = append(trial.Trace, trial.Sample)
	}
	r := &run{trials: []*scenarios.Trial{trial}}
	for want, m := range map[float64]measure{3: final(gap), 2: settled(gap), math.Sqrt2: swing(gap), 4: roundsAbove(gap, 2), 0: roundsAbove(gap, 8)} {
		if got := m.read(r)[0]; math.Abs(got-want) > 1e-12 {
			t.Errorf("%s: got %v, want %v", m.label, got, want)
		}
	}
	trial.Status = scenarios.Interrupted
	if got := lower(final(gap).read(r), readings{5}); got.verdict != DoesNotHold || !strings.Contains(got.measured, "unknown") {
		t.Errorf("an unfinished trial gave %+v", got)
	}
}
