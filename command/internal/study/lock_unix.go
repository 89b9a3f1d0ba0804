//go:build unix && !aix && !solaris

package study

import (
	"errors"
	"fmt"
	"os"
	"syscall"
)

// lock keeps a second process out of a folder. The system lets go of it if we are killed.
func lock(dir string) (unlock func(), err error) {
	folder, err := os.Open(dir)
	if err != nil {
		return nil, err
	}
	// Any other error is a file system without locks, where it is better to run unguarded than not at all.
	if err := syscall.Flock(int(folder.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); errors.Is(err, syscall.EWOULDBLOCK) {
		_ = folder.Close()
		return nil, fmt.Errorf("another starling is still writing to %s; wait for it or stop it", dir)
	}
	return func() { _ = folder.Close() }, nil
}
