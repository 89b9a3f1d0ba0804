package reproduce

import (
	"math"

	"example.com/starling/internal/numeric"
)

// estimate is a statistic of means over trials, with its 95% confidence interval.
// The bounds are NaN if there is none.
type estimate struct {
	value, low, high float64
	// broken says that a reading was not a number, as after divergence.
	broken bool
}

// jackknife finds the interval by leaving out one trial at a time, from all series at once, which keeps
// their pairing. The statistic thus applies to the very means that a figure plots.
func jackknife(statistic func(means []float64) float64, series ...readings) estimate {
	trials, sums, means := len(series[0]), make([]float64, len(series)), make([]float64, len(series))
	for n, values := range series {
		if sums[n] = numeric.Sum(values); math.IsNaN(sums[n]) || math.IsInf(sums[n], 0) {
			return estimate{math.NaN(), math.NaN(), math.NaN(), true}
		}
		means[n] = sums[n] / float64(trials)
	}
	value := statistic(means)
	if trials < 2 {
		return estimate{value: value, low: math.NaN(), high: math.NaN()}
	}
	without := make([]float64, trials)
	for left := range without {
		for n, values := range series {
			means[n] = (sums[n] - values[left]) / float64(trials-1)
		}
		without[left] = statistic(means)
	}
	_, halfWidth := numeric.Interval(without)
	halfWidth *= float64(trials - 1)
	return estimate{value: value, low: value - halfWidth, high: value + halfWidth}
}

// ratio is the mean of a over the mean of b. Its interval is symmetric on a log scale.
func ratio(a, b readings) estimate {
	const rounding = 1e-6 // so that two methods that take the same steps tie, however their sums round
	e := jackknife(func(means []float64) float64 { return math.Log(means[0]) - math.Log(means[1]) }, a, b)
	return estimate{math.Exp(e.value), math.Exp(e.low - rounding), math.Exp(e.high + rounding), e.broken}
}

// slope is that of the mean curve on log axes.
func (c course) slope() estimate {
	return jackknife(func(means []float64) float64 { return logSlope(c.x, means) }, c.y...)
}

func logSlope(x, y []float64) float64 {
	logX, logY := make([]float64, len(x)), make([]float64, len(x))
	for n := range x {
		logX[n], logY[n] = math.Log(x[n]), math.Log(y[n])
	}
	return numeric.Slope(logX, logY)
}

// within judges the claim that the true value lies strictly between two bounds.
func (e estimate) within(least, most float64) Verdict {
	switch {
	case e.broken || e.high < least || e.low > most:
		return DoesNotHold
	case e.low > least && e.high < most:
		return Holds
	}
	return WithinNoise
}

func (e estimate) above(bound float64) Verdict { return e.within(bound, math.Inf(1)) }
func (e estimate) below(bound float64) Verdict { return e.within(math.Inf(-1), bound) }
