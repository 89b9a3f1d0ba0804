//go:build unix

package cli_test

import (
	"os"
	"testing"
)

// brittle answers x[0] until its 30th question, and then fails while the file "broken" exists.
const brittle = `n=0; while read -r a b; do n=$((n+1)); if [ $n -ge 30 ] && [ -e broken ]; then echo nan; else echo $a; fi; done`

func TestAFailedRunKeepsItsStatesAndResumesAsItSays(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.write("cost.sh", brittle)
	const flags = "-exec 'sh cost.sh' -dim 2 -lower -5:0 -scale 2:3 -rounds 60 -every 4"
	p.run(flags + " -out whole")
	p.write("broken", "")
	p.start(flags+" -out run").expect(1, "at x = ", "-on-failure", "starling resume run -allow-exec")
	if s := p.summary("run"); len(s.X) != 2 || s.X[0] >= 0 || len(p.table("run/agents.csv")["x1"]) != 4 {
		t.Errorf("got %+v", s)
	}
	check(t, os.Remove(p.path("broken")))
	p.run("resume run -allow-exec")
	p.sameBits("whole", "run")
}

func TestResumeMayBearTheFailuresThatEndedARun(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.write("cost.sh", `n=0; while read -r a; do n=$((n+1)); [ $n = 30 ] && exit 1; echo $a; done`)
	p.start("-exec 'sh cost.sh' -dim 1 -set box:-1:1 -rounds 90 -out run").expect(1)
	p.run("resume run -allow-exec -on-failure retry:1")
	if s := p.summary("run"); s.Status != "finished" || s.X[0] > -0.9 {
		t.Errorf("got %+v", s)
	}
	mustMention(t, p.read("run/report.html"), "Failed evaluations", "Best sampled objective")
}

func TestATimedOutRunOrSweepResumesToTheSameBits(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.write("cost.sh", `while read -r a; do [ -e slow ] && sleep 0.02; echo $a; done`)
	for name, flags := range map[string]string{"run": "-trials 3", "tuned": "-step tune", "sweep": "sweep -vary delay=0,1,2"} {
		flags += " -exec 'sh cost.sh' -dim 1 -agents 2 -set box:-9:9 -rounds 200 -every 50 -out " + name
		p.run(flags + "-whole")
		p.write("slow", "")
		p.run(flags+" -timeout 300ms").expect(0, "-timeout", "starling resume "+name+" -allow-exec")
		check(t, os.Remove(p.path("slow")))
		p.run("resume " + name + " -allow-exec -timeout 1h")
		p.sameBits(name+"-whole", name)
	}
}
