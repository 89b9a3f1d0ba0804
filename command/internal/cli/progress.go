package cli

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"

	"example.com/starling/internal/phase"
)

// progress is a bar with the time left. Outside a terminal it shows nothing, unless lines are asked for.
type progress struct {
	bar *progressbar.ProgressBar
	// lines is set for a program that draws its own bar, as the Python package does.
	lines io.Writer
	forecast
	drawn time.Time
	// label says what the bar measures, if that is not the whole. shown is its last share.
	label string
	shown float64
}

const progressSteps = 1000

func newProgress(w io.Writer) *progress {
	p := &progress{forecast: forecast{began: time.Now()}}
	if os.Getenv("STARLING_PROGRESS") == "lines" {
		p.lines = w
	} else if isTerminal(w) {
		p.bar = progressbar.NewOptions(progressSteps, progressbar.OptionSetWriter(w), progressbar.OptionSetWidth(30),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionShowDescriptionAtLineEnd())
	}
	return p
}

func (p *progress) show(label string, share float64) {
	now := time.Now()
	if label != p.label || share < p.shown { // it has started again
		p.began, p.since = now, time.Time{}
	}
	p.label, p.shown = label, share
	if p.bar == nil && p.lines == nil || now.Sub(p.drawn) < 100*time.Millisecond {
		return
	}
	p.drawn = now
	if left, known := p.timeLeft(now, share); known {
		label += left.Round(time.Second).String() + " left"
	}
	if p.lines != nil {
		fmt.Fprintf(p.lines, "progress: %.4f %s\n", share, label)
		return
	}
	p.bar.Describe(label)
	_ = p.bar.Set(min(int(share*progressSteps), progressSteps-1))
}

func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}

// showPhases names work that has no rounds, with its time so far, at every tick that it lasts.
func showPhases(w io.Writer, tick time.Duration) phase.Listener {
	const clearLine = "\r\x1b[K"
	return func(name string) (end func()) {
		began, ended := time.Now(), make(chan struct{})
		var showing sync.WaitGroup
		showing.Go(func() {
			for last := ""; ; last = clearLine {
				select {
				case <-ended:
					fmt.Fprint(w, last)
					return
				case <-time.After(tick):
					fmt.Fprintf(w, "%s%s, %s so far", clearLine, name, time.Since(began).Round(tick))
				}
			}
		})
		return func() {
			close(ended)
			showing.Wait()
		}
	}
}

// forecast estimates the time left. The bar's own estimate is wrong for a resumed run and for a paced one.
type forecast struct {
	began time.Time
	// pacedUntil is when a paced run is due to end.
	pacedUntil time.Time
	// since and from are the first progress seen once a resumed run has caught up.
	since time.Time
	from  float64
}

func (f *forecast) timeLeft(now time.Time, share float64) (left time.Duration, known bool) {
	const catchingUp, longest = 300 * time.Millisecond, 1e6 * time.Hour
	switch {
	case now.Before(f.pacedUntil):
		return f.pacedUntil.Sub(now), true
	case now.Sub(f.began) < catchingUp:
	case f.since.IsZero():
		f.since, f.from = now, share
	case share > f.from:
		return time.Duration(min(float64(now.Sub(f.since))*(1-share)/(share-f.from), float64(longest))), true
	}
	return 0, false
}
