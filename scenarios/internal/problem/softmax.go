package problem

import (
	"math"

	"example.com/starling/internal/numeric"
)

// Here z holds the scores of a block of rows, class after class, and labels has one class for each row.

// logAdd sets sum to ln(exp sum + exp term), and spoils term.
func logAdd(sum, term []float64) {
	term = term[:len(sum)]
	for n, v := range term {
		sum[n], term[n] = max(sum[n], v), -math.Abs(sum[n]-v)
	}
	numeric.Softplus(term)
	numeric.AddScaled(sum, 1, term)
}

// softmaxLosses works in z. It measures the scores from that of the row's own class, so that a tiny loss keeps its digits.
func softmaxLosses(z, labels []float64) []float64 {
	count := len(labels)
	for n, label := range labels {
		own := z[int(label)*count+n]
		for at := n; at < len(z); at += count {
			z[at] -= own
		}
	}
	for at := count; at < len(z); at += count {
		logAdd(z[:count], z[at:])
	}
	return z[:count]
}

// softmaxSlopes replaces each score by the loss's derivative in it.
func softmaxSlopes(z, labels []float64) {
	count := len(labels)
	for n, label := range labels {
		top, sum := z[n], 0.0
		for at := n; at < len(z); at += count {
			top = max(top, z[at])
		}
		for at := n; at < len(z); at += count {
			z[at] = math.Exp(z[at] - top)
			sum += z[at]
		}
		for at := n; at < len(z); at += count {
			z[at] /= sum
		}
		z[int(label)*count+n]--
	}
}

// likeliest is the class with the highest score for the first of count rows.
func likeliest(z []float64, count int) int {
	best := 0
	for at := count; at < len(z); at += count {
		if z[at] > z[best] {
			best = at
		}
	}
	return best / count
}

// logOdds fills odds with those of each class against the rest. While only one class's vector moves, the softmax
// loss changes as the logistic loss of these does. spare has room for two scores a row.
func logOdds(odds, z, spare []float64) {
	count := len(spare) / 2
	before, term := spare[:count], spare[count:]
	last := len(z) - count
	copy(odds[last-count:], z[last:])
	for at := last - 2*count; at >= 0; at -= count { // the classes after each
		copy(odds[at:], odds[at+count:][:count])
		copy(term, z[at+count:])
		logAdd(odds[at:][:count], term)
	}
	copy(before, z)
	for at := count; at < last; at += count { // and those before
		copy(term, before)
		logAdd(odds[at:][:count], term)
		copy(term, z[at:])
		logAdd(before, term)
	}
	copy(odds[last:], before)
	numeric.AddScaledTo(odds, z, -1, odds)
}
