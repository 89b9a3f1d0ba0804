package textfile_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"example.com/starling/internal/input/internal/inputtest"
	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/limit"
)

func TestEncodingsGiveTheSameText(t *testing.T) {
	const text = "größe,€,y\n1.5,2,1\n-0.25,4,0\n3.5,6,1\n"
	encoded := func(e encoding.Encoding) string {
		stored, err := e.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		return stored
	}
	for name, stored := range map[string]string{
		"mark":           "\ufeff" + text,
		"CRLF":           strings.ReplaceAll(text, "\n", "\r\n") + "\x1a",
		"CR":             strings.ReplaceAll(text, "\n", "\r"),
		"UTF-16LE":       encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE":       encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16LE, bare": encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-16BE, bare": encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"UTF-32":         encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"Windows-1252":   encoded(charmap.Windows1252),
		"gzip":           gzipped(t, text),
		"gzip in parts":  gzipped(t, text[:20]) + gzipped(t, text[20:]),
	} {
		t.Run(name, func(t *testing.T) {
			s, err := textfile.TryDecode(inputtest.File(stored))
			if err != nil {
				t.Fatal(err)
			}
			if s.Text != text {
				t.Errorf("got %q", s.Text)
			}
			if name != "Windows-1252" {
				name = ""
			}
			inputtest.WantNote(t, s.Notes, name)
		})
	}
}

func TestOtherKindsOfFileAreNamed(t *testing.T) {
	packed := gzipped(t, "1,2\n3,4\n")
	for stored, want := range map[string]string{
		"PK\x03\x04...xl/workbook.xml":     "Excel workbook … CSV",
		"PK\x03\x04...":                    "zip archive",
		"\x93NUMPY\x01\x00":                "savetxt",
		"1,2\n3,\x004\n":                   "line 2 … binary",
		" \n":                              "empty",
		packed[:len(packed)-6]:             "incomplete gzip",
		"\x1f\x8b":                         "incomplete gzip",
		gzipped(t, packed):                 "twice",
		gzipped(t, "\xd0\xcf\x11\xe0\xa1"): ".xls",
	} {
		_, err := textfile.TryDecode(inputtest.File(stored))
		inputtest.WantError(t, err, want)
	}
}

func TestLoad(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "data.csv")
	if _, err := textfile.Load(path); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gave %v", err)
	}
	if err := os.WriteFile(path, []byte("1,2"), 0o600); err != nil {
		t.Fatal(err)
	}
	if f, err := textfile.Load(path); err != nil || f.Name != path || string(f.Bytes) != "1,2" {
		t.Errorf("got %q, %v", f, err)
	}
	if err := os.Truncate(path, limit.FileBytes+1); err != nil {
		t.Fatal(err)
	}
	for refused, want := range map[string]string{path: "limit", folder: "folder", os.DevNull: "device"} {
		_, err := textfile.Load(refused)
		inputtest.WantError(t, err, want)
	}
}

func gzipped(tb testing.TB, text string) string {
	tb.Helper()
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	if _, err := writer.Write([]byte(text)); err != nil {
		tb.Fatal(err)
	}
	if err := writer.Close(); err != nil {
		tb.Fatal(err)
	}
	return packed.String()
}
