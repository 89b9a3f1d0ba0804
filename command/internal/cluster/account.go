package cluster

import (
	"context"
	"errors"
	"fmt"

	"github.com/nats-io/nats.go/jetstream"
)

// The server's codes that nats.go has no name for.
const (
	codeAccountFull    jetstream.ErrorCode = 10002
	codeMostStreams    jetstream.ErrorCode = 10027
	codeNoMemory       jetstream.ErrorCode = 10028
	codeNoStorage      jetstream.ErrorCode = 10047
	codeStreamFull     jetstream.ErrorCode = 10077
	codeMostAckPending jetstream.ErrorCode = 10121
)

// errRefused marks what only the server's operator can mend, so that a job need not wait for it.
var errRefused = errors.New("the NATS server refuses the work queue")

// declareQueue makes the stream, if there is none, and the job's consumer, both within the account's limits.
func declareQueue(ctx context.Context, js jetstream.JetStream, job string) error {
	account, err := js.AccountInfo(ctx)
	if err != nil {
		return err
	}
	// An operator may have made the stream, and the server would check our request against the limits before it noticed.
	stored, err := js.Stream(ctx, queueStreamName)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		if stored, err = js.CreateStream(ctx, streamWithin(tierFor(account, 1))); err != nil {
			// Another job may have been quicker.
			if other, missing := js.Stream(ctx, queueStreamName); missing == nil {
				stored, err = other, nil
			}
		}
	}
	if err != nil {
		return err
	}
	config := stored.CachedInfo().Config
	consumer := jetstream.ConsumerConfig{
		Durable: job, FilterSubject: workPrefix + job, AckPolicy: jetstream.AckExplicitPolicy, AckWait: ackWait, MaxWaiting: mostQueued,
		MaxAckPending:     capped(2*mostQueued, tierFor(account, config.Replicas).Limits.MaxAckPending, config.ConsumerLimits.MaxAckPending),
		InactiveThreshold: capped(abandonedAfter, config.ConsumerLimits.InactiveThreshold),
	}
	if _, err = stored.CreateOrUpdateConsumer(ctx, consumer); errorCode(err) == codeMostAckPending {
		consumer.MaxAckPending = 0 // the server does not publish its own limit, but its default keeps to it
		_, err = stored.CreateOrUpdateConsumer(ctx, consumer)
	}
	return err
}

// tierFor picks from an account that has limits for each number of replicas.
func tierFor(account *jetstream.AccountInfo, replicas int) jetstream.Tier {
	if tier, ok := account.Tiers[fmt.Sprint("R", replicas)]; ok {
		return tier
	}
	return account.Tier
}

func streamWithin(tier jetstream.Tier) jetstream.StreamConfig {
	const roomy = 16 << 20 // a dozen jobs' full queues
	config := jetstream.StreamConfig{
		Name: queueStreamName, Subjects: []string{workPrefix + "*"}, Retention: jetstream.WorkQueuePolicy, MaxAge: abandonedAfter,
		Discard: jetstream.DiscardNew, // a full queue must not drop another job's tasks
	}
	limits := tier.Limits
	perStream, free := limits.StoreMaxStreamBytes, limits.MaxStore-int64(max(tier.Store, tier.ReservedStore))
	if limits.MaxStore == 0 {
		config.Storage = jetstream.MemoryStorage
		perStream, free = limits.MemoryMaxStreamBytes, limits.MaxMemory-int64(max(tier.Memory, tier.ReservedMemory))
	}
	if limits.MaxBytesRequired {
		// A size is reserved whole, so leave some to the account's other streams.
		config.MaxBytes = capped(roomy, perStream, free/2)
	}
	return config
}

// capped lowers wanted to the limits. One that is not positive is no limit.
func capped[T ~int | ~int64](wanted T, limits ...T) T {
	for _, limit := range limits {
		if limit > 0 {
			wanted = min(wanted, limit)
		}
	}
	return wanted
}

func errorCode(err error) jetstream.ErrorCode {
	if refusal, ok := errors.AsType[*jetstream.APIError](err); ok {
		return refusal.ErrorCode
	}
	return 0
}

func isFull(err error) bool {
	return errorCode(err) == codeStreamFull || errorCode(err) == codeAccountFull
}

// explainRefusal adds the setting to change.
func explainRefusal(err error) error {
	var fix string
	switch errorCode(err) {
	case jetstream.JSErrCodeJetStreamNotEnabled:
		fix = "start it with nats-server -js"
	case jetstream.JSErrCodeJetStreamNotEnabledForAccount:
		fix = `add "jetstream: enabled" to the account in the server's configuration`
	case codeMostStreams:
		fix = "raise the account's max_streams, or remove a stream"
	case codeNoMemory, codeNoStorage:
		fix = "raise the account's max_file or the server's max_file_store, or remove a stream"
	case jetstream.JSErrCodeMaximumConsumersLimit:
		fix = "each job takes one, so wait for another to end, or raise max_consumers"
	case codeStreamFull, codeAccountFull:
		// Other jobs may yet make room.
		return fmt.Errorf("%w; raise the limits of the stream %s, or the account's max_file", err, queueStreamName)
	default:
		return err
	}
	return fmt.Errorf("%w: %w; %s", errRefused, err, fix)
}
