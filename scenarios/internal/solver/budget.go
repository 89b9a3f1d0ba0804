package solver

import "context"

// workLimit is counted in units of about one multiply-add on sparse data, which takes a little under a nanosecond.
const workLimit = 1e10

// budget limits work by counting it, so that the answer does not depend on the machine's speed.
type budget struct {
	ctx  context.Context
	left float64
}

func (b *budget) spend(work float64) { b.left -= work }

func (b *budget) exhausted() bool { return b.left <= 0 || b.ctx.Err() != nil }

// lend runs job with only a share of the remaining work, and says whether that was enough.
func (b *budget) lend(share float64, job func()) (enough bool) {
	kept := b.left * (1 - share)
	b.left -= kept
	job()
	enough = b.left > 0
	b.left += kept
	return enough
}
