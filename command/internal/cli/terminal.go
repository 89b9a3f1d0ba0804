package cli

import (
	"io"
	"os"
	"regexp"
	"strings"
	"unicode"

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
