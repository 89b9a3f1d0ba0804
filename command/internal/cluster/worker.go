package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/nats-io/nats.go"

	"example.com/starling/scenarios"
)

// worker serves any number of jobs at once.
type worker struct {
	*Node
	own      scenarios.Spec
	identity workerInfo
	slots    chan struct{} // one for each queued trial that may run at once
	jobs     atomic.Int64
	serving  sync.WaitGroup
	declined map[string]bool // by job
}

// Work serves runs and sweeps until ctx is done. own gives what no scenario holds: the Go fields and AllowExec.
func (n *Node) Work(ctx context.Context, own scenarios.Spec) error {
	host, _ := os.Hostname()
	w := &worker{
		Node: n, own: own, declined: map[string]bool{}, slots: make(chan struct{}, runtime.GOMAXPROCS(0)),
		identity: workerInfo{ID: n.id, Name: fmt.Sprintf("%s/%d", host, os.Getpid()), Build: n.build, AllowExec: own.AllowExec},
	}
	if len(own.Costs) > 0 {
		w.slots = make(chan struct{}, 1) // the trials share the user's functions
	}
	offers := make(chan *nats.Msg, 1024)
	if _, err := n.conn.ChanSubscribe(discoverySubject, offers); err != nil {
		return err
	}
	closed := n.conn.StatusChanged(nats.CLOSED)
	// The server answers in order, so by then it has objected to any subject that it does not allow.
	if err := errors.Join(n.conn.FlushTimeout(callTimeout), n.conn.LastError()); err != nil {
		return fmt.Errorf("the NATS server at %s does not let the worker listen: %w", n.server, err)
	}
	n.log(fmt.Sprintf("The worker %s (build %s) is waiting for work from %s.", w.identity.Name, n.build.Program, n.server))
	ctx, stop := context.WithCancel(ctx)
	defer w.serving.Wait()
	defer stop()
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-closed:
			return fmt.Errorf("the NATS server at %s has shut the worker out: %w", n.server, n.conn.LastError())
		case m := <-offers:
			w.answer(m)
		case s := <-n.hires:
			w.serving.Go(func() { w.serve(ctx, s) })
		}
	}
}

func (w *worker) answer(m *nats.Msg) {
	var offer jobOffer
	if json.Unmarshal(m.Data, &offer) != nil {
		return
	}
	if reason := offer.refusalReason(&w.identity); reason != "" && !w.declined[offer.Job] {
		w.declined[offer.Job] = true
		w.log(fmt.Sprintf("This worker cannot serve a run: %s.", reason))
	}
	a := w.identity
	a.Jobs = int(w.jobs.Load())
	encoded, _ := json.Marshal(a)
	_ = m.Respond(encoded)
}

// serve does one job, until the process that started it hangs up.
func (w *worker) serve(ctx context.Context, s *stream) {
	w.jobs.Add(1)
	defer w.jobs.Add(-1)
	defer s.close()
	defer context.AfterFunc(ctx, func() { s.fail(ctx.Err()) })()
	job := &assignment{worker: w, messageStream: newMessageStream[reply, order](s), files: map[string][]byte{}}
	first, err := job.receive()
	if err != nil {
		return
	}
	s.mu.Lock()
	s.wait = first.Wait
	s.mu.Unlock()
	switch reason := first.Offer.refusalReason(&w.identity); {
	case reason != "":
		err = errors.New(reason)
	case first.Kind == takeTrials:
		err = job.takeTrials(first.Offer.Job)
	case first.Kind == takePart:
		err = job.takePart(first)
	}
	if err != nil && s.ctx.Err() == nil {
		w.log(fmt.Sprintf("Gave up a run: %v.", err))
		_ = job.send(&reply{Kind: failed, Failure: err.Error()})
		<-s.ctx.Done()
	}
}
