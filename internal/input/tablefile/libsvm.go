package tablefile

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/limit"
	"example.com/starling/internal/numeric"
)

const queryID = "qid"

// isLIBSVM reports whether most of the first lines go on from their label with index:value pairs.
func isLIBSVM(text string) bool {
	const enoughLines = 50
	withPairs, without := 0, 0
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(line, "#")
		label, rest := cutWord(line)
		second, rest := cutWord(rest)
		third, _ := cutWord(rest)
		// A row of delimited text may have a time of day after a date.
		isDelimited := strings.ContainsAny(label, ",;|") && strings.Trim(label, "0123456789,+-") != ""
		switch {
		case !isDelimited && isPair(second) && (third == "" || strings.Contains(third, ":")):
			withPairs++
		case second != "" || strings.ContainsAny(label, ",;|"):
			without++
		}
		if withPairs+without == enoughLines {
			break
		}
	}
	return withPairs > 0 && withPairs >= without
}

func isPair(word string) bool {
	index, value, found := strings.Cut(word, ":")
	return found && (textfile.IsNumber(index) || strings.EqualFold(index, queryID)) &&
		!strings.ContainsAny(value, ":;|") && (textfile.IsNumber(value) || !strings.Contains(value, ","))
}

func cutWord(text string) (word, rest string) {
	start := 0
	for start < len(text) && text[start] <= ' ' {
		start++
	}
	end := start
	for end < len(text) && text[end] > ' ' {
		end++
	}
	return text[start:end], text[end:]
}

// pair is one index:value, and its place among the words of its line.
type pair struct {
	index  int32
	column int32
	value  float64
}

// indexing is how a file's indices become features.
type indexing struct {
	lowest  int32
	leftOut []int32 // sorted
}

// of is the index of feature s.
func (i indexing) of(s int) int {
	index := s + int(i.lowest)
	for _, skipped := range i.leftOut {
		if int(skipped) <= index {
			index++
		}
	}
	return index
}

// libsvmReader gathers a sparse table. Indices stay as written until the whole file shows where they start.
type libsvmReader struct {
	parsed
	row        []pair
	highest    int32
	hasZero    bool
	groupIndex int32 // -1 for none
	groupByQID bool
}

func readLIBSVM(s *textfile.Source, o Options, kind LabelKind) *parsed {
	r := newLIBSVMReader(s, o.Missing, labelColumn{kind: kind, guessed: o.Labels == AnyLabels, dashIsClass: true})
	r.apply(o)
	r.readRows()
	r.renumber()
	r.groups.finish(s, &r.Table)
	return &r.parsed
}

// readLIBSVMTest numbers a test file's features as p's, whatever its own highest and lowest index.
func (p *parsed) readLIBSVMTest(s *textfile.Source, missing Missing, labels labelColumn) *parsed {
	r := newLIBSVMReader(s, missing, labels)
	r.indices = p.indices
	r.readRows()
	m, kept, from := r.Features, 0, 0
	m.Cols = p.Features.Cols
	for row, to := range m.Start[1:] {
		for n := from; n < to; n++ {
			if feature := m.Index[n] - p.indices.lowest; feature >= 0 && int(feature) < m.Cols {
				m.Index[kept], m.Value[kept] = feature, m.Value[n]
				kept++
			}
		}
		m.Start[row+1], from = kept, to
	}
	if lost := len(m.Value) - kept; lost > 0 {
		s.Note("only the indices of the training rows, %d to %d, were read, which left out %s; check that both files number their features alike",
			p.indices.of(0), p.indices.of(m.Cols-1), textfile.Plural(lost, "value"))
	}
	m.Index, m.Value = m.Index[:kept], m.Value[:kept]
	return &r.parsed
}

func newLIBSVMReader(s *textfile.Source, missing Missing, labels labelColumn) *libsvmReader {
	labels.column = 1
	return &libsvmReader{parsed: newParsed(s, missing, labels), highest: -1, groupIndex: -1}
}

func (r *libsvmReader) readRows() {
	mostPairs := min(strings.Count(r.Text, ":"), len(r.Text)/len(" 1:1"))
	r.Features = &numeric.Rows{Start: []int{0}, Index: make([]int32, 0, mostPairs), Value: make([]float64, 0, mostPairs)}
	for line := range r.Lines() {
		line, _, _ = strings.Cut(line, "#")
		if line = textfile.Trim(line); line != "" {
			r.addRow(line)
		}
	}
	r.CheckMarks(textfile.Blanks)
	r.gaps.finish(len(r.labels.values), false)
	r.labels.finish(&r.Table)
}

func (r *libsvmReader) apply(o Options) {
	if o.Label != "" {
		r.Fail("a LIBSVM file always has its label first; drop -label")
	}
	if len(o.Categorical) > 0 {
		r.Fail("a LIBSVM file's features are already numbers; drop -categorical or, for labels that are classes, use -model softmax")
	}
	leaveOut := func(flag, name, other string) (index int32) {
		if r.Try(func() { index = r.parseIndex(name) }) != nil {
			r.Fail("%s%s: a LIBSVM file has no column names; give a feature's index%s", flag, name, other)
		}
		r.indices.leftOut = append(r.indices.leftOut, index)
		return index
	}
	for _, name := range o.Ignore {
		leaveOut("-ignore ", name, "")
	}
	if r.groupByQID = strings.EqualFold(o.Group, queryID); o.Group != "" && !r.groupByQID {
		r.groupIndex = leaveOut("-partition column:", o.Group, ", or qid")
	}
	slices.Sort(r.indices.leftOut)
	r.indices.leftOut = slices.Compact(r.indices.leftOut)
}

func (r *libsvmReader) parseIndex(text string) int32 {
	n, ok := textfile.ParseNumber(text)
	if ok && n.Value > limit.Dim {
		r.Fail("index %q is past the limit of %d features; number the features from 1 without gaps", text, limit.Dim)
	}
	if !ok || !textfile.IsDigits(text) {
		r.Fail("%q is not a feature's index; write a whole number, 0 or more, before the colon", text)
	}
	return int32(n.Value)
}

// addRow reads one line, whose words count as columns.
func (r *libsvmReader) addRow(text string) {
	label, rest := cutWord(text)
	r.Column = 1
	switch {
	case strings.Contains(label, ":"):
		r.Fail("the line starts with %q and so has no label; put the label first", label)
	case strings.Contains(label, ","):
		r.Fail("%q may be several labels; give one a line, with a point for decimals", label)
	case r.labels.isGap(label):
		r.gaps.add(label, false)
	}
	r.row = r.row[:0]
	query := ""
	for r.Column = 2; rest != ""; r.Column++ {
		var word string
		word, rest = cutWord(rest)
		key, value, found := strings.Cut(word, ":")
		if !found || value == "" {
			r.Fail("%q is not an index:value pair; write it like 3:0.5, with no spaces", word)
		}
		if len(key) == len(queryID) && strings.EqualFold(key, queryID) {
			query = value
			continue
		}
		index := r.parseIndex(key)
		n, ok := textfile.ParseNumber(value)
		if !ok && textfile.IsMissing(value) {
			if n.Value = math.NaN(); index == r.groupIndex || !slices.Contains(r.indices.leftOut, index) {
				r.gaps.add(value, index != r.groupIndex)
			}
		} else if !ok {
			r.Fail("%w", textfile.NotANumberError(value, "correct it or delete the pair"))
		}
		r.SeeMark(n, value)
		r.row = append(r.row, pair{index, int32(r.Column), n.Value})
	}
	if r.groupByQID && query == "" {
		r.FailAt(r.Line, 2, "the row has no qid to be grouped by; add one after the label, or choose another -partition")
	}
	if r.gaps.keepRow() {
		r.labels.add(label)
		r.storeRow(query)
	}
}

func (r *libsvmReader) storeRow(group string) {
	slices.SortFunc(r.row, func(a, b pair) int { return cmp.Or(int(a.index-b.index), int(a.column-b.column)) })
	if r.groupIndex >= 0 {
		group = "0"
	}
	m := r.Features
	for n, p := range r.row {
		if n > 0 && p.index == r.row[n-1].index {
			r.FailAt(r.Line, int(p.column), "index %d comes twice in the row; keep one value, or their sum", p.index)
		}
		r.highest, r.hasZero = max(r.highest, p.index), r.hasZero || p.index == 0
		if p.index == r.groupIndex {
			group = strconv.FormatFloat(p.value, 'f', -1, 64)
		}
		if before, isLeftOut := slices.BinarySearch(r.indices.leftOut, p.index); !isLeftOut && p.value != 0 {
			m.Index = append(m.Index, p.index-int32(before))
			m.Value = append(m.Value, p.value)
		}
	}
	m.Start = append(m.Start, len(m.Value))
	r.Column = 0
	if r.groupByQID || r.groupIndex >= 0 {
		r.groups.add(r.Source, group)
	}
}

// renumber makes the first feature column 0.
func (r *libsvmReader) renumber() {
	m, lowest := r.Features, int32(1)
	if r.hasZero {
		lowest = 0
		r.Note("index 0 occurs, so the features were taken to be numbered from 0")
	}
	for _, index := range r.indices.leftOut {
		if index < lowest || index > r.highest {
			r.Fail("there is no feature %d to leave out or group by; the indices run from %d to %d", index, lowest, r.highest)
		}
	}
	if m.Cols = int(r.highest-lowest) + 1 - len(r.indices.leftOut); m.Cols < 1 {
		r.Fail("no feature is left; give at least one besides those left out")
	} else if m.Cols > limit.Dim {
		r.Fail(tooManyFeatures, m.Cols, limit.Dim)
	}
	for n := range m.Index {
		m.Index[n] -= lowest
	}
	r.indices.lowest = lowest
}
