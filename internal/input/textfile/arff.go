package textfile

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/starling/internal/limit"
)

// attribute is a column as an ARFF file declares it.
type attribute struct {
	nominal map[string]bool // its values, in lower case; nil for other types
	layout  string          // of a date
	omitted string          // what a sparse row leaves out
}

// IsNominal reports whether an ARFF file lists the values of a column, counted from 0.
func (s *Source) IsNominal(column int) bool {
	return s.attributes != nil && s.attributes[column].nominal != nil
}

var (
	arffStart = regexp.MustCompile(`(?i)^(\s|%.*\n)*@(relation|attribute)\s`)
	// arffWord is a comment, a brace, or a value in quotes or bare. Commas and blanks lie between them.
	arffWord    = regexp.MustCompile(`%.*|[{}]|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[^\s,{}%]+`)
	arffEscapes = strings.NewReplacer(`\\`, `\`, `\'`, `'`, `\"`, `"`, `\%`, `%`, `\n`, " ", `\r`, " ", `\t`, " ")
	// javaLayout turns a pattern of Java's SimpleDateFormat into Go's. Go reads fractions of a second unasked.
	javaLayout = strings.NewReplacer("yyyy", "2006", "yy", "06", "MMMM", "January", "MMM", "Jan", "MM", "1", "M", "1", "dd", "2", "d", "2",
		"EEE", "Mon", "HH", "15", "H", "15", "hh", "3", "h", "3", "mm", "4", "ss", "5", ".SSS", "", "a", "PM", "'Z'", "Z", "Z", "Z0700", "XXX", "Z07:00", "'", "")
)

// ReadARFF turns an ARFF file into Headings and tab-separated rows, which keep their lines. It leaves other text alone.
func (s *Source) ReadARFF() {
	if !arffStart.MatchString(s.Text) {
		return
	}
	var text []byte
	inData := false
	for line := range s.Lines() {
		words := arffWord.FindAllString(line, -1)
		if last := len(words) - 1; last >= 0 && words[last][0] == '%' {
			words = words[:last]
		}
		var cells []string
		switch {
		case len(words) == 0, strings.EqualFold(words[0], "@relation"):
		case inData:
			cells = s.arffRow(words)
		case strings.EqualFold(words[0], "@attribute") && len(words) > 2:
			s.declare(arffText(words[1]), words[2], words[3:])
		case strings.EqualFold(words[0], "@data"):
			inData = true
		default:
			s.Fail("%q is not ARFF's @attribute NAME TYPE or @data; correct it, or start it with %%", Trim(line))
		}
		text = s.appendTabbed(text, cells, limit.FileBytes)
	}
	s.Text = string(text)
}

func arffText(word string) string {
	if last := len(word) - 1; last > 0 && word[0] == word[last] && (word[0] == '\'' || word[0] == '"') {
		return Trim(arffEscapes.Replace(word[1:last]))
	}
	return word
}

func (s *Source) declare(name, kind string, rest []string) {
	a := attribute{omitted: "0"}
	switch kind, _, _ = strings.Cut(strings.ToLower(kind), "["); { // a range may follow
	case kind == "{" && len(rest) > 1 && rest[len(rest)-1] == "}":
		a.nominal, a.omitted = map[string]bool{}, rest[0]
		for _, word := range rest[:len(rest)-1] {
			a.nominal[strings.ToLower(arffText(word))] = true
		}
	case kind == "date":
		a.layout = javaLayout.Replace(cmp.Or(arffText(strings.Join(rest, " ")), "yyyy-MM-dd'T'HH:mm:ss"))
		a.omitted = time.Unix(0, 0).UTC().Format(a.layout)
	case kind == "string":
		a.omitted = "?"
	case kind != "numeric" && kind != "real" && kind != "integer":
		s.Fail("the type of %q is not numeric, string, date or {values} on one line; correct it, or put quotes around a name with spaces", name)
	}
	s.Headings, s.attributes = append(s.Headings, name), append(s.attributes, a)
}

func (s *Source) arffRow(words []string) (cells []string) {
	if words[0] == "{" && words[len(words)-1] == "}" {
		for _, a := range s.attributes {
			cells = append(cells, a.omitted)
		}
		for pair := range slices.Chunk(words[1:len(words)-1], 2) {
			index, err := strconv.Atoi(pair[0])
			if err != nil || index < 0 || index >= len(cells) || len(pair) < 2 {
				s.Fail("a sparse row is {INDEX VALUE, …} with indices from 0 to %d, and no weight; correct it", len(cells)-1)
			}
			cells[index] = pair[1]
		}
	} else if cells = words; len(cells) != len(s.attributes) || slices.Contains(words, "{") {
		s.Fail("the row does not have one value for each of %s; write ? for a gap, put quotes around text with spaces, and remove any {weight}", Plural(len(s.attributes), "attribute"))
	}
	for n, a := range s.attributes {
		switch value := arffText(cells[n]); {
		case cells[n] != "?" && a.nominal[strings.ToLower(value)] && IsMissing(value):
			cells[n] = "'" + value + "'" // a declared NA is no gap
		case value == "?", value == "", a.nominal[strings.ToLower(value)], a.nominal == nil && a.layout == "":
			cells[n] = cmp.Or(value, "?")
		default:
			date, err := time.Parse(a.layout, value)
			if err != nil {
				s.Fail("%q does not fit the values or date format declared for %q; correct one of the two", value, s.Headings[n])
			}
			cells[n] = FormatDate(date.UnixMilli())
		}
	}
	return cells
}

// FormatDate writes a date in ISO form, in UTC, with its time unless that is midnight.
func FormatDate(unixMilli int64) string {
	return strings.TrimSuffix(time.UnixMilli(unixMilli).UTC().Format("2006-01-02 15:04:05.999"), " 00:00:00")
}
