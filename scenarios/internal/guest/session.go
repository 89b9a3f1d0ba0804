package guest

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"runtime"
	"sync"
	"time"
)

// peer is the other process. Its errors complete "its …".
type peer interface {
	io.ReadWriter
	// Stop lets it end by itself and says how it did. Fail parts from it because of what it did.
	Stop() (how string)
	Fail(how string) error
}

var errRetired = errors.New("its process was stopped")

// session is one life of a guest. Many calls may be open at once, which spreads the price of waking it over them.
type session struct {
	peer    peer
	writing sync.Mutex
	sent    []byte // under writing
	ending  sync.Once
	ended   chan struct{}
	err     error // why it ended

	mu       sync.Mutex
	unsent   []byte
	lastCall uint32
	open     int                   // calls
	awaited  map[uint32]chan frame // those in which it is the guest's turn
	timeout  time.Duration
	watchdog *time.Timer
	retired  bool
}

// newSession also returns the guest's greeting.
func newSession(p peer, timeout time.Duration) (*session, []byte, error) {
	greeting := make(chan frame, 1)
	s := &session{peer: p, ended: make(chan struct{}), open: 1, awaited: map[uint32]chan frame{0: greeting}, timeout: timeout}
	s.watchdog = time.AfterFunc(timeout, s.onSilence)
	defer s.leave()
	go s.listen()
	f, err := s.await(greeting)
	if err == nil && f.kind == failed {
		err = s.end(func() error { p.Stop(); return raised(f.body) })
	} else if err == nil && f.kind != hello {
		err = s.fail(violation("did not begin with hello"))
	}
	return s, f.body, err
}

// raised is a failure that the guest reports, and survives.
type raised string

func (r raised) Error() string { return "its code failed:\n" + string(r) }

func (s *session) listen() {
	in := bufio.NewReaderSize(s.peer, 1<<16)
	for {
		f, err := readFrame(in)
		if err == nil {
			err = s.deliver(f)
		}
		if wrong, ok := errors.AsType[violation](err); ok {
			_ = s.fail(wrong)
			return
		} else if err != nil {
			_ = s.end(func() error { return s.peer.Fail(s.peer.Stop()) })
			return
		}
	}
}

func (s *session) deliver(f frame) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	replies := s.awaited[f.call]
	if replies == nil {
		return violation(fmt.Sprintf("replied out of turn, to call %d", f.call))
	}
	delete(s.awaited, f.call)
	s.watchdog.Reset(s.timeout)
	replies <- f
	return nil
}

// onSilence stops a guest that has nothing to do, or that hangs. It is neither while a call waits for our oracle.
func (s *session) onSilence() {
	s.mu.Lock()
	idle, hung := s.open == 0, s.open == len(s.awaited)
	s.retired = idle
	s.mu.Unlock()
	if idle {
		s.close()
	} else if hung {
		_ = s.fail(fmt.Errorf("gave no answer within %v; if it is only slow, raise -exec-timeout", s.timeout))
	}
}

// end returns the first reason that the session was given to end.
func (s *session) end(reason func() error) error {
	s.ending.Do(func() {
		s.err = reason()
		close(s.ended)
	})
	return s.err
}

func (s *session) fail(how error) error {
	return s.end(func() error { return s.peer.Fail(how.Error()) })
}

func (s *session) close() {
	_ = s.end(func() error { s.peer.Stop(); return errRetired })
}

// broken reports whether the session has ended by a fault.
func (s *session) broken() bool {
	select {
	case <-s.ended:
		return !errors.Is(s.err, errRetired)
	default:
		return false
	}
}

func (s *session) await(replies chan frame) (frame, error) {
	select {
	case f := <-replies:
		return f, nil
	case <-s.ended:
		if len(replies) > 0 { // its last words
			return <-replies, nil
		}
		return frame{}, s.err
	}
}

// enter opens a call, which the caller must leave. It fails if the session was stopped for having nothing to do.
func (s *session) enter() (call uint32, ok bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.retired {
		s.open++
		s.lastCall++
	}
	return s.lastCall, !s.retired
}

func (s *session) leave() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.open--
	s.watchdog.Reset(s.timeout)
}

// exchange sends a frame, and waits for the guest's next one in this call.
func (s *session) exchange(call uint32, k kind, body numbers) (frame, error) {
	replies := make(chan frame, 1)
	s.mu.Lock()
	isFirst := len(s.unsent) == 0
	s.unsent = body.appendFrame(s.unsent, call, k)
	s.awaited[call] = replies
	s.watchdog.Reset(s.timeout)
	s.mu.Unlock()
	if isFirst {
		s.flush()
	}
	return s.await(replies)
}

// flush first lets the other agents add their frames, so that one write wakes the guest for all.
func (s *session) flush() {
	runtime.Gosched()
	s.writing.Lock()
	defer s.writing.Unlock()
	s.mu.Lock()
	s.sent, s.unsent = s.unsent, s.sent[:0]
	s.mu.Unlock()
	_, _ = s.peer.Write(s.sent) // if the guest is gone, listen says how
}
