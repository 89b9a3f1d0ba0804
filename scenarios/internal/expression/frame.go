package expression

import (
	"math"

	"github.com/expr-lang/expr/vm"
)

// Frame is the memory of a formula's evaluations on one goroutine.
type Frame struct {
	*Formula
	x     []float64
	slots []float64
	Items int // in the compiled loops of the last evaluation
	// gaveUp says that the closures met a fault, such as an index out of range. The machine then decides, and words any error.
	gaveUp  bool
	machine *vm.VM
	named   map[string]any

	// A formula over rows works on a block of count rows from first.
	columns, buffers [][]float64
	first, count     int
	rowValues        []float64
}

func (p *Formula) newFrame(variables ...float64) *Frame {
	f := &Frame{Formula: p, slots: make([]float64, p.slotCount), buffers: make([][]float64, p.bufferCount)}
	copy(f.slots, variables)
	return f
}

// ForAgent is a cost as one agent sees it.
func (p *Formula) ForAgent(agent, agents, dim int) *Frame {
	return p.newFrame(0, float64(agent), float64(agents), float64(dim))
}

func (f *Frame) begin(k int, x []float64) {
	f.slots[0], f.x, f.Items, f.gaveUp = float64(k), x, 0, false
}

func (f *Frame) giveUp() float64 {
	f.gaveUp = true
	return math.NaN()
}

// At is the value in round k. A formula that uses columns needs Each.
func (f *Frame) At(k int, x []float64) (float64, error) {
	if f.begin(k, x); f.one != nil {
		if result := f.one(f); !f.gaveUp {
			return result, nil
		}
	}
	return f.onMachine()
}
