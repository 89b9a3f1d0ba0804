package solver

import "example.com/starling/internal/numeric"

// Loss is the cost of one row a with label y.
type Loss int

// The losses.
const (
	Logistic     Loss = iota // log(1 + exp(−y a·x))
	LeastSquares             // ½(a·x − y)²
	Absolute                 // |a·x − y|
	Hinge                    // max(0, 1 − y a·x)
	Softmax                  // log Σ_c exp(a·x_c) − a·x_y
)

// SetKind is the shape of the feasible set.
type SetKind int

// The shapes.
const (
	Everywhere SetKind = iota
	Ball               // ‖x‖ ≤ Radius
	Box                // Low ≤ x_j ≤ High for every j
	Simplex            // x ≥ 0 and Σ x_j = 1
)

// Set is the feasible set. It must not be empty.
type Set struct {
	Kind              SetKind
	Radius, Low, High float64
}

// Problem is to minimise Σ_r Weights[r]·loss(row r·x, Labels[r]) + (L2/2)‖x‖² + L1‖x‖₁ over Set.
// The weights, L1 and L2 must not be negative.
type Problem struct {
	Rows            *numeric.Rows
	Labels, Weights []float64
	Loss            Loss
	// Classes, at least 2, is for Softmax. The labels then count from 0, and x holds a vector for each class in turn.
	Classes int
	L1, L2  float64
	Set     Set
}

// Solution is the best point found, and how good it is known to be.
type Solution struct {
	// X is feasible.
	X []float64
	// Value is the objective at X.
	Value float64
	// Bound is at least Value − f*. It is a duality gap with an allowance for rounding, which takes
	// columns that are dependent to within a few units in the last place as exactly dependent.
	Bound float64
	// Unattained says that no finite minimiser exists. Value is then the infimum to within Bound.
	Unattained bool
}
