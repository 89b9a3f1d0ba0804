package reproduce

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/starling/command/internal/report"
	"example.com/starling/scenarios"
)

func perform(t *testing.T, e experiment) *sheet {
	t.Helper()
	s, err := e.perform(t.Context(), Options{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func named(name string) experiment { return experiments[slices.Index(Names(), name)] }

func TestProvenRatesShowInRealRuns(t *testing.T) {
	if testing.Short() {
		t.Skip("runs whole experiments")
	}
	// Only what Theorem 3 and Corollary 2 need, at the scenario's own dimension.
	mirrorDescent := func(l *lab) func(*sheet) {
		const flags = " -rounds 10000 -step 1/sqrt(k)"
		plain, weighted := l.add("", "-algorithm drgfmd"+flags), l.add("", "-algorithm drgfmd-wa"+flags)
		return func(s *sheet) {
			s.claim("Theorem 3", "drgfmd", plain.course(gap, 1000).fallsLike(inverseRoot))
			s.claim("Corollary 2", "drgfmd-wa", weighted.course(gap, 1000).fallsLike(inverseRoot))
		}
	}
	for _, e := range []experiment{
		{"nesterov", "", 10, false, mirrorDescent},
		named("strongly-convex"),
		{"online-regression", "", 3, true, regretRates},
		named("exact"),
	} {
		proven := slices.DeleteFunc(perform(t, e).claims, func(c Claim) bool { return c.Source == "ours" })
		if len(proven) != 2 {
			t.Errorf("%s has %d claims from theorems, want 2", e.name, len(proven))
		}
		for _, c := range proven {
			if c.Verdict != Holds {
				t.Errorf("%+v", c)
			}
		}
	}
}

func TestAConstantStepMissesTheRate(t *testing.T) {
	s := perform(t, experiment{"nesterov", "", 5, false, func(l *lab) func(*sheet) {
		r := l.add("", "-rounds 3000 -step 0.5")
		return func(s *sheet) { s.claim("", "", r.course(gap, 300).fallsLike(inverseRoot)) }
	}})
	if s.claims[0].Verdict != DoesNotHold {
		t.Errorf("%+v", s.claims[0])
	}
}

func TestEveryRunIsValidAndFixesItsStep(t *testing.T) {
	for _, e := range experiments {
		l := &lab{scenario: e.name, trials: 1}
		e.plan(l)
		for _, r := range l.runs {
			spec, err := specOf(l.scenario, r.allFlags())
			if err == nil {
				_, err = scenarios.Prepare(spec)
			}
			if err != nil || !strings.Contains(r.allFlags(), "-step ") {
				t.Errorf("%s: %v", l.command(r.allFlags()), err)
			}
		}
	}
}

func TestDivergenceNeverHolds(t *testing.T) {
	s := perform(t, experiment{"delay", "", 3, true, func(l *lab) func(*sheet) {
		steps := l.addScan("dgd", "-algorithm dgd -model least-squares -delay 0 -rounds 500", "step", 0.01, 100)
		return func(s *sheet) {
			sound, wild := steps.runs[0], steps.runs[1]
			s.figure("curves", "", "").curves(rounds, gap, sound, wild).guide(inverseRoot, wild.course(gap, 400))
			s.figure("points", "", "").points("step", final(gap), steps)
			s.claim("", "", lower(settled(gap).read(sound), settled(gap).read(wild)))
			s.claim("", "", rising(final(rounds).readEach(wild, sound)))
			s.claim("", "", wild.course(gap, 400).stalls())
			s.claim("", "", wild.course(gap, 1).falls())
		}
	}})
	for _, c := range s.claims {
		if c.Verdict != DoesNotHold || !strings.Contains(c.Measured, "diverged") {
			t.Errorf("%+v", c)
		}
	}
	if err := s.save(t.TempDir(), new(report.Report)); err != nil || !strings.Contains(s.figures[0].recipes[1], "warning: The run diverged") {
		t.Errorf("saving gave %v, with the recipes %q", err, s.figures[0].recipes)
	}
}

func TestAFailedRunGivesNoVerdict(t *testing.T) {
	e := experiment{"exact", "", 2, false, func(l *lab) func(*sheet) {
		l.add("", "-rounds 1000 -step 0.01*abs(k-777)") // 0 at a round that only the run itself tries
		return func(*sheet) { t.Error("the failed run was judged") }
	}}
	if _, err := e.perform(t.Context(), Options{}); err == nil || !strings.Contains(err.Error(), "k = 777") {
		t.Errorf("got %v", err)
	}
}

func TestInterruptStopsPromptlyAndWritesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	dir, cancelled := t.TempDir(), time.Time{}
	claims, err := (&Folder{Dir: dir}).Run(ctx, "privacy", Options{Progress: func(done, _ int) {
		if done == 1 {
			cancelled = time.Now()
			cancel()
		}
	}})
	if files, _ := os.ReadDir(dir); !errors.Is(err, context.Canceled) || len(claims)+len(files) > 0 || time.Since(cancelled) > 5*time.Second {
		t.Errorf("got %v, %d claims and %d files after %v", err, len(claims), len(files), time.Since(cancelled))
	}
}

func TestOneTrialSettlesNothing(t *testing.T) {
	whole := raceSteps
	defer func() { raceSteps = whole }()
	raceSteps = []float64{0.8, 0.2, 0.05, 0.012} // which step wins does not matter here
	names := Names()
	if testing.Short() {
		names = []string{"nonconvex-sum"}
	}
	for _, name := range names {
		e := named(name)
		e.trials = 1
		if name == "online-regression" {
			e.plan = againstSubgradient // the whole is too slow for a test
		}
		for _, c := range perform(t, e).claims {
			if c.Verdict != WithinNoise {
				t.Errorf("%+v", c)
			}
		}
	}
}
