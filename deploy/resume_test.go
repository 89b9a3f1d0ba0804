package deploy_test

import (
	"encoding/json"
	"fmt"
	"net"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

// resume runs the command that an interrupted run printed, with more flags after it.
func (r *run) resume(t *testing.T, wantFlags string, more ...string) *run {
	t.Helper()
	log := string(read(t, r.log))
	command := regexp.MustCompile(`carry on with starling (.*)`).FindStringSubmatch(log)
	if command == nil || command[1] != "resume "+r.dir+" "+wantFlags {
		t.Fatalf("the command to resume does not end in %q:\n%s", wantFlags, log)
	}
	return startIn(t, r.dir, append(strings.Fields(command[1]), more...))
}

func TestAnOpenPageFollowsAResumeOnTheDefaultPort(t *testing.T) {
	if testing.Short() {
		t.Skip("starts a browser")
	}
	t.Parallel()
	const address = "127.0.0.1:2112"
	browser := newBrowser(t)
	listener, err := net.Listen("tcp", address)
	if err != nil {
		t.Skip("the default port is taken")
	}
	check(t, listener.Close())
	ownsPort := func(r *run) {
		if r.awaitLog(t, `Live page at http://(\S+)/ `)[1] != address {
			t.Skip("the default port was taken meanwhile")
		}
	}
	// The first cell diverges at once, and the pace holds the others back.
	first := start(t, "sweep -scenario privacy -rounds 2000 -vary step=1000,0.01,0.1,0.2,0.3,0.5,1,2,3 -watch -pace 3m")
	ownsPort(first)
	const status, rows = `document.querySelector("#status").textContent`, `[...tables.querySelectorAll("section:last-child tbody tr")]`
	ctx, closeTab := chromedp.NewContext(browser)
	defer closeTab()
	check(t, chromedp.Do(ctx, chromedp.Navigate("http://"+address)))
	page := tab{t, ctx}
	keepsDiverged := rows + `.some((row) => row.cells[2].textContent === "1000" && row.cells[3].textContent === "diverged")`
	page.await(status + ` === "running" && ` + keepsDiverged)
	first.interrupt(t, 130)
	page.await(status + ` === "interrupted"`)

	second := first.resume(t, "-pace 3m -watch")
	ownsPort(second)
	page.await(status + ` === "running" && ` + keepsDiverged)
	check(t, second.process.Process.Kill())
	page.await(status + ` === "disconnected"`)

	last := first.resume(t, "-pace 3m -watch", "-pace", "0")
	ownsPort(last)
	page.await(status + ` === "finished; 1 of 9 cells diverged" && position.textContent === "Rank 1: step=0.01"`)
	page.await(rows + `.map((row) => row.cells[0].textContent).join("") === "123456789" && ` + keepsDiverged)
	last.awaitLog(t, "Still serving")
	last.interrupt(t, 0)
}

func TestPrometheusCountsOnAcrossAResume(t *testing.T) {
	if testing.Short() {
		t.Skip("starts Prometheus")
	}
	t.Parallel()
	address := freeAddress(t)
	p := startPrometheus(t, address)
	first := start(t, "-scenario stragglers -mode barrier -watch -pace 1m -listen "+address)
	eventually(t, "some rounds", func() bool {
		rounds, _ := p.values("starling_rounds_total > 1")
		return len(rounds) > 0
	})
	first.interrupt(t, 130)
	var stopped summary
	check(t, json.Unmarshal(read(t, first.dir, "summary.json"), &stopped))
	second := first.resume(t, "-listen "+address+" -pace 1m -watch", "-pace", "3s")
	whole := second.awaitEnd(t)

	var counts []float64
	eventually(t, fmt.Sprint("the evaluations to end at ", whole.Evaluations), func() bool {
		counts, _ = p.values("starling_function_evaluations_total")
		return len(counts) > 0 && counts[len(counts)-1] == whole.Evaluations
	})
	if !slices.IsSorted(counts) || stopped.Evaluations >= whole.Evaluations || !slices.Contains(counts, stopped.Evaluations) {
		t.Errorf("the run stopped at %g evaluations, and Prometheus has %g", stopped.Evaluations, slices.Compact(counts))
	}
	if legends := p.draw(t, panelOf(t, "Function evaluations")); len(legends) != 2 {
		t.Errorf("the run and its resume have the legends %v", legends)
	}
	// Agent 3 has a tenth of the others' rate.
	eventually(t, "the straggler to show", func() bool {
		found, _ := p.series(`starling_agent_pace < 0.2 and starling_agent_waiting_ratio < 0.2 and on (instance) starling_progress_ratio == 1`)
		return len(found) == 1 && found[0].labels["agent"] == "3"
	})
	second.interrupt(t, 0)
}
