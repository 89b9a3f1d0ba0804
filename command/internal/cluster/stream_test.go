package cluster

import (
	"bytes"
	"context"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
)

// badNetwork joins two nodes in memory. It drops, repeats and reorders frames.
type badNetwork struct {
	nodes   [2]*Node
	streams [2]*stream
	frames  []*nats.Msg
	draws   *rand.Rand
}

func newBadNetwork(seed uint64) *badNetwork {
	b, ids := &badNetwork{draws: rand.New(rand.NewPCG(seed, 0))}, []string{"a", "b"}
	for n, id := range ids {
		b.nodes[n] = &Node{id: id, streams: map[string]*stream{}, maxPayload: func() int64 { return 4000 }, publish: func(subject string, data []byte) error {
			b.frames = append(b.frames, &nats.Msg{Subject: subject, Data: data})
			return nil
		}}
		b.streams[n] = b.nodes[n].open(context.Background(), ids[1-n], "test", "the peer", time.Second)
	}
	return b
}

// pass is one tick.
func (b *badNetwork) pass(loss float64) {
	frames := b.frames
	b.frames = nil
	for _, m := range frames {
		if b.draws.Float64() < loss {
			b.frames = append(b.frames, m) // again, and late
		}
		if b.draws.Float64() >= loss {
			b.nodes[0].handleFrame(m)
			b.nodes[1].handleFrame(m)
		}
	}
	for _, s := range b.streams {
		s.tick(true)
	}
}

func TestStreamDeliversEveryByteOnceAndInOrder(t *testing.T) {
	for seed := range uint64(20) {
		b := newBadNetwork(seed)
		var written [2][]byte
		for ticks := 0; ticks < 30 || len(b.streams[0].unconfirmed)+len(b.streams[1].unconfirmed) > 0; ticks++ {
			if end := b.draws.IntN(2); ticks < 30 {
				data := make([]byte, b.draws.IntN(20_000))
				_, _ = rand.NewChaCha8([32]byte{byte(ticks)}).Read(data)
				written[end] = append(written[end], data...)
				_, _ = b.streams[end].Write(data)
			}
			for _, m := range b.frames {
				if len(m.Data) > 4000 {
					t.Fatalf("a frame of %d bytes", len(m.Data))
				}
			}
			if b.pass(0.2); ticks > 10_000 {
				t.Fatalf("seed %d: no end", seed)
			}
		}
		b.streams[0].close()
		b.pass(0)
		for end, s := range b.streams {
			if got, err := io.ReadAll(s); !bytes.Equal(got, written[1-end]) || err == nil {
				t.Fatalf("seed %d: read %d bytes of %d, then %v", seed, len(got), len(written[1-end]), err)
			}
		}
	}
}

func TestStreamKeepsToItsWindow(t *testing.T) {
	b := newBadNetwork(1)
	_, _ = b.streams[0].Write(make([]byte, 3*window))
	if sent := len(b.frames) * 4000; sent < window || sent > window*102/100 {
		t.Errorf("%d bytes on their way", sent)
	}
	for range 8 {
		b.pass(0)
	}
	if left := len(b.streams[0].unconfirmed); left > 0 {
		t.Errorf("%d frames left", left)
	}
}

func TestStreamTellsADeadPeerFromAQuietOneAndALostServer(t *testing.T) {
	for want, pass := range map[string]func(*badNetwork){
		"":             func(b *badNetwork) { b.pass(0) },
		"silent":       func(b *badNetwork) { b.streams[0].tick(true) },
		"out of reach": func(b *badNetwork) { b.streams[0].tick(false) },
	} {
		b := newBadNetwork(1)
		for range 2 * deadAfter {
			pass(b)
		}
		if err := context.Cause(b.streams[0].ctx); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
