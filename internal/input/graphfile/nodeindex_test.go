package graphfile

import "testing"

func TestNodeIndex(t *testing.T) {
	const none = -1
	for _, c := range []struct {
		why   string
		nodes []string
		name  string
		want  int
	}{
		{"exact before case", []string{"Oslo", "OSLO", "oslo"}, "Oslo", 0},
		{"case", []string{"Rome", "Oslo"}, "OSLO", 1},
		{"last of a tie in case", []string{"oslo", "OSLO"}, "Oslo", 1},
		{"case before spacing", []string{"New York", "New  York"}, "new york", 0},
		{"spacing", []string{"Rome", "New York"}, " new\u00a0 york", 1},
		{"last of a tie in spacing", []string{"New York", "NEW YORK"}, "New  York", 1},
		{"folded form wins a tie in spacing", []string{"new york", "NEW YORK"}, "New  York", 0},
		{"accents stored apart", []string{"Cafe", "Café"}, "CAFE\u0301", 1},
		{"accent that combines only in lower case", []string{"a", "J\u030c  x"}, "j\u030c x", 1},
		{"accents count", []string{"Café"}, "Cafe", none},
		{"no nodes", nil, "", none},
	} {
		t.Run(c.why, func(t *testing.T) {
			if agent, ok := NewNodeIndex(c.nodes).Find(c.name); ok != (c.want != none) || ok && agent != c.want {
				t.Errorf("%q among %q: got %d, %v; want %d", c.name, c.nodes, agent, ok, c.want)
			}
		})
	}
}
