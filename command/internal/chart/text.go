package chart

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/text/unicode/norm"
)

var typeface = sync.OnceValue(func() *sfnt.Font {
	parsed, err := sfnt.Parse(liberationsansregular.TTF)
	if err != nil {
		panic(err) // the font is compiled in
	}
	return parsed
})

func face(size float64) font.Face {
	f, _ := opentype.NewFace(typeface(), &opentype.FaceOptions{Size: size, DPI: pointsPerInch}) // which never fails
	return f
}

// textWidth measures at the size at which a 64th of a point is one of the font's units, so that nothing is rounded.
// A character that the font lacks is given a square, which is what a Chinese one takes.
func textWidth(text string, size float64) float64 {
	units := float64(typeface().UnitsPerEm())
	known := slices.DeleteFunc([]rune(text), lacks)
	squares := len([]rune(text)) - len(known)
	return float64(font.MeasureString(face(units/64), string(known)))*(size/units) + float64(squares)*size
}

// lacks reports whether the font cannot draw a character. An SVG leaves that to its reader's fonts.
func lacks(r rune) bool {
	if r <= unicode.MaxASCII {
		return false
	}
	glyph, err := typeface().GlyphIndex(nil, r)
	return err != nil || glyph == 0 || r > 0xffff // fpdf stops there
}

// boxed has a box for each character that the font lacks.
func boxed(text string) string {
	return strings.Map(func(r rune) rune {
		if lacks(r) {
			return '□'
		}
		return r
	}, text)
}

// lacking is some line that only an SVG can show, or is empty.
func (d *drawing) lacking() string {
	for _, line := range d.inscriptions {
		if boxed(line.text) != line.text {
			return line.text
		}
	}
	return ""
}

// The font has no raised minus, and so 10⁻³ is written 10^−3.
var missingSuperscripts = regexp.MustCompile(`⁻[⁰¹²³⁴⁵⁶⁷⁸⁹]*`)

// printable makes one line of text. A character that has no shape is spelled by its code point,
// so that two different names never look the same.
func printable(text string) string {
	var shown strings.Builder
	for _, r := range missingSuperscripts.ReplaceAllStringFunc(text, func(raised string) string { return "^" + norm.NFKC.String(raised) }) {
		switch {
		case unicode.IsSpace(r):
			shown.WriteByte(' ')
		case unicode.IsGraphic(r):
			shown.WriteRune(r)
		default:
			fmt.Fprintf(&shown, "[%U]", r)
		}
	}
	return shown.String()
}

// shorten makes text printable and cuts out its middle until it fits: names tend to differ at an end.
func shorten(text string, size, width float64) string {
	const mostRunes = 200
	text = printable(text)
	runes := []rune(text)
	for keep := min(len(runes)-1, mostRunes); keep > 0 && textWidth(text, size) > width; keep-- {
		text = string(runes[:(keep+1)/2]) + "…" + string(runes[len(runes)-keep/2:])
	}
	return text
}

// wrap breaks text at spaces. The last line takes all that is left, shortened.
func wrap(text string, size, width float64, mostLines int) []string {
	var lines []string
	for words := strings.Fields(printable(text)); len(words) > 0; {
		taken := 1
		for taken < len(words) && textWidth(strings.Join(words[:taken+1], " "), size) <= width {
			taken++
		}
		if len(lines) == mostLines-1 {
			taken = len(words)
		}
		lines, words = append(lines, shorten(strings.Join(words[:taken], " "), size, width)), words[taken:]
	}
	return lines
}
