package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/scenarios"
)

// Tuning is what a search leaves besides its choice, which goes into the scenario.
type Tuning struct {
	Candidates  []scenarios.Candidate `json:"-"`
	Evaluations float64               `json:"evaluations"`
	Warnings    []string              `json:"warnings"`
}

func candidateColumns(c *scenarios.Candidate) []column {
	return []column{{"size", &c.Size}, {"share", &c.Share}, {"score", &c.Score}, {"gap", &c.Gap}, {"rounds", &c.Rounds}, {"evaluations", &c.Evaluations}}
}

// candidateTexts are the first columns.
var candidateTexts = []string{"trial", "shape", "status", "chosen"}

// WriteTuning writes tuning.csv and tuning.json, durably since nothing could make them again once the scenario is rewritten.
func WriteTuning(dir string, t *Tuning) error {
	err := WriteDurably(filepath.Join(dir, TuningFile), asCSV(func(add func(...string)) {
		for n, c := range t.Candidates {
			header := appendNames(slices.Clone(candidateTexts), candidateColumns(&c))
			row := appendValues([]string{strconv.Itoa(c.Trial), Text(c.Shape), string(c.Status), strconv.FormatBool(c.Chosen)}, candidateColumns(&c))
			var settings []string
			for _, p := range c.Settings {
				settings = append(settings, p.Name+"="+p.Value)
			}
			if n == 0 {
				add(append(header, "settings")...)
			}
			add(append(row, Text(strings.Join(settings, "; ")))...)
		}
	}))
	if err != nil {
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
	columns := candidateColumns(&c)
	leading := append(appendNames(slices.Clone(candidateTexts), columns), "settings")
	err = readCSV(filepath.Join(dir, TuningFile), leading, columns, func(cells []string) (err error) {
		c.Shape, c.Status, c.Chosen, c.Settings = cells[1], scenarios.Status(cells[2]), strings.EqualFold(cells[3], "true"), nil
		for setting := range strings.SplitSeq(cells[len(leading)-1], "; ") {
			name, value, _ := strings.Cut(setting, "=")
			c.Settings = append(c.Settings, scenarios.Parameter{Name: name, Value: value})
		}
		c.Trial, err = strconv.Atoi(cells[0])
		all = append(all, c)
		return err
	})
	return all, err
}
