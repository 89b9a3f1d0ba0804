package cluster

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"sync"
	"time"
)

const (
	largestFrame = 128 << 10
	// window bounds the bytes on their way, to stay well below what makes the server drop a slow reader.
	window = 2 << 20

	// These are in ticks.
	heartbeatAfter = 5
	resendAfter    = 3
	longestBackoff = 20
	deadAfter      = 50
)

// stream carries bytes reliably each way between two processes. Core NATS delivers at most once, so a
// stream numbers its frames, takes them only in order, and sends again from the first that was not taken.
// One goroutine may read while another writes.
type stream struct {
	node                *Node
	receivesOn, sendsOn string
	// ctx ends with the stream, and its cause says why.
	ctx  context.Context
	fail context.CancelCauseFunc

	arrived chan struct{} // nudges the reader

	mu   sync.Mutex
	peer string // as errors name it
	wait time.Duration

	unconfirmed [][]byte // from the frame numbered confirmed
	confirmed   uint64
	sent        int // of unconfirmed
	sentBytes   int

	inbox           bytes.Buffer
	taken           uint64
	unreportedBytes int

	// These count ticks.
	quiet, stalled, backoff, silent, cutOff int
}

// open makes this end of a stream. The peer must open the same name, unless it is a worker being assigned a job.
func (n *Node) open(ctx context.Context, peerID, name, peer string, wait time.Duration) *stream {
	s := &stream{
		node: n, peer: peer, wait: wait, arrived: make(chan struct{}, 1), backoff: resendAfter,
		receivesOn: streamPrefix + n.id + "." + peerID + "." + name, sendsOn: streamPrefix + peerID + "." + n.id + "." + name,
	}
	s.ctx, s.fail = context.WithCancelCause(ctx)
	n.mu.Lock()
	defer n.mu.Unlock()
	n.streams[s.receivesOn] = s
	return s
}

// close tells the peer, who otherwise learns from the silence.
func (s *stream) close() {
	s.fail(context.Canceled)
	s.node.mu.Lock()
	delete(s.node.streams, s.receivesOn)
	s.node.mu.Unlock()
	_ = s.node.publish(s.sendsOn, nil)
}

// Write never waits for the peer.
func (s *stream) Write(data []byte) (int, error) {
	if s.ctx.Err() != nil {
		return 0, context.Cause(s.ctx)
	}
	size := max(1, min(largestFrame, int(s.node.maxPayload())-frameHeader))
	s.mu.Lock()
	defer s.mu.Unlock()
	s.unconfirmed = slices.AppendSeq(s.unconfirmed, slices.Chunk(bytes.Clone(data), size))
	s.transmitPending()
	return len(data), nil
}

func (s *stream) Read(dst []byte) (int, error) {
	for {
		// What arrived before the end is still read.
		ended := s.ctx.Err() != nil
		s.mu.Lock()
		count, _ := s.inbox.Read(dst)
		s.mu.Unlock()
		if count > 0 || len(dst) == 0 {
			return count, nil
		} else if ended {
			return 0, context.Cause(s.ctx)
		}
		select {
		case <-s.arrived:
		case <-s.ctx.Done():
		}
	}
}

// flush waits until the peer has all that was written so far.
func (s *stream) flush() error {
	progress := func() (confirmed, written uint64) {
		s.mu.Lock()
		defer s.mu.Unlock()
		return s.confirmed, s.confirmed + uint64(len(s.unconfirmed))
	}
	for confirmed, written := progress(); confirmed < written; confirmed, _ = progress() {
		if !sleep(s.ctx, tick/4) {
			return context.Cause(s.ctx)
		}
	}
	return nil
}

func (s *stream) transmitPending() {
	for s.sent < len(s.unconfirmed) && s.sentBytes < window {
		data := s.unconfirmed[s.sent]
		s.transmit(frame{number: s.confirmed + uint64(s.sent), data: data})
		s.sent, s.sentBytes = s.sent+1, s.sentBytes+len(data)
	}
}

func (s *stream) transmit(f frame) {
	f.taken, s.unreportedBytes, s.quiet = s.taken, 0, 0
	_ = s.node.publish(s.sendsOn, f.encode())
}

func (s *stream) handleFrame(f frame, goodbye bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.silent = 0; goodbye {
		s.fail(fmt.Errorf("%s has left", s.peer))
		return
	}
	for ; s.confirmed < f.taken && len(s.unconfirmed) > 0; s.confirmed++ {
		if s.sent > 0 {
			s.sent, s.sentBytes = s.sent-1, s.sentBytes-len(s.unconfirmed[0])
		}
		s.unconfirmed[0], s.unconfirmed = nil, s.unconfirmed[1:]
		s.stalled, s.backoff = 0, resendAfter
	}
	if len(f.data) > 0 {
		if s.unreportedBytes += len(f.data); f.number == s.taken {
			s.inbox.Write(f.data)
			s.taken++
			select {
			case s.arrived <- struct{}{}:
			default:
			}
		}
	}
	if s.transmitPending(); s.unreportedBytes >= largestFrame {
		s.transmit(frame{}) // confirms them
	}
}

func (s *stream) tick(connected bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case s.ctx.Err() != nil:
		return
	case !connected: // so the peer's silence says nothing of the peer
		s.silent, s.backoff = 0, resendAfter
		if s.cutOff++; time.Duration(s.cutOff)*tick > s.wait {
			s.fail(s.node.serverLost(s.wait))
		}
		return
	}
	if s.cutOff, s.silent = 0, s.silent+1; s.silent > deadAfter {
		s.fail(s.node.withServerError(fmt.Errorf("%s has been silent for %s, so it has died or lost the server", s.peer, deadAfter*tick)))
		return
	}
	if s.sent > 0 {
		if s.stalled++; s.stalled >= s.backoff {
			s.sent, s.sentBytes, s.stalled, s.backoff = 0, 0, 0, min(2*s.backoff, longestBackoff)
			s.transmitPending()
		}
	}
	if s.quiet++; s.unreportedBytes > 0 || s.quiet >= heartbeatAfter {
		s.transmit(frame{})
	}
}

// sleep reports whether ctx outlasted the pause.
func sleep(ctx context.Context, pause time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(pause):
		return true
	}
}
