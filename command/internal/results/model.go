package results

import (
	"errors"
	"io/fs"
	"os"
	"strconv"

	"example.com/starling/scenarios"
)

// writeModel removes the model of an interrupted run if, once resumed, it has no answer.
func writeModel(path string, r *scenarios.Result) error {
	if r.Model == nil {
		if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		return nil
	}
	return WriteCSV(path, func(add func(...string)) {
		add("feature", "class", "coefficient", "column", "value", "fill")
		for _, c := range r.Model {
			column := ""
			if c.Column >= 0 {
				column = strconv.Itoa(c.Column)
			}
			add(Text(c.Feature), Text(c.Class), Number(c.Weight), column, Text(c.Value), Number(c.Fill))
		}
	})
}
