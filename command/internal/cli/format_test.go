package cli_test

import (
	"math"
	"strconv"
	"strings"
	"testing"
)

// The files of testdata/format-1 stand for users' own, and must never be made again. Only their plots,
// reports and earlier checkpoints are left out.
func TestFormat1Opens(t *testing.T) {
	long(t)
	t.Parallel()
	p := newPlace(t)
	p.copyIn("testdata/format-1")
	for _, name := range p.glob("sync-*/scenario.yaml") { // the inputs have moved
		p.write(name, strings.ReplaceAll(p.read(name), "/tmp/study", ".."))
	}
	for _, kind := range []string{"sync", "async", "token", "online", "sweep"} {
		finished, interrupted := kind+"-finished", kind+"-interrupted"
		if len(p.glob(interrupted+"/checkpoint/*"))+len(p.glob(interrupted+"/cells/*/checkpoint/*")) == 0 {
			t.Fatalf("%s has no checkpoint", interrupted)
		}
		p.run("report -out report-" + kind + " " + finished)
		mustMention(t, p.read("report-"+kind+"/report.html"), "<figure><img")
		if said := p.run("resume " + interrupted).stderr.String(); strings.Contains(said, "checkpoint") {
			t.Errorf("%s: %s", interrupted, said)
		}
		p.sameNumbers(finished, interrupted)
		if kind != "sweep" {
			p.run("-scenario " + finished + "/scenario.yaml -out again-" + kind)
			p.sameNumbers(finished, "again-"+kind)
		}
	}
	p.run("-scenario sensors.yaml -rounds 200 -every 50 -out from-file")
	p.sameNumbers("sync-finished", "from-file")
}

// sameNumbers allows for another processor's rounding, and for columns that want does not have.
func (p place) sameNumbers(want, got string) {
	p.t.Helper()
	for _, name := range p.resultTables(want) {
		other := got + strings.TrimPrefix(name, want)
		gotColumns := p.table(other)
		for column, cells := range p.table(name) {
			if len(gotColumns[column]) != len(cells) {
				p.t.Fatalf("%s has %d rows of %s, want %d", other, len(gotColumns[column]), column, len(cells))
			}
			for row, cell := range cells {
				gotCell := gotColumns[column][row]
				a, errA := strconv.ParseFloat(cell, 64)
				b, errB := strconv.ParseFloat(gotCell, 64)
				if near := errA == nil && errB == nil && math.Abs(a-b) <= 1e-7*(1+math.Abs(a)); !near && cell != gotCell {
					p.t.Errorf("%s, row %d: %s is %s, want %s", other, row+1, column, gotCell, cell)
				}
			}
		}
	}
}
