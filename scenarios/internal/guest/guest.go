package guest

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"sync"
	"time"

	"example.com/starling/algorithms"
	"example.com/starling/internal/limit"
	"example.com/starling/internal/syntax"
)

const (
	version = 1
	// mostHooks are open at once. A guest with one thread serves each inside the last, so this bounds its stack.
	mostHooks = 32
)

// Guest is another process's costs and methods. Their functions panic with an error if it fails.
type Guest struct {
	Costs   []func(x []float64) float64
	Methods []algorithms.Method

	connect func() (peer, error)
	timeout time.Duration
	hooks   chan struct{}
	mu      sync.Mutex
	session *session
}

type greeting struct {
	Protocol int
	Costs    int
	Methods  []description
}

func newGuest(connect func() (peer, error), timeout time.Duration) (*Guest, error) {
	g := &Guest{connect: connect, timeout: timeout, hooks: make(chan struct{}, mostHooks)}
	text, err := g.begin()
	if err != nil {
		return nil, err
	}
	if err := g.learn(text); err != nil {
		g.session.close()
		return nil, err
	}
	return g, nil
}

func (g *Guest) begin() (greeting []byte, err error) {
	p, err := g.connect()
	if err == nil {
		g.session, greeting, err = newSession(p, g.timeout)
	}
	return greeting, err
}

func (g *Guest) learn(text []byte) error {
	var offer greeting
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&offer); offer.Protocol != version && (err == nil || offer.Protocol != 0) {
		return fmt.Errorf("it speaks protocol %d, and this program speaks %d; install both from one release", offer.Protocol, version)
	} else if err != nil {
		return violation("its hello cannot be read: " + err.Error())
	} else if offer.Costs > limit.Agents {
		return fmt.Errorf("it has %d costs, and the limit is %d", offer.Costs, limit.Agents)
	}
	for agent := range offer.Costs {
		g.Costs = append(g.Costs, func(x []float64) float64 { return g.cost(agent, x) })
	}
	for number, d := range offer.Methods {
		m, err := (&law{description: d, guest: g, number: number}).method()
		if err != nil {
			return fmt.Errorf("the method %s: %w", d.Name, err)
		}
		g.Methods = append(g.Methods, m)
	}
	return nil
}

// enter starts the guest again if it was stopped for having nothing to do. It keeps no state, so nothing is lost.
func (g *Guest) enter() (s *session, call uint32, err error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	for err == nil {
		if call, ok := g.session.enter(); ok {
			return g.session, call, nil
		}
		_, err = g.begin()
	}
	return nil, 0, err
}

// call makes a request and fills result. oracle answers the guest's questions, and may panic as a cost does.
func (g *Guest) call(k kind, request, result numbers, oracle func(frame) (numbers, error)) error {
	s, call, err := g.enter()
	if err != nil {
		return err
	}
	defer s.leave()
	f, err := s.exchange(call, k, request)
	defer func() {
		for err == nil && f.kind >= askGradient { // only after a panic: the guest must not wait for ever
			f, err = s.exchange(call, abort, nil)
		}
	}()
	for err == nil {
		var reply numbers
		switch {
		case f.kind == failed:
			return raised(f.body)
		case f.kind == done:
			if err = result.fill(f.body); err == nil {
				return nil
			}
		case f.kind == hello || oracle == nil:
			err = violation(fmt.Sprintf("sent a frame of kind %d in a call of kind %d", f.kind, k))
		default:
			reply, err = oracle(f)
		}
		if err != nil {
			return s.fail(err)
		}
		f, err = s.exchange(call, answer, reply)
	}
	return err
}

func (g *Guest) current() *session {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.session
}

func (g *Guest) cost(agent int, x []float64) float64 {
	value := []float64{math.NaN()}
	err := g.call(callCost, numbers{{float64(agent)}, x}, numbers{value}, nil)
	_, survived := errors.AsType[raised](err)
	overflow := survived && slices.ContainsFunc(x, func(v float64) bool { return math.Abs(v) >= 1e30 }) // for which divergence is to blame
	if err != nil && !overflow {
		panic(fmt.Errorf("at x = %s, %w", syntax.Point(x), err))
	}
	return value[0]
}

// host is the process that started this one, and is not ours to end.
type host struct {
	io.Reader
	io.Writer
}

func (host) Fail(how string) error { return errors.New("its process " + how) }
func (host) Stop() string          { return "has gone" }

// Host is the process at the other end of in and out. It may take as long as it likes, until a little after ctx ends.
func Host(ctx context.Context, in io.Reader, out io.Writer) (*Guest, error) {
	const never, grace = math.MaxInt64, 4 * time.Second // longer than a trial has to reach a barrier
	g, err := newGuest(func() (peer, error) { return host{in, out}, nil }, never)
	if err == nil {
		context.AfterFunc(ctx, func() { time.AfterFunc(grace, g.session.close) })
	}
	return g, err
}
