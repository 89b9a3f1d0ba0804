//go:build unix

package main

import (
	"flag"
	"fmt"
	"os/exec"
	"strings"
	"testing"
	"time"
)

var baseline = flag.String("baseline", "", "the full path of another build of the program, for BenchmarkTunedSweep")

func newBench(b *testing.B) *bench {
	runs := &bench{repeats: 21, dir: b.TempDir()}
	runs.build()
	b.Cleanup(func() {
		if runs.err != nil {
			b.Error(runs.err)
		}
	})
	return runs
}

// BenchmarkTunedSweep times the README's sweep, plots and all.
func BenchmarkTunedSweep(b *testing.B) {
	const flags = "sweep -scenario stragglers -trials 100 -target 1e-8 -step tune -vary mode=barrier,bounded:2,async -listen off -out"
	if *baseline == "" {
		b.Skip("it needs -baseline")
	}
	runs := newBench(b)
	sweep := func(program string) measurement {
		return func() float64 {
			began := time.Now()
			runs.output(program, exec.Command(program, append(strings.Fields(flags), b.TempDir())...))
			return time.Since(began).Seconds()
		}
	}
	m := runs.medians(sweep(runs.program), sweep(*baseline))
	b.ReportMetric(m[0], "s")
	b.ReportMetric(m[1]/m[0], "times-as-fast")
}

const numpyCurve = `
import sys, timeit
from numpy import arange, exp
t, y, x = 1 + arange(100_000)/1e4, arange(100_000)%7*1.0, [5, 2.3, 0.7, 0.1, 0.2]
print(200/timeit.timeit(f"r = {sys.argv[1].replace('^', '**')} - y; r @ r", number=200, globals=globals()))`

// BenchmarkCurveAgainstNumPy has two agents share 100,000 rows on one core, so that a step's two evaluations read as many as NumPy's one.
func BenchmarkCurveAgainstNumPy(b *testing.B) {
	runs, rows := newBench(b), []byte("t,y\n")
	runs.findPython()
	for row := range 100_000 {
		rows = fmt.Appendf(rows, "%v,%d\n", 1+float64(row)/1e4, row%7)
	}
	flags := "-agents 2 -algorithm dgd -oracle gaussian -step 1e-12 -rounds 200 -every 200 -dim 5 -start 5:2.3:0.7:0.1:0.2 -data " + runs.write("rows.csv", rows)
	for name, curve := range map[string]string{
		"rational": "(x[0]+x[1]*t+x[2]*t^2)/(1+x[3]*t+x[4]*t^2)", "logistic": "x[0]/(1+exp(x[1]-x[2]*t))", "power": "x[0]*t^x[1]",
	} {
		runs.repeats = 7
		m := runs.medians(runs.step(flags+" -curve "+curve, "GOMAXPROCS=1"), runs.script(numpyCurve, curve))
		b.ReportMetric(m[0]/1e6, name+"-ms")
		b.ReportMetric(m[1]/m[0], name+"-times-NumPy")
	}
}
