package problem

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/algorithms/geometry"
	"example.com/starling/internal/trust"
	"example.com/starling/scenarios/internal/settings"
)

// Units relate the x that the user gives and reads to the x/scale in which the method works.
type Units struct {
	// Set is in the user's units.
	Set geometry.Set
	// Scale is nil if it is 1 throughout.
	Scale []float64
}

// UnitsRequest holds the values of the flags of the same names.
type UnitsRequest struct{ Set, Lower, Upper, Scale string }

// ReadUnits also returns the set in the method's units.
func ReadUnits(r UnitsRequest, dim int) (u Units, inner geometry.Set, err error) {
	if u.Set, err = geometry.ParseSet(r.Set); err != nil {
		return u, inner, settings.Blame("set", err)
	}
	if r.Lower+r.Upper+r.Scale == "" {
		return u, u.Set, nil
	}
	low, high := math.Inf(-1), math.Inf(1)
	switch {
	case r.Lower+r.Upper != "" && u.Set.Shape != geometry.Everywhere:
		return u, inner, fmt.Errorf("both -set %s and -lower or -upper give the set; keep one, or write -set none", r.Set)
	case u.Set.Shape == geometry.Box:
		low, high = u.Set.Low, u.Set.High
	case u.Set.Shape != geometry.Everywhere:
		return u, inner, fmt.Errorf("-scale would bend the set %s out of shape; use -lower and -upper, or rescale x inside the cost", r.Set)
	}
	if r.Scale == AutoScale {
		r.Scale = "1" // until the sizes are found
	}
	lower, lowerErr := perVariable("lower", r.Lower, low, dim)
	upper, upperErr := perVariable("upper", r.Upper, high, dim)
	scale, scaleErr := perVariable("scale", r.Scale, 1, dim)
	if err := cmp.Or(lowerErr, upperErr, scaleErr); err != nil {
		return u, inner, err
	}
	innerLower, innerUpper, bounded := make([]float64, dim), make([]float64, dim), false
	for s, size := range scale {
		if !(size >= 1e-50 && size <= 1e50) {
			return u, inner, settings.Blame("scale", fmt.Errorf("the size of x[%d] is %g; give one from 1e-50 to 1e50", s, size))
		}
		if innerLower[s], innerUpper[s] = lower[s]/size, upper[s]/size; !(innerUpper[s]-innerLower[s] >= 0) {
			return u, inner, fmt.Errorf("x[%d] has -lower %g and -upper %g; the first must be below the second, or the same number to fix the variable", s, lower[s], upper[s])
		}
		bounded = bounded || !math.IsInf(lower[s], 0) || !math.IsInf(upper[s], 0)
	}
	if r.Scale != "" {
		u.Scale = scale
	}
	if bounded {
		u.Set, inner = geometry.NewBox(lower, upper), geometry.NewBox(innerLower, innerUpper)
	}
	return u, inner, nil
}

// perVariable reads a number for each variable, or one for all.
func perVariable(key, text string, fallback float64, dim int) (numbers []float64, err error) {
	if text == "" {
		return slices.Repeat([]float64{fallback}, dim), nil
	}
	for part := range strings.SplitSeq(text, ":") {
		number, err := strconv.ParseFloat(strings.Replace(strings.ToLower(strings.TrimSpace(part)), ".inf", "inf", 1), 64) // as YAML writes it
		if err != nil || math.IsNaN(number) {
			return nil, settings.Blame(key, fmt.Errorf("%q is not a number such as 2, 1e-3 or -inf; join the numbers with colons", part))
		}
		numbers = append(numbers, number)
	}
	if len(numbers) == 1 {
		return slices.Repeat(numbers, dim), nil
	} else if len(numbers) != dim {
		return nil, settings.Blame(key, fmt.Errorf("there are %d numbers, but the dimension is %d; give one for each variable, or one for all", len(numbers), dim))
	}
	return numbers, nil
}

// Size is the scale of one variable.
func (u *Units) Size(variable int) float64 {
	if u.Scale == nil {
		return 1
	}
	return u.Scale[variable]
}

// ToUser changes a point from the method's units, in place. Rounding cannot take it out of the bounds.
func (u *Units) ToUser(x []float64) {
	for s, size := range u.Scale {
		x[s] *= size
	}
	u.Clamp(x)
}

// Clamp moves a user's point within the bounds, if there are any.
func (u *Units) Clamp(x []float64) {
	if u.Set.Shape == geometry.Box {
		u.Set.Project(x)
	}
}

// ToMethod is a copy of a point in the method's units.
func (u *Units) ToMethod(x []float64) []float64 {
	x = slices.Clone(x)
	for s, size := range u.Scale {
		x[s] /= size
	}
	return x
}

// Confine projects a user's point onto the set, and so far inside that rounding cannot show it outside.
func (u *Units) Confine(x []float64) {
	const leastWeight = 1e-300 // 0·ln 0 is NaN
	switch u.Set.Shape {
	case geometry.Ball:
		inside := u.Set.Scaled(1 - float64(len(x)+4)*0x1p-52)
		inside.Project(x)
	case geometry.Simplex:
		if !(slices.Min(x) >= 0 && math.Abs(floats.SumCompensated(x)-1) < 1e-15) {
			u.Set.Project(x)
		}
		for s, v := range x {
			x[s] = max(v, leastWeight)
		}
	default:
		u.Set.Project(x)
	}
}

// Region is the set as package trust takes it, in the method's units.
func (s Setup) Region() (region trust.Region) {
	switch s.Set.Shape {
	case geometry.Box:
		region.Lower, region.Upper = make([]float64, s.Dim), make([]float64, s.Dim)
		for n := range s.Dim {
			region.Lower[n], region.Upper[n] = s.Set.Bounds(n)
		}
	case geometry.Ball, geometry.Simplex:
		region = trust.Region{Radius: s.Set.Radius, Simplex: s.Set.Shape == geometry.Simplex, Project: s.Set.Project}
	}
	return region
}
