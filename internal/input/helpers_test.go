package input

import (
	"bytes"
	"compress/gzip"
	"slices"
	"strings"
	"testing"
)

func file(text string) File { return File{Name: "f", Bytes: []byte(text)} }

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

// wantError checks for an error that holds each of the parts, which are separated by " … ".
func wantError(t *testing.T, err error, parts string) {
	t.Helper()
	if err == nil {
		t.Fatalf("no error, want %q", parts)
	}
	for part := range strings.SplitSeq(parts, " … ") {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("error %q lacks %q", err, part)
		}
	}
}

// wantNote checks for a note that holds part or, if that is "", for no notes.
func wantNote(t *testing.T, notes []string, part string) {
	t.Helper()
	if part == "" && len(notes) > 0 || part != "" && !slices.ContainsFunc(notes, func(n string) bool { return strings.Contains(n, part) }) {
		t.Errorf("notes are %q, want %q", notes, part)
	}
}

func denseRows(t *Table) [][]float64 {
	rows := make([][]float64, t.Features.Len())
	for r := range rows {
		rows[r] = make([]float64, t.Features.Cols)
		t.Features.Row(r).AddTo(rows[r], 1)
	}
	return rows
}
