package numeric

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAVX512ChangesNoBit(t *testing.T) {
	values := normals(rand.New(rand.NewPCG(6, 1)), 4096)
	there := func() []float64 {
		exps, logs := make([]float64, len(values)), make([]float64, len(values))
		Exps(exps, values)
		Logs(logs, exps)
		return append(exps, logs...)
	}
	want := there()
	defer func(was bool) { wide = was }(wide)
	if wide = false; !slices.Equal(there(), want) {
		t.Error("exp or ln has other bits with AVX2 alone")
	}
	TestBlocksAgreeWithTheirTwins(t)
}
