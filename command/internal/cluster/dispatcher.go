package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"example.com/starling/scenarios"
)

// Job is one trial of a resolved spec. Consecutive jobs may share their Spec.
type Job struct {
	Spec  *scenarios.Spec
	Trial int
}

// dispatcher hands one job's trials to whichever workers there are. One goroutine runs it.
type dispatcher struct {
	*discovery
	queue  taskQueue
	events chan workerEvent
	keep   func(job int, trial *scenarios.Trial) error

	// These count rounds of discovery in a row.
	withoutWorkers, withoutQueue int
}

// workerEvent is a worker's reply, or the end of its stream.
type workerEvent struct {
	from  *remoteWorker
	reply *reply
	err   error
}

// Distribute has workers run the jobs. A trial may run twice if its worker seems dead, but keep is called once for each.
func (n *Node) Distribute(ctx context.Context, jobs []Job, keep func(job int, trial *scenarios.Trial) error) error {
	queue := taskQueue{js: n.js, unfinished: map[int]bool{}, queued: map[int]bool{}}
	var specs []*scenarios.Spec
	for number, job := range jobs {
		if number == 0 || job.Spec != jobs[number-1].Spec {
			specs = append(specs, job.Spec)
		}
		queue.tasks, queue.unfinished[number] = append(queue.tasks, task{number, len(specs) - 1, job.Trial}), true
	}
	search, err := n.newDiscovery(specs...)
	if err != nil {
		return err
	}
	queue.job = search.offer.Job
	defer queue.remove()
	defer search.close()
	d := &dispatcher{discovery: search, queue: queue, events: make(chan workerEvent), keep: keep}
	if err := d.queue.fill(ctx); errors.Is(err, errRefused) {
		return err
	}
	return d.run(ctx)
}

func (d *dispatcher) run(ctx context.Context) (err error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	rounds := time.Tick(discoveryInterval)
	d.ask()
	for round := 0; len(d.queue.unfinished) > 0 && err == nil; {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case m := <-d.answers:
			if a := d.eligibleWorker(m); a != nil && d.hired[a.ID] == nil {
				go d.listen(ctx, d.hire(ctx, a, order{Kind: takeTrials}))
			}
		case e := <-d.events:
			err = d.handleEvent(ctx, e)
		case <-rounds:
			round++
			err = d.review(ctx, round)
		}
	}
	return cmp.Or(ctx.Err(), err)
}

func (d *dispatcher) listen(ctx context.Context, w *remoteWorker) {
	for e := (workerEvent{from: w}); e.err == nil; {
		e.reply, e.err = w.next()
		select {
		case d.events <- e:
		case <-ctx.Done():
			return
		}
	}
}

func (d *dispatcher) handleEvent(ctx context.Context, e workerEvent) error {
	r := e.reply
	if e.err != nil {
		e.from.close()
		delete(d.hired, e.from.ID)
		if r.Kind == failed {
			d.refuse(e.from.workerInfo, r.Failure)
		} else if ctx.Err() == nil && d.node.conn.IsConnected() {
			d.node.log(fmt.Sprintf("A worker's trials go back in the queue: %v.", e.err))
		}
		return nil
	}
	if !d.queue.unfinished[r.Task] || r.Trial == nil || r.Trial.Number != d.queue.tasks[r.Task].Trial {
		return nil
	}
	delete(d.queue.unfinished, r.Task)
	delete(d.queue.queued, r.Task)
	return d.keep(r.Task, r.Trial)
}

// review looks for workers, tends the queue, and gives up if either has been missing for too long.
func (d *dispatcher) review(ctx context.Context, round int) error {
	const checkEvery = 4
	tooLong := func(rounds int) bool { return time.Duration(rounds)*discoveryInterval > d.node.wait }
	d.ask()
	if d.withoutWorkers++; len(d.hired) > 0 {
		d.withoutWorkers = 0
	} else if tooLong(d.withoutWorkers) {
		return d.tooFew("no worker could take the work")
	} else if d.withoutWorkers == checkEvery {
		d.node.log(fmt.Sprintf("No worker is there yet; waiting up to %s.", d.node.wait))
	}

	began, err := time.Now(), d.node.serverLost(d.node.wait)
	if d.node.conn.IsConnected() {
		if err = d.queue.fill(ctx); err != nil || d.withoutQueue > 0 || round%checkEvery == 0 {
			err = cmp.Or(d.queue.repair(), err)
		}
		if err != nil {
			err = d.node.withServerError(fmt.Errorf("the work queue on %s does not work: %w", d.node.server, err))
		}
	}
	if d.withoutQueue += 1 + int(time.Since(began)/discoveryInterval); err == nil {
		d.withoutQueue = 0
	}
	if tooLong(d.withoutQueue) {
		return err
	}
	return nil
}
