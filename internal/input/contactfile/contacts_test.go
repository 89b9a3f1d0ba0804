package contactfile

import (
	"slices"
	"strings"
	"testing"

	"example.com/starling/internal/input/textfile"
)

func read(text string) (Trace, error) { return Read(textfile.File{Name: "f", Bytes: []byte(text)}) }

func TestATraceAsPeopleSaveIt(t *testing.T) {
	want := []Contact{{20, 1, 2}, {40.5, 0, 2}}
	for _, text := range []string{
		"20 10 100\n40.5 9 100\n", "40.5\t9\t100\tA\tB\r\n20\t10\t100\tA\tA\r\n", "\uFEFFtime,i,j\n20,10,100\n40.5,9,100.0\n",
		"Office, day 1\nt;i;j\n20;10;100\n40,5;9;100\n", "source,target,timestamp\n10,100,20\n9,100,40.5\n", "# t i j\n2e1 10 100\n40.5 9 100",
	} {
		if got, err := read(text); err != nil || !slices.Equal(got.Contacts, want) || !slices.Equal(got.Names, []string{"9", "10", "100"}) {
			t.Errorf("%q: got %+v, %v", text, got, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"time i j\n":                "no contacts",
		"t,i,j\nNaN,a,b\n2,a,b\n":   "line 2",
		"i,j,t\n1,2,soon\n2,3,5\n":  "line 2",
		"1 2\n2 3\n":                "line 1",
		"1 a b\nsoon a b\n":         "line 2",
		"2013-06-24T08:00:00,a,b\n": "as a number",
		"3 1 10\n1 2 20\n2 3 30\n1 3 40\n3 2 50\n1 2 60\n2 1 70\n3 1 80\n1 2 90\n2 3 99\n": "time third",
	} {
		if _, err := read(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}
