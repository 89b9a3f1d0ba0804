// Package cli is the starling command line.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"

	"example.com/starling/command/internal/report"
	"example.com/starling/internal/phase"
	"example.com/starling/internal/syntax"
	"example.com/starling/internal/version"
	"example.com/starling/scenarios"
)

// The exit statuses.
const (
	exitFinished    = 0
	exitFailed      = 1
	exitBadInput    = 2
	exitInterrupted = 130
)

// exit is an error with its exit status. With no error it only sets the status.
type exit struct {
	status int
	err    error
}

func (e *exit) Error() string { return fmt.Sprint(e.err) }

func badInput(err error) error { return &exit{exitBadInput, err} }

// invocation is one use of a command.
type invocation struct {
	command        command
	spec           scenarios.Spec
	arguments      []string       // those that are not flags
	figure         *report.Custom // nil unless one of its flags is given
	stdout, stderr io.Writer
	attached       bool // to a process that serves costs or methods
}

type command struct {
	name, arguments, summary string
	// takes says whether a flag applies.
	takes func(scenarios.Key) bool
	run   func(*invocation, context.Context) error
}

func only(namesOrGroups ...string) func(scenarios.Key) bool {
	return func(key scenarios.Key) bool {
		return slices.Contains(namesOrGroups, key.Name) || slices.Contains(namesOrGroups, key.Group)
	}
}

func ofManyRuns(k scenarios.Key) bool { return k.Name != "workers" && k.Group != figureGroup }

func commands() []command {
	return []command{
		{"", "[flags]", "one run", func(k scenarios.Key) bool { return k.Group != "Sweep" && k.Group != figureGroup }, (*invocation).begin},
		{"list", "", "scenarios, algorithms, oracles and graphs", only("method"), (*invocation).list},
		{"sweep", "[flags] -vary KEY=A,B …", "every combination, compared in a table and plots", func(k scenarios.Key) bool { return k.Name != "over" && ofManyRuns(k) }, (*invocation).begin},
		{"limit", "[flags] -over KEY=A..B", "the last value at which a run still works, for each combination of any -vary", ofManyRuns, (*invocation).begin},
		{"reproduce", "NAME|all", "a paper's figures, and a verdict on each claim", only("out", "json", "seed", "trials"), (*invocation).reproduce},
		{"report", "DIR…", "plots of finished runs, side by side; a CSV file among them is a curve from elsewhere", only("out", figureGroup), (*invocation).report},
		{"resume", "DIR", "carry on an interrupted run, sweep or search", only("json", "checkpoint", "allow-exec", "timeout", "on-failure", "Watching", "Cluster"), (*invocation).resume},
		{"worker", "-nats URL", "take work from a NATS server", only("allow-exec", "nats", "nats-creds", "nats-ca", "nats-cert", "nats-key"), (*invocation).worker},
	}
}

// Main runs the command line on top of base, and returns the exit status.
func Main(base scenarios.Spec, arguments []string, stdout, stderr io.Writer) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the program at once

	if isTerminal(stderr) {
		ctx = phase.With(ctx, showPhases(stderr, time.Second))
	}
	defer scenarios.StopMethods()
	in := &invocation{spec: base, stdout: stdout, stderr: stderr}
	err := in.attach(ctx)
	if err == nil {
		err = dispatch(ctx, in, arguments)
	}
	outcome := &exit{exitFailed, err}
	switch {
	case err == nil:
		return exitFinished
	case errors.As(err, &outcome):
	case ctx.Err() != nil && errors.Is(err, context.Canceled):
		outcome = &exit{exitInterrupted, errors.New("interrupted")}
	}
	if outcome.err != nil {
		fmt.Fprintln(stderr, "starling:", printable(outcome.err.Error()))
	}
	return outcome.status
}

// attach gives standard input and output to the process that started this one, if it serves costs or methods.
func (in *invocation) attach(ctx context.Context) error {
	const variable = "STARLING_ATTACH"
	if in.attached = os.Getenv(variable) != ""; !in.attached {
		return nil
	}
	_ = os.Unsetenv(variable)                               // it is not meant for our own children
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) // so that the results are kept if that process dies
	if err := in.spec.Attach(ctx, os.Stdin, in.stdout); err != nil {
		return badInput(err)
	}
	in.stdout = io.Discard
	return nil
}

func dispatch(ctx context.Context, in *invocation, arguments []string) error {
	if len(arguments) == 0 && len(in.spec.Costs) == 0 {
		printCommands(in.stdout)
		fmt.Fprintln(in.stdout, "\nstarling -help lists every flag.")
		return nil
	}
	all := commands()
	in.command = all[0]
	if len(arguments) > 0 && !strings.HasPrefix(arguments[0], "-") {
		n := slices.IndexFunc(all, func(c command) bool { return c.name == arguments[0] })
		switch word := arguments[0]; {
		case word == "help" || word == "version":
			arguments = []string{"-" + word}
		case n < 0:
			return badInput(unknownCommand(word))
		default:
			in.command, arguments = all[n], arguments[1:]
		}
	}
	if err := in.parse(arguments); errors.Is(err, errHelp) {
		_ = in.spec.LoadMethod() // for its parameters; a run tells of any fault
		in.printHelp()
		return nil
	} else if errors.Is(err, errVersion) {
		fmt.Fprintln(in.stdout, "starling", version.Text())
		return nil
	} else if err != nil {
		return badInput(err)
	}
	if in.attached && in.spec.Command.NATS != "" {
		return badInput(errors.New("-nats: workers cannot call costs or methods that live in your own process; use -exec for a cost, and -method FILE for a method"))
	}
	return in.command.run(in, ctx)
}

func unknownCommand(word string) error {
	_, statErr := os.Stat(word)
	if statErr == nil || slices.ContainsFunc(scenarios.Builtins(), func(b scenarios.Builtin) bool { return b.Name == word }) {
		return fmt.Errorf("%q is not a command; to run it, write starling -scenario %s", word, word)
	}
	names := []string{"help"}
	for _, c := range commands()[1:] {
		names = append(names, c.name)
	}
	return syntax.Unknown("command", word, names)
}
