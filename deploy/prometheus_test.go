package deploy_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

type dashboard struct{ Panels []panel }

type panel struct {
	Title       string
	FieldConfig struct {
		Defaults struct {
			Custom struct{ ScaleDistribution struct{ Type string } }
		}
	}
	Targets []struct {
		Expr, LegendFormat string
		Instant            bool
		Datasource         struct{ UID string }
	}
}

func readDashboard(t *testing.T) (d dashboard) {
	check(t, json.Unmarshal(read(t, "grafana/dashboards/starling.json"), &d))
	return d
}

type prometheus struct {
	url   string
	began time.Time
}

// startPrometheus uses the committed config as it is, with a list of targets that the test owns.
func startPrometheus(t *testing.T, targets ...string) prometheus {
	program, dir, address := toolOrSkip(t, "prometheus"), t.TempDir(), freeAddress(t)
	list := strings.Replace(string(read(t, "prometheus/targets.yml")), "127.0.0.1:2112", strings.Join(targets, `", "`), 1)
	check(t, os.WriteFile(filepath.Join(dir, "targets.yml"), []byte(list), 0o666))
	check(t, os.WriteFile(filepath.Join(dir, "prometheus.yml"), read(t, "prometheus/prometheus.yml"), 0o666))
	server := exec.CommandContext(t.Context(), program, "--config.file="+filepath.Join(dir, "prometheus.yml"),
		"--storage.tsdb.path="+filepath.Join(dir, "data"), "--web.listen-address="+address)
	check(t, server.Start())
	t.Cleanup(func() { _ = server.Wait() }) // it was killed
	p := prometheus{"http://" + address, time.Now()}
	eventually(t, "Prometheus to scrape", func() bool {
		counts, _ := p.values("count(up)")
		return len(counts) > 0 && int(counts[len(counts)-1]) == len(targets)
	})
	return p
}

type series struct {
	labels map[string]string
	values []float64
}

// values are the finite results of a query since the server began, series after series.
func (p prometheus) values(query string) (values []float64, err error) {
	all, err := p.series(query)
	for _, s := range all {
		values = append(values, s.values...)
	}
	return values, err
}

func (p prometheus) series(query string) (all []series, err error) {
	body, err := get(p.url + "/api/v1/query_range?" + url.Values{
		"query": {query}, "step": {"0.25"}, "start": {fmt.Sprint(p.began.Unix())}, "end": {fmt.Sprint(time.Now().Unix() + 2)},
	}.Encode())
	if err != nil {
		return nil, err
	}
	var answer struct {
		Error string
		Data  struct {
			Result []struct {
				Metric map[string]string
				Values [][2]json.RawMessage
			}
		}
	}
	if err := json.Unmarshal(body, &answer); err != nil || answer.Error != "" {
		return nil, fmt.Errorf("%s: %s", query, body)
	}
	for _, result := range answer.Data.Result {
		s := series{labels: result.Metric}
		for _, pair := range result.Values {
			if v, err := strconv.ParseFloat(strings.Trim(string(pair[1]), `"`), 64); err == nil && !math.IsNaN(v) && !math.IsInf(v, 0) {
				s.values = append(s.values, v)
			}
		}
		all = append(all, s)
	}
	return all, nil
}

func TestEveryDashboardQueryHasData(t *testing.T) {
	if testing.Short() {
		t.Skip("starts Prometheus")
	}
	t.Parallel()
	promtool := toolOrSkip(t, "promtool")
	onlineAt, faultyAt, timedAt, sweepAt, fittedAt := freeAddress(t), freeAddress(t), freeAddress(t), freeAddress(t), freeAddress(t)
	p := startPrometheus(t, onlineAt, faultyAt, timedAt, sweepAt, fittedAt)
	data := filepath.Join(t.TempDir(), "data.csv")
	check(t, os.WriteFile(data, []byte("a,b,y\n"+strings.Repeat("1,2,1\n2,1,0\n3,5,1\n4,1,0\n", 10)), 0o666))
	fitted := start(t, "sweep -vary model=logistic,least-squares -test 0.25 -rounds 50 -watch -pace 4s -listen "+fittedAt, "-data", data)
	sweep := start(t, "sweep -scenario delay -rounds 50 -step tune -vary algorithm=dgd,rgf-dgd -watch -pace 4s -listen "+sweepAt)
	online := start(t, "-scenario online-regression -agents 8 -graph ring -rounds 300 -watch -pace 4s -listen "+onlineAt)
	faulty := start(t, "-scenario privacy -rounds 4000 -delay uniform:0:5 -loss 0.2 -watch -pace 4s -listen "+faultyAt, "-name", "<script>\"=1+1\\\n")
	timed := start(t, "-scenario delay -mode barrier -compute exponential:1 -loss 0.1 -rounds 100000 -time 2000 -watch -pace 4s -listen "+timedAt)

	for _, address := range []string{onlineAt, faultyAt, timedAt} {
		var metrics []byte
		eventually(t, "the first rounds", func() bool {
			metrics, _ = get("http://" + address + "/metrics")
			return bytes.Contains(metrics, []byte("starling_round ")) && !bytes.Contains(metrics, []byte("starling_round 0"))
		})
		lint := exec.Command(promtool, "check", "metrics")
		lint.Stdin = bytes.NewReader(metrics)
		if output, err := lint.CombinedOutput(); err != nil {
			t.Errorf("promtool check metrics: %v\n%s", err, output)
		}
	}

	for address, s := range map[string]summary{onlineAt: online.awaitEnd(t), faultyAt: faulty.awaitEnd(t), timedAt: timed.awaitEnd(t)} {
		final := map[string]float64{
			`starling_function_evaluations_total{`: s.Evaluations, `starling_optimality_gap{`: s.Gap, `starling_progress_ratio{`: 1,
			`starling_messages_total{outcome="delivered",`: s.MessagesDelivered, `starling_messages_total{outcome="dropped",`: s.MessagesDropped,
			`starling_simulated_time{`: s.Time, `starling_sent_bytes_total{`: s.Bits / 8,
		}
		if address == timedAt {
			final[`starling_waiting_ratio{`], final[`starling_trials_total{status="time",`] = s.Waiting, 1
		}
		for series, want := range final {
			query := fmt.Sprintf("%sinstance=%q}", series, address)
			eventually(t, fmt.Sprint(query, " to end at ", want), func() bool {
				values, _ := p.values(query)
				return len(values) > 0 && values[len(values)-1] == want
			})
		}
	}
	sweep.awaitLog(t, "Still serving")
	fitted.awaitLog(t, "Still serving")
	for _, panel := range readDashboard(t).Panels {
		for _, target := range panel.Targets {
			eventually(t, panel.Title+" to have data from "+target.Expr, func() bool {
				values, err := p.values(target.Expr)
				check(t, err)
				return len(values) > 0
			})
		}
		p.draw(t, panel)
	}
	for title, want := range map[string]string{"Optimality gap": `^delay · dgd · \S+ #\d+ algorithm=dgd$`, "Bytes sent": `^delay · dgd, rgf-dgd · \S+ #\d+$`} {
		legends := slices.Collect(maps.Keys(p.draw(t, panelOf(t, title))))
		if !slices.ContainsFunc(legends, regexp.MustCompile(want).MatchString) {
			t.Errorf("%s has the legends %q, and none like %s", title, legends, want)
		}
	}
	if values, err := p.values(`starling_run_info{name="<script>\"=1+1\\"}`); len(values) == 0 {
		t.Errorf("the run's name did not reach Prometheus as it was (%v)", err)
	}
}

func TestPromtoolAcceptsTheConfig(t *testing.T) {
	promtool := toolOrSkip(t, "promtool")
	for _, targets := range []string{"targets.yml", "targets-desktop.yml"} {
		dir := t.TempDir()
		check(t, os.WriteFile(filepath.Join(dir, "targets.yml"), read(t, "prometheus", targets), 0o666))
		check(t, os.WriteFile(filepath.Join(dir, "prometheus.yml"), read(t, "prometheus/prometheus.yml"), 0o666))
		output, err := exec.Command(promtool, "check", "config", filepath.Join(dir, "prometheus.yml")).CombinedOutput()
		if err != nil || bytes.Contains(output, []byte("WARNING")) {
			t.Errorf("with %s: %v\n%s", targets, err, output)
		}
	}
}
