package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios"
)

// format is the version of the folders that this program writes, and the newest that it reads.
const format = 1

// ErrFormat marks a folder of a format that this program does not read.
var ErrFormat = errors.New("use a newer starling")

// object is named values in order: a JSON object, or the columns of a table. One object both writes a record and reads it.
type object []member

// member is read as well as written if its value is a pointer.
type member struct {
	name  string
	value any
}

// known is nil unless a value is known.
func known[Value int | bool](value Value, is bool) *Value {
	if !is {
		return nil
	}
	return &value
}

func (o object) split() (names, values []any) {
	for _, m := range o {
		names, values = append(names, m.name), append(values, m.value)
	}
	return names, values
}

func (o object) index(name string) int {
	return slices.IndexFunc(o, func(m member) bool { return m.name == name })
}

// leading puts the named members first.
func (o object) leading(names ...string) (ordered object) {
	for _, name := range names {
		n := o.index(name)
		ordered, o = append(ordered, o[n]), slices.Delete(o, n, n+1)
	}
	return append(ordered, o...)
}

func (o object) MarshalJSON() ([]byte, error) { return o.appendJSON(nil) }

// appendJSON writes an object's inner objects itself, since json would scan their text again at each level.
func (o object) appendJSON(text []byte) (_ []byte, err error) {
	text = append(text, '{')
	for n := 0; n < len(o) && err == nil; n++ {
		if n > 0 {
			text = append(text, ',')
		}
		text, err = appendValue(append(strconv.AppendQuote(text, o[n].name), ':'), o[n].written())
	}
	return append(text, '}'), err
}

func appendValue(text []byte, value any) (_ []byte, err error) {
	switch value := value.(type) {
	case object:
		return value.appendJSON(text)
	case []object:
		text = append(text, '[')
		for n := 0; n < len(value) && err == nil; n++ {
			if n > 0 {
				text = append(text, ',')
			}
			text, err = value[n].appendJSON(text)
		}
		return append(text, ']'), err
	}
	plain, err := json.Marshal(value)
	return append(text, plain...), err
}

// written is null for a pointer to what is unknown. A list of sentences is never null.
func (m member) written() any {
	switch value := m.value.(type) {
	case *float64:
		if !numeric.Finite(*value) {
			return nil
		}
	case *string:
		if *value == "" {
			return nil
		}
	case *scenarios.Trend:
		return member{value: (*string)(value)}.written()
	case *trialList:
		summaries := make([]object, len(*value))
		for n, trial := range *value {
			summaries[n] = trialSummary(trial)
		}
		return summaries
	case *[]string:
		return append([]string{}, *value...)
	}
	return m.value
}

// UnmarshalJSON leaves as it is what is null, or lacking as in an older folder.
func (o object) UnmarshalJSON(text []byte) error {
	var stored map[string]json.RawMessage
	if err := json.Unmarshal(text, &stored); err != nil {
		return err
	}
	for _, m := range o {
		if value, ok := stored[m.name]; ok {
			if err := json.Unmarshal(value, &m.value); err != nil {
				return fmt.Errorf("%s: %w", m.name, err)
			}
		}
	}
	return nil
}

// with adds the results that a run and each of its trials have.
func (o object) with(outcome *scenarios.Outcome) object {
	for _, f := range OutcomeFields {
		o = append(o, member{finalName(f.Name), f.Pointer(outcome)})
	}
	return o
}

func runSummary(r *scenarios.Result) object {
	var halfWidths object
	for _, f := range OutcomeFields {
		if f.Interval {
			_, half := Interval(r, f.Of)
			halfWidths = append(halfWidths, member{f.Name, &half})
		}
	}
	s := &r.Spec
	summary := object{
		{"format", format}, {"status", &r.Status}, {"name", s.Name}, {"algorithm", s.Algorithm}, {"oracle", new(s.Oracle)}, {"step", new(s.Step)},
		{"agents", &r.Agents}, {"links", &r.Links}, {"dim", s.Dim}, {"rounds", s.Rounds}, {"seed", s.Seed},
	}
	return append(summary.with(&r.Outcome), object{
		{"ci95", halfWidths}, {"trials", (*trialList)(&r.Trials)}, {"tuning_evaluations", &r.TuningEvaluations}, {"version", &r.Version},
		{"fit_label", &r.FitLabel}, {"fit_against", &r.FitAgainst},
	}...)
}

func trialSummary(t *scenarios.Trial) object {
	return object{{"trial", &t.Number}, {"status", &t.Status}}.with(&t.Outcome)
}

type trialList []*scenarios.Trial

func (trials *trialList) UnmarshalJSON(text []byte) error {
	var stored []json.RawMessage
	err := json.Unmarshal(text, &stored)
	for n := 0; n < len(stored) && err == nil; n++ {
		trial := new(scenarios.Trial)
		OutcomeFields.Forget(&trial.Outcome)
		*trials, err = append(*trials, trial), trialSummary(trial).UnmarshalJSON(stored[n])
	}
	return err
}

// WriteSummary writes the content of a run's summary.json.
func WriteSummary(w io.Writer, r *scenarios.Result) error { return WriteJSON(w, runSummary(r)) }

// WriteJSON indents as the summaries do.
func WriteJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// readSummary fills in the summary of a run, a sweep or a search, and returns the folder's scenario.
func readSummary[Summary object | sweepSummary | Limits](dir string, summary *Summary) (spec scenarios.Spec, err error) {
	path := filepath.Join(dir, SummaryFile)
	content, err := os.ReadFile(path)
	if err != nil {
		return spec, fmt.Errorf("cannot read %s: %w; give the folder of a finished run, or finish it with starling resume", path, withoutPath(err))
	}
	var head struct {
		Format int
		Name   string
	}
	if err = json.Unmarshal(content, &head); head.Format != format && err == nil {
		return spec, fmt.Errorf("%s has format %d, and this starling reads format %d; %w", path, head.Format, format, ErrFormat)
	}
	if err == nil {
		err = json.Unmarshal(content, summary)
	}
	if err != nil {
		return spec, fmt.Errorf("%s is damaged: %w", path, err)
	}
	spec, err = scenarios.Load(filepath.Join(dir, ScenarioFile))
	spec.Name = head.Name
	return spec, err
}
