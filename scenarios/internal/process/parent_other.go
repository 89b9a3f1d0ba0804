//go:build unix && !linux

package process

import "syscall"

// dieWithParent has no means here. If we are killed, the process still sees its input close.
func dieWithParent(*syscall.SysProcAttr) {}
