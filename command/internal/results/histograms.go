package results

import (
	"errors"
	"io/fs"
	"strconv"

	"example.com/starling/actor"
	"example.com/starling/scenarios"
)

// HistogramsFile lets the metrics of a resumed run carry on. Older folders lack it.
const HistogramsFile = "histograms.csv"

// histogramRow is a histogram as a table holds it.
type histogramRow struct {
	sum    float64
	counts [len(actor.Histogram{}.Buckets)]float64
}

func (r *histogramRow) columns() []column {
	columns, last := []column{{"sum", &r.sum}}, len(r.counts)-1
	for n := range last {
		columns = append(columns, column{"up_to_" + Number(new(actor.Histogram).UpperBound(n)), &r.counts[n]})
	}
	return append(columns, column{"above", &r.counts[last]})
}

func histogramsOf(t *scenarios.Trial) map[string]*actor.Histogram {
	return map[string]*actor.Histogram{"delay": &t.Delays, "staleness": &t.Ages}
}

// writeHistograms leaves out an empty histogram, since a trial from an older checkpoint has one for unknown.
func writeHistograms(path string, trials []*scenarios.Trial) error {
	return WriteCSV(path, func(add func(...string)) {
		var row histogramRow
		columns := row.columns()
		add(appendNames([]string{"trial", "histogram"}, columns)...)
		for _, trial := range trials {
			for _, name := range []string{"delay", "staleness"} {
				h := histogramsOf(trial)[name]
				for n, count := range h.Buckets {
					row.counts[n] = float64(count)
				}
				if row.sum = h.Sum; h.Count() > 0 {
					add(appendValues([]string{strconv.Itoa(trial.Number), name}, columns)...)
				}
			}
		}
	})
}

func readHistograms(path string, trials []*scenarios.Trial) error {
	var row histogramRow
	err := readByTrial(path, "histogram", trials, row.columns(), func(trial *scenarios.Trial, cells []string) error {
		h := histogramsOf(trial)[cells[1]]
		if h == nil || !(row.sum >= 0) {
			return errors.New("it should have the sum of delay or staleness")
		}
		h.Sum = row.sum
		for n, count := range row.counts {
			if !isCount(count) {
				return errors.New("it should have a count for each bucket")
			}
			h.Buckets[n] = int64(count)
		}
		return nil
	})
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}
