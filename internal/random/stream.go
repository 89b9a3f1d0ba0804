// Package random derives independent, replayable streams from one seed.
package random

import (
	"math"
	"math/rand/v2"
)

// Purpose separates streams, so that drawing more for one purpose leaves the others as they were.
type Purpose uint64

// Stored runs replay from these values: add to the end, and never reorder.
const (
	Data Purpose = iota + 1
	Partition
	Graph
	Switching
	Mask
	Start
	Direction
	Noise
	Clock
	Delay
	Loss
	Duplicate
	Route
	Method
)

// Stream is a PCG generator. It is a rand.Source, and is not safe for concurrent use.
type Stream struct{ rand.PCG }

// New returns the stream of one agent, link or round (index) for one purpose in one trial.
// What all trials share, such as the data and the graph, uses trial 0.
func New(seed uint64, trial int, purpose Purpose, index int) Stream {
	key := scramble(scramble(scramble(seed)+uint64(trial)) + uint64(purpose))
	high := scramble(key + uint64(index))
	var s Stream
	s.Seed(high, scramble(high^key))
	return s
}

// scramble is the SplitMix64 finaliser, which sends neighbouring keys far apart.
func scramble(z uint64) uint64 {
	z += 0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Float64 is uniform on [0, 1).
func (s *Stream) Float64() float64 { return float64(int64(s.Uint64()>>11)) * 0x1p-53 }

// Exponential has mean 1.
func (s *Stream) Exponential() float64 { return -math.Log(1 - s.Float64()) }

// Rand offers the rest of math/rand's draws from this stream.
func (s *Stream) Rand() *rand.Rand { return rand.New(s) }
