package trust

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/starling/internal/numeric"
)

// fitHessian reads the slope and curvature off a stencil, whose directions are orthogonal in units of size.
func (s *Solver) fitHessian(values []float64) {
	dim, r, centre := len(s.x), s.request, s.value
	ahead, corners := make([]float64, dim), values[1:]
	second, dual := mat.NewDense(dim, dim, nil), mat.NewDense(dim, dim, nil)
	clear(s.slope)
	for i, pair := range r.pairs(values) {
		ahead[i], corners = pair[0], corners[2:]
		for j, size := range s.size {
			dual.Set(i, j, r.row(i)[j]/(size*s.step[i])/(size*s.step[i]))
		}
		first, rise := differences(centre, pair, r.back[i])
		second.Set(i, i, rise)
		numeric.AddScaled(s.slope, first, dual.RawRowView(i))
	}
	for i := range dim {
		for j := range i {
			if r.back[i] == 0 || r.back[j] == 0 {
				continue
			}
			// A corner that failed leaves its entry at 0.
			if mixed := (corners[0] - ahead[i]) - (ahead[j] - centre); numeric.Finite(mixed) {
				second.Set(i, j, mixed)
				second.Set(j, i, mixed)
			}
			corners = corners[1:]
		}
	}
	mat.NewDense(dim, dim, s.curvature).Product(dual.T(), second, dual)
}

// eigen decomposes the Hessian of some variables, in units of size. The values rise, and are 0 if it overflows.
func (s *Solver) eigen(variables []int) (values []float64, vectors *mat.Dense) {
	n := len(variables)
	if n == 0 {
		return nil, nil
	}
	scaled := mat.NewSymDense(n, nil)
	for a, i := range variables {
		for b, j := range variables[:a+1] {
			scaled.SetSym(a, b, s.curvature[i*len(s.x)+j]*s.size[i]*s.size[j])
		}
	}
	var eigen mat.EigenSym
	if !numeric.Finite(numeric.Sum(scaled.RawSymmetric().Data)) || !eigen.Factorize(scaled, true) {
		eigen.Factorize(mat.NewSymDense(n, nil), true)
	}
	vectors = new(mat.Dense)
	eigen.VectorsTo(vectors)
	return eigen.Values(nil), vectors
}

// ballStep minimises Σ slope·p + curvature·p²/2 over |p| ≤ radius. The curvatures rise.
// Where the slope gives no lead along negative curvature, as on a saddle, it goes the way of sign.
func ballStep(slopes, curvatures []float64, radius, sign float64) []float64 {
	p := make([]float64, len(slopes))
	least := min(curvatures[0], 0)
	length := func(shift float64) float64 {
		for k, slope := range slopes {
			p[k] = -slope / (curvatures[k] - least + shift)
		}
		return math.Sqrt(numeric.Squares(p))
	}
	high := floats.Norm(slopes, 1)/radius + 1e-300
	low := max(high*1e-40, 1e-300)
	if short := length(low); short <= radius {
		if least < 0 {
			p[0] += sign * math.Sqrt(radius*radius-short*short)
		}
		return p
	}
	for range 30 {
		if middle := math.Sqrt(low) * math.Sqrt(high); length(middle) > radius {
			low = middle
		} else {
			high = middle
		}
	}
	length(high)
	return p
}

// modelAt returns the model's slope at x, and how much lower it is there than at the centre.
func (s *Solver) modelAt(x []float64) (slope []float64, gain float64) {
	dim := len(x)
	slope, move := slices.Clone(s.slope), floats.SubTo(make([]float64, dim), x, s.x)
	for i := range slope {
		slope[i] += floats.Dot(s.curvature[i*dim:][:dim], move)
		gain -= (s.slope[i] + slope[i]) / 2 * move[i]
	}
	return slope, gain
}

func (s *Solver) free() []int { return slices.DeleteFunc(numeric.Indices(len(s.x)), s.resting) }

// along returns the parts of a slope along the eigenvectors of some variables.
func (s *Solver) along(slope []float64, variables []int, vectors *mat.Dense) []float64 {
	parts := make([]float64, len(variables))
	for n, i := range variables {
		numeric.AddScaled(parts, slope[i]*s.size[i], vectors.RawRowView(n))
	}
	return parts
}

// boxStep sets x to the model's lowest point within a radius. A variable that meets a bound on the way stays there.
func (s *Solver) boxStep(x []float64, radius, sign float64) {
	copy(x, s.x)
	free := s.free()
	for len(free) > 0 && radius > 0 {
		curvatures, vectors := s.eigen(free)
		slope, _ := s.modelAt(x)
		p := ballStep(s.along(slope, free, vectors), curvatures, radius, sign)
		move := make([]float64, len(free))
		share, stopped, edge := 1.0, -1, 0.0
		for n, i := range free {
			move[n] = floats.Dot(vectors.RawRowView(n), p) * s.size[i]
			end := x[i] + move[n]
			if bound := min(max(end, s.lower[i]), s.upper[i]); bound != end && (bound-x[i])/move[n] <= share {
				share, stopped, edge = (bound-x[i])/move[n], n, bound
			}
		}
		for n, i := range free {
			x[i] += share * move[n]
		}
		if stopped < 0 {
			break
		}
		x[free[stopped]] = edge
		free = slices.Delete(free, stopped, stopped+1)
		radius -= share * math.Sqrt(numeric.Squares(p))
	}
	s.clamp(x)
}

// newtonTries asks for the model's steps within several radii, and returns the gain that the longest promises.
func (s *Solver) newtonTries() (gain float64) {
	r, count := s.open(trying, shapeList, 0), 0
	sign := 1.0
	for _, factor := range []float64{4, 1, 0.25, 0.0625} {
		x := r.row(count)
		s.boxStep(x, factor*s.radius, sign)
		sign = -sign
		if _, promise := s.modelAt(x); promise > 0 && numeric.Finite(promise) && (count == 0 || !slices.Equal(x, r.row(count-1))) {
			gain = max(gain, promise)
			count++
		}
	}
	if count > 0 && s.attempt == 0 && len(s.memory) > 1 && gain > 100*s.blur() {
		straight := make([]float64, len(s.x))
		s.boxStep(straight, s.radius, 1)
		for _, stretch := range []float64{1.5, 4} {
			if s.bentStep(r.row(count), straight, stretch) {
				count++
			}
		}
	}
	r.header[atCount] = float64(count)
	return gain
}

// bentStep stretches a straight step, and sets x to the floor of the valley beside its end, if it can.
// How the valley bends shows in the model's error at the last point, which grows with the square of the distance.
func (s *Solver) bentStep(x, straight []float64, stretch float64) bool {
	dim, last := len(x), s.memory[0]
	overlap := 0.0
	for i, size := range s.size {
		x[i] = s.x[i] + stretch*(straight[i]-s.x[i])
		overlap += (x[i] - s.x[i]) / size * (last[i] - s.x[i]) / size
	}
	s.clamp(x)
	ratio := overlap / math.Pow(s.distance(last), 2)
	slope, _ := s.modelAt(x)
	expected, _ := s.modelAt(last[:dim])
	numeric.AddScaled(slope, ratio*ratio, floats.SubTo(expected, last[dim:], expected))

	// Damping leaves alone the directions that are as gentle as the step's own.
	_, gain := s.modelAt(straight)
	damping := 100 * gain / math.Pow(s.distance(straight), 2)
	free := s.free()
	curvatures, vectors := s.eigen(free)
	parts := s.along(slope, free, vectors)
	for k, curvature := range curvatures {
		parts[k] *= math.Abs(curvature) / (curvature*curvature + damping*damping)
	}
	for n, i := range free {
		x[i] -= floats.Dot(vectors.RawRowView(n), parts) * s.size[i]
	}
	s.clamp(x)
	return s.distance(x) < 2*stretch*s.distance(straight)
}
