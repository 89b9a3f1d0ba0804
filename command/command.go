// Package command gives a program of your own the whole starling command line: runs, sweeps, plots,
// metrics, checkpoints and workers.
package command

import (
	"os"

	"example.com/starling/command/internal/cli"
	"example.com/starling/scenarios"
)

// Main runs the command line with the Methods, Costs, Network and other settings of base, and exits.
// base overrides a scenario, and flags override base.
func Main(base scenarios.Spec) { os.Exit(cli.Main(base, os.Args[1:], os.Stdout, os.Stderr)) }
