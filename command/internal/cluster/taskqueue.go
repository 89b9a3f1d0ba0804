package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	streamName = "STARLING"
	workPrefix = "starling.work." // then the job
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

// backlog keeps one job's unfinished tasks in the JetStream work queue, and puts back any that the server forgets.
type backlog struct {
	js     jetstream.JetStream
	job    string
	tasks  []task
	next   int          // the first task that was never queued
	queued map[int]bool // by number, until finished
	ready  bool
	// emptyLooks counts the audits in a row that found no task in a queue that should have some.
	emptyLooks int
}

// fill does at most a moment's work, so that results are not kept waiting.
func (b *backlog) fill(ctx context.Context) error {
	const atOnce = 256
	if !b.ready {
		if err := b.declare(ctx); err != nil {
			return err
		}
	}
	for end := min(len(b.tasks), b.next+atOnce); b.next < end && len(b.queued) < mostQueued; b.next++ {
		if err := b.publish(ctx, b.next); err != nil {
			return err
		}
		b.queued[b.next] = true
	}
	return nil
}

func (b *backlog) declare(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	_, err := b.js.CreateStream(ctx, jetstream.StreamConfig{
		Name: streamName, Subjects: []string{workPrefix + "*"}, Retention: jetstream.WorkQueuePolicy, MaxAge: abandonedAfter,
	})
	// An operator may have made the stream with replicas or limits of their own.
	if err == nil || errors.Is(err, jetstream.ErrStreamNameAlreadyInUse) {
		_, err = b.js.CreateOrUpdateConsumer(ctx, streamName, jetstream.ConsumerConfig{
			Durable: b.job, FilterSubject: workPrefix + b.job, AckPolicy: jetstream.AckExplicitPolicy, AckWait: ackWait,
			MaxAckPending: 2 * mostQueued, MaxWaiting: mostQueued, InactiveThreshold: abandonedAfter,
		})
	}
	if errors.Is(err, nats.ErrNoResponders) || errors.Is(err, jetstream.ErrJetStreamNotEnabled) || errors.Is(err, jetstream.ErrJetStreamNotEnabledForAccount) {
		return fmt.Errorf("%w; start it with nats-server -js", errNoJetStream)
	}
	b.ready = err == nil
	return err
}

var errNoJetStream = errors.New("the server has no JetStream, which the queue needs")

func (b *backlog) publish(ctx context.Context, number int) error {
	ctx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	encoded, _ := json.Marshal(b.tasks[number])
	_, err := b.js.Publish(ctx, workPrefix+b.job, encoded)
	return err
}

// audit mends the queue after a server has come back without its store.
func (b *backlog) audit(ctx context.Context) error {
	looking, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	consumer, err := b.js.Consumer(looking, streamName, b.job)
	if errors.Is(err, jetstream.ErrConsumerNotFound) || errors.Is(err, jetstream.ErrStreamNotFound) {
		return b.declare(ctx)
	} else if err != nil {
		return err
	}
	if info := consumer.CachedInfo(); info.NumPending > 0 || info.NumAckPending > 0 {
		b.emptyLooks = 0
		return nil
	}
	// At the first look, the results may only be waiting their turn.
	if b.emptyLooks++; b.emptyLooks < 2 {
		return nil
	}
	b.emptyLooks = 0
	for _, number := range slices.Sorted(maps.Keys(b.queued)) {
		if err := b.publish(ctx, number); err != nil {
			return err
		}
	}
	return nil
}

func (b *backlog) remove() {
	if !b.js.Conn().IsConnected() {
		return
	}
	ctx, cancel := context.WithTimeout(context.Background(), callTimeout)
	defer cancel()
	if stream, err := b.js.Stream(ctx, streamName); err == nil {
		_ = stream.Purge(ctx, jetstream.WithPurgeSubject(workPrefix+b.job))
		_ = stream.DeleteConsumer(ctx, b.job)
	}
}
