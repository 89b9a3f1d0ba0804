package syntax

import "fmt"

// Notes are whole sentences for the user, in the order in which they arose.
type Notes []string

// Addf adds a sentence, formatted as by fmt.Sprintf.
func (n *Notes) Addf(format string, arguments ...any) {
	*n = append(*n, fmt.Sprintf(format, arguments...))
}
