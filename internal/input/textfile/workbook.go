package textfile

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"

	"example.com/starling/internal/limit"
)

const (
	pastLimit    = "unzipped and written out in full, the rows are larger than the limit of %d GiB; use a part of them"
	uncalculated = "%s has a formula that was never calculated; open the workbook in a spreadsheet program and save it, or write values"
)

// firstSheet writes a workbook's first visible sheet as tab-separated text, a line for each row.
func (s *Source) firstSheet(stored []byte, mostBytes int64) []byte {
	const main = "xl/workbook.xml"
	book := &workbook{source: s, parts: map[string]*zip.File{}, isDate: map[int]bool{}}
	book.open(stored, uint64(mostBytes))
	worksheets := book.links(main, "worksheet") // and so no sheet that is a chart
	for _, part := range []string{main, "xl/sharedstrings.xml", "xl/styles.xml"} {
		book.decode(part, book)
	}
	sheets := slices.DeleteFunc(book.Sheets, func(sheet element) bool {
		return worksheets[sheet.Link] == "" || cmp.Or(sheet.State, "visible") != "visible"
	})
	if len(sheets) == 0 || book.parts[worksheets[sheets[0].Link]] == nil {
		book.check(errors.New("it has no visible sheet of cells"))
	}
	book.findDateStyles()
	text := book.sheetText(worksheets[sheets[0].Link], mostBytes)
	if len(bytes.TrimSpace(text)) == 0 {
		s.Fail("the first sheet, %q, is empty; move the sheet with the data to the front", sheets[0].Name)
	}
	if len(sheets) > 1 {
		s.Note("only the first of %d sheets, %q, was read", len(sheets), sheets[0].Name)
		s.name += " (its first sheet, " + Quote(sheets[0].Name) + ")" // an error comes without the notes
	}
	return text
}

// workbook is what the sheets of an .xlsx file share.
type workbook struct {
	Sheets      []element  `xml:"sheets>sheet"`
	Calendar    element    `xml:"workbookPr"`
	Calculation element    `xml:"calcPr"`
	Formats     []element  `xml:"numFmts>numFmt"`
	Styles      []element  `xml:"cellXfs>xf"`
	Strings     []richText `xml:"si"`

	source *Source
	parts  map[string]*zip.File // by name, in lower case
	isDate map[int]bool         // by style
}

// element has the attributes that matter of a workbook's many small elements.
type element struct {
	Name      string `xml:"name,attr"`
	State     string `xml:"state,attr"`
	Link      string `xml:"id,attr"`
	From1904  bool   `xml:"date1904,attr"`
	Pending   bool   `xml:"fullCalcOnLoad,attr"`
	Format    int    `xml:"numFmtId,attr"`
	Code      string `xml:"formatCode,attr"`
	Range     string `xml:"ref,attr"`
	TotalRows int    `xml:"totalsRowCount,attr"`
	ID        string `xml:"Id,attr"`
	Type      string `xml:"Type,attr"`
	Target    string `xml:"Target,attr"`
}

type richText struct {
	Text string   `xml:"t"`
	Runs []string `xml:"r>t"`
}

func (t richText) String() string {
	return strings.ReplaceAll(t.Text+strings.Join(t.Runs, ""), "_x000D_", "") // Excel's way to store a carriage return
}

func (b *workbook) check(damage error) {
	if damage != nil {
		Refuse("%s is a damaged or incomplete Excel workbook (%w); copy it again, or save the sheet as CSV", b.source.name, damage)
	}
}

func (b *workbook) open(stored []byte, room uint64) {
	archive, err := zip.NewReader(bytes.NewReader(stored), int64(len(stored)))
	b.check(err)
	for _, part := range archive.File {
		if part.UncompressedSize64 > room { // a part that outgrows this size fails to be read
			b.source.Fail(pastLimit, limit.FileBytes>>30)
		}
		room -= part.UncompressedSize64
		b.parts[strings.ToLower(part.Name)] = part
	}
}

// decode adds what a part holds, if it is there, to a struct. It reads to the end, where the checksum is tested.
func (b *workbook) decode(name string, into any) {
	if b.parts[name] == nil {
		return
	}
	content, err := b.parts[name].Open()
	b.check(err)
	err = xml.NewDecoder(content).Decode(into)
	_, damage := io.Copy(io.Discard, content)
	b.check(cmp.Or(damage, err))
}

// links gives the parts of one kind that a part refers to, by the id of the link.
func (b *workbook) links(from, kind string) map[string]string {
	var list struct {
		Links []element `xml:"Relationship"`
	}
	folder, name := path.Split(from)
	b.decode(folder+"_rels/"+name+".rels", &list)
	parts := map[string]string{}
	for _, link := range list.Links {
		target, isAbsolute := strings.CutPrefix(strings.ToLower(link.Target), "/")
		if !isAbsolute {
			target = path.Join(folder, target)
		}
		if path.Base(link.Type) == kind {
			parts[link.ID] = target
		}
	}
	return parts
}

var (
	builtInDates  = []int{14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58}
	formatLiteral = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].|(?i:standard)`)
	dateCode      = regexp.MustCompile(`(?i)[yd]|mmm`)
)

// findDateStyles marks those that show a day, month or year. A time of day alone stays a number.
func (b *workbook) findDateStyles() {
	custom := map[int]bool{}
	for _, format := range b.Formats {
		custom[format.Format] = dateCode.MatchString(formatLiteral.ReplaceAllString(format.Code, ""))
	}
	for n, style := range b.Styles {
		isDate, isCustom := custom[style.Format]
		b.isDate[n] = isDate || !isCustom && slices.Contains(builtInDates, style.Format)
	}
}
