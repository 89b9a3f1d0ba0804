package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"example.com/starling/scenarios"
)

// Tuning is what a search leaves besides its choice, which goes into the scenario.
type Tuning struct {
	Candidates  []scenarios.Candidate `json:"-"`
	Evaluations float64               `json:"evaluations"`
	Warnings    []string              `json:"warnings"`
}

func candidateColumns(c *scenarios.Candidate, settings *string) object {
	return object{
		{"trial", &c.Trial}, {"shape", &c.Shape}, {"status", &c.Status}, {"chosen", &c.Chosen}, {"size", &c.Size}, {"share", &c.Share},
		{"score", &c.Score}, {"gap", &c.Gap}, {"rounds", &c.Rounds}, {"evaluations", &c.Evaluations}, {"settings", settings},
	}
}

// SettingsText lists what a candidate tried, as in "step=0.3/sqrt(k)".
func SettingsText(c scenarios.Candidate, separator string) string {
	var words []string
	for _, p := range c.Settings {
		words = append(words, p.Name+"="+p.Value)
	}
	return strings.Join(words, separator)
}

// WriteTuning writes tuning.csv and tuning.json, durably since nothing could make them again once the scenario is rewritten.
func WriteTuning(dir string, t *Tuning) error {
	var c scenarios.Candidate
	var settings string
	table := candidateColumns(&c, &settings).table(func(row func()) {
		for _, c = range t.Candidates {
			settings = SettingsText(c, "; ")
			row()
		}
	})
	if err := WriteDurably(filepath.Join(dir, TuningFile), table.Write); err != nil {
		return err
	}
	return WriteDurably(filepath.Join(dir, TuningSummaryFile), func(w io.Writer) error { return json.NewEncoder(w).Encode(t) })
}

// ReadTuning returns the zero value for a run that was not tuned.
func ReadTuning(dir string) (t Tuning, err error) {
	path := filepath.Join(dir, TuningSummaryFile)
	content, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return t, nil
	} else if err != nil {
		return t, fmt.Errorf("cannot read %s: %w", path, withoutPath(err))
	}
	if err := json.Unmarshal(content, &t); err != nil {
		return t, fmt.Errorf("%s is damaged: %w", path, err)
	}
	t.Candidates, err = readCandidates(dir)
	return t, err
}

func readCandidates(dir string) (all []scenarios.Candidate, err error) {
	var c scenarios.Candidate
	var settings string
	err = candidateColumns(&c, &settings).readTable(filepath.Join(dir, TuningFile), func() error {
		c.Settings = nil
		for setting := range strings.SplitSeq(settings, "; ") {
			name, value, _ := strings.Cut(setting, "=")
			c.Settings = append(c.Settings, scenarios.Parameter{Name: name, Value: value})
		}
		all = append(all, c)
		return nil
	})
	return all, err
}
