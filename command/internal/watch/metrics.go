package watch

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"gonum.org/v1/gonum/floats"

	"example.com/starling/actor"
	"example.com/starling/command/internal/results"
	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios"
)

// lingering is how long a sweep's ended cell keeps its gauges, so that a scrape can take their final values.
const lingering = 2500 * time.Millisecond

var allStatuses = []scenarios.Status{
	scenarios.Finished, scenarios.ReachedTarget, scenarios.Converged, scenarios.SpentBudget, scenarios.ReachedTime,
	scenarios.Diverged, scenarios.TimedOut, scenarios.Interrupted, scenarios.Failed,
}

// collector reads the board at scrape time.
type collector struct{ board *board }

// Describe says nothing, because which metrics exist, and with which labels, depends on the run.
func (collector) Describe(chan<- *prometheus.Desc) {}

func (c collector) Collect(out chan<- prometheus.Metric) {
	s, e := c.board.read(), exporter{out, prometheus.Labels{}}
	e.counters(&s)
	e.identity(s.began, s.first.spec.Name, s.methods)
	lead := s.lead()
	shown := []view{lead}
	for _, v := range s.followed {
		if v.cell != lead.cell && (v.running() || time.Since(v.ended) < lingering) {
			shown = append(shown, v)
		}
	}
	for _, v := range shown {
		if e.gauges(&v); v.cell != "" {
			e.with("cell", v.cell).identity(s.began, v.spec.Name, v.spec.Algorithm)
		}
	}
}

// exporter sends metrics that all have its labels.
type exporter struct {
	out    chan<- prometheus.Metric
	labels prometheus.Labels
}

// with leaves out an empty label, which Prometheus takes to be the same thing.
func (e exporter) with(name, value string) exporter {
	if value != "" {
		e.labels = maps.Clone(e.labels)
		e.labels[name] = strings.ToValidUTF8(value, "\uFFFD")
	}
	return e
}

func (e exporter) describe(name, help string) *prometheus.Desc {
	return prometheus.NewDesc("starling_"+name, help, nil, e.labels)
}

func (e exporter) counter(name, help string, value float64) {
	e.out <- prometheus.MustNewConstMetric(e.describe(name, help), prometheus.CounterValue, value)
}

// gauge leaves out a value that is unknown.
func (e exporter) gauge(name, help string, value float64) {
	if numeric.Finite(value) {
		e.out <- prometheus.MustNewConstMetric(e.describe(name, help), prometheus.GaugeValue, value)
	}
}

func (e exporter) histogram(name, help string, h *actor.Histogram) {
	var count uint64
	cumulative := map[float64]uint64{}
	for n, inBucket := range h.Buckets {
		if count += uint64(inBucket); n < len(h.Buckets)-1 {
			cumulative[h.UpperBound(n)] = count
		}
	}
	e.out <- prometheus.MustNewConstHistogram(e.describe(name, help), count, h.Sum, cumulative)
}

// identity tells this use of the program from any other at its address. A query joins it to the other
// metrics, whose labels are released and so stay as they are.
func (e exporter) identity(began time.Time, name, algorithm string) {
	e.with("name", cmp.Or(name, "unnamed")).with("algorithm", algorithm).with("run", fmt.Sprintf("%s #%d", began.Format(time.TimeOnly), os.Getpid())).
		gauge("start_time_seconds", "Unix time at which the run or sweep began or was resumed.", float64(began.UnixMilli())/1000)
}

// counters are sums over all the trials.
func (e exporter) counters(s *standing) {
	t := &s.totals
	e.counter("function_evaluations_total", "Function evaluations that the method asked for, over all agents and trials.", t.evaluations)
	e.counter("gradient_evaluations_total", "Gradient evaluations that the method asked for, over all agents and trials.", t.gradientEvaluations)
	e.counter("failed_evaluations_total", "Calls of the cost that gave no number, the observer's too.", t.failures)
	e.counter("rounds_total", "Rounds done, over all trials.", t.rounds)
	e.counter("messages_sent_total", "Messages sent. Those that have no outcome are in flight.", t.sent)
	e.counter("sent_bytes_total", "Size of the messages sent.", t.bits/bitsInAByte)
	const outcomeHelp = "Messages that have been delivered or dropped."
	e.with("outcome", "delivered").counter("messages_total", outcomeHelp, t.delivered)
	e.with("outcome", "dropped").counter("messages_total", outcomeHelp, t.dropped)
	e.histogram("message_delay_rounds", "Delay of each message that is not dropped, in units of simulated time: rounds, unless steps take time.", &t.delay)
	e.histogram("staleness_rounds", "Age of a link's newest message each time that its receiver steps, in rounds.", &t.staleness)
	for _, status := range allStatuses {
		e.with("status", string(status)).counter("trials_total", "Trials that have ended.", float64(s.statuses[status]))
	}
	e.gauge("progress_ratio", "Share of the whole run or sweep that is done.", s.progress())
	e.gauge("tuning_progress_ratio", "Share of the tuning that is done. It comes before the trials.", s.tuned)
}

// gauges are those of one cell's followed trial.
func (e exporter) gauges(v *view) {
	e, spec := e.with("cell", v.cell), &v.spec
	info := e.with("name", spec.Name).with("algorithm", spec.Algorithm).with("oracle", spec.Oracle).with("mode", spec.Mode).
		with("agents", strconv.Itoa(v.agents)).with("dim", strconv.Itoa(spec.Dim))
	if spec.Graph != "" {
		info = info.with("graph", filepath.Base(spec.Graph))
	}
	info.gauge("run_info", "What is running. The value is always 1.", 1)
	for _, f := range results.SampleFields {
		if v.sampled && f.Gauge.Name != "" {
			e.with("extreme", f.Gauge.Extreme).gauge(f.Gauge.Name, f.Gauge.Help, f.Of(&v.latest))
		}
	}
	if p := v.portrait; p != nil {
		e.byAgent("agent_pace", "An agent's steps in a unit of the simulated time that it did not spend waiting.", p.paces)
		e.byAgent("agent_waiting_ratio", "Share of an agent's time so far that it spent waiting.", p.waits)
	}
}

// byAgent gives only the extremes of many agents, so that the labels stay few.
func (e exporter) byAgent(name, help string, values []float64) {
	const mostLabelled = 32
	if len(values) > mostLabelled {
		e.with("extreme", "min").gauge(name, help, floats.Min(values))
		e.with("extreme", "max").gauge(name, help, floats.Max(values))
		return
	}
	for agent, value := range values {
		e.with("agent", strconv.Itoa(agent)).gauge(name, help, value)
	}
}
