package cli

import (
	"context"
	"errors"

	"example.com/starling/internal/study"
	"example.com/starling/scenarios"
)

func checkCluster(_ *study.Study, command scenarios.CommandOptions) error {
	if command.NATS != "" || command.Workers > 0 {
		return errors.New("this build cannot use NATS")
	}
	return nil
}

func (in *invocation) connect(context.Context, *study.Options) (disconnect func(), err error) {
	return func() {}, nil
}

func (in *invocation) worker(context.Context) error {
	return badInput(errors.New("this build cannot use NATS"))
}
