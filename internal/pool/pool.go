// Package pool runs numbered jobs on a bounded number of goroutines.
package pool

import (
	"context"
	"sync"
	"sync/atomic"
)

// Each starts job for 0, 1, … count − 1, at most workers at a time, and waits for them.
// Once ctx is done or a job fails it starts no more. It returns the first failure.
func Each(ctx context.Context, count, workers int, job func(n int) error) error {
	var (
		next    atomic.Int64
		failure atomic.Pointer[error]
		running sync.WaitGroup
	)
	for range min(count, max(1, workers)) {
		running.Go(func() {
			for failure.Load() == nil && ctx.Err() == nil {
				n := int(next.Add(1)) - 1
				if n >= count {
					return
				}
				if err := job(n); err != nil {
					failure.CompareAndSwap(nil, &err)
				}
			}
		})
	}
	running.Wait()
	if err := failure.Load(); err != nil {
		return *err
	}
	return nil
}
