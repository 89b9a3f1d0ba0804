// Package codec saves and restores state through one walk over its fields, so the two cannot drift apart.
package codec

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"slices"
	"sync"

	"example.com/starling/internal/random"
)

// ErrMismatch means that the bytes were not written by the walk that reads them.
var ErrMismatch = errors.New("the saved state does not fit this run")

// Codec either writes the fields that it is shown, or overwrites them with what was written.
type Codec struct {
	data     []byte
	reading  bool
	failed   bool
	optional []func()
}

// Save returns the bytes of the fields that walk visits.
func Save(walk func(*Codec)) []byte {
	c := writers.Get().(*Codec)
	defer writers.Put(c)
	c.data = c.data[:0]
	c.walk(walk)
	return bytes.Clone(c.data)
}

// writers spare each of many agents the garbage of a growing buffer.
var writers = sync.Pool{New: func() any { return new(Codec) }}

// Restore sets the fields that walk visits from the bytes of Save.
func Restore(data []byte, walk func(*Codec)) error {
	c := Codec{data: data, reading: true}
	c.walk(walk)
	if c.failed || len(c.data) > 0 {
		return ErrMismatch
	}
	return nil
}

// Optional has fields visited after all the others, the last given first. A saved state may end before any of them,
// and they then stay as they are.
func (c *Codec) Optional(visit func()) { c.optional = append(c.optional, visit) }

func (c *Codec) walk(walk func(*Codec)) {
	walk(c)
	for _, visit := range slices.Backward(c.optional) {
		if !c.reading || len(c.data) > 0 {
			visit()
		}
	}
	c.optional = nil
}

// Reading reports whether fields are being restored.
func (c *Codec) Reading() bool { return c.reading }

func (c *Codec) take(size int) []byte {
	if len(c.data) < size {
		c.failed = true
		return make([]byte, size)
	}
	taken := c.data[:size]
	c.data = c.data[size:]
	return taken
}

func (c *Codec) word(w uint64) uint64 {
	if c.reading {
		return binary.LittleEndian.Uint64(c.take(8))
	}
	c.data = binary.LittleEndian.AppendUint64(c.data, w)
	return w
}

// Float visits numbers, bit for bit. Saving only reads them, since they may be on loan from another goroutine.
func (c *Codec) Float(fields ...*float64) {
	for _, f := range fields {
		if bits := c.word(math.Float64bits(*f)); c.reading {
			*f = math.Float64frombits(bits)
		}
	}
}

// Floats visits a vector whose length both sides know.
func (c *Codec) Floats(vector []float64) {
	for i := range vector {
		c.Float(&vector[i])
	}
}

// Int visits counters.
func (c *Codec) Int(fields ...*int64) {
	for _, n := range fields {
		*n = int64(c.word(uint64(*n)))
	}
}

// Count visits small whole numbers.
func (c *Codec) Count(fields ...*int) {
	for _, n := range fields {
		*n = int(int64(c.word(uint64(*n))))
	}
}

// Bool visits a flag.
func (c *Codec) Bool(field *bool) {
	var w uint64
	if *field {
		w = 1
	}
	*field = c.word(w) == 1
}

// Len visits the length of a list that follows, and returns it.
func (c *Codec) Len(length int) int {
	w := c.word(uint64(length))
	if c.reading && w > uint64(len(c.data)) {
		c.failed = true
		return 0
	}
	return int(w)
}

// Stream visits random streams.
func (c *Codec) Stream(streams ...*random.Stream) {
	for _, s := range streams {
		s.High, s.Low = c.word(s.High), c.word(s.Low)
	}
}
