package cli_test

import (
	"slices"
	"testing"
)

func TestFigureHoldsTheTrace(t *testing.T) {
	long(t)
	t.Parallel()
	p := newPlace(t)
	p.run("sweep -scenario delay -rounds 20 -vary algorithm=dgd,rgf-dgd -out s")
	p.run("-scenario delay -rounds 20 -algorithm dgd -delay 1 -out a")
	p.run("report s -y consensus_error -out plain")
	if names := slices.Compact(p.table("plain/plot-custom.csv")["series"]); !slices.Equal(names, []string{"dgd", "rgf-dgd"}) {
		t.Errorf("the curves are named %q", names)
	}
	p.run("report s a -x bits -y objective -legend =a,b,c -title <i> -size 3.5:2.4 -out mix")
	figure := p.table("mix/plot-custom.csv")
	for axis, column := range map[string]string{"x": "bits", "y": "objective"} {
		want := slices.Concat(p.table("s/cells/0/trace.csv")[column], p.table("s/cells/1/trace.csv")[column], p.table("a/trace.csv")[column])
		if !slices.Equal(figure[axis], want) {
			t.Errorf("%s is %v, and the traces have %v", axis, figure[axis], want)
		}
	}
	mustMention(t, p.read("mix/plot-custom.csv"), "'=a,")
	mustMention(t, p.read("mix/plot-custom.svg"), `width="252pt" height="172.8pt"`, "&lt;i&gt;")

	for flags, says := range map[string]string{
		"-y nope": "consensus_error, gradient_evaluations", "-y regret_max": "unknown throughout", "-x rounds": `"round"`,
		"-legend a": "1 name for 2 curves: dgd, rgf-dgd", "-legend a,a": "repeated", "-size 350:240": "inches", "-size 3": "inches",
	} {
		p.start("report s -out bad/deep "+flags).expect(2, says)
	}
	p.start("-scenario delay -size 3:2 -out bad").expect(2, "starling report")
	if left := p.glob("bad"); len(left) > 0 {
		t.Errorf("%v was left behind", left)
	}
}
