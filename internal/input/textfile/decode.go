package textfile

import (
	"bytes"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"example.com/starling/internal/limit"
)

const byteOrderMark = "\ufeff"

// Decode is the one way from stored bytes to text, for every reader.
func Decode(f File) *Source {
	s := &Source{name: f.Name}
	content := s.unpack(f.Bytes, limit.FileBytes)
	if found := detectEncoding(content); found != nil {
		var err error
		if content, err = found.NewDecoder().Bytes(content); err != nil {
			Refuse("%s cannot be decoded (%w); save it as UTF-8", f.Name, err)
		}
	} else if !utf8.Valid(content) {
		content = s.guessCodePage(content)
	}
	s.Text = strings.TrimLeft(string(content), byteOrderMark)
	s.Text = strings.TrimSuffix(s.Text, "\x1a") // DOS's end-of-file mark
	s.Text = strings.ReplaceAll(strings.ReplaceAll(s.Text, "\r\n", "\n"), "\r", "\n")
	if at := firstControl(s.Text); at >= 0 {
		s.FailAt(1+strings.Count(s.Text[:at], "\n"), 0, "byte 0x%02x shows a binary or damaged file; give the data as plain text", s.Text[at])
	}
	if strings.TrimSpace(s.Text) == "" {
		s.Fail("the file is empty; check that it was saved")
	}
	return s
}

var xmlEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)`)

// detectEncoding returns nil for UTF-8, and if nothing tells.
func detectEncoding(content []byte) encoding.Encoding {
	head := content[:min(len(content), 1024)]
	var zeros [2]int // at even and odd offsets
	for n, b := range head {
		if b == 0 {
			zeros[n%2]++
		}
	}
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(head, []byte("\xff\xfe")), bytes.HasPrefix(head, []byte("\xfe\xff")):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zeros[1] > len(head)/4 && zeros[0] <= zeros[1]/8:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] > len(head)/4 && zeros[1] <= zeros[0]/8:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf8.Valid(content):
		return nil
	}
	// An editor that changes the encoding leaves the declaration as it was, so that of Unicode is stale here.
	if match := xmlEncoding.FindSubmatch(head); match != nil && !bytes.HasPrefix(bytes.ToLower(match[1]), []byte("utf")) {
		if declared, err := htmlindex.Get(string(match[1])); err == nil {
			return declared
		}
	}
	return nil
}

// guessCodePage reads the text as Windows-1252. If it is UTF-8 with lines from another editor, only their
// bytes are read so, or one name would be spelt in two ways.
func (s *Source) guessCodePage(content []byte) []byte {
	const fix = "read as Windows-1252; if names look wrong, save the file as UTF-8"
	repaired, balance := make([]byte, 0, len(content)), 0
	for rest := content; len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		if size > 1 {
			balance++
		} else if r == utf8.RuneError {
			r, balance = charmap.Windows1252.DecodeByte(rest[0]), balance-1
		}
		repaired, rest = utf8.AppendRune(repaired, r), rest[size:]
	}
	if balance >= 0 {
		s.Note("a few bytes are not UTF-8 and were " + fix)
		return repaired
	}
	s.Note("the text is not UTF-8 and was " + fix)
	decoded, _ := charmap.Windows1252.NewDecoder().Bytes(content) // a code page refuses no byte
	return decoded
}

func firstControl(text string) int {
	for n := range len(text) {
		if b := text[n]; b < ' ' && b != '\n' && b != '\t' && b != '\f' {
			return n
		}
	}
	return -1
}
