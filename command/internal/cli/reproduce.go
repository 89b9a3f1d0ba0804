package cli

import (
	"context"
	"fmt"
	"path/filepath"

	"example.com/starling/command/internal/reproduce"
	"example.com/starling/command/internal/results"
)

func (in *invocation) reproduce(ctx context.Context) error {
	options := reproduce.Options{Seed: in.spec.Seed, Trials: in.spec.Trials}
	folder, err := reproduce.Open(in.spec.Command.Out, in.arguments, options)
	if err != nil {
		return badInput(err)
	}
	for _, name := range folder.Names {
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
		printable(filepath.Join(folder.Dir, results.ReportFile)))
	return nil
}
