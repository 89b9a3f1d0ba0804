package scenarios_test

import (
	"bytes"
	"testing"

	"example.com/starling/scenarios"
)

func TestAnchorsExpandAndNullKeepsTheBase(t *testing.T) {
	got, err := scenarios.Load("testdata/anchors.yaml")
	if err != nil {
		t.Fatal(err)
	}
	const plain = "scenario: delay\nrounds: 100\nstart: 1:1:1\nlinks: [{from: 0, to: 1, delay: 4}, {from: 2, to: 1, delay: 4}]"
	want, err := scenarios.Parse([]byte(plain), "anchors.yaml")
	if err != nil || !bytes.Equal(got.YAML(), want.YAML()) {
		t.Errorf("%v; got\n%swant\n%s", err, got.YAML(), want.YAML())
	}
	base, _ := scenarios.Load("delay")
	over, err := scenarios.Parse([]byte("scenario: delay\nrounds: null"), "s.yaml")
	if err != nil || over.Rounds == 0 || over.Rounds != base.Rounds {
		t.Errorf("%d rounds (%v), want the base's %d", over.Rounds, err, base.Rounds)
	}
}
