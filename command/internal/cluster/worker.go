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
	identity answer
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
		identity: answer{ID: n.id, Name: fmt.Sprintf("%s/%d", host, os.Getpid()), Build: n.build, AllowExec: own.AllowExec},
	}
	if len(own.Costs) > 0 {
		w.slots = make(chan struct{}, 1) // the trials share the user's functions
	}
	calls, lines := make(chan *nats.Msg, 1024), make(chan *line, 1024)
	n.mu.Lock()
	n.accept = func(l *line) {
		select {
		case lines <- l:
		default:
			l.close()
		}
	}
	n.mu.Unlock()
	if _, err := n.conn.ChanSubscribe(rollCallSubject, calls); err != nil {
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
		case m := <-calls:
			w.answer(m)
		case l := <-lines:
			w.serving.Go(func() { w.serve(ctx, l) })
		}
	}
}

func (w *worker) answer(m *nats.Msg) {
	var c call
	if json.Unmarshal(m.Data, &c) != nil {
		return
	}
	if obstacle := c.obstacle(&w.identity); obstacle != "" && !w.declined[c.Job] {
		w.declined[c.Job] = true
		w.log(fmt.Sprintf("This worker cannot serve a run: %s.", obstacle))
	}
	a := w.identity
	a.Jobs = int(w.jobs.Load())
	encoded, _ := json.Marshal(a)
	_ = m.Respond(encoded)
}

// serve does one job, until the process that started it hangs up.
func (w *worker) serve(ctx context.Context, l *line) {
	w.jobs.Add(1)
	defer w.jobs.Add(-1)
	defer l.close()
	defer context.AfterFunc(ctx, func() { l.fail(ctx.Err()) })()
	job := &assignment{worker: w, conversation: converse[reply, order](l), files: map[string][]byte{}}
	first, err := job.listen()
	if err != nil {
		return
	}
	l.mu.Lock()
	l.wait = first.Wait
	l.mu.Unlock()
	switch obstacle := first.Call.obstacle(&w.identity); {
	case obstacle != "":
		err = errors.New(obstacle)
	case first.Kind == takeTrials:
		err = job.takeTrials(first.Call.Job)
	case first.Kind == takePart:
		err = job.takePart(first)
	}
	if err != nil && l.ctx.Err() == nil {
		w.log(fmt.Sprintf("Gave up a run: %v.", err))
		_ = job.say(&reply{Kind: failed, Failure: err.Error()})
		<-l.ctx.Done()
	}
}
