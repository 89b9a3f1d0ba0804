package input

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// number is a finite value and the way it was written.
type number struct {
	value float64
	mark  byte // the decimal mark: '.', ',' or 0 for none
	// doubtful is set if the mark could as well separate thousands, as in 1,234.
	doubtful bool
}

// parseNumber reads decimal notation only: no hexadecimal, NaN or infinity.
func parseNumber(text string) (number, bool) {
	if n, ok := parseShortDecimal(text); ok {
		return n, true
	}
	text = strings.ReplaceAll(text, "−", "-")
	var n number
	marks, markAt, grouped := 0, 0, false
	for at := range len(text) {
		switch b := text[at]; {
		case isDigit(b), b == '-', b == '+', b == 'e', b == 'E':
		case b == '.', b == ',':
			n.mark, markAt = b, at
			marks++
		case b == ' ', b == '\'', b >= 0x80:
			grouped = true
		default:
			return number{}, false
		}
	}
	if grouped || marks > 1 {
		return parseGrouped(text)
	}
	n.doubtful = n.mark != 0 && mayBeThousands(text, markAt)
	if n.mark == ',' {
		if markAt+1 == len(text) {
			return number{}, false
		}
		text = strings.Replace(text, ",", ".", 1)
	}
	var err error
	n.value, err = strconv.ParseFloat(text, 64)
	return n, err == nil
}

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// parseShortDecimal is the common case in one pass. Up to 15 digits and their power of ten are
// both exact in a float64, so the quotient is correctly rounded.
func parseShortDecimal(text string) (number, bool) {
	unsigned := strings.TrimPrefix(text, "-")
	if unsigned == "" || len(unsigned) >= len(powersOfTen) {
		return number{}, false
	}
	var digits int64
	markAt := -1
	for at := range len(unsigned) {
		switch b := unsigned[at]; {
		case isDigit(b):
			digits = 10*digits + int64(b-'0')
		case (b == '.' || b == ',') && markAt < 0 && at+1 < len(unsigned):
			markAt = at
		default:
			return number{}, false
		}
	}
	n := number{value: float64(digits)}
	if markAt >= 0 {
		n.value /= powersOfTen[len(unsigned)-markAt-1]
		n.mark, n.doubtful = unsigned[markAt], mayBeThousands(unsigned, markAt)
	}
	if len(unsigned) < len(text) {
		n.value = -n.value
	}
	return n, true
}

func mayBeThousands(text string, markAt int) bool {
	if len(text)-markAt != 4 {
		return false
	}
	whole := strings.TrimLeft(text[:markAt], "+-")
	return len(whole) <= 3 && isDigits(whole) && whole[0] != '0' && isDigits(text[markAt+1:])
}

var groupings = []struct {
	pattern    *regexp.Regexp
	separators string
	mark       byte
}{
	{regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`), ",", '.'},
	{regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?$`), ".", ','},
	// A plain space is left out: 1 234 may be two cells.
	{regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(['’\x{a0}\x{202f}]\d{3})+([.,]\d+)?$`), "'’\u00a0\u202f", 0},
}

// parseGrouped reads thousands separators where they cannot be anything else, as in 1,234.5.
func parseGrouped(text string) (number, bool) {
	for _, g := range groupings {
		if !g.pattern.MatchString(text) {
			continue
		}
		n, ok := parseNumber(strings.Map(func(r rune) rune {
			if strings.ContainsRune(g.separators, r) {
				return -1
			}
			return r
		}, text))
		if g.mark != 0 {
			n.mark = g.mark
		}
		n.doubtful = false
		return n, ok
	}
	return number{}, false
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func isDigits(text string) bool {
	for n := range len(text) {
		if !isDigit(text[n]) {
			return false
		}
	}
	return text != ""
}

func isNumber(text string) bool {
	_, ok := parseNumber(text)
	return ok
}

// parseWhole reads a whole number however a program printed it: 7, 07, 7.0 or 7.0e+00.
func parseWhole(text string) (int64, bool) {
	if text == "" || text[0] > '9' {
		return 0, false
	}
	if whole, err := strconv.ParseInt(text, 10, 64); err == nil {
		return whole, true
	}
	n, ok := parseNumber(text)
	// A name such as 12e3 is more likely hexadecimal.
	if !ok || n.mark == 0 && !strings.Contains(text, "+") || n.value != math.Trunc(n.value) || math.Abs(n.value) >= 1<<53 {
		return 0, false
	}
	return int64(n.value), true
}

var missingMarks = []string{"", "?", "-", "--", ".", "na", "n/a", "nan", "-nan", "+nan", "null", "<na>", `\n`}

func isMissing(text string) bool {
	return len(text) <= 4 && slices.Contains(missingMarks, strings.ToLower(text)) || slices.Contains(spreadsheetErrors, text)
}

func isInfinite(text string) bool {
	value, _ := strconv.ParseFloat(text, 64)
	return math.IsInf(value, 0)
}

// whyNoNumber explains a cell that parseNumber refused. textFix is the advice for ordinary text.
func whyNoNumber(text, textFix string) error {
	switch {
	case text == "":
		return errors.New("the cell is empty; fill it in or delete the row")
	case isMissing(text):
		return fmt.Errorf("%s marks a missing value; fill it in or delete the row", quote(text))
	case isInfinite(text):
		return fmt.Errorf("%s is not a finite number; correct it or delete the row", quote(text))
	case isNumber(strings.Trim(text, "%$€£¥ \u00a0")):
		return fmt.Errorf("%s has a unit; write the plain number", quote(text))
	}
	return fmt.Errorf("%s is not a number; %s", quote(text), textFix)
}

func parseTruth(cell string) (value float64, ok bool) {
	if strings.EqualFold(cell, "true") {
		return 1, true
	}
	return 0, strings.EqualFold(cell, "false")
}
