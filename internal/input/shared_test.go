package input

import (
	"errors"
	"fmt"
	"io/fs"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func sharedFile(t *testing.T, name string) File {
	t.Helper()
	f, err := Load("../../../shared/data/" + name)
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip("the public data is not here")
	}
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestSharedTables(t *testing.T) {
	// The sums come from awk.
	for name, c := range map[string]struct {
		classes bool
		want    string
	}{
		"heart_scale":         {true, "270×13 [-1 +1] -666.4009 -30"},
		"ionosphere.csv":      {true, "351×34 [b g] 2956.0160 99"},
		"winequality-red.csv": {false, "1599×11 [ ] 143072.7819 9012"},
	} {
		t.Run(name, func(t *testing.T) {
			table, err := ReadTable(sharedFile(t, name), TableOptions{Classes: c.classes})
			if err != nil {
				t.Fatal(err)
			}
			got := fmt.Sprintf("%d×%d %v %.4f %g", table.Features.Len(), table.Features.Cols, table.Classes,
				floats.Sum(table.Features.Value), floats.Sum(table.Labels))
			if got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
			wantNote(t, table.Notes, "")
		})
	}
}

func TestSharedGraphs(t *testing.T) {
	for name, c := range map[string]struct {
		nodes, links int
		note         string
	}{
		"Abilene.graphml":       {11, 14, ""},
		"Geant2012.gml":         {40, 61, ""},
		"Uninet.graphml":        {13, 18, "removed 7 links"},
		"JanetExternal.graphml": {12, 10, ""},
	} {
		t.Run(name, func(t *testing.T) {
			g, err := ReadGraph(sharedFile(t, name), false)
			if err != nil {
				t.Fatal(err)
			}
			if len(g.Names) != c.nodes || len(g.Links) != c.links || g.Directed {
				t.Errorf("got %d nodes and %d links, directed %v", len(g.Names), len(g.Links), g.Directed)
			}
			wantNote(t, g.Notes, c.note)
		})
	}
}
