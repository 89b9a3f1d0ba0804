package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

const (
	queueStreamName = "STARLING"
	workPrefix      = "starling.work." // then the job
	// ackWait is how long a task stays with a worker that has stopped saying that it is at it.
	ackWait = 6 * time.Second
	// abandonedAfter is when the server clears away what a killed process left.
	abandonedAfter = 7 * 24 * time.Hour
	// mostQueued is enough to keep a hundred large machines busy, and little to leave behind.
	mostQueued  = 8192
	callTimeout = 2 * time.Second
)

// task is one trial in the queue.
type task struct {
	Number, Scenario, Trial int
}

// taskQueue keeps one job's unfinished tasks in the JetStream work queue, and puts back any that the server forgets.
type taskQueue struct {
	js     jetstream.JetStream
	job    string
	tasks  []task
	next   int          // the first task that was never queued
	queued map[int]bool // by number, until finished
	ready  bool
	// emptyLooks counts the calls of repair in a row that found no task in a queue that should have some.
	emptyLooks int
}

// fill does at most a moment's work, so that results are not kept waiting.
func (q *taskQueue) fill(ctx context.Context) error {
	const atOnce = 256
	if !q.ready {
		if err := q.declare(ctx); err != nil {
			return err
		}
	}
	for end := min(len(q.tasks), q.next+atOnce); q.next < end && len(q.queued) < mostQueued; q.next++ {
		if err := q.publish(ctx, q.next); isFull(err) && len(q.queued) > 0 {
			return nil // finished tasks will make room
		} else if err != nil {
			return err
		}
		q.queued[q.next] = true
	}
	return nil
}

func (q *taskQueue) declare(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	err := declareQueue(ctx, q.js, q.job)
	q.ready = err == nil
	return explainRefusal(err)
}

func (q *taskQueue) publish(ctx context.Context, number int) error {
	ctx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	encoded, _ := json.Marshal(q.tasks[number])
	_, err := q.js.Publish(ctx, workPrefix+q.job, encoded)
	return explainRefusal(err)
}

// repair mends the queue after a server has come back without its store.
func (q *taskQueue) repair(ctx context.Context) error {
	looking, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	consumer, err := q.js.Consumer(looking, queueStreamName, q.job)
	if errors.Is(err, jetstream.ErrConsumerNotFound) || errors.Is(err, jetstream.ErrStreamNotFound) {
		return q.declare(ctx)
	} else if err != nil {
		return err
	}
	if info := consumer.CachedInfo(); info.NumPending > 0 || info.NumAckPending > 0 {
		q.emptyLooks = 0
		return nil
	}
	// At the first look, the results may only be waiting their turn.
	if q.emptyLooks++; q.emptyLooks < 2 {
		return nil
	}
	q.emptyLooks = 0
	for n, number := range slices.Sorted(maps.Keys(q.queued)) {
		if err := q.publish(ctx, number); isFull(err) && n > 0 {
			return nil // a later repair puts back the rest
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (q *taskQueue) remove() {
	if !q.js.Conn().IsConnected() {
		return
	}
	ctx, cancel := context.WithTimeout(context.Background(), callTimeout)
	defer cancel()
	if stored, err := q.js.Stream(ctx, queueStreamName); err == nil {
		_ = stored.Purge(ctx, jetstream.WithPurgeSubject(workPrefix+q.job))
		_ = stored.DeleteConsumer(ctx, q.job)
	}
}
