package algorithms

import (
	"math"
	"slices"

	"example.com/starling/internal/codec"
	"example.com/starling/internal/numeric"
	"example.com/starling/internal/tree"
	"example.com/starling/internal/trust"
)

// newton minimises the exact total cost, since values add up. The root of a spanning tree runs a trust-region
// Newton method (package trust), and each of its requests makes one trip:
//
//	on a newer request from the parent: take its x, and evaluate the points that it names
//	once every child has answered that request: sum ← own values + the children's, in a fixed order
//	the root: give the sum to the solver, and make the next request
//
// Request and sum are states that carry the trip's number, and are repeated until newer ones replace them.
// So a fault costs only time, and the points have the same bits under all of them.
// When agents leave or join, the root of a new tree starts a new search from the best x that it has heard.
func newton() Method {
	return Method{
		Name:    "newton",
		Summary: "trust-region Newton on values summed over a tree: for your own smooth problem, with nothing to tune",
		Needs:   Needs{Tree: true, Unweighted: true},
		Sizes: func(d int) Sizes {
			down, up := tripSizes(d)
			return Sizes{State: down + up, Memory: down + 2*up + d} // the message, the own values, and a point
		},
		Bits: func(s *Settings, _ func(string) float64) int {
			down, up := tripSizes(s.Dim)
			if s.Tree != nil && slices.Equal(s.Tree.Trees[0].Outward, s.Tree.Trees[0].Inward) { // each link carries a request one way and a sum the other
				return 64 * (down + up) / 2
			}
			return 64 * (down + up)
		},
		Start: func(a *Agent) {
			if a.isRoot() {
				a.solver = trust.New(a.X, a.Settings.Tree.Region)
				a.request(1)
			}
		},
		Send: func(a *Agent, out Message) { copy(out.State, a.Memory) },
		SendTo: func(a *Agent, j *Link, _ Message) {
			tree := a.tree()
			j.Silent = int(tree.Outward[j.Agent]) != a.id && int(tree.Inward[a.id]) != j.Agent
		},
		Update: func(a *Agent, _ Message) {
			a.hearRequest()
			if held := a.trip(a.Memory); held.stop() == trust.Running && a.addUp(held) && a.isRoot() {
				a.solver.Tell(held.sum.values())
				a.request(held.request[atTrip] + 1)
			}
		},
	}
}

// A request begins with its trip, why the solver has stopped, and the best x. A sum begins with its trip.
const (
	atTrip = iota
	atStop
	atX
)

// trip is a view of newton's message.
type trip struct {
	request []float64
	sum     answer
}

// answer is a trip's number, and then a value for each of its points.
type answer []float64

func (r answer) values() []float64 { return r[1:] }

func tripSizes(dim int) (down, up int) {
	request, values := trust.Sizes(dim)
	return atX + dim + request, 1 + values
}

func (a *Agent) trip(message []float64) trip {
	down, up := tripSizes(len(a.X))
	return trip{message[:down], message[down : down+up]}
}

func (t trip) stop() trust.Stop { return trust.Stop(t.request[atStop]) }

// Stop says why a method that Needs.Tree has ended, once the agent has heard so. It is 0 until then, and for any other.
func (a *Agent) Stop() int {
	if !a.method.Needs.Tree {
		return 0
	}
	return int(a.trip(a.Memory).stop())
}

func (a *Agent) tree() *tree.Tree { return a.Settings.Tree.Trees[a.stage] }

func (a *Agent) isRoot() bool { return a.method.Needs.Tree && a.id == a.tree().Root }

func (a *Agent) walkSolver(c *codec.Codec) {
	if !a.isRoot() {
		return
	}
	if c.Reading() {
		a.solver = trust.New(a.X, a.Settings.Tree.Region)
	}
	a.solver.Walk(c)
}

// request has the root begin a trip.
func (a *Agent) request(number float64) {
	request := a.trip(a.Memory).request
	best, _ := a.solver.Best()
	request[atTrip], request[atStop] = number, float64(a.solver.Stop())
	copy(a.X, best)
	copy(request[atX:], best)
	copy(request[atX+len(best):], a.solver.Request())
}

func (a *Agent) hearRequest() {
	held := a.trip(a.Memory).request
	for n := range a.Neighbours {
		j := &a.Neighbours[n]
		if j.Agent == int(a.tree().Outward[a.id]) && j.State[atTrip] > held[atTrip] {
			copy(held, j.State)
			copy(a.X, held[atX:])
		}
	}
}

// addUp evaluates a new request, and reports whether that or a child's answer has just completed the sum.
func (a *Agent) addUp(held trip) bool {
	number, rest := held.request[atTrip], a.Memory[len(held.request)+len(held.sum):]
	own, point := answer(rest[:len(held.sum)]), rest[len(held.sum):]
	if own[atTrip] != number {
		clear(own)
		trust.Points(held.request[atX+len(a.X):], len(a.X), a.Settings.Tree.Region, point, func(n int, x []float64) { own.values()[n] = a.Value(x) })
		own[atTrip] = number
	}
	if held.sum[atTrip] == number {
		return false
	}
	for j := range a.children {
		if math.IsInf(j.Age, 1) || a.trip(j.State).sum[atTrip] != number {
			return false
		}
	}
	copy(held.sum, own)
	for j := range a.children {
		numeric.AddScaled(held.sum.values(), 1, a.trip(j.State).sum.values())
	}
	return true
}

// children are the neighbours that answer through this agent, by rising number.
func (a *Agent) children(yield func(*Neighbour) bool) {
	for n := range a.Neighbours {
		if j := &a.Neighbours[n]; int(a.tree().Inward[j.Agent]) == a.id && !yield(j) {
			return
		}
	}
}
