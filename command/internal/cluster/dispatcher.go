package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"example.com/starling/command/internal/study"
	"example.com/starling/scenarios"
)

// dispatcher hands one job's trials to whichever workers there are. One goroutine runs it.
type dispatcher struct {
	node      *Node
	discovery *discovery
	queue     taskQueue
	specs     []*scenarios.Spec
	workers   map[string]*remoteWorker // by ID
	events    chan workerEvent

	kept []bool
	left int
	keep func(job int, trial *scenarios.Trial) error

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
func (n *Node) Distribute(ctx context.Context, jobs []study.Job, keep func(job int, trial *scenarios.Trial) error) error {
	js, err := jetstream.New(n.conn)
	if err != nil {
		return err
	}
	d := &dispatcher{node: n, workers: map[string]*remoteWorker{}, events: make(chan workerEvent), kept: make([]bool, len(jobs)), left: len(jobs), keep: keep}
	tasks := make([]task, len(jobs))
	for number, job := range jobs {
		if number == 0 || job.Spec != jobs[number-1].Spec {
			d.specs = append(d.specs, job.Spec)
		}
		tasks[number] = task{number, len(d.specs) - 1, job.Trial}
	}
	if d.discovery, err = n.newDiscovery(n.offerFor(d.specs)); err != nil {
		return err
	}
	defer d.discovery.close()
	d.queue = taskQueue{js: js, job: d.discovery.offer.Job, tasks: tasks, queued: map[int]bool{}}
	defer d.queue.remove()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer func() {
		for _, w := range d.workers {
			w.close()
		}
	}()
	if err := d.queue.fill(ctx); errors.Is(err, errRefused) {
		return err
	}
	return d.run(ctx)
}

func (d *dispatcher) run(ctx context.Context) (err error) {
	rounds := time.NewTicker(discoveryInterval)
	defer rounds.Stop()
	d.discovery.ask()
	for round := 0; d.left > 0 && err == nil; {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case m := <-d.discovery.answers:
			if a := d.discovery.eligibleWorker(m); a != nil && d.workers[a.ID] == nil {
				d.assignWorker(ctx, a)
			}
		case e := <-d.events:
			err = d.handleEvent(ctx, e)
		case <-rounds.C:
			round++
			err = d.review(ctx, round)
		}
	}
	return cmp.Or(ctx.Err(), err)
}

func (d *dispatcher) assignWorker(ctx context.Context, a *workerInfo) {
	w := d.node.assignWorker(ctx, a, d.specs, order{Kind: takeTrials, Offer: d.discovery.offer})
	d.workers[a.ID] = w
	go func() {
		for {
			r, err := w.next()
			select {
			case d.events <- workerEvent{w, r, err}:
			case <-ctx.Done():
				return
			}
			if err != nil || r.Kind != ranTrial {
				return
			}
		}
	}()
}

func (d *dispatcher) handleEvent(ctx context.Context, e workerEvent) error {
	r := e.reply
	if e.err != nil || r.Kind != ranTrial {
		e.from.close()
		delete(d.workers, e.from.ID)
		if e.err == nil {
			d.discovery.refuse(e.from.workerInfo, r.Failure)
		} else if ctx.Err() == nil && d.node.conn.IsConnected() {
			d.node.log(fmt.Sprintf("A worker's trials go back in the queue: %v.", e.err))
		}
		return nil
	}
	if r.Task < 0 || r.Task >= len(d.kept) || d.kept[r.Task] || r.Trial == nil || r.Trial.Number != d.queue.tasks[r.Task].Trial {
		return nil
	}
	d.kept[r.Task] = true
	d.left--
	delete(d.queue.queued, r.Task)
	return d.keep(r.Task, r.Trial)
}

// review looks for workers, tends the queue, and gives up if either has been missing for too long.
func (d *dispatcher) review(ctx context.Context, round int) error {
	const checkEvery = 4
	tooLong := func(rounds int) bool { return time.Duration(rounds)*discoveryInterval > d.node.wait }
	d.discovery.ask()
	if d.withoutWorkers++; len(d.workers) > 0 {
		d.withoutWorkers = 0
	} else if tooLong(d.withoutWorkers) {
		return d.discovery.tooFew("no worker could take the work")
	} else if d.withoutWorkers == checkEvery {
		d.node.log(fmt.Sprintf("No worker is there yet; waiting up to %s.", d.node.wait))
	}

	began, err := time.Now(), d.node.serverLost(d.node.wait)
	if d.node.conn.IsConnected() {
		if err = d.queue.fill(ctx); err != nil || d.withoutQueue > 0 || round%checkEvery == 0 {
			err = cmp.Or(d.queue.repair(ctx), err)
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
