//go:build unix

package cli_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

// writeSurvey makes rows with text, gaps, a constant, columns of unlike size, and words that a spreadsheet would run.
func (p place) writeSurvey(name string, rows int, sites ...string) {
	draws := rand.New(rand.NewPCG(uint64(rows), 1))
	text := "site,=mass,rate,year,kind,sold,price\n"
	for n := range rows {
		site, mass, rate := draws.IntN(len(sites)), draws.NormFloat64(), draws.NormFloat64()
		signal := mass - rate + float64(site) + 0.5*draws.NormFloat64()
		cells := []string{sites[site], fmt.Sprintf("%.1f", 4000+500*mass), fmt.Sprintf("%.5f", 0.02+0.001*rate), "2024",
			[]string{"@low", "mid", "top"}[min(2, max(0, int(signal)))], map[bool]string{false: "no", true: "yes"}[signal > 1], fmt.Sprintf("%.2f", 100+9*signal)}
		if n%7 < 2 {
			cells[n%7] = ""
		}
		text += strings.Join(cells, ",") + "\n"
	}
	p.write(name, text)
}

func number(t *testing.T, cell string) float64 {
	t.Helper()
	value, err := strconv.ParseFloat(cell, 64)
	check(t, err)
	return value
}

// applyModel is the accuracy or RMSE of a model.csv on a file's raw rows, by the recipe in docs/data.md.
func (p place) applyModel(dir, file, label string) float64 {
	model, labels := p.table(dir+"/model.csv"), p.table(file)[label]
	classes := slices.Compact(slices.Clone(model["class"]))
	right, squares := 0.0, 0.0
	for r, line := range strings.Split(strings.TrimSpace(p.read(file)), "\n")[1:] {
		scores := make([]float64, len(classes))
		for n, column := range model["column"] {
			feature := 1.0
			if column != "" {
				cell, value := strings.Split(line, ",")[int(number(p.t, column))-1], strings.TrimPrefix(model["value"][n], "'")
				switch {
				case value == "" && cell == "":
					feature = number(p.t, model["fill"][n])
				case value == "":
					feature = number(p.t, cell)
				case cell != value && (cell != "" || value != "(missing)"):
					feature = 0
				}
			}
			scores[slices.Index(classes, model["class"][n])] += feature * number(p.t, model["coefficient"][n])
		}
		best := strings.TrimPrefix(classes[slices.Index(scores, slices.Max(scores))], "'")
		if best == "" {
			miss := scores[0] - number(p.t, labels[r])
			squares += miss * miss
		} else if (best == labels[r]) == (len(classes) > 1 || scores[0] > 0) {
			right++
		}
	}
	if classes[0] == "" {
		return math.Sqrt(squares / float64(len(labels)))
	}
	return right / float64(len(labels))
}

func TestTheModelAppliesToRawRows(t *testing.T) {
	long(t)
	t.Parallel()
	p := newPlace(t)
	p.writeSurvey("train.csv", 150, "=1+1", "north", "south")
	p.writeSurvey("test.csv", 90, "north", "=1+1", "unseen")
	for n, c := range []struct{ label, field, flags string }{
		{"kind", "accuracy", "-ignore sold -ignore price -standardize -intercept"},
		{"sold", "accuracy", "-ignore kind -ignore price -standardize -categorical year"},
		{"price", "rmse", "-ignore kind -ignore sold -standardize -intercept"},
		{"price", "rmse", "-ignore kind -ignore sold -intercept"},
	} {
		dir := fmt.Sprint("run", n)
		printed := p.run(fmt.Sprint("-data train.csv -test test.csv -missing mean -l2 0.01 -algorithm tracking -rounds 60 -out ", dir, " -label ", c.label, " ", c.flags)).stdout.String()
		mustMention(t, printed, "the test rows")
		mustMention(t, p.read(dir+"/report.html"), "Test ")
		var fields map[string]json.RawMessage
		check(t, json.Unmarshal([]byte(p.read(dir+"/summary.json")), &fields))
		for file, field := range map[string]string{"train.csv": c.field, "test.csv": "test_" + c.field} {
			if got, want := number(t, string(fields[field])), p.applyModel(dir, file, c.label); math.Abs(got-want) > 1e-9 {
				t.Errorf("%s: %s is %g, but model.csv gives %g", c.flags, field, got, want)
			}
		}
		trace := p.table(dir + "/trace.csv")["test_"+c.field]
		if number(t, trace[len(trace)-1]) != number(t, string(fields["test_"+c.field])) || trace[0] == trace[len(trace)-1] || len(p.glob(dir+"/plot-test-*.png")) != 1 {
			t.Errorf("%s: the trace has %v, and the plots are %v", c.flags, trace, p.glob(dir+"/plot-*.png"))
		}
		for column, cells := range p.table(dir + "/model.csv") {
			if slices.ContainsFunc(cells, func(cell string) bool { return strings.IndexAny(cell, "=@") == 0 }) {
				t.Errorf("a spreadsheet would run one of %s: %q", column, cells)
			}
		}
		if rows := p.table(dir + "/nodes.csv")["rows"]; !slices.Equal(rows, []string{"38", "38", "37", "37"}) {
			t.Errorf("nodes.csv has the rows %v", rows)
		}
	}
}

const surveyFlags = "-data here/train.csv -label kind -ignore sold -ignore price -missing mean -standardize -l2 0.01 -weigh rows -batch 5"

func surveyPlace(t *testing.T) place {
	p := newPlace(t)
	p.writeSurvey("train.csv", 60, "north", "south")
	p.writeSurvey("test.csv", 30, "north", "south")
	p.move("train.csv", "here/train.csv")
	p.move("test.csv", "here/test.csv")
	return p
}

func (p place) sameModel(want, got string) {
	p.t.Helper()
	if p.sameBits(want, got); p.read(want+"/model.csv") != p.read(got+"/model.csv") || p.table(got + "/trace.csv")["test_accuracy"][0] == "" {
		p.t.Errorf("%s has another model than %s, or no test accuracy", got, want)
	}
}

func TestTestRowsInSweepsMetricsAndAMovedRun(t *testing.T) {
	long(t)
	t.Parallel()
	p := surveyPlace(t)
	const flags = surveyFlags + " -rounds 2000"
	printed := p.run("sweep " + flags + " -vary test=here/test.csv,0.25 -out sweep").stdout.String()
	mustMention(t, printed, " Test ", " accuracy ")
	p.interrupt(flags+" -test here/test.csv", "here/file", syscall.SIGINT)
	p.interrupt(flags+" -test 0.25", "here/share", syscall.SIGINT)
	p.move("here", "there")
	for cell, dir := range []string{"there/file", "there/share"} {
		p.run("resume " + dir)
		p.sameModel(fmt.Sprint("sweep/cells/", cell), dir)
	}
	_, metrics := fetch(t, p.served("-scenario there/file -out again")+"/metrics")
	_, series, _ := strings.Cut(metrics, "\nstarling_test_accuracy")
	series, _, _ = strings.Cut(series, "\n")
	if want := p.table("sweep/sweep.csv")["test_accuracy"][0]; want == "" || !strings.HasSuffix(series, " "+want) {
		t.Errorf("the metric is %q, want %s", series, want)
	}
	p.writeSurvey("there/test.csv", 31, "north")
	p.start("-scenario there/file -out changed").expect(2, "test.csv")
}

func TestTestRowsOnWorkers(t *testing.T) {
	long(t)
	t.Parallel()
	s, p := newServer(t, "", "-js"), surveyPlace(t)
	s.worker("")
	s.worker("")
	const flags = surveyFlags + " -rounds 40 -trials 2 -test here/test.csv"
	p.run(flags + " -out local")
	for dir, how := range map[string]string{"queued": "", "split": " -workers 2"} {
		p.run(flags + how + " -nats-wait 1m -nats " + s.url + " -out " + dir)
		p.sameModel("local", dir)
	}
}
