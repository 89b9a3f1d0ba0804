// Package command forwards to example.com/starling/command, which new programs should import.
package command

import (
	"example.com/starling/command"
	"example.com/starling/scenarios"
)

// Main is command.Main.
func Main(base scenarios.Spec) { command.Main(base) }
