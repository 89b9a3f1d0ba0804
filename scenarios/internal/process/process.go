// Package process runs users' programs. A Simulator is one that serves as a cost.
package process

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"time"
)

// exitGrace is how long a process has to end by itself once its input is closed.
const exitGrace = time.Second

// Child is a running process, with its output to read and its input to write. Stop and Fail end it with its own children.
type Child struct {
	io.Reader
	io.WriteCloser
	cmd          *exec.Cmd
	errors       tail // read only once it has exited
	kill         context.CancelFunc
	exited, gone chan struct{}
}

// StartChild runs a command whose error output passes through. If it starts, tidy is called once it is gone.
func StartChild(words []string, tidy func()) (*Child, error) {
	return (&Command{words: words}).start(context.Background(), os.Stderr, tidy)
}

// start copies the error output to echo, and adds the variables to the environment. Cancelling ctx kills the process.
func (c *Command) start(ctx context.Context, echo io.Writer, tidy func(), variables ...string) (*Child, error) {
	cmd := exec.Command(c.words[0], c.words[1:]...)
	p := &Child{cmd: cmd, exited: make(chan struct{}), gone: make(chan struct{})}
	cmd.Dir, cmd.Stderr, cmd.WaitDelay = c.dir, io.MultiWriter(&p.errors, echo), exitGrace/4
	cmd.Env = append(cmd.Environ(), "PYTHONUNBUFFERED=1") // or a plain print would never reach us
	cmd.Env = append(cmd.Env, variables...)
	isolate(cmd)
	// Our own pipe, since Wait would close exec's before a last answer had been read.
	output, childOutput, err := os.Pipe()
	if err != nil {
		return nil, fmt.Errorf("cannot start %s: %w", c.words[0], err)
	}
	p.Reader, cmd.Stdout = output, childOutput
	if p.WriteCloser, err = cmd.StdinPipe(); err == nil {
		err = cmd.Start()
	}
	_ = childOutput.Close()
	if err != nil {
		_ = output.Close()
		return nil, fmt.Errorf("cannot start %s: %w", c.words[0], err)
	}
	go func() {
		_ = cmd.Wait()                                        // the status is read from ProcessState
		_ = output.SetReadDeadline(time.Now().Add(exitGrace)) // a child may still hold the pipe
		close(p.exited)
	}()
	ctx, p.kill = context.WithCancel(ctx)
	context.AfterFunc(ctx, func() { // once, since the process's number may be given to another afterwards
		killGroup(cmd)
		_, _ = p.Close(), output.Close() // in case a grandchild that got away holds their other ends
		<-p.exited
		tidy()
		close(p.gone)
	})
	return p, nil
}

// Stop closes the input, gives the process a moment to end by itself, and says how it ended.
func (p *Child) Stop() (how string) {
	_ = p.Close()
	select {
	case <-p.exited:
	case <-time.After(exitGrace):
	}
	p.kill()
	<-p.gone
	return fmt.Sprintf("ended (%v)", p.cmd.ProcessState)
}

// Fail kills the process, and words what it did with the last of its error output.
func (p *Child) Fail(how string) error {
	p.kill()
	<-p.gone
	if last := strings.TrimSpace(strings.ToValidUTF8(string(p.errors), "")); last != "" {
		how += ". Its last error output:\n" + last
	}
	return errors.New("its process " + how)
}

// tail keeps the end of what is written to it.
type tail []byte

func (t *tail) Write(text []byte) (int, error) {
	const kept = 1000
	all := append(*t, text...)
	*t = all[:copy(all, all[max(0, len(all)-kept):])]
	return len(text), nil
}
