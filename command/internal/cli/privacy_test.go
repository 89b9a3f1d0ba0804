//go:build unix

package cli_test

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"syscall"
	"testing"
)

type leaks struct {
	Curvature *float64 `json:"eavesdropper_curvature_error"`
	Exposed   []int    `json:"exposed_agents"`
	Epsilon   *float64 `json:"dp_epsilon"`
	Privacy   string
}

func (p place) leaks(dir string) (l leaks) {
	p.t.Helper()
	check(p.t, json.Unmarshal([]byte(p.read(dir+"/summary.json")), &l))
	return l
}

func (p place) sameLeaks(want, got string) {
	p.t.Helper()
	if a, b := p.leaks(want), p.leaks(got); !reflect.DeepEqual(a, b) || a.Epsilon == nil || a.Exposed == nil {
		p.t.Errorf("%s has %+v, and %s %+v", want, a, got, b)
	}
	p.sameBits(want, got)
}

var defended = []string{
	"-scenario privacy -mask-kind coupled -collude 1 -clip 9 -dp-noise 0.1 -oracle sega",
	"-scenario privacy -mask-kind coupled -collude 0:2 -clip 9 -dp-noise 0.1 -mode async -rates 0.3:1:1:2",
}

func TestPrivacySurvivesAResume(t *testing.T) {
	long(t)
	t.Parallel()
	p := newPlace(t)
	for n, flags := range defended {
		whole, cut := fmt.Sprint("whole", n), fmt.Sprint("cut", n)
		p.run(flags + " -rounds 1500 -out " + whole)
		p.interrupt(flags+" -rounds 1500", cut, syscall.SIGINT)
		if early := p.leaks(cut); early.Curvature != nil || !(*early.Epsilon < *p.leaks(whole).Epsilon) {
			t.Errorf("part way, it has %+v", early)
		}
		p.run("resume " + cut)
		p.sameLeaks(whole, cut)
	}
}

func TestPrivacyOnWorkers(t *testing.T) {
	t.Parallel()
	s, p := newServer(t, "", "-js"), newPlace(t)
	s.worker("")
	s.worker("")
	for n, flags := range defended {
		p.run(fmt.Sprint(flags, " -rounds 60 -trials 2 -out local", n))
		for dir, how := range map[string]string{"split": " -workers 2", "queued": ""} {
			p.run(fmt.Sprint(flags, how, " -rounds 60 -trials 2 -nats-wait 1m -nats ", s.url, " -out ", dir, n))
			p.sameLeaks(fmt.Sprint("local", n), fmt.Sprint(dir, n))
		}
	}
}

func TestLeaksShowInTheSummaryTheSweepAndTheReports(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	const flags = " -scenario privacy -model least-squares -dim 3 -oracle gradient -rounds 100"
	mustMention(t, p.run("-out run"+flags).stdout.String(), "derivatives leak", "-mask-kind coupled")
	mustMention(t, p.read("run/report.html"), "derivatives leak", "error in mixed derivatives")
	mustMention(t, p.read("run/summary.json"), `"exposed_agents": null`, `"dp_epsilon": null`)

	sweep := p.run("sweep -mask 0 -clip 1 -vary dp-noise=0,20 -out sweep" + flags)
	mustMention(t, sweep.stdout.String(), "mixed derivatives, %", "4.377")
	mustMention(t, p.read("sweep/report.html"), "Differential privacy, ε", "100 oracle answers", "no mask hides them")
	table := p.table("sweep/sweep.csv")
	if epsilon := table["dp_epsilon"]; epsilon[0] != "" || epsilon[1][:5] != "4.377" || slices.Contains(table["eavesdropper_curvature_error"], "") || !slices.Equal(table["rank"], []string{"1", "2"}) {
		t.Errorf("sweep.csv has %v", table)
	}
	p.run("report -out both run sweep/cells/1")
	mustMention(t, p.read("both/report.html"), "derivatives leak", "100 oracle answers")
}
