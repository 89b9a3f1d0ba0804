package problem

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/starling/internal/numeric"
	"example.com/starling/internal/syntax"
)

// StandardErrors are those of a curve's variables at the answer x. If they are nil for a curve, the warning says why.
func (p *Problem) StandardErrors(x []float64) (standardErrors []float64, warnings syntax.Notes) {
	if !p.isCurve() || x == nil {
		return nil, nil
	}
	standardErrors, err := p.columns.standardErrors(x, p.omitted)
	if err != nil {
		warnings.Addf("The standard errors are unknown: %v.", err)
	}
	return standardErrors, warnings
}

// standardErrors takes the rows' errors to be independent and of one variance, S/(n − d). Near the fit, x moves by
// P = (JᵀWJ)⁻¹JᵀW times a change in the labels, so its covariance is that variance times PPᵀ: (JᵀJ)⁻¹ if all rows weigh the same.
func (f *formulaRows) standardErrors(x []float64, without omitted) ([]float64, error) {
	const mostWork, mostCells = 1e10, 3e7
	free := slices.DeleteFunc(numeric.Indices(len(x)), func(s int) bool { return f.setup.Units.width(s) == 0 }) // equal bounds make a constant
	n, d := len(f.data.Labels), len(free)
	switch cells := float64(n) * float64(d); {
	case len(without) > 0:
		return nil, errors.New("they are those of all the rows, and some agents do not count at the end")
	case f.setup.L1+f.setup.L2 > 0:
		return nil, errors.New("-l1 and -l2 pull the answer towards 0, and a standard error would hide that bias")
	case d == 0:
		return make([]float64, len(x)), nil
	case n <= d:
		return nil, fmt.Errorf("%d variables need more than %d rows", d, n)
	case cells > mostCells || cells*float64(d) > mostWork:
		return nil, fmt.Errorf("%d rows by %d variables would take too long", n, d)
	}
	jacobian, sensitivity, err := f.linearise(x, free)
	if err != nil {
		return nil, err
	}
	labels := f.all().labels
	residuals := mat.NewVecDense(n, floats.SubTo(make([]float64, n), labels, f.predict(x)))
	// S is that after a Gauss–Newton step, since in a nearly exact fit the last digits of x would swamp it.
	var step, explained mat.VecDense
	step.MulVec(sensitivity, residuals)
	explained.MulVec(jacobian.T(), &step)
	residuals.SubVec(residuals, &explained)
	deviation := residuals.Norm(2) / math.Sqrt(float64(n-d))
	matters := explained.Norm(2) > 1e-6*numeric.Deviation(labels)*math.Sqrt(float64(n))

	standardErrors := make([]float64, len(x))
	for j, s := range free {
		standardErrors[s] = deviation * floats.Norm(sensitivity.RawRowView(j), 2)
		if _, inside := f.moved(x, s, step.AtVec(j)); !inside && matters {
			return nil, fmt.Errorf("the fit would take x[%d] past its bound", s)
		}
		if math.Abs(step.AtVec(j)) > standardErrors[s] && matters {
			return nil, fmt.Errorf("the answer is not the least-squares fit, since x[%d] is more than a standard error from where the residuals point", s)
		}
	}
	return standardErrors, nil
}

// linearise gives Jᵀ and P for the free variables, by a singular value decomposition of √W J with columns of length 1.
func (f *formulaRows) linearise(x []float64, free []int) (jacobian, sensitivity *mat.Dense, err error) {
	var roots []float64 // of the rows' weights
	for agent, rows := range f.owned {
		roots = append(roots, slices.Repeat([]float64{math.Sqrt(f.weight(agent) / float64(len(rows)))}, len(rows))...)
	}
	n, d := len(roots), len(free)
	jacobian, scaled := mat.NewDense(d, n, nil), mat.NewDense(d, n, nil)
	lengths, doubt := make([]float64, d), 1e-10
	for j, s := range free {
		slopes, relativeError, err := f.slopes(x, s)
		if err != nil {
			return nil, nil, err
		}
		jacobian.SetRow(j, slopes)
		weighted := floats.MulTo(scaled.RawRowView(j), slopes, roots)
		lengths[j], doubt = floats.Norm(weighted, 2), max(doubt, relativeError)
		floats.Scale(1/lengths[j], weighted)
	}
	var svd mat.SVD
	if !svd.Factorize(scaled.T(), mat.SVDThin) || !(svd.Cond() < 1/(30*doubt)) {
		return nil, nil, errors.New("the rows do not tell the variables apart at the answer (JᵀJ is singular), so other values fit as well")
	}
	var u, v mat.Dense
	svd.UTo(&u)
	svd.VTo(&v)
	values := svd.Values(nil)
	v.Apply(func(j, along int, entry float64) float64 { return entry / values[along] / lengths[j] }, &v)
	sensitivity = scaled
	sensitivity.Mul(&v, u.T())
	for j := range d {
		floats.Mul(sensitivity.RawRowView(j), roots)
	}
	return jacobian, sensitivity, nil
}

// slopes is a column of J by central differences. Nothing says which width suits a variable, so it narrows them
// tenfold at a time, and takes those that differ least from the last. That difference bounds their relative error.
func (f *formulaRows) slopes(x []float64, s int) (best []float64, relativeError float64, err error) {
	const widths, enough, tolerated = 9, 1e-8, 1e-4
	relativeError, anyInside := math.Inf(1), false
	for _, size := range []float64{math.Abs(x[s]), f.setup.Units.Size(s)} {
		var last []float64
		for n, width := 0, 1e-3*size; n < widths && width > 0 && relativeError > enough; n, width = n+1, width/10 {
			ahead, aheadInside := f.moved(x, s, width)
			behind, behindInside := f.moved(x, s, -width)
			if !aheadInside || !behindInside {
				continue
			}
			slopes := f.predict(ahead)
			rounding := 0x1p-53 * floats.Norm(slopes, 2) / width // rows that it swallows would agree on a slope of 0
			floats.Sub(slopes, f.predict(behind))
			floats.Scale(1/(ahead[s]-behind[s]), slopes)
			if last != nil {
				if change := max(rounding, floats.Distance(slopes, last, 2)) / floats.Norm(slopes, 2); change < relativeError {
					best, relativeError = slopes, change
				}
			}
			last, anyInside = slopes, anyInside || width >= 1e-7*size
		}
	}
	if !anyInside {
		return nil, 0, fmt.Errorf("x[%d] rests at a bound", s)
	} else if relativeError > tolerated {
		return nil, 0, fmt.Errorf("at the answer the curve does not depend on x[%d], or not smoothly (JᵀJ is singular)", s)
	}
	return best, relativeError, nil
}

// moved is a copy of x with one variable changed.
func (f *formulaRows) moved(x []float64, s int, by float64) (point []float64, inside bool) {
	point = slices.Clone(x)
	point[s] += by
	confined := slices.Clone(point)
	f.setup.Units.Confine(confined)
	return point, slices.Equal(point, confined)
}
