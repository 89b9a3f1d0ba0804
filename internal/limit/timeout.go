package limit

import (
	"context"
	"errors"
	"time"
)

var errTimeout = errors.New("the run reached its -timeout")

// WithTimeout ends ctx after a run's -timeout, if that is not 0.
func WithTimeout(ctx context.Context, timeout time.Duration) (context.Context, context.CancelFunc) {
	if timeout == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeoutCause(ctx, timeout, errTimeout)
}

// TimedOut tells that from any other end of ctx.
func TimedOut(ctx context.Context) bool { return errors.Is(context.Cause(ctx), errTimeout) }
