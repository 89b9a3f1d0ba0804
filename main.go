// Starling simulates distributed gradient-free optimisation. Run it with no flags for a short usage.
package main

import (
	"example.com/starling/command"
	"example.com/starling/scenarios"
)

func main() { command.Main(scenarios.Spec{}) }
