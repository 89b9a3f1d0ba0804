package tree

import "slices"

// Graph gives those who send to an agent, and those to whom it sends.
type Graph interface {
	Agents() int
	In(agent int) (firstArc int, senders []int32)
	Out(agent int) (arcs, receivers []int32)
}

// Way is how a walk may take an arc.
type Way int

// The ways.
const (
	Along Way = iota
	Against
	EitherWay
)

// None is the parent of a root, and the parent and hops of an agent that was not reached.
const None = -1

// Walk lists the agents in the Order in which they were reached, and gives each one's parent and its hops from its root.
type Walk struct{ Order, Parents, Hops []int32 }

// BreadthFirst walks from each root in turn that it has not yet reached.
func BreadthFirst(g Graph, way Way, roots ...int32) Walk {
	unreached := slices.Repeat([]int32{None}, g.Agents())
	w := Walk{Order: make([]int32, 0, g.Agents()), Parents: slices.Clone(unreached), Hops: unreached}
	reach := func(parent, hops int32, agents ...int32) {
		for _, agent := range agents {
			if w.Hops[agent] == None {
				w.Order, w.Parents[agent], w.Hops[agent] = append(w.Order, agent), parent, hops
			}
		}
	}
	next := 0
	for _, root := range roots {
		for reach(None, 0, root); next < len(w.Order) && len(w.Order) < len(w.Hops); next++ {
			agent := w.Order[next]
			if _, receivers := g.Out(int(agent)); way != Against {
				reach(agent, w.Hops[agent]+1, receivers...)
			}
			if _, senders := g.In(int(agent)); way != Along {
				reach(agent, w.Hops[agent]+1, senders...)
			}
		}
	}
	return w
}

// Depth is the most hops from a root.
func (w Walk) Depth() int { return int(slices.Max(w.Hops)) }
