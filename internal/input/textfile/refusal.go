package textfile

import (
	"fmt"
	"strconv"
	"strings"
)

// refusal ends the reading at its first fault. As in go/parser, it unwinds the stack to the function that was
// called from outside, which defers Catch. So no step between has an error to pass on.
type refusal struct{ error }

// Check ends the reading if err is not nil.
func Check(err error) {
	if err != nil {
		panic(refusal{err})
	}
}

// Catch, when deferred, turns the end of a reading into its error.
func Catch(err *error) {
	switch cause := recover().(type) {
	case nil:
	case refusal:
		*err = cause.error
	default:
		panic(cause)
	}
}

// Try returns the error of a way of reading that may fail. If it does, it leaves no trace in s.
func (s *Source) Try(read func()) (err error) {
	before := *s
	defer func() {
		if err != nil {
			*s = before
		}
	}()
	defer Catch(&err)
	read()
	return nil
}

// Refuse ends the reading with a message that names the file itself. Here and in a Source's messages, %q is as Quote.
func Refuse(format string, arguments ...any) { Check(errorf(format, arguments...)) }

func errorf(format string, arguments ...any) error {
	for n, argument := range arguments {
		if text, ok := argument.(string); ok {
			arguments[n] = excerpt(text)
		}
	}
	return fmt.Errorf(format, arguments...)
}

type excerpt string

func (e excerpt) Format(to fmt.State, verb rune) {
	if verb == 'q' {
		fmt.Fprint(to, Quote(string(e)))
	} else {
		fmt.Fprintf(to, fmt.FormatString(to, verb), string(e))
	}
}

// Quote shows a piece of the file in a message, cut short and with control characters escaped.
func Quote(text string) string {
	const longest = 48
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "…"
	}
	return strconv.Quote(text)
}
