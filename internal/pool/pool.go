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

type seatsKey struct{}

// WithSeats lets so many calls of Seated run at once, whichever pools they are in.
func WithSeats(ctx context.Context, count int) context.Context {
	return context.WithValue(ctx, seatsKey{}, make(chan struct{}, max(1, count)))
}

// Seated does some work once one of ctx's seats is free, if it has any.
func Seated(ctx context.Context, work func()) {
	if seats, ok := ctx.Value(seatsKey{}).(chan struct{}); ok {
		seats <- struct{}{}
		defer func() { <-seats }()
	}
	work()
}

type ownKey struct{}

// Own marks the ctx of a job of Each that runs none of its caller's code, so that its goroutine is never locked to a thread.
func Own(ctx context.Context) context.Context { return context.WithValue(ctx, ownKey{}, true) }

// IsOwn reports whether ctx has that mark.
func IsOwn(ctx context.Context) bool { return ctx.Value(ownKey{}) != nil }
