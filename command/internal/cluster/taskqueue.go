package cluster

import (
	"context"
	"encoding/json"
	"errors"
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

// perCall has no deadline, so JetStream allows each call callTimeout.
var perCall = context.Background()

// task is one trial in the queue.
type task struct {
	Number, Scenario, Trial int
}

// taskQueue keeps one job's unfinished tasks in the JetStream work queue, and puts back any that the server forgets.
type taskQueue struct {
	js    jetstream.JetStream
	job   string
	tasks []task
	// These are by number. Every unfinished task before next is queued.
	unfinished, queued map[int]bool
	next               int
	declared           bool
	// emptyLooks counts the calls of repair in a row that found no task in a queue that should have some.
	emptyLooks int
}

// fill does at most a moment's work, so that results are not kept waiting.
func (q *taskQueue) fill(ctx context.Context) error {
	const atOnce = 256
	if !q.declared {
		if err := declareQueue(perCall, q.js, q.job); err != nil {
			return explainRefusal(err)
		}
		q.declared = true
	}
	for most := min(len(q.queued)+atOnce, mostQueued); q.next < len(q.tasks) && len(q.queued) < most && ctx.Err() == nil; q.next++ {
		if !q.unfinished[q.next] {
			continue
		}
		encoded, _ := json.Marshal(q.tasks[q.next])
		if _, err := q.js.Publish(perCall, workPrefix+q.job, encoded); isFull(err) && len(q.queued) > 0 {
			return nil // finished tasks will make room
		} else if err != nil {
			return explainRefusal(err)
		}
		q.queued[q.next] = true
	}
	return nil
}

// repair has fill mend the queue after a server has come back without its store.
func (q *taskQueue) repair() error {
	consumer, err := q.js.Consumer(perCall, queueStreamName, q.job)
	if errors.Is(err, jetstream.ErrConsumerNotFound) || errors.Is(err, jetstream.ErrStreamNotFound) {
		q.declared = false
	} else if err != nil {
		return err
	} else if info := consumer.CachedInfo(); info.NumPending > 0 || info.NumAckPending > 0 {
		q.emptyLooks = 0
	} else if q.emptyLooks++; q.emptyLooks > 1 { // at the first look, the results may only be waiting their turn
		q.emptyLooks, q.next, q.queued = 0, 0, map[int]bool{}
	}
	return nil
}

func (q *taskQueue) remove() {
	if !q.js.Conn().IsConnected() {
		return
	}
	if stored, err := q.js.Stream(perCall, queueStreamName); err == nil {
		_ = stored.Purge(perCall, jetstream.WithPurgeSubject(workPrefix+q.job))
		_ = stored.DeleteConsumer(perCall, q.job)
	}
}
