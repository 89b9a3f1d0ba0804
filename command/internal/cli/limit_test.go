//go:build unix

package cli_test

import (
	"os"
	"testing"
)

const search = "limit -scenario delay -model least-squares -algorithm tracking -oracle gradient -rounds 200 -over step=0.01..2 -vary delay=0,uniform:0:3"

func TestASearchResumesAndIsReportedAgain(t *testing.T) {
	long(t)
	t.Parallel()
	p := newPlace(t)
	if whole := p.run(search + " -out whole -json"); whole.stdout.String() != p.read("whole/summary.json") {
		t.Errorf("-json printed %s", &whole.stdout)
	}
	mustMention(t, p.read("whole/summary.json"), `"limits"`, `"values"`, `"last_good"`, `"first_bad"`)
	good := p.table("whole/limits.csv")["good_run"]
	mustMention(t, p.read("whole/"+good[0]+"/scenario.yaml"), "trials: 1\n", "rounds: 3200")
	mustMention(t, p.read("whole/"+good[1]+"/scenario.yaml"), "trials: 5\n")

	killed := p.start(search + " -out killed")
	p.awaitFile("killed/cells/17/scenario.yaml")
	killed.kill()
	p.run("resume killed")
	check(t, os.Remove(p.path("killed/limits.csv")))
	mustMention(t, p.run("resume killed").stdout.String(), "last good step")
	if got, want := p.read("killed/limits.csv"), p.read("whole/limits.csv"); got != want {
		t.Errorf("resumed:\n%s\nwhole:\n%s", got, want)
	}
	p.run("report whole -out again")
	if p.read("again/plot-limit.svg") != p.read("whole/plot-limit.svg") {
		t.Error("the report drew another frontier")
	}
	p.start("report whole killed").expect(2, "alone")
	p.start("sweep -scenario whole/scenario.yaml").expect(2, "starling limit")
}

func TestAResumedSearchKnowsWhatTheChecksRefused(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.run("limit -scenario delay -algorithm dgd -rounds 10 -trials 1 -target 1e9 -over loss=0..2/0.5 -out search")
	whole := p.read("search/limits.csv")
	mustMention(t, whole, "The checks refused")
	if p.run("resume search"); p.read("search/limits.csv") != whole {
		t.Errorf("resumed:\n%s\nwhole:\n%s", p.read("search/limits.csv"), whole)
	}
}

func TestASearchOnWorkers(t *testing.T) {
	t.Parallel()
	s := newServer(t, "", "-js")
	s.worker("")
	p := newPlace(t)
	const small = search + " -trials 1 -over step=0.01..2*2"
	p.run(small + " -out here")
	p.run(small + " -out there -nats " + s.url)
	if got, want := p.read("there/limits.csv"), p.read("here/limits.csv"); got != want {
		t.Errorf("on workers:\n%s\nhere:\n%s", got, want)
	}
}

func TestBadSearchesAreRefused(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	for flags, phrase := range map[string]string{
		"":                                 "needs a setting",
		"-over delay=3":                    "needs one range",
		"-over delay=uniform:0..1:2..3":    "needs one range",
		"-over dealy=0..4":                 `"delay"`,
		"-over delay=0..4 -vary delay=1,2": "also in -vary",
		"-over delay=0..4 -vary algorithm=traking": `"tracking"`,
		"-over loss=2..3":                          "with loss=2",
	} {
		p.start("limit -scenario delay "+flags).expect(2, phrase)
	}
	if made := p.glob("*"); len(made) > 0 {
		t.Errorf("it wrote %v", made)
	}
}
