package method

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/starling/algorithms"
	"example.com/starling/algorithms/geometry"
	"example.com/starling/internal/random"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios/internal/settings"
)

// Start is where the agents begin. It is nil for a random point each.
type Start []float64

// ReadStart reads the value of -start. mirror is that of -mirror.
func ReadStart(text string, dim int, set geometry.Set, mirror string) (Start, error) {
	if !syntax.IsNumeric(text) {
		name, _, err := syntax.Match("start", text, "zero", "random")
		if err != nil {
			return nil, settings.Blame("start", fmt.Errorf("%w, or a point such as 1:2:3", err))
		}
		if name == "random" {
			return nil, nil
		}
		return make(Start, dim), nil
	}
	point, err := syntax.Numbers(text)
	if err != nil {
		return nil, settings.Blame("start", err)
	}
	if len(point) != dim {
		return nil, fmt.Errorf("-start has %d coordinates, but the dimension is %d; join one number for each with colons", len(point), dim)
	}
	projected := slices.Clone(point)
	if set.Project(projected); mirror == "entropy" && slices.Min(projected) <= 0 {
		return nil, errors.New("-start: the entropy mirror map cannot leave a face of the simplex; give positive coordinates that sum to 1")
	}
	return point, nil
}

// Place writes an agent's start. A random one is standard normal, or uniform on a simplex.
func (start Start) Place(trial *algorithms.Settings, agent int, x []float64) {
	if start != nil {
		copy(x, start)
		return
	}
	draws := random.New(trial.Seed, trial.Trial, random.Start, agent)
	if trial.Set.Shape != geometry.Simplex {
		draws.FillNormal(x)
		return
	}
	sum := 0.0
	for s := range x {
		x[s] = max(draws.Exponential(), math.SmallestNonzeroFloat64)
		sum += x[s]
	}
	for s := range x {
		x[s] /= sum
	}
}
