package cli_test

import (
	"math"
	"path/filepath"
	"strings"
	"testing"
)

// TestExamplesBuildInAnotherModule proves that the examples need nothing internal.
func TestExamplesBuildInAnotherModule(t *testing.T) {
	long(t)
	t.Parallel()
	p, repo := newPlace(t), place{t, repository}
	p.copyIn(filepath.Join(repository, "examples"))
	p.write("go.sum", repo.read("go.sum"))
	p.write("go.mod", strings.Replace(repo.read("go.mod"), "module example.com/starling", "module example.org/mine", 1)+
		"\nrequire example.com/starling v0.0.0\nreplace example.com/starling => \""+filepath.ToSlash(repository)+"\"\n")
	for _, name := range []string{"own-costs", "own-method"} {
		p.launch("go", "build", "-buildvcs=false", "-o", name+".exe", "./"+name).expect(0)
	}
	// The least of (x − 1)² + (x − 3)² + cosh(y + 1) + (y + 1)².
	if got := p.launch(p.path("own-costs.exe")).expect(0).stdout.String(); got != "x = [2.0000 -1.0000], f = 3.0000\n" {
		t.Errorf("own-costs printed %q", got)
	}
	p.launch(p.path("own-method.exe"), words("sweep -scenario delay -algorithm momentum -rounds 4000 -loss 0.1 -crash 2:10:50 -out sweep"+
		" -vary mode=sync,async -vary oracle=gaussian,sphere,two-scale,coordinate,gradient")...).expect(0)
	for _, cell := range p.glob("sweep/cells/*") {
		if s := p.summary(cell); s.Gap == nil || math.Abs(*s.Gap) > 0.02 {
			t.Errorf("%s: %+v", cell, s)
		}
	}
	mustMention(t, p.read("sweep/cells/9/scenario.yaml"), "momentum")
	mustMention(t, p.read("sweep/report.html"), "momentum")
}
