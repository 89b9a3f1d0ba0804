package solver

import "math"

// An interior-point method replaces each corner of the objective by complementary pairs.

// pair is a slack and its multiplier. Both stay positive while their product is driven to 0.
type pair struct {
	slack, force   float64
	dSlack, dForce float64 // the Newton step
	target         float64 // the product that the step aims for
}

// kink is the term max(low·t, high·t). Its argument t is over.slack − under.slack, and its
// multiplier is both high − over.force and low + under.force.
type kink struct{ over, under *pair }

func kinkAt(pairs []pair, i int) kink { return kink{&pairs[2*i], &pairs[2*i+1]} }

func (k kink) start(t, low, high, product float64) {
	half := (high - low) / 2
	*k.over = pair{slack: max(t, 0) + product/half, force: half}
	*k.under = pair{slack: max(-t, 0) + product/half, force: half}
}

// multiplier is measured from the nearer end, where it is known more exactly.
func (k kink) multiplier(low, high float64) float64 {
	if k.over.force < k.under.force {
		return high - k.over.force
	}
	return low + k.under.force
}

func (k kink) curvature() float64 {
	return 1 / (k.over.slack/k.over.force + k.under.slack/k.under.force)
}

// offCentre, times the curvature, is the multiplier's step if the argument moves to t.
func (k kink) offCentre(t float64) float64 {
	return t - k.over.target/k.over.force + k.under.target/k.under.force
}

// follow completes the step from that of the multiplier.
func (k kink) follow(dMultiplier float64) {
	k.over.followForce(-dMultiplier)
	k.under.followForce(dMultiplier)
}

func (p *pair) followForce(dForce float64) {
	p.dForce, p.dSlack = dForce, (p.target-p.slack*dForce)/p.force-p.slack
}

// wall is a bound on every coordinate. inwards is 1 for a floor and −1 for a ceiling.
type wall struct {
	pairs          []pair
	bound, inwards float64
}

func (w wall) distance(x float64) float64 { return w.inwards * (x - w.bound) }

// follow completes pair j's step from that of its coordinate.
// It also makes up for how far the slack has strayed from the distance, beyond what x can resolve.
func (w wall) follow(j int, x, dx float64) {
	p, distance := &w.pairs[j], w.distance(x)
	p.dSlack = w.inwards*dx + shrink(distance-p.slack, 2*epsilon*(math.Abs(x)+math.Abs(distance)))
	p.dForce = (p.target-p.force*p.dSlack)/p.slack - p.force
}

// complementarity is the sum of the products after a step of the given length.
func complementarity(pairs []pair, length float64) float64 {
	total := 0.0
	for i := range pairs {
		p := &pairs[i]
		total += (p.slack + length*p.dSlack) * (p.force + length*p.dForce)
	}
	return total
}

// longestStep is the length, up to limit, at which some slack or force reaches 0.
func longestStep(pairs []pair, limit float64) float64 {
	for i := range pairs {
		p := &pairs[i]
		if p.slack+limit*p.dSlack < 0 {
			limit = -p.slack / p.dSlack
		}
		if p.force+limit*p.dForce < 0 {
			limit = -p.force / p.dForce
		}
	}
	return limit
}
