package cli_test

import (
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/starling/algorithms"
	"example.com/starling/scenarios"
)

func TestRunFolderRepeatsTheRun(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	first := p.run("-scenario privacy -rounds 500 -json")
	dirs := p.glob("runs/*-privacy")
	if len(dirs) != 1 {
		t.Fatalf("runs/ has %v", p.glob("runs/*"))
	}
	if first.stdout.String() != p.read(dirs[0]+"/summary.json") || first.stderr.String() != "" {
		t.Errorf("-json printed more or less than summary.json:\n%s%s", &first.stdout, &first.stderr)
	}
	var fields map[string]json.RawMessage
	check(t, json.Unmarshal([]byte(first.stdout.String()), &fields))
	for field := range strings.FieldsSeq(`format status algorithm agents links dim rounds seed x objective optimum gap consensus_error evaluations
		gradient_evaluations observer_evaluations messages_sent messages_delivered messages_dropped messages_in_flight regret_max regret_min seconds warnings`) {
		if fields[field] == nil {
			t.Errorf("the summary lacks %s", field)
		}
	}
	if s := p.summary(dirs[0]); s.Format != 1 || s.Status != "finished" || s.Evaluations != 2*4*500 || string(fields["regret_max"]) != "null" {
		t.Errorf("summary %+v, regret %s", s, fields["regret_max"])
	}
	if trace := p.read(dirs[0] + "/trace.csv"); !strings.HasPrefix(trace, "trial,round,evaluations,objective,gap,consensus_error,") {
		t.Errorf("trace begins %.80s", trace)
	}
	again := p.run("-scenario " + dirs[0] + "/scenario.yaml -out again")
	p.sameBits(dirs[0], "again")
	mustMention(t, again.stdout.String(), "finished", "gap", "consensus error", "4,000", "report.html")

	before := p.read("again/summary.json")
	p.start("-scenario privacy -rounds 9 -out again").expect(2, "never overwritten")
	if p.read("again/summary.json") != before {
		t.Error("the results were overwritten")
	}
}

func TestBadInputNamesTheFixAndWritesNothing(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	for line, phrase := range map[string]string{
		"-scenario privcy":                                  `"privacy"`,
		"-scenario privacy -algorthm dgd":                   "-algorithm",
		"-scenario privacy -algorithm traking":              `"tracking"`,
		"-scenario privacy -rounds":                         "needs a value",
		"-scenario privacy -out -json":                      "needs a value",
		"-scenario privacy -robust false":                   "belongs to no flag",
		"-scenario privacy -agents 9000000000":              "2000000",
		"-scenario privacy -vary l2=1,2":                    "starling sweep",
		"-scenario privacy -pace soon":                      "-pace",
		"-scenario privacy -workers 2":                      "-nats",
		"-scenario privacy -nats http://h":                  "nats://",
		"-scenario privacy -nats h -nats-creds none":        "-nats-creds",
		"-scenario privacy -nats h -workers 5":              "only 4 agents",
		"-scenario delay -nats h -workers 2 -mode realtime": "cannot split",
		"-scenario l1-regression -nats h -workers 2":        "cannot split cigf",
		"-agents 3":                            "nothing to minimise",
		"privacy":                              "starling -scenario privacy",
		"swep":                                 `"sweep"`,
		"sweep -scenario delay":                "-vary",
		"sweep -scenario delay -vary dealy=1":  `"delay"`,
		"sweep -scenario delay -vary loss=0,2": "loss=2",
		"sweep -scenario delay -vary l2=1,1":   "twice",
		"resume":                               "resume DIR",
		"resume nowhere":                       "no scenario.yaml",
		"resume nowhere -rounds 5":             "does not take -rounds",
		"worker":                               "-nats",
	} {
		if r := p.start(line).expect(2, phrase); r.stdout.String() != "" {
			t.Errorf("%s printed %s", line, &r.stdout)
		}
	}
	if left := p.glob("*"); len(left) > 0 {
		t.Errorf("refused runs left %v", left)
	}
}

func TestHelpAndListCoverEverything(t *testing.T) {
	long(t)
	t.Parallel()
	p := newPlace(t)
	if usage := p.run("").stdout.String(); strings.Count(usage[strings.Index(usage, "Examples:"):], "\n  starling ") != 3 {
		t.Errorf("the usage lacks three examples:\n%s", usage)
	}
	help, list := p.run("-help").stdout.String(), p.run("list").stdout.String()
	reference := place{t, repository}.read("docs/reference.md")
	for _, key := range scenarios.Keys() {
		if key.Group != "" {
			mustMention(t, help, "  -"+key.Name+" ")
			if !strings.Contains(reference, "`-"+key.Name+"`") && !strings.Contains(reference, "`-"+key.Name+" ") {
				t.Errorf("the reference lacks -%s", key.Name)
			}
		}
	}
	for _, method := range algorithms.Methods() {
		mustMention(t, list, "  "+method.Name+" ")
	}
	p.write("my.csv", "id,a,outcome\n"+strings.Repeat("1,0.5,yes\n2,-1,no\n3,0.7,no\n4,2,yes\n", 20))
	for line := range strings.Lines(help) {
		if _, example, ok := strings.Cut(line, "Example: starling "); ok {
			p.run(strings.TrimSpace(example) + " -rounds 5")
		}
	}
}

func TestDivergenceIsAResultWithAdvice(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	r := p.start("-problem synthetic -model least-squares -step 50 -json -out run").expect(1, "diverged", "-step")
	if s := p.summary("run"); !json.Valid([]byte(r.stdout.String())) || s.Status != "diverged" || s.Gap != nil || s.X != nil {
		t.Errorf("summary %+v", s)
	}
}

func TestSweepCellsEqualSingleRuns(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	const flags = "-problem synthetic -model least-squares -rounds 300 -trials 3"
	r := p.run("sweep " + flags + " -vary 'step=50,min(0.01,1/k)' -vary delay=0,2 -out sweep")
	mustMention(t, r.stdout.String(), "diverged", "finished", "±")
	table := p.table("sweep/sweep.csv")
	for column, want := range map[string][]string{
		"status": slices.Concat(slices.Repeat([]string{"diverged"}, 6), slices.Repeat([]string{"finished"}, 6)),
		"delay":  slices.Repeat([]string{"0", "0", "0", "2", "2", "2"}, 2),
		"trial":  slices.Repeat([]string{"0", "1", "2"}, 4),
	} {
		if !slices.Equal(table[column], want) {
			t.Errorf("%s is %v, want %v", column, table[column], want)
		}
	}
	p.run(flags + " -step min(0.01,1/k) -delay 2 -out single")
	p.sameBits("single", "sweep/cells/3")
	if gaps := p.table("single/trace.csv")["gap"]; table["gap"][11] != gaps[len(gaps)-1] {
		t.Errorf("the sweep has the gap %s, and the run %s", table["gap"][11], gaps[len(gaps)-1])
	}
	p.run("sweep -scenario sweep/scenario.yaml -out again")
	p.sameBits("sweep", "again")
}

func TestSweepTableSaysWhatItCounts(t *testing.T) {
	long(t)
	t.Parallel()
	p := newPlace(t)
	r := p.start("sweep -scenario privacy -target 0.01 -rounds 400 -trials 4 -algorithm cigf -vary algorithm=rgf-dgd,push-sum -vary split=none,5:9 -out sweep").
		expect(0, "-algorithm has no effect")
	mustMention(t, r.stdout.String(), "of 4 reached", "short of the target", "Function", "Gradient")
	p.start("sweep -scenario delay -vary delay=1,,2").expect(2, "empty value")
	p.run("-scenario delay -rounds 50 -out other")
	p.start("report sweep other").expect(0, "different optima")
}

func TestTextStaysTextInTablesAndTerminals(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.write("net.csv", "from,to\n=1+1,@b\n@b,c\n")
	r := p.run("sweep -problem synthetic -graph net.csv -rounds 5 -vary name==1+1,a\x1b[2Jb -out sweep")
	if names := p.table("sweep/sweep.csv")["name"]; names[0] != "'=1+1" {
		t.Errorf("names %q", names)
	}
	if nodes := p.table("sweep/cells/0/nodes.csv")["node"]; !slices.Equal(nodes, []string{"'=1+1", "'@b", "c"}) {
		t.Errorf("nodes %q", nodes)
	}
	if strings.Contains(r.stdout.String(), "\x1b") {
		t.Errorf("an escape reached the terminal: %q", &r.stdout)
	}
}

func TestExampleScenarioRunsFromAnyFolder(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	r := p.run("-scenario " + filepath.ToSlash(repository) + "/examples/sensors.yaml -out run")
	if s := p.summary("run"); s.Agents != 6 || *s.Gap > 1e-9 || len(s.Warnings) > 0 {
		t.Errorf("summary %+v", s)
	}
	mustMention(t, r.stdout.String(), "accuracy", "120 rows", `("state")`)
}
