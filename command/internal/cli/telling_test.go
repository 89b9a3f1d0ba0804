//go:build unix

package cli_test

import (
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"testing"

	"example.com/starling/command/internal/report"
)

func TestResumeKeepsNamesAndVersions(t *testing.T) {
	t.Parallel()
	type stored struct {
		Name, Version string
		Cells         []struct{ Summary *stored }
	}
	for _, name := range []string{"", "scenario", "mine: 2"} {
		p, flags := newPlace(t), "sweep -cost (x[0]-i)^2 -dim 1 -rounds 5 -vary delay=0,1 -out s"
		if name != "" {
			flags += fmt.Sprintf(" -name %q", name)
		}
		p.run(flags)
		p.write("s/cells/0/summary.json", regexp.MustCompile(`"version": ".*"`).ReplaceAllString(p.read("s/cells/0/summary.json"), `"version": "older"`))
		check(t, os.Remove(p.path("s/cells/1/summary.json")))
		check(t, os.Remove(p.path("s/summary.json")))
		p.run("resume s")
		var s stored
		check(t, json.Unmarshal([]byte(p.read("s/summary.json")), &s))
		kept, redone := s.Cells[0].Summary, s.Cells[1].Summary
		if s.Name != name || kept.Name != name || redone.Name != name || kept.Version != "older" || redone.Version != s.Version {
			t.Errorf("a sweep named %q resumed as %q, with the cells %+v and %+v", name, s.Name, kept, redone)
		}
	}
}

func TestUnevenWeightsAreBlamedOnTheirCause(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.write("one-way.dot", "digraph { 0 -> 1; 1 -> 2; 2 -> 3; 3 -> 0; 0 -> 2 }")
	for n, c := range []struct{ flags, fix string }{
		{"-algorithm dgd -graph star -switching one-peer", "-switching matching"},
		{"-algorithm dgd -graph star -switching halves -weights uniform", "-switching matching"},
		{"-algorithm dgd -graph star -weights uniform", "-weights metropolis"},
		{"-algorithm extra -graph star -weights uniform", "-weights metropolis"},
		{"-algorithm dgd -graph one-way.dot", "-graph ring"},
	} {
		flags := fmt.Sprint("-cost (x[0]-i)^2 -dim 1 -agents 4 -rounds 5 -out run", n, " ", c.flags)
		p.start(flags).expect(2, c.fix)
		p.run(flags + " " + c.fix)
	}
}

func TestALeakIsInPercentThroughout(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	sweep := p.run("sweep -scenario privacy -rounds 200 -vary mask=1,2 -out s")
	said := regexp.MustCompile(`gradients by (\d+)%`).FindStringSubmatch(p.read("s/cells/0/summary.json"))
	if said == nil {
		t.Fatal(p.read("s/cells/0/summary.json"))
	}
	percent, err := strconv.ParseFloat(said[1], 64)
	check(t, err)
	mustMention(t, p.read("s/report.html"), "mean gradients, %", ">"+report.Number(percent, 3)+"<")
	mustMention(t, sweep.stdout.String(), "mean gradients, %")
}
