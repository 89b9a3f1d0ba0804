package tablefile

import (
	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/limit"
)

// groupColumn gathers the column that assigns rows to agents.
type groupColumn struct {
	spellings textfile.NameList
	rows      []int
}

func (g *groupColumn) add(s *textfile.Source, cell string) {
	if cell == "" {
		s.Fail("the cell is empty, so the row has no group; fill it in, or leave out such rows with -missing drop")
	}
	g.rows = append(g.rows, g.spellings.Add(cell))
	if len(g.spellings.Names) > limit.Agents {
		s.Fail("there are more groups than the limit of %d agents; choose a column with fewer", limit.Agents)
	}
}

// finish merges the spellings of each group, and orders the groups.
func (g *groupColumn) finish(s *textfile.Source, t *Table) {
	if g.rows == nil {
		return
	}
	spellings, _ := textfile.NormalizeIntegers(g.spellings.Names)
	var keys, groups textfile.NameList
	groupOf, noted := make([]int, len(spellings)), false
	for n, spelling := range spellings {
		group := keys.Add(textfile.FoldName(spelling))
		if group == len(groups.Names) {
			groups.Add(spelling)
		} else if !noted {
			noted = true
			s.Note("spellings such as %q and %q were read as one group", groups.Names[group], g.spellings.Names[n])
		}
		groupOf[n] = group
	}
	names, position := groups.Ordered()
	for row, spelling := range g.rows {
		g.rows[row] = position[groupOf[spelling]]
	}
	t.Groups, t.GroupNames = g.rows, names
}
