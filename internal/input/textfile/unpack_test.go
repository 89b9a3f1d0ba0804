package textfile_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"

	"example.com/starling/internal/input/internal/inputtest"
	"example.com/starling/internal/input/textfile"
)

// eachPacked visits what gzip, bzip2 and xz made of rows.
func eachPacked(t *testing.T, visit func(t *testing.T, packed, rows string)) {
	for _, name := range []string{"rows.gz", "rows.bz2", "rows.xz"} {
		packed, err := os.ReadFile("testdata/" + name)
		if err != nil {
			t.Fatal(err)
		}
		t.Run(name, func(t *testing.T) { visit(t, string(packed), strings.Repeat("1,2\n", 250)) })
	}
}

func TestUnpackingStopsAtTheLimit(t *testing.T) {
	eachPacked(t, func(t *testing.T, packed, rows string) {
		for parts := 1; parts <= 2; parts++ { // as parallel packers write them
			file, size := inputtest.File(strings.Repeat(packed, parts)), int64(parts*len(rows))
			for _, mostBytes := range []int64{size, 100 * size} {
				if content, err := textfile.Unpack(file, mostBytes); err != nil || string(content) != strings.Repeat(rows, parts) {
					t.Errorf("%d parts in %d bytes: got %d bytes, %v", parts, mostBytes, len(content), err)
				}
			}
			_, err := textfile.Unpack(file, size-1)
			inputtest.WantError(t, err, "unzipped … limit")
		}
	})
}

func TestGzipMayBePadded(t *testing.T) {
	packed, err := os.ReadFile("testdata/rows.gz")
	if err != nil {
		t.Fatal(err)
	}
	for _, padding := range []string{"\x00", "\n", strings.Repeat("\x00", 512)} {
		content, err := textfile.Unpack(inputtest.File(string(packed)+string(packed)+padding), 1<<20)
		if err != nil || string(content) != strings.Repeat("1,2\n", 500) {
			t.Errorf("%d bytes of padding gave %d bytes and %v", len(padding), len(content), err)
		}
	}
}

func TestACutFileIsNeverTakenForAShortOne(t *testing.T) {
	eachPacked(t, func(t *testing.T, packed, _ string) {
		for _, whole := range []string{"", packed} {
			for length := 1; length < len(packed); length++ {
				if cut := whole + packed[:length]; len(cut) >= 10 {
					if content, err := textfile.Unpack(inputtest.File(cut), 1<<20); err == nil || !strings.Contains(err.Error(), "incomplete") {
						t.Errorf("%d bytes, in parts of %d, gave %d bytes and %v", len(cut), len(packed), len(content), err)
					}
				}
			}
		}
	})
}

// workbook has a sheet of these rows for each item. settings go in the workbook's own part.
func workbook(t *testing.T, settings string, sheets ...string) textfile.File {
	t.Helper()
	const (
		main      = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
		relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
		links     = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`
	)
	var stored bytes.Buffer
	archive := zip.NewWriter(&stored)
	add := func(name, content string) {
		part, err := archive.Create(name)
		if err == nil {
			_, err = part.Write([]byte(content))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	var listed, linked string
	for n, rows := range sheets {
		rows, hidden := strings.CutPrefix(rows, "hidden")
		part := fmt.Sprintf("worksheets/sheet%d.xml", len(sheets)-n) // a part's name says nothing of the order
		listed += fmt.Sprintf(`<sheet name="S%d" sheetId="%[1]d" r:id="r%[1]d" state=%q/>`, n+1, map[bool]string{false: "visible", true: "hidden"}[hidden])
		linked += fmt.Sprintf(`<Relationship Id="r%d" Type="%s/%s" Target=%q/>`, n+1, relations, map[bool]string{false: "worksheet", true: "chartsheet"}[rows == "chart"], part)
		add("xl/"+part, "<worksheet "+main+"><sheetData>"+rows+"</sheetData></worksheet>")
	}
	add("_rels/.rels", links+`<Relationship Id="r" Type="`+relations+`/officeDocument" Target="xl/workbook.xml"/></Relationships>`)
	add("xl/workbook.xml", "<workbook "+main+` xmlns:r="`+relations+`"><sheets>`+listed+"</sheets>"+settings+"</workbook>")
	add("xl/_rels/workbook.xml.rels", links+linked+"</Relationships>")
	add("xl/sharedStrings.xml", "<sst "+main+`><si><t>a "b"</t></si><si><t>`+strings.Repeat("long", 250)+"</t></si></sst>")
	add("xl/styles.xml", "<styleSheet "+main+`><numFmts><numFmt numFmtId="164" formatCode="dddd"/><numFmt numFmtId="165" formatCode="[Red]0 &quot;days&quot;"/></numFmts>`+
		`<cellXfs><xf numFmtId="0"/><xf numFmtId="9"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>`)
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return inputtest.File(stored.String())
}

const (
	sevenRow      = `<row><c><v>7</v></c></row>`
	recalculation = `<calcPr fullCalcOnLoad="1"/>`
)

func formulaRow(result string) string {
	return `<row r="1"><c r="A1"><f>1-1</f>` + result + `</c></row>`
}

func TestWorkbooks(t *testing.T) {
	for name, c := range map[string]struct {
		file       textfile.File
		want, note string
	}{
		"cells": {file: workbook(t, "", `<row r="1"><c r="A1" t="s"><v>0</v></c><c r="C1" t="inlineStr"><is><t>#2&#10;x</t></is></c></row>`+
			`<row r="3"><c r="A3" s="1"><v>0.12345</v></c><c r="B3" t="b"><v>1</v></c></row><row r="4"><c r="B4" t="e"><f>NA()</f><v>#N/A</v></c></row>`),
			want: "\"a \"\"b\"\"\"\t\t\"#2 x\"\n\n0.12345\t1\n\t\"#N/A\"\n"},
		"sheets": {workbook(t, "", "hidden"+formulaRow(""), sevenRow, formulaRow("")), "7\n", `first of 2 sheets, "S2"`},
		"date": {file: workbook(t, "", `<row><c s="2"><v>45292</v></c><c s="3"><v>45292.5</v></c><c s="4"><v>3</v></c></row><row><c><v>45293</v></c></row>`),
			want: "2024-01-01\t2024-01-01 12:00:00\t3\n2024-01-02\n"},
		"dates from 1904": {file: workbook(t, `<workbookPr date1904="1"/>`, `<row><c s="2"><v>1</v></c></row>`), want: "1904-01-02\n"},
		"chart sheet":     {file: workbook(t, "", "chart", sevenRow), want: "7\n"},
		"any error":       {file: workbook(t, "", `<row><c t="e"><v>#NEW!</v></c></row>`), want: "\"#N/A\"\n"},
		"far corner":      {file: workbook(t, "", sevenRow+`<row r="3"><c r="Z3"><v>1</v></c></row>`), want: "7\n\n" + strings.Repeat("\t", 25) + "1\n"},
		"merged title and block": {file: workbook(t, "", `<row><c r="A1"><v>9</v></c></row><row><c><v>1</v></c><c><v>2</v></c><c><v>3</v></c></row>`+
			`<row><c r="A3"><v>4</v></c><c r="C3"><v>5</v></c></row><row><c r="B4"><v>0</v></c><c r="C4"><v>6</v></c></row>`+
			`</sheetData><mergeCells><mergeCell ref="A1:C1"/><mergeCell ref="A3:B4"/></mergeCells><sheetData>`), want: "9\n1\t2\t3\n4\t4\t5\n4\t4\t6\n"},
		"a true result of 0": {file: workbook(t, "", formulaRow("<v>0</v>")), want: "0\n"},
		"a given result":     {file: workbook(t, recalculation, formulaRow("<v>5</v>")), want: "5\n"},
	} {
		t.Run(name, func(t *testing.T) {
			s, err := textfile.TryDecode(c.file)
			if err != nil {
				t.Fatal(err)
			}
			if s.Text != c.want {
				t.Errorf("got %q, want %q", s.Text, c.want)
			}
			inputtest.WantNote(t, s.Notes, c.note)
		})
	}
}

func TestAnErrorNamesTheSheet(t *testing.T) {
	s, err := textfile.TryDecode(workbook(t, "", sevenRow, sevenRow))
	if err != nil {
		t.Fatal(err)
	}
	s.Line = 1
	inputtest.WantError(t, s.Errorf("a fault"), `f (its first sheet, "S1"), line 1`)
}

func TestWorkbookRefusals(t *testing.T) {
	const mostBytes = 20_000
	for name, c := range map[string]struct {
		file textfile.File
		want string
	}{
		"empty":         {workbook(t, "", "", sevenRow), `"S1", is empty`},
		"broken sheet":  {workbook(t, "", sevenRow+"<row><c>"), "damaged"},
		"no result":     {workbook(t, "", formulaRow("<v/>")), "line 1, column 1 … never calculated"},
		"a stand-in 0":  {workbook(t, recalculation, formulaRow("<v>0</v>")), "line 1, column 1 … never calculated"},
		"large part":    {workbook(t, "", sevenRow, strings.Repeat(sevenRow, 1000)), "unzipped … limit"},
		"shared string": {workbook(t, "", strings.Repeat(`<row><c t="s"><v>1</v></c></row>`, 30)), "unzipped … limit"},
		"far column":    {workbook(t, "", strings.Repeat(`<row><c r="ZZ1"><v>1</v></c></row>`, 30)), "unzipped … limit"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := textfile.Unpack(c.file, mostBytes)
			inputtest.WantError(t, err, c.want)
		})
	}
}
