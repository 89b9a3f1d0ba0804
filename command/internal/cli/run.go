package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"example.com/starling/command/internal/report"
	"example.com/starling/command/internal/results"
	"example.com/starling/command/internal/study"
	"example.com/starling/command/internal/watch"
	"example.com/starling/internal/phase"
	"example.com/starling/scenarios"
)

// begin starts a run, a sweep or a search. They differ only in what the spec varies.
func (in *invocation) begin(ctx context.Context) error {
	switch name, searches, varies := in.command.name, in.spec.Command.Over != "", len(in.spec.Command.Vary) > 0; {
	case name == "limit" && !searches:
		return badInput(errors.New("limit needs a setting and a range to search, as in -over delay=0..64"))
	case name != "limit" && searches:
		return badInput(errors.New("this scenario searches for a limit; run it with starling limit -scenario …"))
	case name == "sweep" && !varies:
		return badInput(errors.New("a sweep needs at least one -vary, as in -vary delay=0,2,8"))
	case name == "" && varies:
		return badInput(errors.New("this scenario varies settings; run it with starling sweep -scenario …"))
	}
	s, err := interruptibly(ctx, func() (*study.Study, error) { return study.New(ctx, in.spec) })
	if err != nil {
		return err
	}
	return in.carryOut(ctx, s)
}

func (in *invocation) resume(ctx context.Context) error {
	if len(in.arguments) != 1 {
		return badInput(errors.New("resume needs the folder of one run or sweep: starling resume DIR"))
	}
	s, err := interruptibly(ctx, func() (*study.Study, error) { return study.Open(in.arguments[0], in.spec) })
	if err != nil {
		return err
	}
	if s.First != nil {
		return in.carryOut(ctx, s)
	}
	defer s.Close()
	fmt.Fprintf(in.stderr, "%s has run to its end already.\n", s.Dir)
	return in.conclude(s, s.WriteMissing())
}

// interruptibly lets Ctrl-C end the reading and checking of large inputs, which do not watch for it.
func interruptibly(ctx context.Context, prepare func() (*study.Study, error)) (*study.Study, error) {
	s, err := phase.Abandonable(ctx, "preparing", prepare)
	if err != nil {
		return nil, cmp.Or(ctx.Err(), badInput(err))
	}
	return s, nil
}

func (in *invocation) carryOut(ctx context.Context, s *study.Study) error {
	defer s.Close()
	command := in.spec.Command
	if err := in.checkCluster(s); err != nil {
		return badInput(err)
	}
	if s.Dir == "" && command.Out != "" {
		if err := results.CheckUnused(command.Out); err != nil {
			return badInput(err)
		}
	}
	in.warn(s.Warnings()...)
	if _, price := s.TuningPrice(); price > 0 {
		fmt.Fprintf(in.stderr, "Tuning may take up to %s evaluations of your simulator, besides those of the trials.\n", count(price))
	}
	session, err := watch.Start(ctx, watch.Options{
		Listen: command.Listen, Pace: command.Pace, Watch: command.Watch, Methods: s.Methods(),
		Terminal: isTerminal(in.stderr), Jobs: s.Jobs(), Parallel: s.Parallel, Log: in.stderr, Earlier: s.Earlier,
	}, s.First)
	if err != nil {
		return cmp.Or(ctx.Err(), badInput(err))
	}
	serving, stopServing := context.WithCancel(ctx)
	defer stopServing()
	defer session.Close(serving)
	if s.Dir == "" {
		if err := s.Create(); err != nil {
			stopServing()
			return badInput(err)
		}
	}
	bar := newProgress(in.stderr)
	err = s.Run(ctx, study.Options{
		Watch: session,
		Progress: func(label string, share float64) {
			bar.pacedUntil = session.PacedUntil()
			bar.show(label, share)
		},
		Warn: func(sentence string) {
			bar.clear()
			in.warn(sentence)
		},
	})
	bar.clear()
	in.warn(s.LateWarnings()...)
	return in.conclude(s, err)
}

// conclude prints the results, even if they could not be written, and settles the exit status.
func (in *invocation) conclude(s *study.Study, err error) error {
	status, failure := s.Status(), ""
	for n, cell := range s.Cells {
		if cell.Result != nil && cell.Result.Failure != "" && failure == "" {
			if failure = cell.Result.Failure; s.IsSweep() {
				failure = "with " + s.Label(n) + ": " + failure
			}
		}
	}
	single := s.Cells[0].Result
	if single != nil && !s.IsSweep() {
		status = single.Status
	}
	printErr := in.print(s)
	if !in.spec.Command.JSON && err == nil {
		fmt.Fprintf(in.stdout, "\nResults are in %s; open report.html there for the plots.\n", s.Dir)
	}
	carryOn := in.resumeCommand(s)
	switch err = cmp.Or(err, printErr); {
	case err == nil && status == scenarios.TimedOut:
		fmt.Fprintln(in.stderr, "The run reached its -timeout; carry on with", carryOn)
	case errors.Is(err, context.Canceled), err == nil && status == scenarios.Interrupted:
		return &exit{exitInterrupted, errors.New("interrupted; carry on with " + carryOn)}
	case err != nil:
		return fmt.Errorf("%w\nOnce that is mended, carry on with %s", err, carryOn)
	case status == scenarios.Failed:
		if single != nil && single.FailedEvaluations > 0 && single.Spec.OnFailure == "" && single.Spec.Cost+single.Spec.Curve == "" {
			failure += "\nIf such failures must be borne, add -on-failure retry:2 or -on-failure skip."
		}
		return fmt.Errorf("%s\nOnce that is mended, carry on with %s", failure, carryOn)
	case status == scenarios.Diverged:
		return &exit{exitFailed, nil} // the warning has said why
	}
	return nil
}

func (in *invocation) print(s *study.Study) error {
	switch single, asJSON := s.Cells[0].Result, in.spec.Command.JSON; {
	case s.IsLimit() && asJSON:
		return s.Limits().WriteSummary(in.stdout)
	case s.IsSweep() && asJSON:
		return results.WriteSweepSummary(in.stdout, &s.Sweep)
	case s.IsSweep():
		table := newTable(in.stdout)
		fmt.Fprint(table, printable(report.Text(&s.Sweep, s.Limits())))
		_ = table.Flush()
	case single == nil:
	case asJSON:
		return results.WriteSummary(in.stdout, single)
	default:
		printRun(in.stdout, single)
	}
	return nil
}

// resumeCommand repeats the flags that no folder holds, so that an open page or a scraper finds the run again.
func (in *invocation) resumeCommand(s *study.Study) string {
	text, command := "starling resume "+report.ShellWord(s.Dir), in.spec.Command
	if s.RunsCommand() {
		text += " -allow-exec"
	}
	if command.Listen != "" {
		text += " -listen " + report.ShellWord(command.Listen)
	}
	if command.Pace != "" {
		text += " -pace " + report.ShellWord(command.Pace)
	}
	if command.Watch {
		text += " -watch"
	}
	return text
}

func (in *invocation) warn(sentences ...string) {
	for _, sentence := range sentences {
		fmt.Fprintln(in.stderr, "warning:", printable(sentence))
	}
}
