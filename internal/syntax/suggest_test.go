package syntax

import "testing"

func TestNearest(t *testing.T) {
	names := []string{"privacy", "exact", "nesterov", "online-regression", "l1-regression"}
	for misspelt, want := range map[string]string{
		"privcy": "privacy", "EXACT": "exact", "online": "online-regression", "l1regression": "l1-regression",
	} {
		if got := Nearest(misspelt, names); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", misspelt, got, want)
		}
	}
}
