package cluster

import (
	"fmt"

	"example.com/starling/actor"
)

// batch is parcels from one worker to another, laid flat.
type batch struct {
	Round                  int
	Arcs, Lengths          []int32
	Weights, Values, Times []float64
	// Latest is the clock that a worker brings to a barrier.
	Latest float64
}

func (b *batch) add(p actor.Parcel) {
	if p.Weight == 0 {
		p.Values = nil // silence
	}
	b.Arcs, b.Lengths = append(b.Arcs, int32(p.Arc)), append(b.Lengths, int32(len(p.Values)))
	b.Weights, b.Values = append(b.Weights, p.Weight), append(b.Values, p.Values...)
	b.Times = append(b.Times, p.Time)
}

func (b *batch) empty() {
	b.Arcs, b.Lengths, b.Weights, b.Values, b.Times = b.Arcs[:0], b.Lengths[:0], b.Weights[:0], b.Values[:0], b.Times[:0]
}

func (b *batch) appendParcels(parcels []actor.Parcel, round int) ([]actor.Parcel, error) {
	values, sound := b.Values, b.Round == round && len(b.Lengths) == len(b.Arcs) && len(b.Weights) == len(b.Arcs) && len(b.Times) == len(b.Arcs)
	for n := 0; sound && n < len(b.Arcs); n++ {
		length := int(b.Lengths[n])
		if sound = length >= 0 && length <= len(values); sound {
			parcels, values = append(parcels, actor.Parcel{Arc: int(b.Arcs[n]), Weight: b.Weights[n], Values: values[:length:length], Time: b.Times[n]}), values[length:]
		}
	}
	if !sound {
		return nil, fmt.Errorf("round %d: another worker's messages do not fit", round)
	}
	return parcels, nil
}
