package report

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"example.com/starling/command/internal/results"
	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios"
)

func (g *grid) runPage() *Report {
	dir, r, runs := g.dir, g.runs[0].result, g.runs
	settings, _ := compareSettings(runs)
	return &Report{
		Title: cmp.Or(r.Spec.Name, "Run"), Subtitle: Describe(&r.Spec, r.Agents, r.Links),
		Status: statusCell(r), Alerts: alerts(r), RunWarnings: r.Warnings,
		Sections: []section{
			resultsSection(r),
			fitSection(r),
			amountsSection(dir, r),
			privacySection(runs),
			{Title: "Plots", Plots: curvesAgainst(runs, costsOf(runs)...)},
			tuningSection(runs),
			agentsSection(dir, r),
			settingsSection("Settings", settings),
			{Title: "Repeat this run", Note: repeatNote(&r.Spec), Commands: []repeat{g.command()}},
			answerSection(r),
			bestSection(r),
			trialsSection(r),
		},
	}
}

// Describe says in one line what runs.
func Describe(spec *scenarios.Spec, agents, links int) string {
	words := []string{spec.Algorithm, Counted(agents, "agent"), Counted(links, "link"), Counted(spec.Dim, "dimension"), cmp.Or(spec.Mode, "sync")}
	if spec.Trials > 1 {
		words = append(words, Counted(spec.Trials, "trial"))
	}
	return strings.Join(words, " · ")
}

func alerts(r *scenarios.Result) []string {
	switch r.Status {
	case scenarios.Failed:
		return []string{"The run failed: " + r.Failure, "The figures are the last that were known."}
	case scenarios.TimedOut:
		return []string{"The run reached its -timeout, so these are not its final figures. Carry on with starling resume."}
	case scenarios.Interrupted:
		return []string{"The run was interrupted, so these are not its final figures. Carry on with starling resume."}
	case scenarios.Diverged:
		if len(r.Trials) > 1 {
			return []string{"A trial diverged, so the run has no mean answer. Each trial's own figures are at the end of this page."}
		}
		return []string{"The run diverged, so it has no answer."}
	}
	return nil
}

func resultsSection(r *scenarios.Result) section {
	s := section{Title: "Results"}
	if len(r.Trials) > 1 {
		s.Note = intervalNote
	}
	if spec := &r.Spec; spec.Lie != "" {
		s.Paragraphs = append(s.Paragraphs, fmt.Sprintf("Liars: %s, with the lie %s. These are the results of the honest agents.", strings.ReplaceAll(spec.Liars, ":", ", "), spec.Lie))
	}
	for _, f := range figuresOf([]Run{runOf("", "", r)}) {
		s.Facts = append(s.Facts, fact{f.name, f.cell(r)})
	}
	return s
}

func amountsSection(dir string, r *scenarios.Result) section {
	s := section{Title: "Each agent's amount", Table: newTable(results.AmountsFile, "Agent", "Amount")}
	for agent, name := range results.AgentNames(dir, len(r.Amounts)) {
		s.Table.add(name, number(r.Amounts[agent], 6))
	}
	return s
}

func answerSection(r *scenarios.Result) section {
	note := ""
	if len(r.Trials) > 1 {
		note = "The mean of the trials' answers. "
	}
	return pointSection("The answer, x", note, r.X)
}

// bestSection is left out where a gap already says how good the answer is.
func bestSection(r *scenarios.Result) section {
	if numeric.Finite(r.Gap) {
		return section{}
	}
	return pointSection("The best sampled point", "Its objective is "+Number(r.BestObjective, 8)+". ", r.BestX)
}

func pointSection(title, note string, x []float64) section {
	const mostCoordinates = 60
	s := section{Title: title, Note: note, Folded: true}
	for n, v := range x[:min(len(x), mostCoordinates)] {
		s.Facts = append(s.Facts, fact{"x" + strconv.Itoa(n+1), number(v, 6)})
	}
	if len(x) > mostCoordinates {
		s.Note += fmt.Sprintf("The first %d of %s; %s has them all.", mostCoordinates, Counted(len(x), "coordinate"), results.SummaryFile)
	}
	return s
}

func trialsSection(r *scenarios.Result) section {
	s := section{Title: "Each trial", Folded: true}
	if len(r.Trials) < 2 {
		return s
	}
	var singles []Run
	alone := r.Spec
	alone.Trials = 1
	for _, trial := range r.Trials {
		singles = append(singles, runOf("", "", &scenarios.Result{Spec: alone, Outcome: trial.Outcome, Trials: []*scenarios.Trial{trial}}))
	}
	names := func(n int) []string { return []string{strconv.Itoa(r.Trials[n].Number)} }
	s.Table = comparisonTable(results.SummaryFile, singles, keyFiguresOf(singles), []string{"Trial"}, names)
	return s
}
