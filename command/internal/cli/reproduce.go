package cli

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"example.com/starling/command/internal/reproduce"
	"example.com/starling/command/internal/results"
	"example.com/starling/internal/syntax"
)

func (in *invocation) reproduce(ctx context.Context) error {
	names := reproduce.Names()
	switch {
	case len(in.arguments) != 1:
		return badInput(fmt.Errorf("reproduce needs one name: all, %s", strings.Join(names, ", ")))
	case slices.Contains(names, in.arguments[0]):
		names = in.arguments
	case in.arguments[0] != "all":
		return badInput(syntax.Unknown("experiment", in.arguments[0], append(names, "all")))
	}
	options := reproduce.Options{Seed: in.spec.Seed, Trials: in.spec.Trials}
	if err := options.Check(); err != nil {
		return badInput(err)
	}
	dir, err := results.Create(in.spec.Command.Out, "reproduce-"+in.arguments[0])
	if err != nil {
		return badInput(err)
	}
	folder, err := reproduce.Open(dir, names)
	if err != nil {
		return badInput(err)
	}
	for _, name := range names {
		bar := newProgress(in.stderr)
		options.Progress = func(done, total int) { bar.show("", float64(done)/float64(total)) }
		claims, err := folder.Run(ctx, name, options)
		bar.clear()
		if err != nil {
			return err
		}
		if !in.spec.Command.JSON {
			reproduce.Print(in.stdout, claims)
		}
	}
	if in.spec.Command.JSON {
		return results.WriteJSON(in.stdout, folder.Claims)
	}
	fmt.Fprintf(in.stdout, "Brackets are 95%% confidence intervals. The figures, their numbers and the commands that repeat them are beside %s\n",
		printable(filepath.Join(dir, results.ReportFile)))
	return nil
}
