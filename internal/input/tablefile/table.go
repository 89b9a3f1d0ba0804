// Package tablefile reads a data set from delimited text or LIBSVM.
package tablefile

import (
	"fmt"

	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/numeric"
)

// Options says what a table's columns are for. In a LIBSVM file, where the label is always
// first, Ignore and Group take feature indices as the file writes them, and Group may be "qid".
type Options struct {
	// Label is a column's name, in any letter case, or its number from 1.
	// "" means the last column that is neither ignored nor the Group.
	Label string
	// Ignore lists the columns to leave out, named in the same way.
	Ignore []string
	// Group is the column that assigns rows to agents, or "". It may hold text, and is not a feature.
	Group string
	// Classes demands two classes of label, returned as -1 and +1. The one that sorts last is +1:
	// by value if both are numbers, else whatever the letter case.
	Classes bool
}

// Table is a data set with at least one row and one feature. Every value is finite.
type Table struct {
	// Features is sparse for LIBSVM and dense for the rest.
	Features *numeric.Rows
	Labels   []float64
	// Columns names the features. It is nil if the file gives no names.
	Columns []string
	// Label says which column the labels came from. It is empty for LIBSVM.
	Label string
	// Classes holds the labels that became -1 and +1.
	Classes [2]string
	// Groups gives each row's index into GroupNames.
	Groups []int
	// GroupNames is ordered by number if all are integers, else by first appearance.
	GroupNames []string
	// Notes are whole sentences for the user on how the file was read.
	Notes []string
}

// Read reads delimited text or LIBSVM.
func Read(f textfile.File, o Options) (*Table, error) {
	s, err := textfile.Decode(f)
	if err != nil {
		return nil, err
	}
	if err := s.RefuseOtherFormats("the data as CSV, TSV or LIBSVM"); err != nil {
		return nil, err
	}
	if format := textfile.DetectGraphFormat(s.Text); format == textfile.GML || format == textfile.DOT {
		return nil, fmt.Errorf("%s is a graph; give it to -graph, and CSV, TSV or LIBSVM to -data", f.Name)
	}
	read := readDelimited
	if isLIBSVM(s.Text) {
		read = readLIBSVM
	}
	table, err := read(s, o)
	if err != nil {
		return nil, err
	}
	table.Notes = s.Notes
	return table, nil
}
