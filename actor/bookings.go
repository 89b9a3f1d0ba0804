package actor

import (
	"slices"
	"sort"

	"example.com/starling/internal/codec"
)

// bookings are the times at which a link is sending, in order. A message that is sent again books ahead,
// and later messages use the gaps.
type bookings []booking

type booking struct{ from, to float64 }

// forget drops what is over by this time.
func (b *bookings) forget(time float64) { *b = slices.Delete(*b, 0, b.firstAfter(time)) }

func (b *bookings) firstAfter(time float64) int {
	return sort.Search(len(*b), func(n int) bool { return (*b)[n].to > time })
}

// book takes the first free stretch of this length from a time on, and returns its end.
func (b *bookings) book(from, length float64) float64 {
	n, all := b.firstAfter(from), *b
	for ; n < len(all) && all[n].from < from+length; n++ {
		from = all[n].to
	}
	if n > 0 && all[n-1].to == from {
		all[n-1].to += length
	} else {
		*b = slices.Insert(all, n, booking{from, from + length})
	}
	return from + length
}

func (b *bookings) walk(c *codec.Codec) {
	if count := c.Len(len(*b)); c.Reading() {
		*b = make(bookings, count)
	}
	for n := range *b {
		c.Float(&(*b)[n].from, &(*b)[n].to)
	}
}
