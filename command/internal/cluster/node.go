// Package cluster spreads work over processes that share nothing but a NATS server.
//
// The process that the user starts finds workers by a broadcast (discovery.go), and opens a stream to each.
// It then either queues whole trials (dispatcher.go) or splits one trial's agents (split.go).
package cluster

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"example.com/starling/scenarios"
)

const (
	streamPrefix = "starling.line." // then the receiver, the sender and the stream's name
	defaultWait  = 10 * time.Second
	// Silence is counted in ticks, not read off the clock, so that a process that was itself held up blames no other.
	tick = 100 * time.Millisecond
)

// Node is one process's connection to the server. It is safe for concurrent use.
type Node struct {
	conn   *nats.Conn
	js     jetstream.JetStream
	server string // without secrets
	id     string
	build  build
	wait   time.Duration
	log    func(sentence string)
	stop   context.CancelFunc
	hires  chan *stream // that others have opened to this one, as a worker
	// Streams use only these of conn. They may lose a frame, which its stream then sends again.
	publish    func(subject string, frame []byte) error
	maxPayload func() int64

	mu          sync.Mutex
	streams     map[string]*stream // by the subject on which they receive
	serverError error              // the server's latest complaint
}

// Connect joins the server that the options name. log is told of workers, and may be called from any goroutine.
func Connect(o scenarios.CommandOptions, log func(sentence string)) (*Node, error) {
	options, err := connectionOptions(o)
	if err != nil {
		return nil, err
	}
	server, _ := hostsOf(o.NATS) // checked already
	n := &Node{server: server, id: rand.Text(), wait: cmp.Or(o.NATSWait, defaultWait), log: log, hires: make(chan *stream, 1024), streams: map[string]*stream{}}
	if n.build, err = thisBuild(); err != nil {
		return nil, err
	}
	n.conn, err = nats.Connect(o.NATS, append(options, nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) {
		n.mu.Lock()
		defer n.mu.Unlock()
		n.serverError = err
	}))...)
	if err != nil {
		return nil, explainConnecting(n.server, err)
	}
	n.js, _ = jetstream.New(n.conn, jetstream.WithDefaultTimeout(callTimeout)) // only a bad option fails
	n.publish, n.maxPayload = n.conn.Publish, n.conn.MaxPayload
	if _, err := n.conn.Subscribe(streamPrefix+n.id+".*.*", n.handleFrame); err != nil {
		n.conn.Close()
		return nil, err
	}
	var ctx context.Context
	ctx, n.stop = context.WithCancel(context.Background())
	go n.tickStreams(ctx)
	return n, nil
}

// Close leaves the server, once the last goodbyes have gone out.
func (n *Node) Close() {
	n.stop()
	if n.conn.IsConnected() {
		_ = n.conn.FlushTimeout(time.Second)
	}
	n.conn.Close()
}

func (n *Node) handleFrame(m *nats.Msg) {
	f, goodbye := decodeFrame(m.Data)
	n.mu.Lock()
	s := n.streams[m.Subject]
	n.mu.Unlock()
	if s == nil {
		peer, name, _ := strings.Cut(strings.TrimPrefix(m.Subject, streamPrefix+n.id+"."), ".")
		if !f.opens() || !strings.HasPrefix(name, assignmentPrefix) || len(n.hires) == cap(n.hires) {
			return
		}
		s = n.open(context.Background(), peer, name, "the process that started the run", n.wait)
		n.hires <- s
	}
	s.handleFrame(f, goodbye)
}

func (n *Node) tickStreams(ctx context.Context) {
	for sleep(ctx, tick) {
		n.mu.Lock()
		streams := slices.Collect(maps.Values(n.streams))
		n.mu.Unlock()
		connected := n.conn.IsConnected()
		for _, s := range streams {
			s.tick(connected)
		}
	}
}

func (n *Node) serverLost(wait time.Duration) error {
	return n.withServerError(fmt.Errorf("the NATS server at %s has been out of reach for %s; start it again, or allow longer with -nats-wait", n.server, wait))
}

// withServerError adds what the server objected to, such as a subject that the credentials do not allow.
func (n *Node) withServerError(err error) error {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.serverError == nil || errors.Is(n.serverError, nats.ErrSlowConsumer) {
		return err
	}
	return fmt.Errorf("%w (the server last said: %w)", err, n.serverError)
}
