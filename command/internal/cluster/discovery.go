package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
)

const (
	rollCallSubject  = "starling.rollcall"
	rollCallInterval = 300 * time.Millisecond
)

// call and answer are the only messages that pass between different versions: add fields, and change none.
type call struct {
	Job   string `json:"job"`
	Build build  `json:"build"`
	Exec  bool   `json:"exec"`
}

type answer struct {
	ID        string `json:"id"`
	Name      string `json:"name"`
	Build     build  `json:"build"`
	AllowExec bool   `json:"allow_exec"`
	// Jobs counts the runs and sweeps that the worker already serves.
	Jobs int `json:"jobs"`
}

// obstacle says why a worker cannot serve a call, and is empty if it can.
func (c *call) obstacle(a *answer) string {
	switch {
	case a.Build.Program != c.Build.Program:
		return fmt.Sprintf("it is another version of the program (build %s, and the run's is %s); give both the same file, or go install the same commit with the same Go",
			a.Build.Program, c.Build.Program)
	case a.Build.Arithmetic != c.Build.Arithmetic:
		return "its processor rounds differently from the run's, so the results would differ; use machines of one kind"
	case c.Exec && !a.AllowExec:
		return "the run has an -exec command; if you trust it, start the worker with -allow-exec"
	}
	return ""
}

// rollCall finds the workers that can serve one job.
type rollCall struct {
	node         *Node
	call         call
	answers      chan *nats.Msg
	subscription *nats.Subscription
	refused      map[string]bool // by ID
	lastRefusal  string
}

func (n *Node) newRollCall(c call) (r *rollCall, err error) {
	const mostAtOnce = 8192
	r = &rollCall{node: n, call: c, answers: make(chan *nats.Msg, mostAtOnce), refused: map[string]bool{}}
	r.subscription, err = n.conn.ChanSubscribe(n.conn.NewInbox(), r.answers)
	return r, err
}

func (r *rollCall) close() { _ = r.subscription.Unsubscribe() }

// ask may go unheard, so it is repeated.
func (r *rollCall) ask() {
	question, _ := json.Marshal(r.call)
	_ = r.node.conn.PublishRequest(rollCallSubject, r.subscription.Subject, question)
}

// judge returns the worker that sent a message, or nil if it may not serve.
func (r *rollCall) judge(m *nats.Msg) *answer {
	var a answer
	if json.Unmarshal(m.Data, &a) != nil || a.ID == "" || strings.ContainsAny(a.ID, ".*> \t\r\n") || r.refused[a.ID] {
		return nil
	}
	if obstacle := r.call.obstacle(&a); obstacle != "" {
		r.refuse(&a, obstacle)
		return nil
	}
	return &a
}

func (r *rollCall) refuse(a *answer, reason string) {
	r.refused[a.ID], r.lastRefusal = true, fmt.Sprintf("The worker %s is refused: %s.", a.Name, reason)
	r.node.log(r.lastRefusal)
}

// tooFew is the error of a wait that ended with fewer workers than it needs.
func (r *rollCall) tooFew(shortage string) error {
	n := r.node
	if !n.conn.IsConnected() {
		return n.serverLost(n.wait)
	}
	text := fmt.Sprintf("%s on %s within %s; start more with starling worker -nats URL, or allow longer with -nats-wait", shortage, n.server, n.wait)
	return n.withTrouble(errors.New(strings.TrimSpace(text + "\n" + r.lastRefusal)))
}

// gather waits for count workers, and prefers those that have least to do.
func (r *rollCall) gather(ctx context.Context, count int) ([]*answer, error) {
	const stragglers = 20 * time.Millisecond
	var found []*answer
	var enough <-chan time.Time
	again, deadline := time.NewTicker(rollCallInterval), time.After(r.node.wait)
	defer again.Stop()
	for r.ask(); ; {
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-again.C:
			r.ask()
		case <-deadline:
			return nil, r.tooFew(fmt.Sprintf("-workers is %d, but %d answered", count, len(found)))
		case <-enough:
			slices.SortStableFunc(found, func(a, b *answer) int { return a.Jobs - b.Jobs })
			return found[:count], nil
		case m := <-r.answers:
			a := r.judge(m)
			if a == nil || slices.ContainsFunc(found, func(b *answer) bool { return b.ID == a.ID }) {
				continue
			}
			if found = append(found, a); len(found) == count {
				enough, deadline = time.After(stragglers), nil
			}
		}
	}
}
