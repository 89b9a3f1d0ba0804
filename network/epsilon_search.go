package network

import "math"

// firstStable tries ever smaller values. After a few that it cannot judge it jumps to floor, and
// below floor it goes on only while they are surely unstable.
func firstStable(judge func(float64) verdict, epsilon, floor float64) (stable float64, ok bool) {
	const mostUndecided = 3
	for undecided := 0; epsilon >= leastEpsilon; {
		v := judge(epsilon)
		switch {
		case v.stable():
			return epsilon, true
		case v.unstable():
			epsilon /= 3
		case epsilon <= floor:
			return 0, false
		case undecided+1 == mostUndecided:
			epsilon = floor
		default:
			undecided++
			epsilon /= 3
		}
	}
	return 0, false
}

// fastest climbs from a stable ε to the peak of the gap, then backs away from the stability limit.
func fastest(judge func(float64) verdict, epsilon float64, refinements int) float64 {
	best := judge(epsilon)
	try := func(factor float64) bool {
		v := judge(epsilon * factor)
		if !v.beats(best) {
			return false
		}
		epsilon, best = epsilon*factor, v
		return true
	}
	factor := 2.0
	if !try(factor) {
		factor = 0.5
	}
	for moved := true; moved; {
		moved = try(factor)
	}
	for range refinements {
		if factor = math.Sqrt(factor); !try(factor) {
			try(1 / factor)
		}
	}
	if judge(safetyMargin * epsilon).stable() {
		return epsilon
	}
	low, high := epsilon, safetyMargin*epsilon
	for range refinements {
		if middle := math.Sqrt(low) * math.Sqrt(high); judge(middle).stable() {
			low = middle
		} else {
			high = middle
		}
	}
	return low / safetyMargin
}

// boundary returns a value, within 0.1%, at which holds stops being true on the way from low to high.
func boundary(holds func(float64) bool, low, high float64) float64 {
	for high > 1.001*low {
		if middle := math.Sqrt(low) * math.Sqrt(high); holds(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}
