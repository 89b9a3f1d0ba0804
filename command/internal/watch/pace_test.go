package watch

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"example.com/starling/internal/limit"
	"example.com/starling/scenarios"
)

// These tests run on a fake clock.

func expectElapsed(t *testing.T, since time.Time, want time.Duration) {
	t.Helper()
	if got := time.Since(since).Round(time.Second); got != want {
		t.Errorf("%v has passed, and not %v", got, want)
	}
}

func TestEarlyRoundsAreSlowest(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		plan, began := planOf(t, "rounds=1000", "every=1"), time.Now()
		s, err := Start(t.Context(), Options{Listen: "off", Pace: "100s"}, plan)
		check(t, err)
		due := map[int]time.Duration{1: 10 * time.Second, 8: 20 * time.Second, 125: 50 * time.Second}
		follow(t.Context(), s, plan, "", 0, nil, func(p *scenarios.Progress) {
			if want, ok := due[p.Round]; ok {
				expectElapsed(t, began, want)
				delete(due, p.Round)
			}
		})
		if expectElapsed(t, began, 100*time.Second); len(due) > 0 {
			t.Errorf("no barrier at %v", due)
		}
	})
}

func TestPausesUseUpNoneOfTheTimeout(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		plan, began := planOf(t), time.Now()
		s, err := Start(t.Context(), Options{Listen: "off", Pace: "100s"}, plan)
		check(t, err)
		ctx, cancel := limit.WithTimeout(t.Context(), 2*time.Second, s.Paused())
		defer cancel()
		if follow(ctx, s, plan, "", 0, nil, nil); ctx.Err() != nil {
			t.Errorf("the run was cut short after %v", time.Since(began))
		}
		<-ctx.Done()
		if expectElapsed(t, began, 102*time.Second); !limit.TimedOut(ctx) {
			t.Errorf("it ended by %v", context.Cause(ctx))
		}
	})
}

func TestTuningUsesUpNoneOfThePace(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		plan := planOf(t)
		s, err := Start(t.Context(), Options{Listen: "off", Pace: "100s"}, plan)
		check(t, err)
		time.Sleep(time.Hour)
		began := time.Now()
		follow(t.Context(), s, plan, "", 0, nil, nil)
		if expectElapsed(t, began, 100*time.Second); s.PacedUntil().Sub(began) != 100*time.Second {
			t.Errorf("it began at %v, and was due at %v", began, s.PacedUntil())
		}
	})
}

func TestTrialsShareTheTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := pacer{length: time.Minute, parallel: 1, waiting: 3}
		began := time.Now()
		// The first stops early and the second was resumed, so those after them have more time.
		for n, shares := range [][]float64{{0, 0.125}, {0.5, 1}, {0, 1}} {
			slot := p.nextSlot()
			for _, share := range shares {
				slot.wait(t.Context(), share)
			}
			expectElapsed(t, began, []time.Duration{10, 35, 60}[n]*time.Second)
		}
	})
}

func TestInterruptEndsAPause(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		began := time.Now()
		s := slot{pacer: new(pacer), end: began.Add(time.Hour)}
		s.wait(ctx, 0)
		s.wait(ctx, 1)
		expectElapsed(t, began, time.Second)
	})
}
