//go:build !unix

package process

import "os/exec"

// isolate has no process groups to use here, so a simulator's own children are not ended with it.
func isolate(*exec.Cmd) {}

func killGroup(cmd *exec.Cmd) { _ = cmd.Process.Kill() }
