//go:build unix

// Bench prints the program's speed beside NumPy's and a plain Go loop's: go run ./command/internal/bench
//
// It times the built program, by the same path as any run. The rivals take turns, so that all meet the same noise.
package main

import (
	"cmp"
	"flag"
	"fmt"
	"log"
	"os"
	"runtime"
	"slices"
	"strings"
)

func main() {
	log.SetFlags(0)
	b := new(bench)
	flag.IntVar(&b.repeats, "repeats", 5, "runs behind each median")
	flag.StringVar(&b.python, "python", "", "a Python with NumPy and SciPy (default the first that has them)")
	flag.StringVar(&b.file, "data", "", "a file to add to the data table: LIBSVM, or CSV with two classes last and no header")
	only := flag.String("only", "numpy,graphs,data,modes,cores,scrape,large,split", "tables to print")
	flag.Parse()
	if err := b.print(strings.Split(*only, ",")); err != nil {
		log.Fatal(err)
	}
}

type bench struct {
	repeats                    int
	python, file, dir, program string
	// err is the first failure. After it, nothing more is measured or printed.
	err error
}

// check records a failure, and reports whether all has gone well so far.
func (b *bench) check(err error) bool {
	b.err = cmp.Or(b.err, err)
	return b.err == nil
}

func (b *bench) print(names []string) (err error) {
	tables := map[string]func(){
		"numpy": b.againstNumPy, "graphs": b.graphs, "data": b.data, "modes": b.modes, "cores": b.cores, "scrape": b.scrape, "large": b.large, "split": b.split,
	}
	if b.repeats < 1 || slices.ContainsFunc(names, func(name string) bool { return tables[name] == nil }) {
		return fmt.Errorf("-repeats must be at least 1, and -only some of %s", flag.Lookup("only").DefValue)
	}
	if b.dir, err = os.MkdirTemp("", "starling-bench"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(b.dir) }()
	b.build()
	b.printf("%s, %s/%s, %d cores, medians of %d\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), b.repeats)
	for _, name := range names {
		if b.err == nil {
			tables[name]()
		}
	}
	return b.err
}

type measurement func() float64

// medians takes the measurements in turn, again and again.
func (b *bench) medians(measurements ...measurement) (medians []float64) {
	values := make([][]float64, len(measurements))
	for range b.repeats {
		for n, measure := range measurements {
			values[n] = append(values[n], measure())
		}
	}
	for _, series := range values {
		medians = append(medians, slices.Sorted(slices.Values(series))[(b.repeats-1)/2])
	}
	return medians
}

func (b *bench) printf(format string, values ...any) {
	if b.err == nil {
		fmt.Printf(format, values...)
	}
}

func (b *bench) heading(columns ...string) {
	b.printf("\n| %s |\n|%s\n", strings.Join(columns, " | "), strings.Repeat("---|", len(columns)))
}
