package watch

import (
	"context"
	"net/http"
	"sync/atomic"
	"time"
)

// audience is the clients of one address that poll: scrapers, or live pages.
type audience struct {
	lastVisit atomic.Pointer[time.Time]
	sawEnd    atomic.Bool
}

// counting notes the visits to a handler that shows the board.
func (a *audience) counting(b *board, next http.Handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		a.lastVisit.Store(new(time.Now()))
		over := b.read().over
		if next.ServeHTTP(w, r); over {
			a.sawEnd.Store(true)
		}
	}
}

// awaitLastVisit waits for a client that has come lately to come once more.
func (a *audience) awaitLastVisit() {
	const patience = 3 * time.Second
	if last := a.lastVisit.Load(); last != nil {
		await(context.Background(), patience-time.Since(*last), a.sawEnd.Load)
	}
}

// await reports whether a condition comes to hold in time.
func await(ctx context.Context, patience time.Duration, holds func() bool) bool {
	for end := time.Now().Add(patience); !holds() && ctx.Err() == nil && time.Now().Before(end); {
		time.Sleep(5 * time.Millisecond)
	}
	return holds()
}
