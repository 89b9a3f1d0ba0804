package problem

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/starling/internal/input/tablefile"
	"example.com/starling/internal/numeric"
	"example.com/starling/internal/random"
	"example.com/starling/internal/syntax"
)

// split says how a table's rows are shared out, once they lie agent after agent.
type split struct {
	first []int // agent i owns the rows first[i] to first[i+1] − 1
	// weights multiply each agent's mean loss. nil means 1.
	weights []float64
	// batch, if not 0, is how many of an agent's rows each oracle call draws.
	batch int
}

// splitOf is for the rows that each agent owns, as r asks to weigh and draw them.
func splitOf(owned [][]int, rows int, r DataRequest) split {
	s := split{first: []int{0}, batch: r.Batch}
	for agent, own := range owned {
		if s.first = append(s.first, s.first[agent]+len(own)); r.Weigh == "rows" {
			s.weights = append(s.weights, float64(len(owned))*float64(len(own))/float64(rows))
		}
	}
	return s
}

func (s *split) count(agent int) int { return s.first[agent+1] - s.first[agent] }

func (s *split) weight(agent int) float64 {
	if s.weights == nil {
		return 1
	}
	return s.weights[agent]
}

// scatter is the variance of a batch's mean over that of one row. It is 0 without batches, or if one would hold all the agent's rows.
func (s *split) scatter(agent int) float64 {
	count := s.count(agent)
	if s.batch == 0 || s.batch >= count {
		return 0
	}
	return float64(count-s.batch) / (float64(s.batch) * float64(count-1))
}

// addWork takes an agent's part of the work of an evaluation.
func (s *split) addWork(scale *Scale, agent int, work float64) {
	if scale.Work += work; s.scatter(agent) > 0 {
		scale.Scatter = max(scale.Scatter, s.scatter(agent))
		scale.Spared += work * (1 - float64(s.batch)/float64(s.count(agent)))
	}
}

// report gives the problem of a data file its counts of rows, with a note if they weigh very differently.
func (s *split) report(p *Problem) {
	for agent := range p.Agents {
		p.RowCounts = append(p.RowCounts, s.count(agent))
	}
	if fewest, most := slices.Min(p.RowCounts), slices.Max(p.RowCounts); most > 2*fewest && s.weights == nil {
		p.Notes = append(p.Notes, fmt.Sprintf("The agents hold from %d to %d rows, yet each agent counts the same, so some rows weigh %.3g times as much as others. "+
			"-weigh rows gives the optimum of the pooled rows.", fewest, most, float64(most)/float64(fewest)))
	}
}

var partitionForms = []string{"shuffle", "round-robin", "sorted", "dirichlet:A", "column:NAME"}

// partition lists each agent's rows. Every agent gets at least one.
func partition(data *tablefile.Table, rule string, agents int, classes bool, seed uint64) ([][]int, error) {
	count := len(data.Labels)
	if agents > count {
		return nil, fmt.Errorf("%d agents cannot each have one of %d rows; use at most -agents %d, or a smaller graph", agents, count, count)
	}
	owned := make([][]int, agents)
	if data.Groups != nil {
		for r, group := range data.Groups {
			owned[group] = append(owned[group], r)
		}
		return owned, nil
	}
	name, numbers, err := syntax.Match("partition", rule, partitionForms...)
	if err != nil {
		return nil, err
	}
	order := numeric.Indices(count)
	draws := random.New(seed, 0, random.Partition, 0)
	if name == "shuffle" || name == "dirichlet" {
		draws.Rand().Shuffle(count, func(a, b int) { order[a], order[b] = order[b], order[a] })
	}
	if name == "sorted" || name == "dirichlet" {
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(data.Labels[a], data.Labels[b]) })
	}
	switch name {
	case "dirichlet":
		if numbers[0] <= 0 {
			return nil, fmt.Errorf("in %q, A must be above 0; a small A gives each agent mostly one class", rule)
		}
		for _, class := range strata(order, data.Labels, classes) {
			dealSkewed(owned, class, numbers[0], &draws)
		}
		fillEmpty(owned)
	case "sorted":
		first := evenRuns(count, agents)
		for agent := range owned {
			owned[agent] = order[first[agent]:first[agent+1]]
		}
	default:
		for n, r := range order {
			owned[n%agents] = append(owned[n%agents], r)
		}
	}
	return owned, nil
}

// evenRuns cuts count rows into runs whose lengths differ by at most one, the longer first.
func evenRuns(count, runs int) []int {
	first := make([]int, runs+1)
	for n := range first {
		first[n] = n*(count/runs) + min(n, count%runs)
	}
	return first
}

// strata cuts rows that are sorted by label into the classes, or into five equal bands of value.
func strata(sorted []int, labels []float64, classes bool) (cuts [][]int) {
	if classes {
		from := 0
		for to := 1; to <= len(sorted); to++ {
			if to == len(sorted) || labels[sorted[to]] != labels[sorted[from]] {
				cuts, from = append(cuts, sorted[from:to]), to
			}
		}
		return cuts
	}
	const bands = 5
	return slices.Collect(slices.Chunk(sorted, (len(sorted)+bands-1)/bands))
}

// dealSkewed gives the agents shares of rows drawn from a symmetric Dirichlet distribution.
func dealSkewed(owned [][]int, rows []int, concentration float64, draws *random.Stream) {
	// In logarithms, by Gamma(A) = Gamma(A + 1)·U^(1/A), since a small A underflows.
	concentration = min(max(concentration, 1e-9), 1e12)
	shares := make([]float64, len(owned))
	gamma := distuv.Gamma{Alpha: concentration + 1, Beta: 1, Src: draws}
	for agent := range shares {
		shares[agent] = math.Log(gamma.Rand()) - draws.Exponential()/concentration
	}
	total := floats.LogSumExp(shares)
	reached, from := 0.0, 0
	for agent, share := range shares {
		reached += math.Exp(share - total)
		to := min(len(rows), int(math.Round(reached*float64(len(rows)))))
		if agent == len(owned)-1 {
			to = len(rows)
		}
		owned[agent], from = append(owned[agent], rows[from:to]...), to
	}
}

// fillEmpty moves one row to each agent that has none, from agents that can spare one.
func fillEmpty(owned [][]int) {
	donor := 0
	for agent := range owned {
		if len(owned[agent]) > 0 {
			continue
		}
		for len(owned[donor]) < 2 {
			donor++
		}
		last := len(owned[donor]) - 1
		owned[agent], owned[donor] = []int{owned[donor][last]}, owned[donor][:last]
	}
}
