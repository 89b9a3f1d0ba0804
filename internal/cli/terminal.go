package cli

import (
	"io"
	"os"
	"regexp"
	"strings"
	"time"
	"unicode"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

var secretInURL = regexp.MustCompile(`://\S*@`)

// printable keeps users' text from steering the terminal, and a misplaced URL's password out of logs.
func printable(text string) string {
	text = secretInURL.ReplaceAllString(text, "://…@")
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) && c != '\n' && c != '\t' {
			return unicode.ReplacementChar
		}
		return c
	}, text)
}

var plainWord = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

func shellWord(text string) string {
	if plainWord.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

// progress is a bar with the time left. Outside a terminal it shows nothing.
type progress struct{ bar *progressbar.ProgressBar }

const progressSteps = 1_000_000

func newProgress(w io.Writer) progress {
	if !isTerminal(w) {
		return progress{}
	}
	return progress{progressbar.NewOptions(progressSteps,
		progressbar.OptionSetWriter(w), progressbar.OptionSetWidth(30), progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionSetPredictTime(true), progressbar.OptionSetDescription("elapsed:left"), progressbar.OptionShowDescriptionAtLineEnd(),
		progressbar.OptionClearOnFinish())}
}

func (p progress) show(share float64) {
	if p.bar != nil {
		_ = p.bar.Set(min(int(share*progressSteps), progressSteps-1))
	}
}

func (p progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
