package input

import (
	"errors"
	"fmt"

	"example.com/starling/internal/limit"
)

// groupColumn gathers the column that assigns rows to agents.
type groupColumn struct {
	spellings nameList
	rows      []int
}

func (g *groupColumn) add(cell string) error {
	if cell == "" {
		return errors.New("the cell is empty, so the row has no group; fill it in or delete the row")
	}
	g.rows = append(g.rows, g.spellings.add(cell))
	if len(g.spellings.names) > limit.Agents {
		return fmt.Errorf("there are more groups than the limit of %d agents; choose a column with fewer", limit.Agents)
	}
	return nil
}

// finish merges the spellings of each group, and orders the groups.
func (g *groupColumn) finish(s *source, t *Table) {
	if g.rows == nil {
		return
	}
	spellings, _ := plainWholes(g.spellings.names)
	var keys, groups nameList
	groupOf, noted := make([]int, len(spellings)), false
	for n, spelling := range spellings {
		group := keys.add(fold(spelling))
		if group == len(groups.names) {
			groups.add(spelling)
		} else if !noted {
			noted = true
			s.note(fmt.Sprintf("spellings such as %s and %s were read as one group", quote(groups.names[group]), quote(g.spellings.names[n])))
		}
		groupOf[n] = group
	}
	names, position := groups.ordered()
	for row, spelling := range g.rows {
		g.rows[row] = position[groupOf[spelling]]
	}
	t.Groups, t.GroupNames = g.rows, names
}
