package study

import (
	"testing"
	"testing/synctest"
	"time"

	"example.com/starling/scenarios"
)

func TestNoMoreThanAnIntervalOfTrialsStaysUnsaved(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var c cell
		for n, step := range []struct {
			pause   time.Duration
			seconds float64
			due     int
		}{{0, 1, 0}, {0, 2, 0}, {0, 1, 3}, {0, 60, 1}, {time.Hour, 0.1, 0}, {4 * time.Second, 0.1, 2}} {
			time.Sleep(step.pause)
			trial := new(scenarios.Trial)
			trial.Seconds = step.seconds
			if due := c.worthSaving(trial, 4*time.Second); len(due) != step.due {
				t.Errorf("with trial %d, %d are due, want %d", n, len(due), step.due)
			}
		}
	})
}
