package report

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/starling/command/internal/chart"
	"example.com/starling/command/internal/results"
	"example.com/starling/scenarios"
)

func axis(key, values string) results.Axis {
	return results.Axis{Key: key, Values: strings.Fields(values)}
}

// spelt ends at the gap that its values spell, so that a figure in the wrong place shows.
func spelt(values []string) *scenarios.Result {
	gap, _ := strconv.ParseFloat(strings.Join(values, ""), 64)
	return made(gap)
}

func TestSweepPlotsHoldEachCellsValue(t *testing.T) {
	dir := t.TempDir()
	check(t, Write(dir, swept(func(values []string) *scenarios.Result {
		switch strings.Join(values, "") {
		case "14":
			return made(math.NaN())
		case "23":
			return nil
		}
		return spelt(values)
	}, axis("agents", "1 2"), axis("delay", "5 3 4"))))
	for file, want := range map[string]string{
		"plot-heat-gap.csv":           "x,y,value,diverged 5,1,15,false 3,1,13,false 4,1,,true 5,2,25,false 3,2,,false 4,2,24,false",
		"plot-final-gap-by-delay.csv": "series,x,y,low,high agents=1,3,13,, agents=1,4,,, agents=1,5,15,, agents=2,3,,, agents=2,4,24,, agents=2,5,25,,",
	} {
		if got := strings.Join(strings.Fields(read(t, dir, file)), " "); got != want {
			t.Errorf("%s holds\n%s, and not\n%s", file, got, want)
		}
	}
	expect(t, dir, "0 1 5 finished 1.500e+01", "2 1 4 diverged –", "4 2 3 not run", "The sweep was interrupted", "starling sweep -scenario")
}

func TestThirdFlagGivesMapsOnOneScale(t *testing.T) {
	g := newGrid("", swept(spelt, axis("loss", "1 2"), axis("agents", "3 4 5"), axis("delay", "6 7 8 9")))
	maps := 0
	for _, plot := range g.finalsSection().Plots {
		heat, ok := plot.Figure.(chart.Heat)
		if !ok {
			continue
		}
		maps++
		for n, cell := range heat.Cells {
			if want := heat.Title[len(heat.Title)-1:] + heat.Rows[n/4] + heat.Columns[n%4]; Number(cell, 3) != want {
				t.Errorf("%s has %g in the place of %s", heat.Title, cell, want)
			}
		}
		if slices.Min(heat.Covers) != 136 || slices.Max(heat.Covers) != 259 {
			t.Errorf("%s covers only %v", heat.Title, heat.Covers)
		}
	}
	if maps != 2 {
		t.Errorf("%d heat maps", maps)
	}
}

func TestUnfinishedCellHasNoFinalValue(t *testing.T) {
	s := swept(spelt, axis("delay", "1 2"))
	s.Cells[1].Result.Status = scenarios.Interrupted
	if means := newGrid("", s).finals()[0].means; means[0] != 1 || !math.IsNaN(means[1]) {
		t.Errorf("the final gaps are %v", means)
	}
}

func TestSweepNamesDefaultsThatFollow(t *testing.T) {
	p := newGrid("", swept(func(values []string) *scenarios.Result {
		r := made(1)
		r.Spec.Delay, r.Spec.Step = values[0], "1/"+values[0]
		return r
	}, axis("delay", "1 2"))).page()
	if note := p.Sections[1].Note; !strings.Contains(note, "defaults for step,") {
		t.Errorf("the results' note is %q", note)
	}
}

func TestThousandsOfCellsMakeASmallPage(t *testing.T) {
	if testing.Short() {
		t.Skip("draws many plots")
	}
	var values []string
	for n := range 60 {
		values = append(values, strconv.Itoa(n+1))
	}
	dir := t.TempDir()
	check(t, Write(dir, swept(spelt, results.Axis{Key: "agents", Values: values}, results.Axis{Key: "delay", Values: values})))
	if size := len(read(t, dir, results.ReportFile)); size > 1<<20 {
		t.Errorf("the page has %d bytes", size)
	}
	expect(t, dir, "The first 500 of 3,600 rows; sweep.csv", "48 of the 3600 cells", "12 of the 60 combinations")
}

func TestASweepThatTimedOutSaysSoAndPlotsNoPartialCell(t *testing.T) {
	s, dir := swept(spelt, axis("delay", "1 2")), t.TempDir()
	s.TimedOut, s.Cells[1].Result.Status = true, scenarios.TimedOut
	check(t, Write(dir, s))
	expect(t, dir, "The sweep reached its -timeout", "starling resume", "cut short")
	if means := newGrid("", s).finals()[0].means; means[0] != 1 || !math.IsNaN(means[1]) {
		t.Errorf("the cells are plotted at %v", means)
	}
}

func TestChoicesShareAPlotAndTheMapNamesTheWinner(t *testing.T) {
	steps := axis("step", "1 2 3 4 5 6 7 8 9 10 11 12 13 14")
	g := newGrid("", swept(func(values []string) *scenarios.Result {
		step, _ := strconv.ParseFloat(values[0], 64)
		best, _ := strconv.ParseFloat(values[1]+values[2], 64)
		r := made(1 + math.Abs(step-best))
		r.Spec.Target = new(0.5)
		return r
	}, steps, axis("delay", "0 1"), axis("loss", "1 2 3")))
	first := g.curvesSection().Plots[0].Figure.(chart.Lines)
	if len(first.Series) != len(steps.Values) || !strings.HasSuffix(first.Title, "delay=0 loss=1") || !slices.Equal(first.Rules, []chart.Rule{{Name: "target", At: 0.5}}) {
		t.Errorf("%q has %d curves and the rules %v", first.Title, len(first.Series), first.Rules)
	}
	m := g.winnersSection().Plots[0].Figure.(chart.Regions)
	for n, cell := range m.Cells {
		if want := "step=" + strings.TrimPrefix(m.Rows[n/3], "0") + m.Columns[n%3]; cell != (chart.Region{Kind: want, Text: want + " *", Faint: true}) {
			t.Errorf("the map has %+v in the place of %s", cell, want)
		}
	}
	g.Cells[0].Result = nil
	if cell := newGrid("", g.Sweep).winnersSection().Plots[0].Figure.(chart.Regions).Cells[0]; cell != (chart.Region{Text: "incomplete"}) {
		t.Errorf("with a choice not run, the map has %+v", cell)
	}
}

func TestFrontierHasEachLimitInOrder(t *testing.T) {
	l := &results.Limits{Over: "step=0.01..9", Key: "step", Vary: []results.Axis{axis("delay", "4 0"), axis("algorithm", "dgd admm")}, Limits: []results.Limit{
		{Values: []string{"4", "dgd"}, LastGood: new(0.02), FirstBad: new(0.03)}, {Values: []string{"4", "admm"}, LastGood: new(9.0)},
		{Values: []string{"0", "dgd"}, LastGood: new(0.5), FirstBad: new(0.6)}, {Values: []string{"0", "admm"}, LastGood: new(1.0), FirstBad: new(2.0)},
	}}
	f := Frontier(l)
	dgd, admm := f.Series[0], f.Series[1]
	if f.XLabel != "delay" || !f.LogY || !slices.Equal(dgd.X, []float64{0, 4}) || !slices.Equal(dgd.Y, []float64{0.5, 0.02}) || dgd.Note != "" || admm.Note == "" {
		t.Errorf("the frontier is %+v", f)
	}
	l.Vary, l.Limits = nil, []results.Limit{{LastGood: new(0.5)}}
	if f := Frontier(l); !slices.Equal(f.Categories, []string{l.Over}) || !slices.Equal(f.Series[0].Y, []float64{0.5}) {
		t.Errorf("a single limit is drawn as %+v", f)
	}
}

func TestAWildRunDoesNotSqueezeANegativeObjective(t *testing.T) {
	runs := []Run{runOf("", "", made(1)), runOf("", "", made(math.NaN()))}
	if got := ceiling(runs, func(int) []float64 { return []float64{-1, -5} }); got != 5000 {
		t.Errorf("the ceiling is %g", got)
	}
}
