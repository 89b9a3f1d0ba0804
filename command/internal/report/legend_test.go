package report

import "testing"

func TestLegendKeepsOnlyTheKeysItNeeds(t *testing.T) {
	for want, settings := range map[string][]setting{
		"dgd loss=0.2":            {{"algorithm", "dgd"}, {"loss", "0.2"}},
		"top:4 robust=true":       {{"compress", "top:4"}, {"robust", "true"}},
		"compress=none step=tune": {{"compress", "none"}, {"step", "tune"}},
		"delay=exponential:1":     {{"delay", "exponential:1"}},
		"name=ring graph=ring":    {{"name", "ring"}, {"graph", "ring"}},
	} {
		if got := legendName(settings); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
