package reproduce

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"example.com/starling/command/internal/results"
)

// Verdict is what the data say of a claim.
type Verdict string

// The verdicts. Holds and DoesNotHold need a whole confidence interval on one side, but a claim
// that rests on a diverged trial never holds.
const (
	Holds       Verdict = "holds"
	DoesNotHold Verdict = "does not hold"
	WithinNoise Verdict = "within noise"
)

// Claim is a statement and the evidence on it.
type Claim struct {
	Experiment string `json:"experiment"`
	// Source is the paper's figure or theorem, or "ours".
	Source    string  `json:"source"`
	Statement string  `json:"statement"`
	Measured  string  `json:"measured"`
	Verdict   Verdict `json:"verdict"`
	Seed      uint64  `json:"seed"`
	Trials    int     `json:"trials"`
	Paper     string  `json:"paper"`
}

const (
	verdictsCSV   = "verdicts.csv"
	verdictsTable = "verdicts.md"
)

func (c Claim) heading() string {
	if c.Trials == 1 {
		return fmt.Sprintf("%s (seed %d, 1 trial: too few to settle a claim)", c.Experiment, c.Seed)
	}
	return fmt.Sprintf("%s (seed %d, %d trials)", c.Experiment, c.Seed, c.Trials)
}

// Print writes an experiment's claims for a terminal.
func Print(w io.Writer, claims []Claim) {
	fmt.Fprintf(w, "%s\n%s\n\n", claims[0].heading(), claims[0].Paper)
	for _, c := range claims {
		fmt.Fprintf(w, "  %-13s  %s (%s)\n", c.Verdict, c.Statement, c.Source)
		for part := range strings.SplitSeq(c.Measured, "; ") {
			fmt.Fprintf(w, "  %-13s    %s\n", "", part)
		}
		fmt.Fprintln(w)
	}
}

// writeVerdicts writes the claims to dir as verdicts.csv, and as Markdown tables in verdicts.md.
func writeVerdicts(dir string, claims []Claim) error {
	table := results.Table(func(add func(...any)) {
		add("experiment", "source", "statement", "measured", "verdict", "seed", "trials", "paper")
		for _, c := range claims {
			add(c.Experiment, c.Source, c.Statement, c.Measured, c.Verdict, c.Seed, c.Trials, c.Paper)
		}
	})
	if err := results.WriteFile(filepath.Join(dir, verdictsCSV), table.Write); err != nil {
		return err
	}
	var tables strings.Builder
	for n, c := range claims {
		if n == 0 || c.Experiment != claims[n-1].Experiment {
			fmt.Fprintf(&tables, "\n### %s\n\n%s\n\n| Source | Claim | Measured | Verdict |\n|---|---|---|---|\n", c.heading(), c.Paper)
		}
		fmt.Fprintf(&tables, "| %s | %s | %s | **%s** |\n", c.Source, c.Statement, strings.ReplaceAll(c.Measured, "; ", "<br>"), c.Verdict)
	}
	return results.WriteFile(filepath.Join(dir, verdictsTable), results.Bytes([]byte(strings.TrimPrefix(tables.String(), "\n"))))
}
