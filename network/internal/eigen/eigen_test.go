package eigen

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/mat"
)

// stochastic has value wherever columnsOf says, within range, and the rest of each row on the diagonal.
func stochastic(size int, value float64, columnsOf func(i int) []int) *Sparse {
	p := &Sparse{Start: []int32{0}, Diagonal: slices.Repeat([]float64{1}, size)}
	for i := range size {
		for _, j := range columnsOf(i) {
			if j >= 0 && j < size {
				p.Columns, p.Values = append(p.Columns, int32(j)), append(p.Values, value)
				p.Diagonal[i] -= value
			}
		}
		p.Start = append(p.Start, int32(len(p.Columns)))
	}
	return p
}

func path(size int) *Sparse {
	return stochastic(size, 0.25, func(i int) []int { return []int{i - 1, i + 1} })
}

func pathDelta(size, k int) float64 { return (1 - math.Cos(math.Pi*float64(k)/float64(size))) / 2 }

func cycle(size int) *Sparse {
	return stochastic(size, 0.5, func(i int) []int { return []int{(i + 1) % size} })
}

func cycleDelta(size, k int) complex128 {
	return (1 - cmplx.Rect(1, 2*math.Pi*float64(k)/float64(size))) / 2
}

func inOrder(size int) []int32 {
	order := make([]int32, size)
	for i := range order {
		order[i] = int32(i)
	}
	return order
}

func wantAmong(t *testing.T, deltas []complex128, want complex128) {
	t.Helper()
	if !slices.ContainsFunc(deltas, func(delta complex128) bool { return cmplx.Abs(delta-want) < 1e-9*cmplx.Abs(want) }) {
		t.Errorf("%v is not among %v", want, deltas)
	}
}

func TestGapKeepsItsDigitsNearOne(t *testing.T) {
	for delta, want := range map[complex128]float64{1e-20: 1e-20, 1: 1, 2: 0, 1 + 1i: 0, 2.5: -0.5} {
		if got := Gap(delta); !scalar.EqualWithinRel(got, want, 1e-15) {
			t.Errorf("δ = %v: gap %g, want %g", delta, got, want)
		}
	}
}

func TestDenseDeltasOfTheCycle(t *testing.T) {
	const size = 9
	deltas, ok := DenseDeltas(cycle(size))
	if !ok || len(deltas) != size-1 {
		t.Fatalf("got %v, %v", deltas, ok)
	}
	for k := 1; k < size; k++ {
		wantAmong(t, deltas, cycleDelta(size, k))
	}
}

func TestDenseGapOfAScaledRotation(t *testing.T) {
	for _, scale := range []float64{0.5, 1, 2} {
		gap, ok := DenseGap(mat.NewDense(2, 2, []float64{0.6 * scale, -0.8 * scale, 0.8 * scale, 0.6 * scale}))
		if !ok || !scalar.EqualWithinRel(gap, 1-scale, 1e-14) {
			t.Errorf("scale %g: gap %g, %v", scale, gap, ok)
		}
	}
}

func TestCirculantDeltas(t *testing.T) {
	const size, width = 12, 4
	deltas, _ := CirculantDeltas(cycle(size), 0)
	for k := 1; k <= size/2; k++ {
		wantAmong(t, deltas, cycleDelta(size, k))
	}
	torus := stochastic(size, 0.25, func(i int) []int { return []int{i/width*width + (i+1)%width, (i + width) % size} })
	deltas, _ = CirculantDeltas(torus, width)
	wantAmong(t, deltas, (cycleDelta(width, 1)+cycleDelta(size/width, 2))/2)
	if _, ok := CirculantDeltas(path(size), 0); ok {
		t.Error("the path is not circulant")
	}
}

func TestLanczosFindsBothEndsOfThePath(t *testing.T) {
	const size = 200
	r := Lanczos(path(size), slices.Repeat([]float64{1}, size), RandomVector(size), 10*size)
	low, high := pathDelta(size, 1), pathDelta(size, size-1)
	if !r.Settled() || !scalar.EqualWithinRel(r.Low, low, 1e-9) || !scalar.EqualWithinRel(r.High, high, 1e-9) {
		t.Errorf("got %+v, want %g to %g", r, low, high)
	}
}

func TestFactorsFindTheSmallestDeltas(t *testing.T) {
	const size = 500
	for want, p := range map[complex128]*Sparse{complex(pathDelta(size, 1), 0): path(size), cycleDelta(size, 1): cycle(size)} {
		if NewBand(p, inOrder(size), size) != nil {
			t.Error("elimination cannot be so cheap")
		}
		for _, transpose := range []bool{false, true} {
			f := NewBand(p, inOrder(size), math.Inf(1)).Factorise(p, transpose)
			if !floats.EqualApprox(f.Stationary, slices.Repeat([]float64{1.0 / size}, size), 1e-12) {
				t.Errorf("stationary vector %v", f.Stationary)
			}
			wantAmong(t, f.SmallestDeltas(0), want)
		}
	}
}

func TestPowerIterationMeasuresTheGapOfThePath(t *testing.T) {
	const size = 10
	p := path(size)
	trend := PowerIteration(RandomVector(size), 10_000, func(_ int, dst, src []float64) {
		p.Multiply(dst, src)
		Centre(dst)
	})
	if want := pathDelta(size, 1); !trend.Sure() || !scalar.EqualWithinRel(trend.Gap(), want, 1e-6) {
		t.Errorf("got %+v with gap %g, want %g", trend, trend.Gap(), want)
	}
}
