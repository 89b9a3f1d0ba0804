//go:build unix

// Bench prints the program's speed beside NumPy's and a plain Go loop's: go run ./command/internal/bench
//
// It times the built program, by the same path as any run. The rivals take turns, so that all meet the same noise.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"runtime"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
)

func main() {
	log.SetFlags(0)
	b := new(bench)
	flag.IntVar(&b.repeats, "repeats", 5, "runs behind each median")
	flag.StringVar(&b.python, "python", "", "a Python with NumPy and SciPy (default the first that has them)")
	flag.StringVar(&b.file, "data", "", "a file to add to the data table: LIBSVM, or CSV with two classes last and no header")
	only := flag.String("only", "numpy,graphs,data,modes,cores,scrape,problems,large,split", "tables to print")
	flag.Parse()
	if err := b.print(strings.Split(*only, ",")); err != nil {
		log.Fatal(err)
	}
}

type bench struct {
	repeats                    int
	python, file, dir, program string
}

func (b *bench) print(names []string) (err error) {
	tables := map[string]func() error{
		"numpy": b.againstNumPy, "graphs": b.graphs, "data": b.data, "modes": b.modes, "cores": b.cores, "scrape": b.scrape, "problems": b.problems, "large": b.large, "split": b.split,
	}
	if b.repeats < 1 || slices.ContainsFunc(names, func(name string) bool { return tables[name] == nil }) {
		return fmt.Errorf("-repeats must be at least 1, and -only some of %s", flag.Lookup("only").DefValue)
	}
	if b.dir, err = os.MkdirTemp("", "starling-bench"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(b.dir) }()
	if err := b.build(); err != nil {
		return err
	}
	fmt.Printf("%s, %s/%s, %d cores, medians of %d\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), b.repeats)
	for _, name := range names {
		if err := tables[name](); err != nil {
			return err
		}
	}
	return nil
}

type measurement func() (float64, error)

// medians takes the measurements in turn, again and again.
func (b *bench) medians(measurements ...measurement) ([]float64, error) {
	values := make([][]float64, len(measurements))
	for range b.repeats {
		for n, measure := range measurements {
			value, err := measure()
			if err != nil {
				return nil, err
			}
			values[n] = append(values[n], value)
		}
	}
	var medians []float64
	for _, series := range values {
		medians = append(medians, stat.Quantile(0.5, stat.Empirical, slices.Sorted(slices.Values(series)), nil))
	}
	return medians, nil
}

func heading(columns ...string) {
	fmt.Printf("\n| %s |\n|%s\n", strings.Join(columns, " | "), strings.Repeat("---|", len(columns)))
}
