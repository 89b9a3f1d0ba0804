package watch

import (
	"os"
	"path/filepath"

	"example.com/starling/command/internal/results"
)

// recall puts on the board what a stopped run or sweep had counted, so that counters and histograms carry on from there.
func (b *board) recall(dir string) {
	for _, folder := range runFolders(dir) {
		r, err := results.ReadRun(folder)
		if err != nil { // it never began, or was killed
			continue
		}
		for _, trial := range r.Trials {
			counted := totalsOf(trial)
			b.least.addGrowth(&totals{}, &counted)
			// The trials of an incomplete cell are followed again, and counted then.
			if results.Complete(r.Status) {
				b.totals.addGrowth(&totals{}, &counted)
				b.statuses[trial.Status]++
				b.jobs++
				b.done++
			}
		}
	}
}

func runFolders(dir string) (folders []string) {
	cells, err := os.ReadDir(filepath.Join(dir, results.CellsDir))
	if err != nil {
		return []string{dir}
	}
	for n := range cells {
		folders = append(folders, filepath.Join(dir, results.CellDir(n)))
	}
	return folders
}
