package report

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"example.com/starling/command/internal/results"
)

func TestAWideTablePrintsWholeOnA4(t *testing.T) {
	for _, tool := range []string{"chromium", "pdftotext"} {
		if _, err := exec.LookPath(tool); err != nil || testing.Short() {
			t.Skip("needs time, and", tool)
		}
	}
	t.Parallel()
	dir, wide := t.TempDir(), table{Rows: make([][]cell, 1)}
	const columns = 24
	for range columns {
		wide.Header = append(wide.Header, cell{Text: "Consensus error", Number: true})
		wide.Rows[0] = append(wide.Rows[0], cell{Text: "1.234e-05", Margin: "6.7e-06", Number: true})
	}
	check(t, (&Report{Sections: []section{{Table: wide}}}).Write(dir))
	source, pdf := filepath.Join(dir, "a4.html"), filepath.Join(dir, "a4.pdf")
	check(t, os.WriteFile(source, []byte(strings.Replace(read(t, dir, results.ReportFile), "<style>", "<style>@page { size: A4; }", 1)), 0o666))
	check(t, exec.CommandContext(t.Context(), "chromium", "--headless", "--no-sandbox", "--disable-background-networking",
		"--user-data-dir="+filepath.Join(dir, "profile"), "--print-to-pdf="+pdf, source).Run())
	text, err := exec.Command("pdftotext", pdf, "-").Output()
	check(t, err)
	if got := strings.Count(string(text), "1.234e-05"); got != columns {
		t.Errorf("the paper has %d of %d numbers whole", got, columns)
	}
}
