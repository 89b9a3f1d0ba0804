//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"time"
)

func (b *bench) build() error {
	b.program = filepath.Join(b.dir, "starling")
	if output, err := exec.Command("go", "build", "-o", b.program, "example.com/starling").CombinedOutput(); err != nil {
		return fmt.Errorf("cannot build the program; run this in its clone: %w\n%s", err, output)
	}
	return nil
}

// cost is what one run of the program took.
type cost struct {
	Agents, Rounds, Seconds float64 // from its summary
	wall, peakGiB           float64
}

func (c cost) stepNanoseconds() float64 { return 1e9 * c.Seconds / (c.Agents * c.Rounds) }

func (b *bench) run(flags string, environment ...string) (c cost, err error) {
	out := filepath.Join(b.dir, "out")
	defer func() { _ = os.RemoveAll(out) }()
	var stderr bytes.Buffer
	cmd := exec.Command(b.program, append([]string{"-json", "-listen", "off", "-out", out}, strings.Fields(flags)...)...)
	cmd.Dir, cmd.Env, cmd.Stderr = b.dir, append(os.Environ(), environment...), &stderr
	began := time.Now()
	summary, err := cmd.Output()
	if err != nil {
		return c, fmt.Errorf("starling %s: %w\n%s", flags, err, &stderr)
	}
	c.wall, c.peakGiB = time.Since(began).Seconds(), float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)/(1<<20)
	if runtime.GOOS == "darwin" { // which counts bytes, not KiB
		c.peakGiB /= 1024
	}
	return c, json.Unmarshal(summary, &c)
}

// step measures the nanoseconds of one agent's step.
func (b *bench) step(flags string, environment ...string) measurement {
	return func() (float64, error) {
		c, err := b.run(flags, environment...)
		return c.stepNanoseconds(), err
	}
}

// ring is the run that does the NumPy script's work.
func ring(agents, rounds int) string {
	return fmt.Sprintf("-scenario l1-regression -algorithm dgfp -graph ring -dim 10 -step 0.1/sqrt(k) -trials 1 -every 100 -agents %d -rounds %d", agents, rounds)
}

func freeAddress() (string, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", err
	}
	return listener.Addr().String(), listener.Close()
}
