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
	node    *Node
	roll    *rollCall
	backlog backlog
	specs   []*scenarios.Spec
	workers map[string]*hired // by ID
	news    chan news

	kept []bool
	left int
	keep func(job int, trial *scenarios.Trial) error

	// These count roll calls in a row.
	withoutWorkers, withoutQueue int
}

// news is a worker's reply, or the end of its line.
type news struct {
	from  *hired
	reply *reply
	err   error
}

// Distribute has workers run the jobs. A trial may run twice if its worker seems dead, but keep is called once for each.
func (n *Node) Distribute(ctx context.Context, jobs []study.Job, keep func(job int, trial *scenarios.Trial) error) error {
	js, err := jetstream.New(n.conn)
	if err != nil {
		return err
	}
	d := &dispatcher{node: n, workers: map[string]*hired{}, news: make(chan news), kept: make([]bool, len(jobs)), left: len(jobs), keep: keep}
	tasks := make([]task, len(jobs))
	for number, job := range jobs {
		if number == 0 || job.Spec != jobs[number-1].Spec {
			d.specs = append(d.specs, job.Spec)
		}
		tasks[number] = task{number, len(d.specs) - 1, job.Trial}
	}
	if d.roll, err = n.newRollCall(n.callFor(d.specs)); err != nil {
		return err
	}
	defer d.roll.close()
	d.backlog = backlog{js: js, job: d.roll.call.Job, tasks: tasks, queued: map[int]bool{}}
	defer d.backlog.remove()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer func() {
		for _, w := range d.workers {
			w.close()
		}
	}()
	if err := d.backlog.fill(ctx); errors.Is(err, errNoJetStream) {
		return err
	}
	return d.run(ctx)
}

func (d *dispatcher) run(ctx context.Context) (err error) {
	rounds := time.NewTicker(rollCallInterval)
	defer rounds.Stop()
	d.roll.ask()
	for round := 0; d.left > 0 && err == nil; {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case m := <-d.roll.answers:
			if a := d.roll.judge(m); a != nil && d.workers[a.ID] == nil {
				d.hire(ctx, a)
			}
		case n := <-d.news:
			err = d.read(ctx, n)
		case <-rounds.C:
			round++
			err = d.review(ctx, round)
		}
	}
	return cmp.Or(ctx.Err(), err)
}

func (d *dispatcher) hire(ctx context.Context, a *answer) {
	w := d.node.hire(ctx, a, d.specs, order{Kind: takeTrials, Call: d.roll.call})
	d.workers[a.ID] = w
	go func() {
		for {
			r, err := w.next()
			select {
			case d.news <- news{w, r, err}:
			case <-ctx.Done():
				return
			}
			if err != nil || r.Kind != ranTrial {
				return
			}
		}
	}()
}

func (d *dispatcher) read(ctx context.Context, n news) error {
	r := n.reply
	if n.err != nil || r.Kind != ranTrial {
		n.from.close()
		delete(d.workers, n.from.ID)
		if n.err == nil {
			d.roll.refuse(n.from.answer, r.Failure)
		} else if ctx.Err() == nil && d.node.conn.IsConnected() {
			d.node.log(fmt.Sprintf("A worker's trials go back in the queue: %v.", n.err))
		}
		return nil
	}
	if r.Task < 0 || r.Task >= len(d.kept) || d.kept[r.Task] || r.Trial == nil || r.Trial.Number != d.backlog.tasks[r.Task].Trial {
		return nil
	}
	d.kept[r.Task] = true
	d.left--
	delete(d.backlog.queued, r.Task)
	return d.keep(r.Task, r.Trial)
}

// review looks for workers, tends the queue, and gives up if either has been missing for too long.
func (d *dispatcher) review(ctx context.Context, round int) error {
	const auditEvery = 4
	tooLong := func(rounds int) bool { return time.Duration(rounds)*rollCallInterval > d.node.wait }
	d.roll.ask()
	if d.withoutWorkers++; len(d.workers) > 0 {
		d.withoutWorkers = 0
	} else if tooLong(d.withoutWorkers) {
		return d.roll.tooFew("no worker could take the work")
	} else if d.withoutWorkers == auditEvery {
		d.node.log(fmt.Sprintf("No worker is there yet; waiting up to %s.", d.node.wait))
	}

	began, err := time.Now(), d.node.serverLost(d.node.wait)
	if d.node.conn.IsConnected() {
		if err = d.backlog.fill(ctx); err != nil || d.withoutQueue > 0 || round%auditEvery == 0 {
			err = cmp.Or(d.backlog.audit(ctx), err)
		}
		if err != nil {
			err = d.node.withTrouble(fmt.Errorf("the work queue on %s does not work: %w", d.node.server, err))
		}
	}
	if d.withoutQueue += 1 + int(time.Since(began)/rollCallInterval); err == nil {
		d.withoutQueue = 0
	}
	if tooLong(d.withoutQueue) {
		return err
	}
	return nil
}
