// Package watch shows a run as it goes: Prometheus metrics, a live page, and the pacing that gives both time to see it.
//
// Trials copy what they have to a board at their barriers, and clients read only the board.
package watch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"slices"
	"sync"
	"time"

	"example.com/starling/command/internal/report"
	"example.com/starling/command/internal/results"
	"example.com/starling/scenarios"
)

const (
	// audienceWait is how long -pace auto waits for a scraper or the live page. Both come at least every second.
	audienceWait = 1500 * time.Millisecond
	autoPace     = 2 * time.Minute
)

// Session watches one run or sweep. It is safe for concurrent use.
type Session struct {
	pacer
	options Options
	board   *board
	server  *server // nil if nothing listens
}

// Start begins to serve, and settles the pace. first is the plan to show until a trial begins.
func Start(ctx context.Context, o Options, first *scenarios.Plan) (*Session, error) {
	address, listenErr := o.address()
	length, auto, paceErr := o.pace()
	if err := errors.Join(listenErr, paceErr); err != nil {
		return nil, err
	}
	if o.Jobs, o.Parallel = max(1, o.Jobs), max(1, o.Parallel); o.Log == nil {
		o.Log = io.Discard
	}
	s := &Session{options: o, board: newBoard(o, first)}
	if err := s.listen(address); err != nil {
		return nil, err
	}
	if auto && s.server != nil && (o.Watch || o.Terminal && await(ctx, audienceWait, s.server.visited)) {
		length = autoPace
		fmt.Fprintln(o.Log, "Spreading the run over two minutes so that you can watch it, early rounds slowest; -pace 0 runs at full speed.")
	}
	s.pacer = pacer{length: length, parallel: o.Parallel, waiting: o.Jobs}
	return s, nil
}

// Tuning takes note of the share of the tuning that is done. Tuning comes before the trials, and is not paced.
func (s *Session) Tuning(share float64) { s.board.change(func(b *standing) { b.tuned = share }) }

// Expect adds trials to those that will be followed, as a search does with each batch, and a cell that starts again.
func (s *Session) Expect(jobs int) { s.board.change(func(b *standing) { b.jobs += jobs }) }

// Show takes a study's results so far, none of which may change afterwards. limits is nil unless it is a search.
func (s *Session) Show(sweep results.Sweep, limits *results.Limits) {
	sweep.Cells = slices.Clone(sweep.Cells)
	overview := sync.OnceValue(func() report.Overview { return report.OverviewOf(&sweep, limits) })
	s.board.change(func(b *standing) { b.overview = overview })
}

func (s *Session) listen(address string) error {
	o := s.options
	if address == "" {
		if o.Watch {
			fmt.Fprintln(o.Log, "warning: -watch has no effect with -listen off.")
		}
		return nil
	}
	listener, err := net.Listen("tcp", address)
	if err != nil && o.Listen != "" {
		return fmt.Errorf("-listen: %w; choose another address, or off", err)
	}
	if err != nil {
		fmt.Fprintf(o.Log, "warning: Cannot listen on %s (is another run using it?), so Prometheus will not see this run. Choose an address with -listen.\n", address)
		if !o.Watch {
			return nil
		}
		// -watch asks for the page, which any port can serve.
		if listener, err = net.Listen("tcp", loopback+":0"); err != nil {
			return fmt.Errorf("-watch: %w", err)
		}
	}
	s.server = serve(listener, address, s.board)
	if !s.server.private {
		fmt.Fprintf(o.Log, "warning: Anyone who can reach %s can see this run: there is no password.\n", listener.Addr())
	}
	fmt.Fprintf(o.Log, "Live page at %s/ and metrics at %[1]s/metrics\n", s.server.url)
	return nil
}

// Close ends the session once the run is over. It first lets whoever is watching take the final
// figures, or with -watch serves until ctx is done.
func (s *Session) Close(ctx context.Context) {
	s.board.change(func(b *standing) { b.over = true })
	if s.server == nil {
		return
	}
	if s.options.Watch && ctx.Err() == nil {
		fmt.Fprintf(s.options.Log, "Still serving %s/ until Ctrl-C.\n", s.server.url)
		<-ctx.Done()
	}
	s.server.stop()
}
