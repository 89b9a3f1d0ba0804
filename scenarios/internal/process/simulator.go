package process

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"time"

	"example.com/starling/internal/fault"
	"example.com/starling/internal/syntax"
)

// Simulator is one agent's process: a line of numbers in, a line with one number out.
// It starts again if it is asked after it has failed. It is not safe for concurrent use.
type Simulator struct {
	ctx       context.Context
	command   *Command
	variables []string
	child     *Child // nil once it has failed
	answers   *bufio.Reader
	line      []byte
	unsound   error
}

// Start runs the command for one agent. Cancelling ctx kills it. The caller must Close it.
func (c *Command) Start(ctx context.Context, agent, agents, dim int) (*Simulator, error) {
	variables := []string{fmt.Sprint("STARLING_AGENT=", agent), fmt.Sprint("STARLING_AGENTS=", agents), fmt.Sprint("STARLING_DIM=", dim)}
	s := &Simulator{ctx: ctx, command: c, variables: variables}
	return s, s.start()
}

func (s *Simulator) start() (err error) {
	s.child, err = s.command.start(s.ctx, io.Discard, func() {}, s.variables...)
	s.answers = bufio.NewReader(s.child)
	return err
}

// Ask returns the simulator's value at x.
func (s *Simulator) Ask(x []float64) (float64, error) {
	err := cmp.Or(s.unsound, s.ctx.Err())
	if err == nil && s.child == nil {
		err = s.start()
	}
	if err != nil {
		return 0, err
	}
	s.line = s.line[:0]
	for _, v := range x {
		s.line = append(strconv.AppendFloat(s.line, v, 'g', -1, 64), ' ')
	}
	s.line[len(s.line)-1] = '\n'
	watchdog := time.AfterFunc(s.command.timeout, s.child.kill)
	_, _ = s.child.Write(s.line) // if the process is gone, the read says how
	answer, err := s.answers.ReadSlice('\n')
	if inTime := watchdog.Stop(); !inTime {
		return 0, s.fail(fmt.Sprintf("gave no answer within %v; flush its output after each line, or raise -exec-timeout", s.command.timeout))
	}

	text, more := string(bytes.TrimSpace(answer)), s.answers.Buffered() > 0
	value, notFinite := syntax.Number(text)
	_, notFloat := strconv.ParseFloat(text, 64)
	switch {
	case err != nil && !errors.Is(err, bufio.ErrBufferFull):
		return 0, s.fail(s.child.Stop() + "; it must answer every line until its input closes")
	case err != nil || notFinite != nil && (notFloat != nil || more):
		return 0, s.fail(fmt.Sprintf("printed %.80q, not one finite number; send anything else to standard error", text))
	case notFinite != nil: // the process itself is well
		return 0, fmt.Errorf("its process printed %q, not a finite number", text)
	case more:
		return 0, s.outOfStep()
	}
	return value, nil
}

func (s *Simulator) fail(how string) error {
	err := s.child.Fail(how)
	s.child = nil
	return err
}

// outOfStep is the one fault that casts doubt on earlier answers too.
func (s *Simulator) outOfStep() error {
	s.unsound = fault.Unsound{Err: s.fail("printed more lines than it was asked for; it must print one for each line that it reads")}
	return s.unsound
}

// Close ends the process and its children. An answer left over is an error: the others were out of step.
func (s *Simulator) Close() error {
	if s.child == nil {
		return s.unsound
	}
	_ = s.child.Close()
	defer time.AfterFunc(exitGrace, s.child.kill).Stop()
	leftOver, _ := s.answers.ReadSlice('\n')
	s.child.Stop()
	if _, err := syntax.Number(string(leftOver)); err == nil {
		return s.outOfStep()
	}
	return nil
}
