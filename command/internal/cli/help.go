package cli

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"example.com/starling/algorithms"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/network"
	"example.com/starling/scenarios"
)

const examples = `Examples:
  starling -scenario privacy
  starling -data my.csv -standardize -intercept -graph ring -agents 8 -algorithm tracking
  starling sweep -scenario delay -vary delay=0,2,8 -vary algorithm=rgf-dgd,tracking
`

var groupExamples = map[string]string{
	"Run":             "-scenario nesterov -dim 6 -trials 10",
	"Method":          "-scenario privacy -oracle sphere -step '0.5/k^0.75'",
	"Problem":         "-scenario privacy -mask 3 -l2 0.5",
	"Own data":        "-data my.csv -label outcome -ignore id -partition dirichlet:0.5",
	"Own cost":        "-cost '(x[0]-i)^2 + abs(x[1])' -agents 5",
	"Graph":           "-scenario delay -graph small-world:4:0.1 -agents 50",
	"Time and faults": "-scenario privacy -mode async -delay uniform:0:5 -loss 0.2 -robust",
}

func newTable(w io.Writer) *tabwriter.Writer { return tabwriter.NewWriter(w, 0, 0, 2, ' ', 0) }

func printCommands(w io.Writer) {
	fmt.Fprint(w, "starling simulates distributed gradient-free optimisation.\n\nUsage:\n")
	table := newTable(w)
	for _, c := range commands() {
		fmt.Fprintf(table, "  %s\t%s\n", c.usage(), c.summary)
	}
	fmt.Fprint(table, "  starling -version\tthe version and commit\n")
	_ = table.Flush()
	fmt.Fprint(w, "\n", examples)
}

func (c command) usage() string {
	return strings.Join(strings.Fields("starling "+c.name+" "+c.arguments), " ")
}

func (in *invocation) printHelp() {
	w, c := in.stdout, in.command
	const column = 26
	if c.name == "" {
		printCommands(w)
	} else {
		fmt.Fprintf(w, "Usage: %s\n  %s\n", c.usage(), c.summary)
	}
	group := ""
	for _, key := range flags(&in.spec) {
		if !c.takes(key) && c.name != "" {
			continue
		}
		if key.Group != group {
			group = key.Group
			fmt.Fprintf(w, "\n%s:\n", group)
			if example := groupExamples[group]; example != "" && c.name == "" {
				fmt.Fprintf(w, "  Example: starling %s\n", example)
			}
		}
		form := "  -" + key.Name + " " + key.Argument
		if len(form) >= column {
			fmt.Fprintln(w, form)
			form = ""
		}
		fmt.Fprintf(w, "%-*s%s\n", column, form, key.Help)
	}
	fmt.Fprintln(w, "\nExit status: 0 finished, 1 failed or diverged, 2 bad input, 130 interrupted.")
}

func (in *invocation) list(context.Context) error {
	table := newTable(in.stdout)
	fmt.Fprintln(table, "Scenarios (-scenario):")
	for _, scenario := range scenarios.Builtins() {
		fmt.Fprintf(table, "  %s\t%s\n", scenario.Name, scenario.Summary)
	}
	fmt.Fprintln(table, "\nAlgorithms (-algorithm):")
	methods := slices.Concat(in.spec.Methods, algorithms.Methods())
	for n, method := range methods {
		if slices.ContainsFunc(methods[:n], func(own algorithms.Method) bool { return own.Name == method.Name }) {
			continue
		}
		fmt.Fprintf(table, "  %s\t%s\n", method.Name, method.Summary)
	}
	fmt.Fprintln(table, "\nOracles (-oracle):")
	for _, kind := range oracle.Kinds() {
		fmt.Fprintf(table, "  %s\t%s\n", kind, kind.Summary())
	}
	fmt.Fprintln(table, "\nGraphs (-graph):")
	for _, family := range network.Families() {
		fmt.Fprintf(table, "  %s\t%s\n", family.Usage, family.Summary)
	}
	fmt.Fprintln(table, "  nearest:K\twith a -latency matrix: each agent linked to the K with the least round trip, and a minimum spanning tree")
	return table.Flush()
}
