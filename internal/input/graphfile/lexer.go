package graphfile

import (
	"strings"

	"example.com/starling/internal/limit"
)

// lexer cuts a text into tokens, and passes over white space and # comments. The reader's place is that of the token.
type lexer struct {
	*graphBuilder
	// measure gives the size of the token or comment that text starts with, or 0 if that is never closed.
	measure func(text string) (size int, isComment bool)

	token     string // "" at the end
	at        int    // where the token starts
	openLists int
}

// peek finds the next token. It is "" at the end, and where something opens that is never closed.
func (l *lexer) peek() (token string, at int) {
	for at = l.at + len(l.token); at < len(l.Text); {
		rest := l.Text[at:]
		if rest[0] <= ' ' {
			at++
		} else if rest[0] == '#' {
			comment, _, _ := strings.Cut(rest, "\n")
			at += len(comment)
		} else if size, isComment := l.measure(rest); isComment {
			at += size
		} else {
			return rest[:size], at
		}
	}
	return "", at
}

// next moves to the next token, and returns it.
func (l *lexer) next() string {
	from := l.at
	l.token, l.at = l.peek()
	for _, r := range l.Text[from:l.at] {
		l.Column++
		if r == '\n' {
			l.Line, l.Column = l.Line+1, 1
		}
	}
	if l.token == "" && l.at < len(l.Text) {
		l.Fail("a quote or comment opens here with %q and is not closed; close it or remove it", l.Text[l.at:l.at+1])
	}
	return l.token
}

// nest reads what lies within brackets, and bounds the depth so that no file exhausts the stack.
func (l *lexer) nest(read func()) {
	if l.openLists++; l.openLists > limit.Nesting {
		l.Fail(tooDeep, limit.Nesting)
	}
	read()
	l.openLists--
}
