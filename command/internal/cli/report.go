package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"example.com/starling/command/internal/report"
	"example.com/starling/command/internal/results"
)

func (in *invocation) report(context.Context) error {
	if len(in.arguments) == 0 {
		return badInput(errors.New("report needs the folders of finished runs: starling report DIR…"))
	}
	out, err := results.Create(in.spec.Command.Out, "report")
	if err != nil {
		return badInput(err)
	}
	warnings, err := report.Compare(out, in.arguments)
	if err != nil {
		_ = os.Remove(out) // only if it is still empty
		return badInput(err)
	}
	in.warn(warnings...)
	fmt.Fprintln(in.stdout, filepath.Join(out, results.ReportFile))
	return nil
}
