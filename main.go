// Starling simulates distributed gradient-free optimisation. Run it with no flags for a short usage.
package main

import (
	"os"

	"example.com/starling/internal/cli"
	"example.com/starling/scenarios"
)

func main() { os.Exit(cli.Main(scenarios.Spec{}, os.Args[1:], os.Stdout, os.Stderr)) }
