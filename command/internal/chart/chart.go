// Package chart draws the figures of the live page, the reports and the papers.
//
// It does not build on gonum/plot, whose legend is one column over the curves, whose log axis labels every decade and
// nothing between, and whose labels overlap when they are many or long.
package chart

import (
	"cmp"

	"example.com/starling/command/internal/results"
)

// Figure is Lines, Stacked, Fitted, Heat, Regions, Bars or Timeline.
type Figure interface {
	// compose lays the figure out, at the height that its legend and notes need.
	compose() *drawing
	// tabulate is the results.Table of the numbers behind the figure, none left out.
	tabulate(add func(cells ...any))
}

// SVG draws a figure. It is safe for concurrent use.
func SVG(f Figure) []byte { return f.compose().svg() }

// Save writes a figure to stem.svg, .png and .pdf, and perhaps its numbers to stem.csv.
// It returns the SVG, and some line that only the SVG can show, if there is one.
func Save(stem string, f Figure, withNumbers bool) (svg []byte, lacking string, err error) {
	d := f.compose()
	svg = d.svg()
	err = cmp.Or(results.WriteFile(stem+".svg", results.Bytes(svg)), results.WriteFile(stem+".png", d.png), results.WriteFile(stem+".pdf", d.pdf))
	if withNumbers && err == nil {
		err = results.WriteFile(stem+".csv", results.Table(f.tabulate).Write)
	}
	return svg, d.lacking(), err
}
