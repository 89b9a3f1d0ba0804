package pool

import (
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestPoolsShareTheirSeats(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const pools, jobs, seats = 4, 6, 3
		ctx, began := WithSeats(t.Context(), seats), time.Now()
		var done atomic.Int64
		err := Each(ctx, pools, pools, func(int) error {
			return Each(ctx, jobs, jobs, func(int) error {
				Seated(ctx, func() { time.Sleep(time.Second) })
				done.Add(1)
				return nil
			})
		})
		if took := time.Since(began); err != nil || done.Load() != pools*jobs || took != pools*jobs/seats*time.Second {
			t.Errorf("%d jobs of a second took %v on %d seats (%v)", done.Load(), took, seats, err)
		}
	})
}
