//go:build unix

package cli_test

import (
	"os"
	"path/filepath"
	"regexp"
	"syscall"
	"testing"
)

func (p place) move(from, to string) {
	p.t.Helper()
	check(p.t, os.MkdirAll(filepath.Dir(p.path(to)), 0o777))
	check(p.t, os.Rename(p.path(from), p.path(to)))
}

func TestARunTravelsWithItsInputs(t *testing.T) {
	long(t)
	t.Parallel()
	p := newPlace(t)
	check(t, os.MkdirAll(p.path("here/inputs"), 0o777))
	p.write("here/inputs/rows.csv", "1,2,3\n2,1,0\n0,1,1\n3,1,2\n")
	p.write("here/inputs/path.edges", "0 1\n1 2\n")
	p.write("here/inputs/times.txt", "1\n2\n0\n")
	p.write("here/study.yaml", "data: inputs/rows.csv\ngraph: inputs/path.edges\nrounds: 3000\nlinks: [{from: 0, to: 1, delay: 'samples:inputs/times.txt'}]\n")
	p.run("-scenario here/study.yaml -out whole")
	p.run("sweep -scenario here/study.yaml -vary graph=here/inputs/path.edges,ring -agents 3 -out here/runs/sweep")
	p.interrupt("-scenario here/study.yaml", "here/runs/first", syscall.SIGINT)

	p.move("here", "there")
	p.run("-scenario there/runs/first -out repeated")
	p.sameBits("whole", "repeated")
	p.run("sweep -scenario there/runs/sweep -out swept").expect(0, "is missing, so the run reads")
	p.sameBits("there/runs/sweep", "swept")

	// Mailed from Windows, with a namesake in the way.
	p.move("there/runs/first", "mail/first")
	windows := regexp.MustCompile(`/\S*/inputs/`).ReplaceAllLiteralString(p.read("mail/first/scenario.yaml"), `D:\study\inputs\`)
	p.write("mail/first/scenario.yaml", windows)
	p.write("mail/first/rows.csv", "9,9,9\n")
	p.start("resume mail/first").expect(2, "rows.csv", "beside it")
	for _, name := range []string{"rows.csv", "path.edges", "times.txt"} {
		p.move("there/inputs/"+name, "mail/"+name)
	}
	p.run("resume mail/first")
	p.sameBits("whole", "mail/first")
}

func TestASimulatorTravelsWithItsRun(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	check(t, os.Mkdir(p.path("here"), 0o777))
	p.write("here/cost.sh", "while read x; do echo $x; done\n")
	p.run("-exec 'sh cost.sh' -exec-dir here -dim 1 -set box:0:1 -start 1 -rounds 20 -out here/runs/first")
	p.move("here", "there")
	p.run("-scenario there/runs/first -allow-exec -out again").expect(0, "the command runs in", "there")
	p.sameBits("there/runs/first", "again")
}

func TestEachSummaryRecordsTheVersion(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	printed := regexp.MustCompile(`^starling (\d+\.\d+\.\d+ \(commit \S+\))\n$`).FindStringSubmatch(p.run("-version").stdout.String())
	if printed == nil {
		t.Fatal("-version printed no version and commit")
	}
	p.run("sweep -scenario delay -rounds 5 -vary delay=0,1 -out sweep")
	for _, dir := range []string{"sweep", "sweep/cells/1"} {
		mustMention(t, p.read(dir+"/summary.json"), "\n  \"version\": \""+printed[1])
	}
}
