package cli

import (
	"context"
	"errors"
	"fmt"

	"example.com/starling/command/internal/cluster"
	"example.com/starling/command/internal/study"
	"example.com/starling/scenarios"
)

func (in *invocation) checkCluster(s *study.Study) error {
	command := in.spec.Command
	switch {
	case command.NATS == "" && command.Workers > 0:
		return errors.New("-workers needs -nats URL, the server on which they wait; without it, a run already uses every core")
	case command.NATS == "":
		for _, key := range scenarios.Keys() {
			if key.Group == "Cluster" && in.spec.Get(key.Name) != "" {
				in.warn(fmt.Sprintf("-%s has no effect: it needs -nats.", key.Name))
			}
		}
		return nil
	case command.Workers > 0 && s.IsSweep():
		return errors.New("-workers splits one run; leave it out, and every worker takes trials of the sweep")
	case command.Workers > 0:
		if err := cluster.CheckSplit(s.First, command.Workers); err != nil {
			return err
		}
	}
	return cluster.Check(command)
}

func (in *invocation) worker(ctx context.Context) error {
	if in.spec.Command.NATS == "" {
		return badInput(errors.New("a worker needs its server: starling worker -nats nats://127.0.0.1:4222"))
	}
	if err := cluster.Check(in.spec.Command); err != nil {
		return badInput(err)
	}
	node, err := cluster.Connect(in.spec.Command, func(sentence string) { fmt.Fprintln(in.stderr, printable(sentence)) })
	if err != nil {
		return err
	}
	defer node.Close()
	return node.Work(ctx, in.spec)
}
