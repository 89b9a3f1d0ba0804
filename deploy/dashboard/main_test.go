package main

import (
	"bytes"
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/grafana/grafana-foundation-sdk/go/cog/plugins"
	"github.com/grafana/grafana-foundation-sdk/go/dashboard"
)

func committed(t *testing.T) []byte {
	t.Helper()
	content, err := os.ReadFile("../grafana/dashboards/starling.json")
	if err != nil {
		t.Fatal(err)
	}
	return bytes.ReplaceAll(content, []byte("\r\n"), []byte("\n")) // as an editor on Windows may leave it
}

func TestCommittedJSONIsCurrent(t *testing.T) {
	want, err := generate()
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(committed(t), want) {
		t.Error("run: go run ./deploy/dashboard > deploy/grafana/dashboards/starling.json")
	}
}

func TestCommittedJSONFitsGrafanasSchema(t *testing.T) {
	plugins.RegisterDefaultPlugins()
	var d dashboard.Dashboard //nolint:staticcheck // The classic format, on purpose.
	misspelt := bytes.Replace(committed(t), []byte(`"gridPos"`), []byte(`"gridPosition"`), 1)
	if err := d.UnmarshalJSONStrict(misspelt); err == nil || !strings.Contains(err.Error(), "gridPosition") {
		t.Fatalf("the strict decoder let a misspelt field pass: %v", err)
	}
	// For a sound dashboard it returns an empty list of errors, and not nil.
	if err := d.UnmarshalJSONStrict(committed(t)); err != nil && err.Error() != "" {
		t.Fatal(err)
	}
	d.Panels = nil
	if err := json.Unmarshal(committed(t), &d); err != nil || len(d.Panels) != len(panels) {
		t.Fatalf("%d panels: %v", len(d.Panels), err)
	}
	if err := d.Validate(); err != nil {
		t.Fatal(err)
	}
	taken := map[[2]uint32]string{}
	for _, each := range d.Panels {
		p := each.Panel
		if *p.Description == "" || *p.FieldConfig.Defaults.Unit == "" || len(p.Targets) == 0 {
			t.Errorf("%s lacks a sentence, a unit or a query", *p.Title)
		}
		at := p.GridPos
		for n := range at.W * at.H {
			square := [2]uint32{at.X + n%at.W, at.Y + n/at.W}
			if taken[square] != "" || square[0] >= 24 {
				t.Fatalf("%s lies off the grid or on top of %q", *p.Title, taken[square])
			}
			taken[square] = *p.Title
		}
	}
}
