package cli_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
)

func squeezed(text string) string { return strings.Join(strings.Fields(text), " ") }

// fourOnARing has one agent whose steps take 4 while the others' take 1. At a barrier, k rounds take 4k. The three
// others wait for 3 before each round but the first, and their clocks end at 4k − 3: 9(k − 1) of 16k − 9 is waiting.
// A round has 8 messages, each a state and a share of 2 numbers: 256 bytes.
const fourOnARing = "-cost '(x[0]-i)^2+x[1]^2' -dim 2 -agents 4 -graph ring -algorithm rgf-dgd -step 0.01 -rounds 10 -compute 1 -rates 1:1:1:0.25 "

func TestTimedRunByHand(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	said := p.run(fourOnARing + "-mode barrier -out run").stdout.String()
	mustMention(t, squeezed(said), "simulated time 40 ", "waiting 53.6% of", "bytes 2,560 sent")
	fast := fmt.Sprint(27.0 / 37)
	if activity := p.table("run/activity.csv"); !slices.Equal(activity["waiting"], []string{fast, fast, fast, "0"}) {
		t.Errorf("the agents' activity is %v", activity)
	}
	mustMention(t, p.read("run/trace.csv"), "regret_min,time,bits,waiting,", fmt.Sprint(",40,20480,", 81.0/151, ","))
	p.run("report -out again run")
	for _, plot := range []string{"objective-time", "timeline", "agents"} {
		if name := "/plot-" + plot + ".svg"; p.read("run"+name) != p.read("again"+name) {
			t.Errorf("%s is drawn differently from the folder", plot)
		}
	}
}

func TestSweepOverTimeLimits(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	said := p.run("sweep " + fourOnARing + "-mode barrier -vary time=8,20 -out sweep").stdout.String()
	mustMention(t, squeezed(said), "Simulated Waiting, %", "time of the time", " 8 39.1 ", " 20 50.7 ")
	if table := p.table("sweep/sweep.csv"); !slices.Equal(table["time"], table["time_setting"]) || !slices.Equal(table["status"], []string{"time", "time"}) {
		t.Errorf("the table is %v", table)
	}
	drawn := p.read("sweep/plot-timeline-1.svg")
	p.run("resume sweep")
	if p.read("sweep/plot-timeline-1.svg") != drawn {
		t.Error("a resumed sweep draws another timeline")
	}
}

func TestSweepGivesTimeToTarget(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	said := p.run("sweep -scenario privacy -mode barrier -compute 3 -rounds 2000 -target 0.01 -vary time=3,100000 -out sweep").stdout.String()
	table := p.table("sweep/sweep.csv")
	if reached := p.summary("sweep/cells/1"); reached.Status != "target" || table["time"][1] != fmt.Sprint(3*reached.RoundsDone) {
		t.Errorf("the table is %v", table)
	}
	mustMention(t, strings.ReplaceAll(squeezed(said), ",", ""), "Time Waiting %", "to target of the time", " not reached 0 ", "time limit short of the target", " "+table["time"][1]+" 0 ")
}

func TestOlderFoldersHaveNoMadeUpFigures(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.copyIn("testdata/format-1")
	var old struct {
		RoundsDone          float64 `json:"rounds_done"`
		Time, Bits, Waiting *float64
	}
	check(t, json.Unmarshal([]byte(p.run("resume -json async-finished").stdout.String()), &old))
	if old.Time == nil || *old.Time != old.RoundsDone || old.Bits != nil || old.Waiting != nil {
		t.Errorf("the summary is %+v", old)
	}
	p.run("resume sweep-finished")
	if table := p.table("sweep-finished/sweep.csv"); !slices.Equal(table["time"], table["rounds_done"]) || strings.Join(table["bits"], "") != "" {
		t.Errorf("the table is %v", table)
	}
}
