package reproduce

import (
	"fmt"
	"path/filepath"
	"strings"

	"example.com/starling/command/internal/chart"
	"example.com/starling/command/internal/report"
	"example.com/starling/command/internal/results"
)

// sheet collects an experiment's figures and claims.
type sheet struct {
	lab     *lab
	paper   string
	figures []*figure
	claims  []Claim
}

func (s *sheet) claim(source, statement string, findings ...finding) {
	f := all(findings...)
	s.claims = append(s.claims, Claim{s.lab.name, source, statement, f.measured, f.verdict, s.lab.seed, s.lab.trials, s.paper})
}

// figure starts a figure on log axes.
func (s *sheet) figure(name, title, note string) *figure {
	trials := fmt.Sprintf("Mean of %d trials.", s.lab.trials)
	if s.lab.trials == 1 {
		trials = "One trial."
	} else if s.lab.freshData {
		trials = fmt.Sprintf("Mean of %d trials, each on its own data.", s.lab.trials)
	}
	f := &figure{lab: s.lab, name: s.lab.name + "-" + name, Lines: chart.Lines{Title: title, LogX: true, LogY: true, Note: note + " " + trials}}
	s.figures = append(s.figures, f)
	return f
}

// errorPanels draws a figure of Pang and Hu: the consensus error as panel a, and the gap as panel b.
func (s *sheet) errorPanels(number, subject, note string, runs ...*run) {
	s.figure("fig"+number+"a", "Consensus error: "+subject, note).curves(rounds, consensusError, runs...)
	s.figure("fig"+number+"b", "Gap: "+subject, note).curves(rounds, gap, runs...)
}

// save writes the commands that repeat the figures, and adds the figures and the claims to a report.
func (s *sheet) save(dir string, page *report.Report) error {
	var claims [][4]string
	for _, c := range s.claims {
		claims = append(claims, [4]string{c.Source, c.Statement, strings.ReplaceAll(c.Measured, "; ", "\n"), string(c.Verdict)})
	}
	var plots []report.Plot
	var commands []string
	for _, f := range s.figures {
		plots = append(plots, report.Plot{Name: f.name, Figure: f.Lines})
		commands = append(commands, fmt.Sprintf("## %s. %s\n%s", f.name, f.Title, strings.Join(f.recipes, "")))
	}
	page.AddExperiment(s.claims[0].heading(), s.paper, claims, plots)
	if err := page.Write(dir); err != nil {
		return err
	}
	return results.WriteFile(filepath.Join(dir, s.lab.name+"-commands.txt"), results.Bytes([]byte(strings.Join(commands, "\n"))))
}

// inOrder joins the parts of a long experiment.
func inOrder(conclusions ...func(*sheet)) func(*sheet) {
	return func(s *sheet) {
		for _, conclude := range conclusions {
			conclude(s)
		}
	}
}
