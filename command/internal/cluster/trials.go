package cluster

import (
	"context"
	"encoding/json"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"example.com/starling/scenarios"
)

// takeTrials runs trials from the job's queue until the stream ends.
func (a *assignment) takeTrials(job string) error {
	a.worker.log("Taking trials from a queue.")
	var ran atomic.Int64
	var running sync.WaitGroup
	defer func() { a.worker.log(fmt.Sprintf("Left the queue after %d trials.", ran.Load())) }()
	defer running.Wait()
	ctx, cancel := context.WithCancel(a.ctx)
	defer cancel()

	var latest *scenarios.Plan
	var scenario int
	var room chan struct{} // for as many of its trials as fit in memory
	var consumer jetstream.Consumer
	for {
		select {
		case <-ctx.Done():
			return nil
		case a.worker.slots <- struct{}{}:
		}
		if consumer == nil { // faults of the queue are for the starting process to mend or report
			consumer, _ = a.worker.js.Consumer(perCall, queueStreamName, job)
		}
		m, t := nextTask(consumer)
		if m == nil {
			<-a.worker.slots
			sleep(ctx, tick) // leaves the slot to other jobs
			continue
		}
		release := hold(m)
		if latest == nil || scenario != t.Scenario {
			plan, err := a.prepare(t.Scenario)
			if err != nil {
				<-a.worker.slots
				release(false)
				return err
			}
			latest, scenario, room = plan, t.Scenario, make(chan struct{}, plan.Parallel())
		}
		plan, turns := latest, room
		turns <- struct{}{}
		running.Go(func() {
			trial := plan.RunTrial(ctx, t.Trial, scenarios.TrialOptions{})
			<-turns
			<-a.worker.slots
			if trial.Status == scenarios.Interrupted || ctx.Err() != nil {
				release(false)
				return
			}
			ran.Add(1)
			release(a.send(&reply{Kind: ranTrial, Task: t.Number, Trial: trial}) == nil && a.flush() == nil)
		})
	}
}

// nextTask returns nil if no task comes soon.
func nextTask(consumer jetstream.Consumer) (m jetstream.Msg, t task) {
	const patience = 300 * time.Millisecond
	if consumer != nil {
		m, _ = consumer.Next(jetstream.FetchMaxWait(patience))
	}
	if m != nil && json.Unmarshal(m.Data(), &t) != nil {
		_ = m.Term()
		return nil, t
	}
	return m, t
}

// hold keeps a task from other workers until it is released, as done or for another to take.
func hold(m jetstream.Msg) (release func(done bool)) {
	ctx, stop := context.WithCancel(context.Background())
	go func() {
		for sleep(ctx, ackWait/6) {
			_ = m.InProgress()
		}
	}()
	return func(done bool) {
		if stop(); done {
			_ = m.Ack()
		} else {
			_ = m.Nak()
		}
	}
}
