package cli

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/starling/command/internal/chart"
	"example.com/starling/command/internal/report"
	"example.com/starling/command/internal/results"
	"example.com/starling/scenarios"
)

const figureGroup = "Figure (starling report)"

// figureKeys are flags only: no scenario holds them.
func figureKeys() []scenarios.Key {
	return []scenarios.Key{
		{Name: "x", Group: figureGroup, Argument: "AXIS[:log|linear]", Help: "draw plot-custom against round, time, evaluations or bits (default round)"},
		{Name: "y", Group: figureGroup, Argument: "COLUMN[:log|linear]", Help: "any column of trace.csv (default gap, or objective if an optimum is unknown)"},
		{Name: "legend", Group: figureGroup, Argument: "A,B", Help: "a name for each run, cell of a sweep and CSV curve, in order (default what differs)"},
		{Name: "title", Group: figureGroup, Argument: "TEXT", Help: "a line above the figure (default none)"},
		{Name: "size", Group: figureGroup, Argument: "W:H", Help: "the exact size in inches, such as 3.5:2.4 for one column of a paper"},
	}
}

func (in *invocation) setFigure(name, text string) (err error) {
	if in.figure == nil {
		in.figure = new(report.Custom)
	}
	switch name {
	case "x":
		in.figure.X = text
	case "y":
		in.figure.Y = text
	case "title":
		in.figure.Title = text
	case "legend":
		in.figure.Legend, err = parseLegend(text)
	case "size":
		in.figure.Size, err = chart.ParseSize(text)
	}
	if err != nil {
		return fmt.Errorf("-%s: %w", name, err)
	}
	return nil
}

// parseLegend reads a row of CSV, so that a name in double quotes can hold a comma.
func parseLegend(text string) ([]string, error) {
	row := csv.NewReader(strings.NewReader(strings.Join(strings.Fields(text), " ")))
	row.LazyQuotes, row.TrimLeadingSpace = true, true
	names, err := row.Read()
	if err != nil {
		return nil, errors.New("give a name for each curve, as in ours,theirs")
	}
	for n := range names {
		if names[n] = strings.TrimSpace(names[n]); names[n] == "" || slices.Contains(names[:n], names[n]) {
			return nil, fmt.Errorf("name %d is empty or repeated; each curve needs its own", n+1)
		}
	}
	return names, nil
}

// readReport lets a search stand only alone, since it has brackets and not curves.
func (in *invocation) readReport() (*report.Report, error) {
	n := slices.IndexFunc(in.arguments, results.IsLimit)
	if n < 0 {
		return report.Read(in.arguments)
	}
	if len(in.arguments) > 1 || in.figure != nil {
		return nil, fmt.Errorf("%s is a search for limits; report it alone and with no figure's flags, or give runs from its %s folder", in.arguments[n], results.CellsDir)
	}
	l, err := results.ReadLimits(in.arguments[n])
	if err != nil {
		return nil, err
	}
	return report.OfLimits(in.arguments[n], l), nil
}

func (in *invocation) report(context.Context) error {
	if len(in.arguments) == 0 {
		return badInput(errors.New("report needs the folders of finished runs: starling report DIR…"))
	}
	if in.figure == nil && slices.ContainsFunc(in.arguments, report.IsCurve) {
		in.figure = new(report.Custom)
	}
	r, err := in.readReport()
	if err == nil && in.figure != nil {
		err = r.Add(*in.figure)
	}
	if err != nil {
		return badInput(err)
	}
	out, err := results.Create(in.spec.Command.Out, "report")
	if err != nil {
		return badInput(err)
	}
	if err := r.Write(out); err != nil {
		_ = os.Remove(out) // only if it is still empty
		return badInput(err)
	}
	in.warn(r.Warnings...)
	if r.Caption != "" {
		fmt.Fprintln(in.stderr, "For the caption:", r.Caption)
	}
	fmt.Fprintln(in.stdout, filepath.Join(out, results.ReportFile))
	if in.figure != nil {
		fmt.Fprintln(in.stdout, filepath.Join(out, report.CustomStem+".pdf"))
	}
	return nil
}
