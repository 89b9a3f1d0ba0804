package steps

import (
	"math"

	"example.com/starling/algorithms/oracle"
)

// unit is the size of one coordinate of x, as a power of ten and at most 1.
func (c *chooser) unit() float64 {
	size := c.costs.Scale.Distance / math.Sqrt(float64(c.Settings.Dim))
	return min(1, math.Pow(10, math.Ceil(math.Log10(size))))
}

func (c *chooser) defaultMu() string {
	o := c.Settings.Oracle
	switch {
	case c.Method.Needs.Interior && o.Kind == oracle.OnePoint:
		return short(c.Settings.Set.Inradius() / 4)
	case c.Method.Needs.Interior:
		return short(c.Settings.Set.Inradius()) + "/sqrt(T+1)"
	case o.Kind == oracle.OnePoint:
		return short(c.unit() / 4)
	}
	return short(max(1e-4*c.unit(), widthForNoise(c.unit(), o.Noise)))
}

func widthForNoise(unit, deviation float64) float64 {
	return unit * min(0.5, math.Cbrt(deviation))
}

func (c *chooser) defaultBetas() (beta1, beta2 string) {
	if c.Settings.Oracle.Noise > 0 { // a vanishing difference would magnify the noise without bound
		return short(c.unit()) + "/sqrt(k)", short(widthForNoise(c.unit(), c.Settings.Oracle.Noise))
	}
	return short(c.unit()) + "/sqrt(k)", short(c.unit()) + "/k^1.6"
}

func (c *chooser) usesMu() bool {
	kind := c.Settings.Oracle.Kind
	return kind != oracle.Gradient && kind != oracle.TwoScale || c.Method.Needs.Interior
}

// Width is the oracle's difference in the last round.
type Width struct {
	// Key is the flag that sets it.
	Key   string
	Final float64
	// Unit is the size of one coordinate of x, as a power of ten and at most 1.
	Unit float64
}

func (c *chooser) finalWidth(all Schedules) Width {
	last, _ := all.At(c.Rounds) // checkSchedules tells of any fault
	if c.Settings.Oracle.Kind == oracle.TwoScale {
		return Width{"beta2", last.Beta2, c.unit()}
	}
	return Width{"mu", last.Mu, c.unit()}
}

// Swamped reports whether noise of this deviation shows in the difference, and a much wider one would be better.
func (w Width) Swamped(noise float64) bool {
	return noise > w.Final/100 && w.Final < widthForNoise(w.Unit, noise)/5
}
