package watch

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"

	"example.com/starling/command/internal/chart"
	"example.com/starling/command/internal/report"
	"example.com/starling/command/internal/results"
	"example.com/starling/scenarios"
)

// pageState is what the live page shows. Its script puts every string into the page as text.
type pageState struct {
	Title    string  `json:"title"`
	Subtitle string  `json:"subtitle"`
	Status   string  `json:"status"`
	Alarm    bool    `json:"alarm"`
	Over     bool    `json:"over"`
	Progress float64 `json:"progress"`
	// Position says which cell, trial and round the rest is about.
	Position string           `json:"position"`
	Warnings []string         `json:"warnings"`
	Figures  []report.Reading `json:"figures"`
	Overview report.Overview  `json:"overview"`
	Plots    []pagePlot       `json:"plots"`
	Agents   *pageAgents      `json:"agents"`
}

type pagePlot struct {
	Name    string `json:"name"`
	Caption string `json:"caption"`
	Source  string `json:"source"`
}

// stateHandler draws the state once for each version of the board, however many pages ask.
type stateHandler struct {
	board *board

	mu      sync.Mutex
	version int64
	encoded []byte
	drawer  agentDrawer
}

func (h *stateHandler) ServeHTTP(w http.ResponseWriter, _ *http.Request) {
	encoded, err := h.current()
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	_, _ = w.Write(encoded) // a page that has gone needs no answer
}

func (h *stateHandler) current() ([]byte, error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	s := h.board.read()
	if h.encoded != nil && h.version == s.version {
		return h.encoded, nil
	}
	state, lead := describe(&s)
	state.Agents = h.drawer.draw(&lead)
	for _, plot := range append(pacePlot(&lead), report.Curves(curves(&s, state.Overview.Best, &lead))...) {
		state.Plots = append(state.Plots, pagePlot{plot.Name, plot.Caption, report.DataURL(chart.SVG(plot.Figure))})
	}
	encoded, err := json.Marshal(state)
	h.version, h.encoded = s.version, encoded
	return encoded, err
}

// describe gives the state's words and figures, and the trial whose agents go with them.
func describe(s *standing) (pageState, view) {
	lead, o := s.lead(), s.overview()
	state := pageState{
		Title: cmp.Or(lead.spec.Name, "Run"), Subtitle: cmp.Or(o.Subtitle, report.Describe(&lead.spec, lead.agents, lead.links)),
		Status: o.Status.Text, Alarm: o.Status.Alarm, Over: s.over, Progress: s.progress(), Position: position(s, &lead),
		Warnings: warnings(o.Warnings, &lead), Figures: figures(&lead), Overview: o,
	}
	if state.Status == "" {
		state.Status, state.Alarm = status(s)
	}
	if s.tuning() {
		state.Progress = s.tuned
	}
	if o.Means != nil {
		best := o.Best[0]
		if state.Figures = o.Means; len(o.Best) > 1 {
			state.Position = "Rank 1: " + best.Name
		} else if len(best.Trials) > 1 {
			state.Position = "Means over " + report.Counted(len(best.Trials), "trial") + ", ± a 95% confidence interval"
		}
		if best.Name != lead.cell { // another cell's agents would pass for its own
			lead = view{subject: &subject{spec: *best.Spec}}
		}
	}
	if target := lead.spec.Target; target != nil {
		state.Figures = append([]report.Reading{{Name: "Target gap", Value: fmt.Sprint(*target)}}, state.Figures...)
	}
	return state, lead
}

func (s *standing) ended() (trials int) {
	for _, count := range s.statuses {
		trials += count
	}
	return trials
}

// status is that of a study whose runs are not all complete.
func status(s *standing) (text string, alarm bool) {
	switch {
	case s.statuses[scenarios.Failed] > 0:
		return string(scenarios.Failed), true
	case s.statuses[scenarios.TimedOut] > 0 && (s.over || s.ended() == s.jobs):
		return report.StatusText(scenarios.TimedOut), true
	case s.statuses[scenarios.Interrupted] > 0 || s.over:
		return string(scenarios.Interrupted), true
	case s.tuning():
		return "tuning", false
	case len(s.followed) == 0:
		return "starting", false
	}
	return "running", false
}

func position(s *standing, lead *view) string {
	if s.tuning() {
		return report.Percent(s.tuned) + " of the tuning is done; the trials come next"
	}
	count := func(n int) string { return report.Number(float64(n), 1) }
	var words []string
	if lead.cell != "" {
		words = append(words, lead.cell)
	}
	if lead.spec.Trials > 1 {
		words = append(words, "trial "+count(lead.trial))
	}
	round := "round " + count(int(lead.totals.rounds))
	// The rounds are only a cap if the clock, a budget, a target or the method ends the trial first.
	if lead.status == scenarios.Finished || lead.spec.Time == 0 && lead.share <= lead.totals.rounds/float64(lead.spec.Rounds) {
		round += " of " + count(lead.spec.Rounds)
	}
	words = append(words, round)
	if lead.spec.Time > 0 {
		words = append(words, "time "+report.Number(lead.clock, 4)+" of "+report.Number(lead.spec.Time, 4))
	}
	if s.jobs > 1 {
		words = append(words, count(s.ended())+" of "+count(s.jobs)+" trials ended")
	}
	return strings.Join(words, " · ")
}

// warnings are those of the runs that have ended, and then any others of the trial in the foreground.
func warnings(ended []string, v *view) []string {
	all := slices.Clone(ended)
	for _, sentence := range slices.Concat(v.warnings, v.advice) {
		if !slices.ContainsFunc(all, func(said string) bool { return strings.HasPrefix(said, sentence) }) {
			all = append(all, sentence)
		}
	}
	if v.failure != "" {
		all = append(all, "The trial failed: "+v.failure)
	}
	return all
}

func figures(v *view) []report.Reading {
	if !v.sampled {
		return nil
	}
	var o scenarios.Outcome
	results.OutcomeFields.Forget(&o)
	o.Sample, o.FailedEvaluations = v.latest, v.totals.failures
	return report.Readings(&v.spec, o)
}

// curves are the means of the best complete cells, and the followed trials of the lead's cell and the latest others.
func curves(s *standing, best []report.Run, lead *view) (runs []report.Run) {
	const mostCurves, leastBest = 6, 2
	for n, v := range s.followed {
		complete := slices.ContainsFunc(best, func(run report.Run) bool { return run.Name == v.cell })
		if !v.sampled || complete || n < len(s.followed)-mostCurves && v.cell != lead.cell {
			continue
		}
		name := v.cell
		if v.spec.Trials > 1 {
			name = strings.TrimPrefix(fmt.Sprint(name, ", trial ", v.trial), ", ")
		}
		trial := &scenarios.Trial{Outcome: scenarios.Outcome{Status: v.status}, Trace: append(slices.Clip(v.earlier), v.latest)}
		runs = append(runs, report.Run{Name: name, Trials: []*scenarios.Trial{trial}, Spec: &v.spec})
	}
	return slices.Concat(best[:min(len(best), max(leastBest, mostCurves-len(runs)))], runs)
}
