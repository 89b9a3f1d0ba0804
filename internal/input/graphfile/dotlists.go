package graphfile

import "slices"

// rewriteNodeLists turns Graphviz's a -- b, c, which gonum cannot parse, into a -- {b c}. The text must come from
// prepareDOT. The commas of lists are blanked in it, so that it still serves to find the place of a syntax error.
func rewriteNodeLists(prepared []byte) (braced []byte) {
	text := string(prepared)
	var (
		previous, before string // the last token, and the one ahead of the list
		start, end       int    // of the latest list, which may be of one node
		copied           int
		isList           bool
		inAttributes     bool
	)
	var size int
	for at := 0; at < len(text); at += size {
		size, _ = dotTokenSize(text[at:])
		token := text[at : at+size]
		switch {
		case token[0] <= ' ':
			continue
		case inAttributes:
			inAttributes = token != "]"
		case isDOTName(token) && (previous == "," || previous == ":"):
			if previous == "," && end > 0 && before != "=" {
				prepared[end+slices.Index(prepared[end:at], ',')], isList = ' ', true
			}
			end = at + size
		case (token == "," || token == ":") && isDOTName(previous):
		default:
			// Away from a link, the nodes are statements of their own, and the last may have attributes.
			if isList && (isDOTArrow(before) || isDOTArrow(token)) {
				braced = append(append(braced, prepared[copied:start]...), '{')
				braced = append(append(braced, prepared[start:end]...), '}')
				copied = end
			}
			before, start, end, isList, inAttributes = previous, at, 0, false, token == "["
			if isDOTName(token) {
				end = at + size
			}
		}
		previous = token
	}
	if braced == nil {
		return prepared
	}
	return append(braced, prepared[copied:]...)
}

func isDOTArrow(token string) bool { return token == "--" || token == "->" }

func isDOTName(token string) bool {
	return token != "" && !isDOTArrow(token) && (token[0] == '"' || token[0] == '<' || token[0] == '-' || isDOTWordByte(token[0]))
}
