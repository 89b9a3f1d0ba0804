// Package report writes report.html and its plots, for a run, a sweep or a comparison.
package report

import (
	"cmp"
	"context"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"example.com/starling/command/internal/chart"
	"example.com/starling/command/internal/results"
	"example.com/starling/internal/pool"
)

// Style is the style sheet that the reports and the live page share.
//
//go:embed style.css
var Style string

//go:embed page.html
var pageSource string

// Report is a page that is ready to write, so that bad input is refused before there is a folder for it.
type Report struct {
	Title, Subtitle string
	Status          cell
	// Alerts say why the numbers are not what was asked for. Warnings are on the report itself, and RunWarnings on its runs.
	Alerts, Warnings, RunWarnings []string
	Sections                      []section
	// Caption holds the notes that a figure of fixed size has no room for.
	Caption string

	// runs are named for a legend.
	runs []Run
}

// section shows whichever of its parts it has.
type section struct {
	Title, Note string
	Paragraphs  []string
	Facts       []fact
	Table       table
	Plots       []Plot
	Commands    []repeat
	// Folded sections open on a click.
	Folded bool
}

type fact struct {
	Name  string
	Value cell
}

type table struct {
	Header []cell
	Rows   [][]cell
	// Note has a line for each remark.
	Note string
	// rest says where to find the rows that do not fit.
	rest string
}

// newTable takes the file that has all its rows.
func newTable(file string, header ...string) table {
	return table{Header: textCells(header...), rest: file + " has them all"}
}

// add appends a named row. A heading is aligned as its cells are.
func (t *table) add(name string, cells ...cell) {
	for n, c := range cells {
		t.Header[n+1].Number = c.Number
	}
	t.Rows = append(t.Rows, append(textCells(name), cells...))
}

// mostRows keeps a page small, and a browser quick, however many cells a sweep has.
const mostRows = 500

// Shown is the rows that the page has room for.
func (t table) Shown() [][]cell { return t.Rows[:min(len(t.Rows), mostRows)] }

// Long tables scroll within the page.
func (t table) Long() bool { return len(t.Rows) > 40 }

// Omission says what Shown leaves out, if anything.
func (t table) Omission() string {
	if len(t.Rows) <= mostRows {
		return ""
	}
	return fmt.Sprintf("The first %d of %s; %s.", mostRows, Counted(len(t.Rows), "row"), t.rest)
}

type cell struct {
	// Margin is the half-width of the interval around Text.
	Text, Margin  string
	Number, Alarm bool
	// Prose may take several lines.
	Prose bool
}

func (c cell) String() string { return strings.TrimSuffix(c.Text+" ± "+c.Margin, " ± ") }

func number(value float64, digits int) cell { return cell{Text: Number(value, digits), Number: true} }

func textCells(texts ...string) (cells []cell) {
	for _, text := range texts {
		cells = append(cells, cell{Text: text})
	}
	return cells
}

// AddExperiment adds the claims on a paper, each a source, a statement, what was measured and a verdict.
// The files of its plots go by their bare names.
func (r *Report) AddExperiment(heading, paper string, claims [][4]string, plots []Plot) {
	t := table{Header: textCells("Source", "Claim", "Measured", "Verdict"), Note: "The commands that repeat the figures are in this folder, as NAME-commands.txt."}
	for _, c := range claims {
		t.add(c[0], cell{Text: c[1], Prose: true}, cell{Text: c[2], Prose: true}, cell{Text: c[3]})
	}
	for n, plot := range plots {
		plots[n].stem, plots[n].Caption, plots[n].withNumbers = plot.Name, plot.Name, true
	}
	r.Sections = append(r.Sections, section{Title: heading, Paragraphs: []string{paper}, Table: t, Plots: plots})
}

// Empty is for the template.
func (s section) Empty() bool {
	return len(s.Paragraphs)+len(s.Facts)+len(s.Table.Rows)+len(s.Plots)+len(s.Commands) == 0
}

// Stem is the plot's file name, less its extension.
func (p Plot) Stem() string { return cmp.Or(p.stem, results.PlotPrefix+p.Name) }

// Formats lists the files of the plot.
func (p Plot) Formats() []string {
	if p.withNumbers {
		return []string{"png", "pdf", "svg", "csv"}
	}
	return []string{"png", "pdf", "svg"}
}

// DataURL holds an SVG picture. Shown as an image, it can run no script.
func DataURL(svg []byte) string {
	return "data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg)
}

// removeOutdatedPlots clears those of an interrupted run that the finished one does not have.
// Only a plot that is there in every format is taken for ours.
func removeOutdatedPlots(dir string, current []*Plot) {
	folder := os.DirFS(dir)
	pictures, _ := fs.Glob(folder, results.PlotPrefix+"*.svg")
	for _, picture := range pictures {
		stem := strings.TrimSuffix(picture, ".svg")
		_, noPNG := fs.Stat(folder, stem+".png")
		_, noPDF := fs.Stat(folder, stem+".pdf")
		if noPNG == nil && noPDF == nil && !slices.ContainsFunc(current, func(p *Plot) bool { return p.Stem() == stem }) {
			for _, format := range (Plot{withNumbers: true}).Formats() {
				_ = os.Remove(filepath.Join(dir, stem+"."+format))
			}
		}
	}
}

// Write saves in a folder the plots that are not saved yet, and then the page with a copy of each inside it.
func (r *Report) Write(dir string) error {
	var plots []*Plot
	for _, s := range r.Sections {
		for n := range s.Plots {
			plots = append(plots, &s.Plots[n])
		}
	}
	lacking := make([]string, len(plots))
	err := pool.Each(context.Background(), len(plots), runtime.GOMAXPROCS(0), func(n int) (err error) {
		n = len(plots) - 1 - n // the timelines come last and take longest
		if p := plots[n]; p.svg == nil {
			p.svg, lacking[n], err = chart.Save(filepath.Join(dir, p.Stem()), p.Figure, p.withNumbers)
		}
		return err
	})
	if err != nil {
		return err
	}
	if text := cmp.Or(lacking...); text != "" {
		r.Warnings = append(r.Warnings, fmt.Sprintf("The figures' font lacks characters of %q, so PNG and PDF show boxes. "+
			"Use the SVG, which holds the real text, or give other names, as with -legend.", text))
	}
	removeOutdatedPlots(dir, plots)
	layout := template.Must(template.New("page").Funcs(template.FuncMap{
		"style":   func() template.CSS { return template.CSS(Style) },
		"line":    func(command repeat) string { return command.from(dir) },
		"picture": func(p Plot) template.URL { return template.URL(DataURL(p.svg)) },
	}).Parse(pageSource))
	return results.WriteFile(filepath.Join(dir, results.ReportFile), func(w io.Writer) error { return layout.Execute(w, r) })
}
