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

// line is a stream of bytes each way between two processes. Core NATS delivers at most once, so a line
// numbers its frames, takes them only in order, and sends again from the first that was not taken.
// One goroutine may read while another writes.
type line struct {
	node             *Node
	hearsOn, sendsOn string
	// ctx ends with the line, and its cause says why.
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

	inbox           [][]byte
	taken           uint64
	unreportedBytes int

	// These count ticks.
	quiet, stalled, backoff, silent, cutOff int
}

// open makes this end of a line. The peer must open the same name, unless it is a worker being hired.
func (n *Node) open(ctx context.Context, peerID, name, peer string, wait time.Duration) *line {
	l := &line{
		node: n, peer: peer, wait: wait, arrived: make(chan struct{}, 1), backoff: resendAfter,
		hearsOn: linePrefix + n.id + "." + peerID + "." + name, sendsOn: linePrefix + peerID + "." + n.id + "." + name,
	}
	l.ctx, l.fail = context.WithCancelCause(ctx)
	n.mu.Lock()
	defer n.mu.Unlock()
	n.lines[l.hearsOn] = l
	return l
}

// close tells the peer, who otherwise learns from the silence.
func (l *line) close() {
	l.fail(context.Canceled)
	l.node.mu.Lock()
	delete(l.node.lines, l.hearsOn)
	l.node.mu.Unlock()
	_ = l.node.publish(l.sendsOn, frame{kind: goodbye}.encode())
}

// Write never waits for the peer.
func (l *line) Write(data []byte) (int, error) {
	if l.ctx.Err() != nil {
		return 0, context.Cause(l.ctx)
	}
	size := max(1, min(largestFrame, int(l.node.maxPayload())-frameHeader))
	l.mu.Lock()
	defer l.mu.Unlock()
	l.unconfirmed = slices.AppendSeq(l.unconfirmed, slices.Chunk(bytes.Clone(data), size))
	l.pump()
	return len(data), nil
}

func (l *line) Read(dst []byte) (int, error) {
	for {
		// What arrived before the end is still read.
		ended := l.ctx.Err() != nil
		if count := l.take(dst); count > 0 || len(dst) == 0 {
			return count, nil
		} else if ended {
			return 0, context.Cause(l.ctx)
		}
		select {
		case <-l.arrived:
		case <-l.ctx.Done():
		}
	}
}

func (l *line) take(dst []byte) int {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.inbox) == 0 {
		return 0
	}
	count := copy(dst, l.inbox[0])
	if l.inbox[0] = l.inbox[0][count:]; len(l.inbox[0]) == 0 {
		l.inbox[0], l.inbox = nil, l.inbox[1:]
	}
	return count
}

// flush waits until the peer has all that was written so far.
func (l *line) flush() error {
	progress := func() (confirmed, written uint64) {
		l.mu.Lock()
		defer l.mu.Unlock()
		return l.confirmed, l.confirmed + uint64(len(l.unconfirmed))
	}
	for confirmed, written := progress(); confirmed < written; confirmed, _ = progress() {
		if !sleep(l.ctx, tick/4) {
			return context.Cause(l.ctx)
		}
	}
	return nil
}

func (l *line) pump() {
	for l.sent < len(l.unconfirmed) && l.sentBytes < window {
		data := l.unconfirmed[l.sent]
		l.transmit(frame{kind: dataFrame, number: l.confirmed + uint64(l.sent), data: data})
		l.sent, l.sentBytes = l.sent+1, l.sentBytes+len(data)
	}
}

func (l *line) transmit(f frame) {
	f.taken, l.unreportedBytes, l.quiet = l.taken, 0, 0
	_ = l.node.publish(l.sendsOn, f.encode())
}

func (l *line) hear(f frame) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.silent = 0; f.kind == goodbye {
		l.fail(fmt.Errorf("%s has left", l.peer))
		return
	}
	for ; l.confirmed < f.taken && len(l.unconfirmed) > 0; l.confirmed++ {
		if l.sent > 0 {
			l.sent, l.sentBytes = l.sent-1, l.sentBytes-len(l.unconfirmed[0])
		}
		l.unconfirmed[0], l.unconfirmed = nil, l.unconfirmed[1:]
		l.stalled, l.backoff = 0, resendAfter
	}
	if f.kind == dataFrame && len(f.data) > 0 {
		if l.unreportedBytes += len(f.data); f.number == l.taken {
			l.inbox, l.taken = append(l.inbox, f.data), l.taken+1
			select {
			case l.arrived <- struct{}{}:
			default:
			}
		}
	}
	if l.pump(); l.unreportedBytes >= largestFrame {
		l.transmit(frame{kind: heartbeat})
	}
}

func (l *line) tick(connected bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	switch {
	case l.ctx.Err() != nil:
		return
	case !connected: // so the peer's silence says nothing of the peer
		l.silent, l.backoff = 0, resendAfter
		if l.cutOff++; time.Duration(l.cutOff)*tick > l.wait {
			l.fail(l.node.serverLost(l.wait))
		}
		return
	}
	if l.cutOff, l.silent = 0, l.silent+1; l.silent > deadAfter {
		l.fail(l.node.withTrouble(fmt.Errorf("%s has been silent for %s, so it has died or lost the server", l.peer, deadAfter*tick)))
		return
	}
	if l.sent > 0 {
		if l.stalled++; l.stalled >= l.backoff {
			l.sent, l.sentBytes, l.stalled, l.backoff = 0, 0, 0, min(2*l.backoff, longestBackoff)
			l.pump()
		}
	}
	if l.quiet++; l.unreportedBytes > 0 || l.quiet >= heartbeatAfter {
		l.transmit(frame{kind: heartbeat})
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
