package expression

import (
	"math"
	"strings"
	"testing"
)

func TestSchedules(t *testing.T) {
	for text, want := range map[string]float64{
		"0.01": 0.01, "1e-3": 1e-3, "2": 2, "0.5/k^0.75": 0.0625, "1/(d*sqrt(T))": 0.05, "1/k^(2/4)": 0.25, "1/N": 1.0 / 3, ".5/k": 0.03125,
		"k**2": 256, "-k^2": -256, "2^3^2": 512, "k^-1": 0.0625, "min(0.1, 1/k)": 0.0625, "k < 10 ? 1 : 0.5": 0.5, "pow(k, 2)": 256, "log(exp(2))": 2,
		"sqrt(4)": 2, "k*k*k*k*k*k*k*k*k*k*k*k*k*k*k*k*k": 0x1p68,
	} {
		s, err := NewSchedule(text, 100, 2, 3)
		if err != nil {
			t.Errorf("%s: %v", text, err)
			continue
		}
		_, _ = s.At(1)
		if got, err := s.At(16); err != nil || math.Abs(got-want) > 1e-15 {
			t.Errorf("%s = %v (%v), want %v", text, got, err, want)
		}
	}
}

func TestCosts(t *testing.T) {
	for text, want := range map[string]float64{
		"(x[0]-i)^2 + abs(x[1])": 7, "i/N": 0.75, "x[i%d]*k": -15, "sum(map(x, #^2))": 10, "sum(x, (#-1)^2)": 16,
		"sum(0..d-1, x[#]*#)": -3, "let r = x[0]+1; r*r": 4, "sqrt(N)+cos(pi)": 1, "pow(i, 2)": 9, "max(x[0], x[1], 0)": 1, "i": 3, "(x[0]+4.5)%2": 1.5,
		"x[floor(i/2)]": -3, "x[N/2-1]": -3, "x[-1]": -3, "x[1.0]": -3, "N*100000*100000*100000*100000": 4e20, "sum(x, max(0,#)%2)": 1, "x[1]%2": -1, "-7%3": -1,
		"sum(65536..65536, #*#*#*#)": 0x1p64, "len(x)*4611686018427387904*4": 0x1p65, "sum(map(x, #index*4611686018427387904*4))": 0x1p64, "sum(x[1:d])": -3,
		"sum(0..d/2, x[#])": -2, "reduce(x, #acc*#, 1)": -3, "[10,20,30,40][i]": 40, "i in [1,3] ? 1 : 0": 1, "i in 1..3 ? 1 : 0": 1, "mean(x)": -1, "sum([[1,2],[3,4]], #[1])": 6,
	} {
		cost, err := NewCost(text)
		if err != nil {
			t.Errorf("%s: %v", text, err)
			continue
		}
		if got, err := cost.ForAgent(3, 4, 2).At(5, []float64{1, -3}); err != nil || got != want {
			t.Errorf("%s = %v (%v), want %v", text, got, err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"1/sqr(k)": `"sqrt"`, "1/t": "k, T, d, N", "1/(k": "character", "0,5": "character", "2k": "2k", `"a"`: "number", "k > 1": "number",
		"now()": "unknown name", "k//2": "floor", "[1,2][k/2]": "0.5, not a whole", "sum(1..1e9)": "limit of 100000000 items", "sum(-9e15..9.223e18)": "range", "len(map(1..2e7, #))": "lists in memory", strings.Repeat("(", 101) + "1": "limit of 100", strings.Repeat("1+", 40_000): "limit",
	} {
		s, err := NewSchedule(text, 1, 1, 1)
		if err == nil {
			_, err = s.At(1)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20s: got %v, want it to mention %s", text, err, want)
		}
	}
}

func FuzzExpressions(f *testing.F) {
	for _, seed := range []string{"0.5/k^0.75", "sum(map(x, #^2))", "x[9]", "let a = 1; a%0", "1..9", "sqrt(x)"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		cost, err := NewCost(text)
		if err != nil {
			return
		}
		x := []float64{1, 2}
		at := cost.ForAgent(0, 2, 2).At
		first, firstErr := at(1, x)
		if second, secondErr := at(1, x); math.Float64bits(first) != math.Float64bits(second) || (firstErr == nil) != (secondErr == nil) || x[0] != 1 || x[1] != 2 {
			t.Errorf("%q is not a pure function: it gave %v, then %v, and left x = %v", text, first, second, x)
		}
	})
}
