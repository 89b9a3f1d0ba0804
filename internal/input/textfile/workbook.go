package textfile

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

var errPastLimit = errors.New("past the limit")

// firstSheet writes a workbook's first visible sheet as tab-separated text, a line for each row.
func (s *Source) firstSheet(workbook []byte, mostBytes int64) ([]byte, error) {
	text, sheets, err := readWorkbook(workbook, mostBytes)
	switch {
	case errors.Is(err, errPastLimit):
		return nil, tooLarge(s.name, "is, unzipped,")
	case err != nil:
		return nil, fmt.Errorf("%s is a damaged or incomplete Excel workbook (%w); copy it again, or save the sheet as CSV", s.name, err)
	case len(bytes.TrimSpace(text)) == 0:
		return nil, fmt.Errorf("%s: the first sheet, %s, is empty; move the sheet with the data to the front", s.name, Quote(sheets[0]))
	case len(sheets) > 1:
		s.Note(fmt.Sprintf("only the first of %d sheets, %s, was read", len(sheets), Quote(sheets[0])))
	}
	s.isSheet = true
	return text, nil
}

func readWorkbook(workbook []byte, mostBytes int64) (text []byte, sheets []string, err error) {
	defer func() {
		if fault := recover(); fault != nil { // the library trusts some of a file's indices
			err = fmt.Errorf("%v", fault)
		}
	}()
	if err := checkArchive(workbook, mostBytes); err != nil {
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
	text, err = sheetText(rows, mostBytes)
	return text, sheets, err
}

// checkArchive reads each part through, since the library takes a fault in a sheet for the sheet's end.
func checkArchive(workbook []byte, mostBytes int64) error {
	archive, err := zip.NewReader(bytes.NewReader(workbook), int64(len(workbook)))
	if err != nil {
		return err
	}
	room := uint64(mostBytes)
	for _, part := range archive.File {
		if part.UncompressedSize64 > room { // a part that outgrows this size fails to be read
			return errPastLimit
		}
		room -= part.UncompressedSize64
	}
	for _, part := range archive.File {
		content, err := part.Open()
		if err != nil {
			return err
		}
		if path.Dir(part.Name) == "xl/worksheets" && path.Ext(part.Name) == ".xml" {
			for decoder := xml.NewDecoder(content); err == nil; {
				_, err = decoder.Token()
			}
		} else {
			_, err = io.Copy(io.Discard, content)
		}
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
	}
	return nil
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
