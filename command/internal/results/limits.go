package results

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/starling/internal/version"
	"example.com/starling/scenarios"
)

// Limits is the summary of starling limit.
type Limits struct {
	Spec     scenarios.Spec   `json:"-"`
	Format   int              `json:"format"`
	Status   scenarios.Status `json:"status"`
	Name     string           `json:"name"`
	Over     string           `json:"over"`
	Key      string           `json:"key"`
	Vary     []Axis           `json:"vary"`
	Limits   []Limit          `json:"limits"`
	Runs     int              `json:"runs"`
	Warnings []string         `json:"warnings"`
	Version  string           `json:"version"`
}

// Limit is the bracket of one combination. An end that lies outside the range is nil.
type Limit struct {
	Values   []string `json:"values"`
	LastGood *float64 `json:"last_good"`
	FirstBad *float64 `json:"first_bad"`
	// Monotone says that no value tried is on the wrong side of the bracket.
	Monotone bool `json:"monotone"`
	// GoodRun and BadRun are the folders of the two ends.
	GoodRun string   `json:"good_run,omitempty"`
	BadRun  string   `json:"bad_run,omitempty"`
	Notes   []string `json:"notes"`
}

// Table is the header and rows for people.
func (l *Limits) Table() [][]string {
	rows := [][]string{append(Keys(l.Vary), "last good "+l.Key, "first bad", "notes")}
	for _, each := range l.Limits {
		ends := []string{cmp.Or(cellText(each.LastGood), "–"), cmp.Or(cellText(each.FirstBad), "–"), strings.Join(each.Notes, " ")}
		rows = append(rows, slices.Concat(each.Values, ends))
	}
	return rows
}

// Criterion says what a good value is.
func (l *Limits) Criterion() string {
	sentence := "A value is good if no trial grows, or with -target, if all reach that."
	if l.Status != scenarios.Finished {
		sentence += " The search has not finished, so these brackets may yet move."
	}
	return sentence
}

// WriteSummary writes the content of summary.json.
func (l *Limits) WriteSummary(w io.Writer) error {
	l.Format, l.Name, l.Version, l.Warnings = format, l.Spec.Name, version.Text(), append([]string{}, l.Warnings...)
	return WriteJSON(w, l)
}

// WriteLimits writes limits.csv and the summary.
func WriteLimits(dir string, l *Limits) error {
	return writeStudy(dir, LimitsFile, l.WriteSummary, func(add func(...any)) {
		add(append(Cells(Keys(l.Vary)), "last_good", "first_bad", "monotone", "good_run", "bad_run", "notes")...)
		for _, each := range l.Limits {
			add(append(Cells(each.Values), each.LastGood, each.FirstBad, each.Monotone, each.GoodRun, each.BadRun, strings.Join(each.Notes, " "))...)
		}
	})
}

// IsLimit reports whether a folder is that of starling limit.
func IsLimit(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, SearchFile))
	return err == nil
}

// ReadLimits reads the summary of starling limit.
func ReadLimits(dir string) (l *Limits, err error) {
	l = new(Limits)
	if l.Spec, err = readSummary(dir, l); err != nil {
		return nil, err
	}
	fits := len(l.Limits) > 0 && !slices.ContainsFunc(l.Vary, func(a Axis) bool { return len(a.Values) == 0 })
	if !fits || slices.ContainsFunc(l.Limits, func(each Limit) bool { return len(each.Values) != len(l.Vary) }) {
		return nil, fmt.Errorf("%s is damaged: a limit does not have one value for each varied setting", filepath.Join(dir, SummaryFile))
	}
	return l, nil
}
