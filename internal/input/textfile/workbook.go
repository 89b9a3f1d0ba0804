package textfile

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

var (
	errPastLimit    = errors.New("past the limit")
	errUncalculated = errors.New("has a formula that was never calculated; open the workbook in a spreadsheet program and save it, or write values")
)

// firstSheet writes a workbook's first visible sheet as tab-separated text, a line for each row.
func (s *Source) firstSheet(workbook []byte, mostBytes int64) ([]byte, error) {
	text, sheets, err := s.readWorkbook(workbook, mostBytes)
	switch {
	case errors.Is(err, errPastLimit):
		return nil, tooLarge(s.name, "is, unzipped,")
	case errors.Is(err, errUncalculated):
		return nil, s.Wrap(Place{}, err)
	case err != nil:
		return nil, fmt.Errorf("%s is a damaged or incomplete Excel workbook (%w); copy it again, or save the sheet as CSV", s.name, err)
	case len(bytes.TrimSpace(text)) == 0:
		return nil, fmt.Errorf("%s: the first sheet, %s, is empty; move the sheet with the data to the front", s.name, Quote(sheets[0]))
	case len(sheets) > 1:
		s.Note(fmt.Sprintf("only the first of %d sheets, %s, was read", len(sheets), Quote(sheets[0])))
		s.name += " (its first sheet, " + Quote(sheets[0]) + ")" // an error comes without the notes
	}
	s.isSheet = true
	return text, nil
}

func (s *Source) readWorkbook(workbook []byte, mostBytes int64) (text []byte, sheets []string, err error) {
	defer func() {
		if fault := recover(); fault != nil { // the library trusts some of a file's indices
			err = fmt.Errorf("%v", fault)
		}
	}()
	suspects, err := checkArchive(workbook, mostBytes)
	if err != nil {
		return nil, nil, err
	}
	// Equal limits keep the library from writing temporary files.
	book, err := excelize.OpenReader(bytes.NewReader(workbook), excelize.Options{UnzipSizeLimit: mostBytes, UnzipXMLSizeLimit: mostBytes})
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = book.Close() }()
	sheets = slices.DeleteFunc(book.GetSheetList(), func(name string) bool {
		visible, _ := book.GetSheetVisible(name)
		return !visible
	})
	if len(sheets) == 0 {
		return nil, nil, errors.New("it has no visible sheet")
	}
	rows, err := book.Rows(sheets[0])
	if err != nil {
		return nil, nil, err
	}
	if text, err = sheetText(rows, mostBytes); err != nil {
		return nil, nil, err
	}
	s.noteDates(book, sheets[0])
	return text, sheets, checkFormulas(book, sheets[0], suspects)
}

// checkArchive reads each part through, since the library takes a fault in a sheet for the sheet's end.
// It returns what scanSheet finds in each sheet.
func checkArchive(workbook []byte, mostBytes int64) (suspects []string, err error) {
	archive, err := zip.NewReader(bytes.NewReader(workbook), int64(len(workbook)))
	if err != nil {
		return nil, err
	}
	room := uint64(mostBytes)
	for _, part := range archive.File {
		if part.UncompressedSize64 > room { // a part that outgrows this size fails to be read
			return nil, errPastLimit
		}
		room -= part.UncompressedSize64
	}
	for _, part := range archive.File {
		content, err := part.Open()
		if err != nil {
			return nil, err
		}
		suspect := ""
		if path.Dir(part.Name) == "xl/worksheets" && path.Ext(part.Name) == ".xml" {
			suspect, err = scanSheet(content)
		} else {
			_, err = io.Copy(io.Discard, content)
		}
		if err != nil {
			return nil, err
		} else if suspect != "" {
			suspects = append(suspects, suspect)
		}
	}
	return suspects, nil
}

// scanSheet returns the first cell that has a formula, unless some formula has a result other than 0.
func scanSheet(content io.Reader) (suspect string, err error) {
	var cell, element string
	var hasFormula, calculated bool
	for decoder := xml.NewDecoder(content); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return "", err
		}
		switch token := token.(type) {
		case xml.StartElement:
			if element = token.Name.Local; element == "c" {
				if at := slices.IndexFunc(token.Attr, func(a xml.Attr) bool { return a.Name.Local == "r" }); at >= 0 {
					cell = token.Attr[at].Value
				}
			}
			if hasFormula = element == "f" || hasFormula && element != "c"; hasFormula && suspect == "" {
				suspect = cell
			}
		case xml.CharData:
			calculated = calculated || hasFormula && element == "v" && strings.Trim(string(token), "0 \t\r\n") != ""
		}
	}
	if calculated {
		return "", nil
	}
	return suspect, nil
}

// checkFormulas finds the work of libraries that write a formula with no result, or with 0, and leave the rest to Excel.
func checkFormulas(book *excelize.File, sheet string, suspects []string) error {
	settings, _ := book.GetCalcProps()
	pending := settings.FullCalcOnLoad != nil && *settings.FullCalcOnLoad
	for _, cell := range suspects {
		formula, _ := book.GetCellFormula(sheet, cell)
		value, _ := book.GetCellValue(sheet, cell, excelize.Options{RawCellValue: true})
		kind, _ := book.GetCellType(sheet, cell)
		if formula != "" && (value == "" && kind != excelize.CellTypeFormula || pending && strings.Trim(value, "0") == "") {
			return fmt.Errorf("cell %s %w", cell, errUncalculated)
		}
	}
	return nil
}

var shownAsDate = regexp.MustCompile(`^(\d+([-/][\pL\d]|\.\d+\.|:\d)|\pL{3,}-\d)`)

// noteDates looks in the first rows for a number that is shown as a date.
func (s *Source) noteDates(book *excelize.File, sheet string) {
	const enoughRows = 50
	stored, _ := book.Rows(sheet) // it has been read once
	shown, _ := book.Rows(sheet)
	for row := 0; row < enoughRows && stored.Next() && shown.Next(); row++ {
		values, _ := stored.Columns(excelize.Options{RawCellValue: true})
		texts, _ := shown.Columns()
		for column := range min(len(values), len(texts)) {
			if IsNumber(values[column]) && shownAsDate.MatchString(texts[column]) {
				s.Note(fmt.Sprintf("dates and times, such as %s in column %d, were read as numbers of days", Quote(texts[column]), column+1))
				return
			}
		}
	}
}

var sheetCellEscapes = strings.NewReplacer(`"`, `""`, "\n", " ", "\r", " ", "\t", " ")

// sheetText takes the values as stored, not as rounded for display, and fills each row to the sheet's width.
func sheetText(rows *excelize.Rows, mostBytes int64) ([]byte, error) {
	var ragged []byte
	width := 1
	for rows.Next() {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, err
		}
		for column, cell := range cells {
			if column > 0 {
				ragged = append(ragged, '\t')
			}
			if strings.ContainsAny(cell, "\"'#\t\r\n") {
				cell = `"` + sheetCellEscapes.Replace(cell) + `"`
			}
			if ragged = append(ragged, cell...); int64(len(ragged)) > mostBytes { // many cells may share one long string
				return nil, errPastLimit
			}
		}
		ragged, width = append(ragged, '\n'), max(width, len(cells))
	}
	if err := rows.Error(); err != nil {
		return nil, err
	}
	tabs := bytes.Repeat([]byte{'\t'}, width-1)
	size := int64(len(ragged)-bytes.Count(ragged, []byte{'\t'})) + int64(len(tabs))*int64(bytes.Count(ragged, []byte{'\n'}))
	if size > mostBytes {
		return nil, errPastLimit
	}
	text := make([]byte, 0, size)
	for line := range bytes.Lines(ragged) {
		text = append(append(append(text, line[:len(line)-1]...), tabs[bytes.Count(line, []byte{'\t'}):]...), '\n')
	}
	return text, nil
}
