// Package contactfile reads traces of who met whom and when.
package contactfile

import (
	"cmp"
	"slices"
	"strings"

	"example.com/starling/internal/input/textfile"
)

const wanted = "a contact on each line, as: time i j"

// Contact is a meeting of two agents, which are places in Trace.Names.
type Contact struct {
	Time float64
	A, B int
}

// Trace is contacts in order of time. There is at least one.
type Trace struct {
	Contacts []Contact
	// Names are sorted as numbers if all are numbers, and otherwise come as they first appear.
	Names, Notes []string
}

// Read takes the first three columns, with the time first unless a header puts it third.
func Read(f textfile.File) (_ Trace, err error) {
	defer textfile.Catch(&err)
	source := textfile.DecodeRows(f, wanted)
	source.StripMarkdown()
	var contacts []Contact
	var names textfile.NameList
	var titles []textfile.Record
	timeAt, idsAt, headed := 0, 1, false
	rows := textfile.NewScanner(source, textfile.ScoreByNumbers)
	for row := range rows.From(1) {
		text, a, b := source.Visit(row, timeAt), row.Cell(idsAt), row.Cell(idsAt+1)
		time, isNumber := textfile.ParseNumber(text)
		// Below the header, this is a contact with a spoilt time, and no title.
		hasIDs := headed && (textfile.IsNumber(a) || b != "" && textfile.IsMissing(text))
		switch {
		case len(contacts) == 0 && namesTime(row.Cell(2)):
			timeAt, idsAt, headed = 2, 0, true
		case len(contacts) == 0 && namesTime(text):
			headed = true
		case len(contacts) == 0 && !isNumber && !hasIDs && (text == "" || !textfile.IsDigit(text[0])):
			titles = append(titles, row.Clone())
		case !isNumber || a == "" || b == "":
			source.FailAt(row.Line, 0, "%q is no contact; write %s, with the time as a number", strings.Join(row.Cells, " "), wanted)
		default:
			source.SeeMark(time, text)
			contacts = append(contacts, Contact{time.Value, names.Add(a), names.Add(b)})
		}
	}
	source.CheckMarks(rows.Delimiter)
	if len(contacts) == 0 {
		textfile.Refuse("%s holds no contacts; write %s", f.Name, wanted)
	}
	source.NoteTitles(titles)
	t := Trace{Contacts: contacts, Notes: source.Notes}
	t.number(names)
	byTime := func(p, q Contact) int { return cmp.Compare(p.Time, q.Time) }
	if timeAt == 0 && !slices.IsSortedFunc(contacts, byTime) && t.thirdRises() {
		textfile.Refuse("%s seems to have the time third, since that column rises and the first does not; put it first, or add the header i j time", f.Name)
	}
	slices.SortStableFunc(contacts, byTime)
	return t, nil
}

func namesTime(heading string) bool {
	name := textfile.FoldName(heading)
	return name == "t" || strings.HasPrefix(name, "time")
}

// number orders the names, of which 7 and 7.0 are one.
func (t *Trace) number(names textfile.NameList) {
	plain, _ := textfile.NormalizeIntegers(names.Names)
	merged := names.Respell(plain)
	var position []int
	t.Names, position = names.Ordered()
	for n := range t.Contacts {
		c := &t.Contacts[n]
		c.A, c.B = position[merged[c.A]], position[merged[c.B]]
	}
}

// thirdRises reports whether the third column is numbers that never fall, over too many lines for chance.
func (t *Trace) thirdRises() bool {
	const enough = 10
	last := t.Contacts[len(t.Contacts)-1].B
	return len(t.Contacts) >= enough && last != t.Contacts[0].B && textfile.IsNumber(t.Names[last]) &&
		slices.IsSortedFunc(t.Contacts, func(p, q Contact) int { return cmp.Compare(p.B, q.B) })
}
