package main

import (
	"fmt"
	"strings"
)

type query struct {
	expression string
	// detail tells one run's series apart, and may be empty.
	detail string
}

func (q query) legend() string {
	return strings.TrimSpace("{{name}} · {{algorithm}} · {{run}} " + q.detail)
}

// byRun is a metric with the labels name, algorithm and run, so that runs at one address are series of their own.
//
// After a restart, Prometheus takes its last samples to hold for five more minutes. Hence the metric must be
// from the latest scrape, and the run the latest to begin.
func byRun(metric string) string {
	return fmt.Sprintf("((%[1]s and timestamp(%[1]s) == on (job, instance) group_left () timestamp(up))"+
		" * on (job, instance, cell) group_left (name, algorithm, run)"+
		" topk by (job, instance, cell) (1, starling_start_time_seconds) ^ 0)", metric)
}

// rate comes after the join, so that its window never holds two runs.
func rate(counter string) string { return "rate(" + byRun(counter) + "[5s:1s])" }

func recentMean(histogram string) string {
	return fmt.Sprintf("%s / (%s > 0)", rate(histogram+"_sum"), rate(histogram+"_count"))
}

// Grafana's log axis (uPlot 1.6.32) loops for ever on a value below 1e-24, and its table of ticks ends near 1e32.
const logFloor, logCeiling = "1e-20", "1e20"

func clamped(expression string) string {
	return fmt.Sprintf("clamp(%s, %s, %s)", expression, logFloor, logCeiling)
}
