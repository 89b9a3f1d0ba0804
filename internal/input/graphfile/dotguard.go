package graphfile

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/limit"
)

// longestChain bounds a -> b -> c …, on which gonum recurses once for each link.
const longestChain = 100_000

// prepareDOT refuses what would exhaust gonum's stack or memory, and what it would report without a line.
// The text it returns has its comments blanked, so that both agree on where the brackets are.
func prepareDOT(s *textfile.Source) ([]byte, error) {
	text, prepared := s.Text, []byte(s.Text)
	chains := []int{0} // the length so far of the chain at each depth
	arrow, links := "", 0
	operands := 0 // since the last arrow; a second one starts a new statement
	for at := 0; at < len(text); {
		rest := text[at:]
		size, isComment := dotTokenSize(rest)
		depth := len(chains) - 1
		var err error
		switch {
		case size < 0:
			err = fmt.Errorf("%s opens here and is not closed; close it or remove it", textfile.Quote(rest[:1]))
		case isComment:
			for n := at; n < at+size; n++ {
				if prepared[n] != '\n' {
					prepared[n] = ' '
				}
			}
		case rest[0] <= ' ':
		case rest[0] == '{':
			if arrow == "" {
				arrow = dotArrow(string(prepared[:at]))
			}
			if chains = append(chains, 0); depth == limit.Nesting {
				err = errTooDeep
			}
		case rest[0] == '}':
			chains, operands = chains[:max(depth, 1)], 1
		case rest[0] == ':', rest[0] == ',':
			operands-- // a port belongs to its node, and a node to its list
		case isDOTArrow(rest[:size]):
			links, operands = links+1, 0
			chains[depth]++
			err = checkArrow(rest[:size], arrow, links, chains)
		case isSplitName(text[:at], rest[:size]):
			err = fmt.Errorf("DOT would cut the name in two at %s; put it in quotes", textfile.Quote(rest[:size]))
		default:
			// The keyword and name of a subgraph are one operand with its braces.
			if operands++; strings.EqualFold(rest[:size], "subgraph") {
				operands -= 2
			}
			if operands > 1 {
				chains[depth] = 0
			}
		}
		if err != nil {
			return nil, s.Wrap(textfile.Place{Line: 1 + strings.Count(text[:at], "\n"), Column: at - strings.LastIndexByte(text[:at], '\n')}, err)
		}
		at += size
	}
	return prepared, nil
}

var dotNumeral = regexp.MustCompile(`^-?(\d+\.?\d*|\.\d+)$`)

// isSplitName finds the likes of 10.0.0.1, 2b and n-1, which parse without complaint as several nodes.
func isSplitName(before, word string) bool {
	switch {
	case word[0] == '"', word[0] == '<', textfile.IsDigits(word):
		return false
	case word[0] == '-' && before != "" && isDOTWordByte(before[len(before)-1]):
		return true
	}
	return (word[0] == '-' || textfile.IsDigit(word[0]) || strings.Contains(word, ".")) && !dotNumeral.MatchString(word)
}

func dotArrow(opening string) string {
	if strings.HasPrefix(strings.TrimSpace(strings.TrimPrefix(strings.ToLower(textfile.Trim(opening)), "strict")), "digraph") {
		return "->"
	}
	return "--"
}

func checkArrow(found, wanted string, links int, chains []int) error {
	chained := 0
	for _, length := range chains {
		chained += length
	}
	switch {
	case found != wanted:
		return errors.New("the link does not suit the graph; write -> in a digraph and -- in a graph")
	case links > limit.Arcs:
		return errTooManyLinks
	case chained > longestChain:
		return fmt.Errorf("one statement chains more than %d links; split it", longestChain)
	}
	return nil
}

// dotTokenSize measures the token that text starts with. The size is negative if it is not closed.
func dotTokenSize(text string) (size int, isComment bool) {
	switch {
	case text[0] == '#', strings.HasPrefix(text, "//"):
		line, _, _ := strings.Cut(text, "\n")
		return len(line), true
	case strings.HasPrefix(text, "/*"):
		if end := strings.Index(text[2:], "*/"); end >= 0 {
			return end + 4, true
		}
		return -1, true
	case strings.HasPrefix(text, "--"), strings.HasPrefix(text, "->"):
		return 2, false
	case text[0] == '"':
		for n := 1; n < len(text); n++ {
			switch text[n] {
			case '\\':
				n++
			case '"':
				return n + 1, false
			}
		}
		return -1, false
	case text[0] == '<':
		depth := 0
		for n := range len(text) {
			switch text[n] {
			case '<':
				depth++
			case '>':
				if depth--; depth == 0 {
					return n + 1, false
				}
			}
		}
		return -1, false
	case text[0] == '-', isDOTWordByte(text[0]):
		for size = 1; size < len(text) && isDOTWordByte(text[size]); size++ {
		}
		return size, false
	}
	return 1, false
}

func isDOTWordByte(b byte) bool {
	return textfile.IsDigit(b) || b == '_' || b == '.' || 'a' <= b|0x20 && b|0x20 <= 'z' || b >= 0x80
}
