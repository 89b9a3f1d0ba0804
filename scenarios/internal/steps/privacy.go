package steps

import (
	"math"

	"example.com/starling/algorithms"
	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios/internal/problem"
)

// These are rules of thumb for how masks, clipping and the noise of differential privacy should change the default step.

// maskBend is about how much the masks change an agent's curvature.
func (c *chooser) maskBend() float64 {
	functions := 2 * float64(c.graph.Arcs()) / float64(c.graph.Agents())
	for agent := 0; c.costs.Coupled && agent < c.graph.Agents(); agent++ { // a matrix never flattens out, so a hub's must be borne too
		_, senders := c.graph.In(agent)
		_, receivers := c.graph.Out(agent)
		functions = max(functions, float64(len(senders)+len(receivers)))
	}
	return c.functionBend() * math.Sqrt(functions)
}

// functionBend is that of one function in a mask: about twice its scale, and as much again from a matrix.
func (c *chooser) functionBend() float64 {
	if c.costs.Coupled {
		return 2 * math.Sqrt2 * c.costs.Mask
	}
	return 2 * c.costs.Mask
}

// maskConcavity is about the most that masks bend any agent's cost the wrong way, for each of its neighbours.
func (c *chooser) maskConcavity() float64 {
	// A mask has 2 deg functions, whose bends differ in sign. One unlucky coordinate of one agent unsettles the run.
	unluckiest := math.Sqrt(max(1, math.Log(float64(c.graph.Agents())*float64(c.Settings.Dim))))
	return unluckiest * c.functionBend() * math.Sqrt(2/float64(max(1, c.fewestSenders())))
}

// protected is the scale as it is felt through -clip and -dp-noise.
func (c *chooser) protected(s problem.Scale) problem.Scale {
	const overstated = 4 // the slope near the answer is well below its bound
	if o := c.Settings.Oracle; o.Clip > 0 {
		s.Convexity *= min(1, overstated*o.Clip/s.Slope)
		s.Slope = math.Hypot(min(s.Slope, o.Clip), o.PrivacyNoise*o.Clip*math.Sqrt(float64(c.Settings.Dim)))
	}
	return s
}

// unrest is the u for which a step α pushes the agents away from the answer by about uα² of their distance, while
// convexity σ draws them back by σα. It is 0 without coupled masks or privacy noise.
func (c *chooser) unrest(s problem.Scale) float64 {
	o, agents := c.Settings.Oracle, float64(c.graph.Agents())
	unrest, needs := square(o.PrivacyNoise*o.Clip/s.Distance)*float64(c.Settings.Dim), c.Method.Needs
	if needs.Token == algorithms.NoToken {
		unrest /= agents // mixing averages their noise, while a token takes each one's whole
	}
	if !c.costs.Coupled || c.graph.Arcs() == 0 || needs.Unweighted || needs.Tracks {
		return unrest
	}
	// Agents disagree by α/w times the slope of the matrix on a link of weight w, which then fails to cancel.
	weight := max(numeric.Mean(c.Mixing.Round(0, 1, nil).Row), 0.1/agents)
	weight = weight * max(c.parameter("gamma", 1), 1e-3) / max(c.parameter("local", 1), 1)
	return unrest + square(c.costs.Mask)*float64(c.graph.Arcs())/float64(c.graph.Links())/weight
}

// calmStep is the longest first step with which that unrest does no harm.
func (c *chooser) calmStep(s problem.Scale, constant bool) float64 {
	const margin = 4
	const memory = 1000 // a step that falls from α has squares that sum to at most about this many α²
	unrest := margin * c.unrest(s)
	if unrest == 0 {
		return math.Inf(1)
	} else if constant {
		return max(s.Convexity, s.Curvature/100) / unrest
	}
	return max(s.Convexity/unrest, 1/math.Sqrt(min(memory, float64(c.Rounds))*unrest))
}
