//go:build unix

package process

import (
	"os/exec"
	"syscall"
)

// isolate gives the process a group of its own: Ctrl-C then reaches only us, and its children die with it.
func isolate(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(cmd.SysProcAttr)
}

func killGroup(cmd *exec.Cmd) { _ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
