package network

import (
	"math"

	"example.com/starling/internal/random"
)

// listed is the recipe of a graph without chance, whose list calls add for each link.
func listed(directed bool, links int, list func(add func(from, to int))) recipe {
	return recipe{directed: directed, links: float64(links), draw: func(*random.Stream) []link {
		all := make([]link, 0, links)
		list(func(from, to int) { all = append(all, link{int32(from), int32(to)}) })
		return all
	}}
}

// circulant links each agent to those that lie these offsets further round a circle.
func circulant(directed bool, agents int, offsets ...int) recipe {
	return listed(directed, agents*len(offsets), func(add func(int, int)) {
		for _, offset := range offsets {
			for i := range agents {
				add(i, (i+offset)%agents)
			}
		}
	})
}

func ring(agents int) recipe  { return circulant(false, agents, 1) }
func cycle(agents int) recipe { return circulant(true, agents, 1) }

func chord(agents int) recipe {
	return recipe{directed: true, links: float64(agents + 1), draw: func(s *random.Stream) []link {
		return append(cycle(agents).draw(s), link{0, int32(agents / 2)})
	}}
}

func path(agents int) recipe { return branching(agents, func(i int) int { return i - 1 }) }
func star(agents int) recipe { return branching(agents, func(int) int { return 0 }) }

// branching links each agent but the first to its parent.
func branching(agents int, parent func(int) int) recipe {
	return listed(false, agents-1, func(add func(int, int)) {
		for i := 1; i < agents; i++ {
			add(parent(i), i)
		}
	})
}

func complete(agents int) recipe {
	return listed(false, agents*(agents-1)/2, func(add func(int, int)) {
		for i := range agents {
			for j := range i {
				add(j, i)
			}
		}
	})
}

func exponential(agents int) recipe {
	var offsets []int
	for offset := 1; offset < agents; offset *= 2 {
		offsets = append(offsets, offset)
	}
	return circulant(true, agents, offsets...)
}

func grid(agents int) recipe { return lattice(agents, false) }

func torus(agents int) recipe {
	r := lattice(agents, true)
	r.torusColumns = latticeColumns(agents)
	return r
}

func lattice(agents int, wrap bool) recipe {
	columns := latticeColumns(agents)
	return listed(false, 2*agents, func(add func(int, int)) {
		for i := range agents {
			column := i % columns
			if column+1 < columns && i+1 < agents {
				add(i, i+1)
			} else if wrap {
				add(i, i-column)
			}
			if i+columns < agents {
				add(i, i+columns)
			} else if wrap {
				add(i, column)
			}
		}
	})
}

func latticeColumns(agents int) int {
	const widestAspect = 3
	side := math.Sqrt(float64(agents))
	for rows := int(side); widestAspect*rows*rows >= agents; rows-- {
		if agents%rows == 0 {
			return agents / rows
		}
	}
	return int(math.Ceil(side))
}
