package report

import (
	"slices"
	"strings"

	"example.com/starling/command/internal/chart"
	"example.com/starling/command/internal/results"
	"example.com/starling/internal/quantity"
	"example.com/starling/network"
	"example.com/starling/scenarios"
)

// Plot is a figure with its name, for files, and a sentence on how to read it.
type Plot struct {
	Name, Caption string
	Figure        chart.Figure
	// withNumbers asks for a CSV file too, where no other file holds the plotted values.
	withNumbers bool
	// stem, if set, names its files. svg is set once they are saved.
	stem string
	svg  []byte
}

// Curves plots whatever applies to the runs, as they went on. The live page shows the same plots.
func Curves(runs []Run) []Plot {
	if onTheClock(runs) {
		return curvesAgainst(runs, elapsed, rounds)
	}
	return curvesAgainst(runs, rounds)
}

// curvesAgainst plots the progress against each cost, and then all else against the rounds.
func curvesAgainst(runs []Run, costs ...measure) (plots []Plot) {
	if !rounds.knownIn(runs) {
		return nil
	}
	for _, x := range costs {
		plots = append(plots, overlay(runs, progressOf(runs), x))
	}
	for _, f := range results.SampleFields {
		if m := (measure{f.Curve, f.Of}); m.Quality && m.knownIn(runs) {
			plots = append(plots, overlay(runs, m, rounds))
		}
	}
	if consensus.positiveIn(runs) {
		plots = append(plots, overlay(runs, consensus, rounds))
	}
	if regret.knownIn(runs) {
		plots = append(plots, regretPlot(runs))
	}
	if len(runs) == 1 && anySample(runs, func(s *scenarios.Sample) bool { return s.MessagesDropped > 0 || s.MeanDelay > 0 }) {
		plots = append(plots, messagesPlot(runs[0]))
	}
	// The delay has a plot of its own, since a crash makes the staleness grow without bound.
	for _, m := range []measure{staleness, measureOf("mean_delay"), lostSurplus} {
		if m.positiveIn(runs) {
			plots = append(plots, overlay(runs, m, rounds))
		}
	}
	return plots
}

func overlay(runs []Run, y, x measure) Plot {
	plot := Plot{Name: y.Name, Caption: y.Caption, Figure: meanCurves(runs, y, x)}
	if x.Name != rounds.Name {
		plot.Name += "-" + x.Name
		plot.Caption = x.Caption
	}
	return plot
}

func meanCurves(runs []Run, y, x measure) chart.Lines {
	lines, mean := axes(runs, y, x), chart.OverTrials
	if x.Name == elapsed.Name || x.Name == bits.Name { // which differ much between trials in the same round
		if mean = chart.AtEqualX; commonTrials(runs) != 1 {
			lines.Note += " Trials are interpolated between their samples, and averaged at equal " + x.Name + "."
		}
	}
	lines.Note += x.untimedNote(runs)
	for _, run := range runs {
		series := mean(run.Name, run.Trials, x.of, y.of)
		if own := []Run{run}; rounds.knownIn(own) && !x.knownIn(own) {
			series.Note = x.Name + " not recorded"
		}
		if series.Note == "" && commonTrials(runs) == 0 {
			series.Note = Counted(len(run.Trials), "trial")
		}
		lines.Series = append(lines.Series, series)
	}
	lines.Ceiling = ceiling(runs, func(run int) []float64 { return lines.Series[run].Y })
	return lines
}

// axes gives long runs a log axis of rounds where progress is measured: a rate then shows as a slope, and
// the early rounds have room.
func axes(runs []Run, y, x measure) chart.Lines {
	const fewRounds = 30
	long := anySample(runs, func(s *scenarios.Sample) bool { return s.Round > fewRounds })
	return chart.Lines{
		Rules: append(targetRules(runs, y.Name), changeRules(runs, x)...),
		Title: y.Title, XLabel: x.Label, YLabel: y.Label, Note: trialsNote(runs),
		LogX: long && (y.Log || y.Quality || y.Name == objective.Name), LogY: y.Log,
	}
}

// targetRules marks the runs' targets, if the plotted quantity is the gap.
func targetRules(runs []Run, plotted string) (rules []chart.Rule) {
	for _, run := range runs {
		if plotted == gap.Name && run.Spec != nil && hasTarget(run.Spec) {
			if rule := (chart.Rule{Name: "target", At: *run.Spec.Target}); !slices.Contains(rules, rule) {
				rules = append(rules, rule)
			}
		}
	}
	return rules
}

// changeRules marks where agents leave or join, as each run's first trial met that.
func changeRules(runs []Run, x measure) (rules []chart.Rule) {
	const mostNamed = 8
	mark := func(trace []scenarios.Sample, round int, name string) {
		n := slices.IndexFunc(trace, func(s scenarios.Sample) bool { return s.Round >= float64(round) })
		if n < 0 || round == 1 {
			return
		}
		at := x.of(&trace[n])
		if same := slices.IndexFunc(rules, func(r chart.Rule) bool { return r.At == at }); same < 0 {
			rules = append(rules, chart.Rule{Name: name, At: at, Vertical: true})
		} else if rules[same].Name != name {
			rules[same].Name = "several change"
		}
	}
	for _, run := range runs {
		if run.Spec == nil || len(run.Trials) == 0 {
			continue
		}
		for _, text := range run.Spec.Leave {
			agent, rounds, _ := strings.Cut(text, ":")
			if away, err := network.ParseWindow(rounds); err == nil {
				if mark(run.Trials[0].Trace, away.From, agent+" leaves"); away.To != network.Forever {
					mark(run.Trials[0].Trace, away.To+1, agent+" joins")
				}
			}
		}
	}
	for n := 0; len(rules) > mostNamed && n < len(rules); n++ {
		rules[n].Name = ""
	}
	return rules
}

// commonTrials is how many trials each run that has any has, or 0 if they differ.
func commonTrials(runs []Run) (count int) {
	for _, run := range runs {
		if count == 0 {
			count = len(run.Trials)
		} else if len(run.Trials) != count && len(run.Trials) > 0 {
			return 0
		}
	}
	return count
}

// trialsNote is part of the figure, so that it goes wherever the figure does.
func trialsNote(runs []Run) string {
	switch count := commonTrials(runs); count {
	case 0:
		return "Means over the trials."
	case 1:
		return ""
	default:
		return "Means over " + Counted(count, "trial") + "."
	}
}

// component is one of several curves of a single run: its name in the legend, and its quantity.
type component struct{ name, quantity string }

func breakdown(run Run, m measure, components ...component) Plot {
	lines := axes([]Run{run}, m, rounds)
	for n, c := range components {
		series := chart.OverTrials(c.name, run.Trials, rounds.of, measureOf(c.quantity).of)
		if n > 0 {
			series.Note = "" // it is the same for them all
		}
		lines.Series = append(lines.Series, series)
	}
	return Plot{Name: m.Name, Caption: m.Caption, Figure: lines}
}

func regretPlot(runs []Run) Plot {
	m := regret
	m.Log = !anySample(runs, func(s *scenarios.Sample) bool { return s.RegretMax <= 0 || len(runs) == 1 && s.RegretMin <= 0 })
	if len(runs) > 1 {
		m.Title += " of the worst agent"
		return overlay(runs, m, rounds)
	}
	return breakdown(runs[0], m, component{"worst agent", "regret_max"}, component{"best agent", "regret_min"})
}

func messagesPlot(run Run) Plot {
	words := quantity.Plot{Name: "messages", Title: "Messages by outcome", Label: "messages so far", Caption: "Every message sent is delivered, dropped or still in flight."}
	return breakdown(run, measure{Plot: words},
		component{"delivered", "messages_delivered"}, component{"dropped", "messages_dropped"}, component{"in flight", "messages_in_flight"})
}
