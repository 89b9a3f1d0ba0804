package scenarios_test

import (
	"fmt"
	"strings"
	"testing"
)

// timeRun reports the wall time of one agent's step, set-up aside, on the path that every run takes.
func timeRun(b *testing.B, name, flags string, agents, steps int) {
	b.Run(name, func(b *testing.B) {
		seconds, rounds := 0.0, steps/agents
		for b.Loop() {
			seconds += run(b, fmt.Sprintf("%s -agents %d -rounds %d -every 100 -trials 1", flags, agents, rounds)).Seconds
		}
		b.ReportMetric(1e9*seconds/float64(b.N*agents*rounds), "ns/step")
		b.ReportMetric(0, "ns/op")
	})
}

const ringRun = "-scenario l1-regression -algorithm dgfp -graph ring -dim 10 -step 0.1/sqrt(k)"

func BenchmarkRing(b *testing.B) {
	for _, agents := range []int{10, 100, 1000, 10_000} {
		timeRun(b, fmt.Sprint(agents), ringRun, agents, 4_000_000)
	}
	timeRun(b, "100000", ringRun, 100_000, 20_000_000)
}

func BenchmarkGraphs(b *testing.B) {
	for _, agents := range []int{1000, 10_000} {
		for _, graph := range []string{"regular:6", "regular:6 -delay uniform:0:5", "scale-free:3"} {
			timeRun(b, fmt.Sprint(graph, " ", agents), ringRun+" -graph "+graph, agents, 2_000_000)
		}
	}
	timeRun(b, "complete 50", ringRun+" -graph complete", 50, 400_000)
}

func BenchmarkModes(b *testing.B) {
	timeRun(b, "async", ringRun+" -mode async", 1000, 4_000_000)
	timeRun(b, "faults", ringRun+" -delay uniform:0:5 -loss 0.1", 1000, 4_000_000)
	for _, mode := range []string{"barrier", "bounded:2", "async"} {
		timeRun(b, "timed "+mode, ringRun+" -compute exponential:1 -delay 0.5 -mode "+mode, 1000, 4_000_000)
	}
	timeRun(b, "token", "-scenario l1-regression -dim 10", 1000, 2_000_000)
}

func BenchmarkProblems(b *testing.B) {
	const logistic = "-problem synthetic -l2 0.1 -rows 50"
	timeRun(b, "logistic", logistic+" -dim 20", 20, 200_000)
	timeRun(b, "masked", logistic+" -dim 20 -mask 1", 20, 200_000)
	timeRun(b, "d=1000", logistic+" -dim 1000", 20, 20_000)
	timeRun(b, "formula", "-cost (x[0]-i)^2+abs(x[1])", 20, 200_000)

	var rows strings.Builder
	for r := range 1000 {
		fmt.Fprint(&rows, 2*(r%2)-1)
		for n := range 20 {
			fmt.Fprintf(&rows, " %d:1", 50*n+1+r*(n+3)%50)
		}
		rows.WriteString("\n")
	}
	timeRun(b, "sparse", "-l2 0.1 -data "+writeFile(b, "sparse.libsvm", rows.String()), 20, 40_000)
}
