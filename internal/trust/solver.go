// Package trust finds a local minimum from function values alone, with no step, width or scale to set.
//
// A Solver is a deterministic state machine: it names a batch of points, is told their values, and names the next.
// Up to 30 variables it is a trust-region Newton method on differences, and above that L-BFGS.
// docs/newton.md has the method and its limits.
package trust

import (
	"math"
	"slices"

	"example.com/starling/internal/codec"
)

// Stop says why a solver has stopped.
type Stop int

// The ways to stop.
const (
	Running   Stop = iota
	Minimum        // a smooth local minimum, perhaps on the region's edge
	Kink           // stalled where the cost is not smooth
	Wall           // stalled against failed evaluations
	Noise          // as near as the noise allows
	Flat           // some direction changes nothing: a plateau, or rounding
	Unbounded      // the cost falls without end
	NoStart        // there is no number at the start
)

func (s Stop) String() string {
	return [...]string{"running", "minimum", "kink", "wall", "noise", "flat", "unbounded", "no start"}[s]
}

// What the open request is for.
const (
	surveying = iota // the size of each variable
	modelling        // the slope and curvature
	fencing          // the sides on which evaluations fail
	trying           // steps of several lengths
	listening        // the noise
	polling          // a wider look around, before the verdict
	closing          // in on a kink of one variable
)

const (
	epsilon   = 0x1p-52
	firstStep = 1e-4  // of a variable's size
	shortest  = 1e-10 // the shortest step of a stencil, in sizes
	widest    = 0.2   // the longest step of a stencil, in sizes
)

// Solver holds a search. It is not safe for concurrent use.
type Solver struct {
	region       Region
	numbers      []float64
	request      request
	lower, upper []float64

	phase, stop int
	attempt     int // repeats of this phase
	moves       int // so far, or −1 just after stepping off the start
	idle        int // moves in a row that gained next to nothing
	stalls      int // since the last real gain

	x, size []float64
	value   float64
	// kept is where the last survey began. The search may leave it uphill, to break a symmetry.
	kept []float64
	// The values at the start, at kept, at the last stall and at the last verdict that was doubted.
	startValue, keptValue, stallValue, doubtedValue float64

	flat, vague bool // what the poll has found so far

	noise, radius float64
	squeeze       float64 // shortens the stencil beside failures
	reach         float64 // the longest step of the last model, in sizes

	// The model, in the solver's coordinates. Above the dense limit, curvature is only the diagonal.
	slope, curvature []float64
	// step is the length of each direction of the stencil, in sizes, and rise its second difference.
	step, rise []float64
	memory     memory
}

// New returns a solver whose first request is ready. A start outside the region is moved into it.
func New(start []float64, region Region) *Solver {
	dim := len(start)
	vector := func() []float64 { return make([]float64, dim) }
	length, _ := Sizes(dim)
	s := &Solver{
		region: region, numbers: make([]float64, length),
		lower: vector(), upper: vector(), x: slices.Clone(start), size: vector(), kept: vector(),
		slope: vector(), curvature: vector(), step: vector(), rise: vector(),
		value: math.NaN(), stallValue: math.MaxFloat64, doubtedValue: math.MaxFloat64,
	}
	if s.dense() {
		s.curvature = make([]float64, dim*dim)
	}
	s.request = view(s.numbers, dim)
	region.fromPoint(s.x)
	s.startSurvey()
	return s
}

// Minimise drives a solver on f until it stops, or f says not to go on. Values of an unfinished request are dropped.
func Minimise(f func(x []float64) (value float64, goOn bool), start []float64, region Region) *Solver {
	s := New(start, region)
	_, most := Sizes(len(start))
	values, scratch := make([]float64, most), make([]float64, len(start))
	for goOn, whole := true, true; goOn && s.Stop() == Running; {
		Points(s.Request(), len(start), region, scratch, func(n int, x []float64) {
			if whole = goOn; goOn {
				values[n], goOn = f(x)
			}
		})
		if whole {
			s.Tell(values)
		} else if math.IsNaN(s.value) {
			s.value, s.keptValue = values[0], values[0]
		}
	}
	return s
}

// Request describes the next points, for Points. It is valid until Tell, and names none once the solver has stopped.
func (s *Solver) Request() []float64 { return s.numbers }

// Tell gives the cost at the points of the request, where NaN or ±Inf is a failure. Further values are ignored.
func (s *Solver) Tell(values []float64) {
	readers := [...]func([]float64){
		surveying: s.readSurvey, modelling: s.readModel, fencing: s.readFences, trying: s.readTries,
		listening: s.readNoise, polling: s.readPoll, closing: s.readCloser,
	}
	if s.Stop() == Running {
		readers[s.phase](values)
	}
}

// Best returns a copy of the lowest point so far, within the noise, and its value, which is NaN before the first Tell.
func (s *Solver) Best() (x []float64, value float64) {
	x, value = slices.Clone(s.x), s.value
	if s.keptValue <= value {
		x, value = slices.Clone(s.kept), s.keptValue
	}
	s.region.toPoint(x)
	return x, value
}

// Stop is Running until the search has ended.
func (s *Solver) Stop() Stop { return Stop(s.stop) }

// Noise is the estimated deviation of a value, or 0 if none beyond the value's own rounding was seen.
func (s *Solver) Noise() float64 {
	if s.noise <= 100*epsilon*math.Abs(s.value) {
		return 0
	}
	return s.noise
}

// Walk visits all state. To restore it, make the solver with the same dimension and region.
func (s *Solver) Walk(c *codec.Codec) {
	c.Count(&s.phase, &s.stop, &s.attempt, &s.moves, &s.idle, &s.stalls)
	c.Float(&s.value, &s.startValue, &s.keptValue, &s.stallValue, &s.doubtedValue, &s.noise, &s.radius, &s.squeeze, &s.reach)
	c.Bool(&s.flat)
	c.Bool(&s.vague)
	for _, vector := range [][]float64{s.numbers, s.lower, s.upper, s.x, s.kept, s.size, s.slope, s.curvature, s.step, s.rise} {
		c.Floats(vector)
	}
	s.memory.walk(c, len(s.x))
}

func (s *Solver) dense() bool { return len(s.x) <= denseLimit }

// blur is how far a value may be off, by noise or rounding.
func (s *Solver) blur() float64 { return max(s.noise, epsilon*math.Abs(s.value), 1e-300) }

// open begins a request about x, whose rows the caller fills.
func (s *Solver) open(phase, shape, count int) request {
	if phase != s.phase {
		s.attempt = 0
	}
	s.phase = phase
	r := s.request
	r.header[atShape], r.header[atCount] = float64(shape), float64(count)
	copy(r.centre, s.x)
	return r
}

func (s *Solver) finish(why Stop) {
	s.stop = int(why)
	s.open(s.phase, shapeList, 0)
}

// gainedOn reports whether the value lies clearly below an earlier one, and by more than a share of itself.
func (s *Solver) gainedOn(earlier, share float64) bool {
	return earlier-s.value > max(30*s.blur(), share*math.Abs(s.value))
}
