package deploy_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

type tab struct {
	*testing.T
	ctx context.Context
}

func newBrowser(t *testing.T) context.Context {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(toolOrSkip(t, "chromium", "chromium-browser", "google-chrome")),
		chromedp.DisableGPU, chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	limited, stop := context.WithTimeout(context.Background(), 4*time.Minute)
	t.Cleanup(stop)
	allocator, closeAllocator := chromedp.NewExecAllocator(limited, options...)
	t.Cleanup(closeAllocator)
	browser, closeBrowser := chromedp.NewContext(allocator)
	t.Cleanup(closeBrowser)
	check(t, chromedp.Do(browser))
	return browser
}

// visit opens a page in a new tab, and fails the test if the console complains before look returns.
func visit(t *testing.T, browser context.Context, url string, look func(tab)) {
	ctx, closeTab := chromedp.NewContext(browser)
	defer closeTab()
	console := chromedp.Console(ctx)
	check(t, chromedp.Do(ctx, chromedp.EmulateViewport(1300, 800), chromedp.Navigate(url)))
	page := tab{t, ctx}
	look(page)
	check(t, chromedp.Do(ctx, chromedp.EmulateViewport(360, 700)))
	page.await("document.documentElement.scrollWidth <= 360")
	page.await(`(console.log("the end"), true)`)
	for message, err := range console {
		if check(t, err); message.Text == "the end" {
			break
		}
		t.Errorf("console: %s", message)
	}
}

func (p tab) await(condition string) {
	p.Helper()
	eventually(p.T, condition, func() bool {
		holds, err := chromedp.Run(p.ctx, chromedp.Evaluate[bool]("Boolean("+condition+")"))
		check(p.T, err)
		return holds
	})
}

const plotsShow = `document.images.length >= 2 && [...document.images].every((image) => image.naturalWidth > 0)`

// crossShows looks for the red of a crashed agent's cross.
const crossShows = `(() => {
	const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
	copy.drawImage(canvas, 0, 0);
	return new Uint32Array(copy.getImageData(0, 0, canvas.width, canvas.height).data.buffer).includes(0xff1d1de1);
})()`

func TestLivePageAndReportInABrowser(t *testing.T) {
	if testing.Short() {
		t.Skip("starts a browser")
	}
	t.Parallel()
	const name, node = `<script>console.error("ran")</script>`, "<img/src=x>"
	browser, graph := newBrowser(t), filepath.Join(t.TempDir(), "edges.txt")
	check(t, os.WriteFile(graph, fmt.Appendf(nil, "a =1+1\n=1+1 %s\n%[1]s d\nd a\n", node), 0o666))
	// The pace keeps it running however slow the browser is.
	r, url := watch(t, "-scenario privacy -rounds 100000000 -every 1000 -loss 0.1 -crash 2:1 -pace 5m", "-name", name, "-graph", graph)
	titled := fmt.Sprintf(`document.querySelector("h1").textContent === %q && !document.querySelector("h1 *")`, name)

	visit(t, browser, url, func(page tab) {
		page.await(titled + ` && document.querySelector("#status").textContent === "running" && ` + plotsShow)
		page.await(`window.before = [progress.value, document.images[0].src, figures.textContent]`)
		page.await(`progress.value > before[0] && document.images[0].src !== before[1] && figures.textContent !== before[2]`)
		page.await(crossShows + ` && warnings.textContent.includes("-robust")`)
		page.await(fmt.Sprintf(`Array.from({length: 100}, (_, n) => n).some((n) => {
			const box = canvas.getBoundingClientRect();
			canvas.dispatchEvent(new PointerEvent("pointermove", {clientX: box.left + box.width * (n %% 10) / 9, clientY: box.top + box.height * n / 99}));
			return pointed.textContent.startsWith("Agent 2 (%s)") && pointed.textContent.endsWith("down");
		})`, node))
	})
	r.interrupt(t, 130)

	alone := filepath.Join(t.TempDir(), "report.html")
	check(t, os.WriteFile(alone, read(t, r.dir, "report.html"), 0o666))
	visit(t, browser, "file:///"+strings.TrimPrefix(filepath.ToSlash(alone), "/"), func(page tab) {
		page.await(titled + " && document.scripts.length === 0 && " + plotsShow)
		page.await(`document.querySelector("code").textContent.startsWith("starling -scenario ")`)
	})

	r, url = watch(t, "-scenario delay -delay 0 -algorithm dgd -agents 10000 -graph torus -rounds 3 -crash 5050:1 -pace 0")
	visit(t, browser, url, func(page tab) {
		page.await(`subtitle.textContent.includes("10,000 agents") && ` + crossShows + " && " + plotsShow)
		page.await(`document.querySelectorAll("*").length < 200`)
	})
	r.awaitEnd(t)
	r.interrupt(t, 0)
}
