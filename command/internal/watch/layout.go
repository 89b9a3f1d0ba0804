package watch

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/mds"

	"example.com/starling/internal/tree"
	"example.com/starling/network"
)

// layOut places a small graph's agents in the unit square, so that distances on the page follow distances in hops.
func layOut(g *network.Graph) (x, y []float64) {
	const sweeps = 40
	hops := hopCounts(g)
	x, y = classicalScaling(hops)
	// Stress majorisation (Gansner, Koren and North), an agent at a time.
	for range sweeps {
		for i, row := range hops {
			var sumX, sumY, weights float64
			for j, hop := range row {
				if j != i {
					dx, dy, weight := x[i]-x[j], y[i]-y[j], 1/(hop*hop)
					stretch := hop / max(math.Sqrt(dx*dx+dy*dy), 1e-9)
					sumX, sumY, weights = sumX+weight*(x[j]+stretch*dx), sumY+weight*(y[j]+stretch*dy), weights+weight
				}
			}
			if weights > 0 {
				x[i], y[i] = sumX/weights, sumY/weights
			}
		}
	}
	size := max(slices.Max(x)-slices.Min(x), slices.Max(y)-slices.Min(y), 1e-9)
	for _, coordinates := range [][]float64{x, y} {
		floats.AddConst(-(slices.Max(coordinates)+slices.Min(coordinates))/2, coordinates)
		floats.Scale(1/size, coordinates)
		floats.AddConst(0.5, coordinates)
	}
	return x, y
}

// hopCounts ignores the links' directions. Agents with no path between them count as a little further than the furthest.
func hopCounts(g *network.Graph) [][]float64 {
	hops, furthest := make([][]float64, g.Agents()), 0.0
	for source := range hops {
		for _, count := range tree.BreadthFirst(g, tree.EitherWay, int32(source)).Hops {
			hops[source], furthest = append(hops[source], float64(count)), max(furthest, float64(count))
		}
	}
	for _, row := range hops {
		for j := range row {
			if row[j] == tree.None {
				row[j] = furthest + 1
			}
		}
	}
	return hops
}

// classicalScaling gives a start that is free of twists, nudged towards a circle so that no two agents coincide.
func classicalScaling(hops [][]float64) (x, y []float64) {
	n := len(hops)
	x, y = make([]float64, n), make([]float64, n)
	if n > 2 {
		var places mat.Dense
		axes, _ := mds.TorgersonScaling(&places, nil, mat.NewSymDense(n, slices.Concat(hops...)))
		for axis, coordinates := range [][]float64{x, y}[:min(axes, 2)] {
			mat.Col(coordinates, axis, &places)
		}
	}
	const nudge = 0.05
	for i := range n {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(n))
		x[i], y[i] = x[i]+nudge*cos, y[i]+nudge*sin
	}
	return x, y
}
