package input

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

// decode is the one way from stored bytes to text, for every reader.
func decode(f File) (*source, error) {
	content, err := unpack(f)
	if err != nil {
		return nil, err
	}
	s := &source{name: f.Name}
	found, guessed := detectEncoding(content)
	if guessed && isMostlyUTF8(content) {
		content = repairUTF8(content)
		s.note("a few bytes are not UTF-8 and were read as Windows-1252; if names look wrong, save the file as UTF-8")
		found, guessed = nil, false
	}
	if found != nil {
		if content, err = found.NewDecoder().Bytes(content); err != nil {
			return nil, fmt.Errorf("%s cannot be decoded (%w); save it as UTF-8", f.Name, err)
		}
	}
	if guessed {
		s.note("the text is not UTF-8 and was read as Windows-1252; if names look wrong, save the file as UTF-8")
	}
	s.text = strings.TrimLeft(string(content), byteOrderMark)
	s.text = strings.TrimSuffix(s.text, "\x1a") // DOS's end-of-file mark
	s.text = strings.ReplaceAll(strings.ReplaceAll(s.text, "\r\n", "\n"), "\r", "\n")
	if at := firstControl(s.text); at >= 0 {
		return nil, s.wrap(place{line: 1 + strings.Count(s.text[:at], "\n")},
			fmt.Errorf("byte 0x%02x shows a binary or damaged file; give the data as plain text", s.text[at]))
	}
	if strings.TrimSpace(s.text) == "" {
		return nil, s.wrap(place{}, errors.New("the file is empty; check that it was saved"))
	}
	return s, nil
}

var xmlEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)`)

// detectEncoding returns nil for UTF-8.
func detectEncoding(content []byte) (found encoding.Encoding, guessed bool) {
	head := content[:min(len(content), 1024)]
	var zeros [2]int // at even and odd offsets
	for n, b := range head {
		if b == 0 {
			zeros[n%2]++
		}
	}
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), false
	case bytes.HasPrefix(head, []byte("\xff\xfe")), bytes.HasPrefix(head, []byte("\xfe\xff")):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), false
	case zeros[1] > len(head)/4 && zeros[0] <= zeros[1]/8:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), false
	case zeros[0] > len(head)/4 && zeros[1] <= zeros[0]/8:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), false
	case utf8.Valid(content):
		return nil, false
	}
	// An editor that changes the encoding leaves the declaration as it was, so that of Unicode is stale here.
	if match := xmlEncoding.FindSubmatch(head); match != nil && !bytes.HasPrefix(bytes.ToLower(match[1]), []byte("utf")) {
		if declared, err := htmlindex.Get(string(match[1])); err == nil {
			return declared, false
		}
	}
	return charmap.Windows1252, true
}

// isMostlyUTF8 finds a UTF-8 file with lines from another editor. Reading all of it in a code page
// would spell one name in two ways.
func isMostlyUTF8(content []byte) bool {
	balance := 0
	for len(content) > 0 {
		r, size := utf8.DecodeRune(content)
		if size > 1 {
			balance++
		} else if r == utf8.RuneError {
			balance--
		}
		content = content[size:]
	}
	return balance >= 0
}

func repairUTF8(content []byte) []byte {
	repaired := make([]byte, 0, len(content))
	for len(content) > 0 {
		r, size := utf8.DecodeRune(content)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(content[0])
		}
		repaired, content = utf8.AppendRune(repaired, r), content[size:]
	}
	return repaired
}

func firstControl(text string) int {
	for n := range len(text) {
		if b := text[n]; b < ' ' && b != '\n' && b != '\t' && b != '\f' {
			return n
		}
	}
	return -1
}

var jsonStart = regexp.MustCompile(`^(\{\s*"|\[\s*[\[{])`)

// refuseForeignText names the text formats that could pass for rows of cells.
func (s *source) refuseForeignText(wanted string) error {
	head := strings.ToLower(strings.TrimSpace(s.text[:min(len(s.text), 1024)]))
	var format string
	switch {
	case strings.HasPrefix(head, "<!doctype html"), strings.HasPrefix(head, "<html"):
		format = "a web page (download the raw file instead)"
	case strings.HasPrefix(head, "<?xml"), strings.HasPrefix(head, "<graphml"):
		format = "XML"
	case jsonStart.MatchString(head):
		format = "JSON or a printed array"
	case strings.HasPrefix(head, "%%matrixmarket"):
		format = "a Matrix Market file"
	case strings.HasPrefix(head, "*vertices"), strings.HasPrefix(head, "*network"):
		format = "a Pajek file"
	default:
		return nil
	}
	return fmt.Errorf("%s is %s; give %s", s.name, format, wanted)
}
