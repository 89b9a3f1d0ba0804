package cluster

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go"

	"example.com/starling/scenarios"
)

const (
	discoverySubject  = "starling.rollcall"
	discoveryInterval = 300 * time.Millisecond
)

// jobOffer and workerInfo are the only messages that pass between different versions: add fields, and change none.
type jobOffer struct {
	Job   string `json:"job"`
	Build build  `json:"build"`
	Exec  bool   `json:"exec"`
}

type workerInfo struct {
	ID        string `json:"id"`
	Name      string `json:"name"`
	Build     build  `json:"build"`
	AllowExec bool   `json:"allow_exec"`
	// Jobs counts the runs and sweeps that the worker already serves.
	Jobs int `json:"jobs"`
}

// refusalReason says why a worker cannot serve a job, and is empty if it can.
func (o *jobOffer) refusalReason(a *workerInfo) string {
	switch {
	case a.Build.Program != o.Build.Program:
		return fmt.Sprintf("it is another version of the program (build %s, and the run's is %s); give both the same file, or go install the same commit with the same Go",
			a.Build.Program, o.Build.Program)
	case a.Build.Arithmetic != o.Build.Arithmetic:
		return "its processor rounds differently from the run's, so the results would differ; use machines of one kind, or set GODEBUG=cpu.avx2=off,cpu.fma=off for all"
	case o.Exec && !a.AllowExec:
		return "the run has an -exec command or a -method; if you trust it, start the worker with -allow-exec"
	}
	return ""
}

// discovery finds and hires the workers that can serve one job.
type discovery struct {
	node         *Node
	specs        []*scenarios.Spec
	offer        jobOffer
	answers      chan *nats.Msg
	subscription *nats.Subscription
	hired        map[string]*remoteWorker // by ID
	refused      map[string]bool          // by ID
	lastRefusal  string
}

func (n *Node) newDiscovery(specs ...*scenarios.Spec) (d *discovery, err error) {
	const mostAtOnce = 8192
	d = &discovery{node: n, specs: specs, answers: make(chan *nats.Msg, mostAtOnce), hired: map[string]*remoteWorker{}, refused: map[string]bool{}}
	d.offer = jobOffer{Job: rand.Text(), Build: n.build, Exec: slices.ContainsFunc(specs, func(s *scenarios.Spec) bool { return s.Exec+s.Method != "" })}
	d.subscription, err = n.conn.ChanSubscribe(n.conn.NewInbox(), d.answers)
	return d, err
}

// close ends the job.
func (d *discovery) close() {
	_ = d.subscription.Unsubscribe()
	for _, w := range d.hired {
		w.close()
	}
}

// ask may go unheard, so it is repeated.
func (d *discovery) ask() {
	question, _ := json.Marshal(d.offer)
	_ = d.node.conn.PublishRequest(discoverySubject, d.subscription.Subject, question)
}

// eligibleWorker returns the worker that sent a message, or nil if it may not serve.
func (d *discovery) eligibleWorker(m *nats.Msg) *workerInfo {
	var a workerInfo
	if json.Unmarshal(m.Data, &a) != nil || a.ID == "" || strings.ContainsAny(a.ID, ".*> \t\r\n") || d.refused[a.ID] {
		return nil
	}
	if reason := d.offer.refusalReason(&a); reason != "" {
		d.refuse(&a, reason)
		return nil
	}
	return &a
}

func (d *discovery) refuse(a *workerInfo, reason string) {
	d.refused[a.ID], d.lastRefusal = true, fmt.Sprintf("The worker %s is refused: %s.", a.Name, reason)
	d.node.log(d.lastRefusal)
}

// tooFew is the error of a wait that ended with fewer workers than it needs.
func (d *discovery) tooFew(shortage string) error {
	n := d.node
	if !n.conn.IsConnected() {
		return n.serverLost(n.wait)
	}
	text := fmt.Sprintf("%s on %s within %s; start more with starling worker -nats URL, or allow longer with -nats-wait", shortage, n.server, n.wait)
	return n.withServerError(errors.New(strings.TrimSpace(text + "\n" + d.lastRefusal)))
}

// gather waits for count workers, and prefers those that have least to do.
func (d *discovery) gather(ctx context.Context, count int) ([]*workerInfo, error) {
	const stragglers = 20 * time.Millisecond
	var found []*workerInfo
	var enough <-chan time.Time
	again, deadline := time.Tick(discoveryInterval), time.After(d.node.wait)
	for d.ask(); ; {
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-again:
			d.ask()
		case <-deadline:
			return nil, d.tooFew(fmt.Sprintf("-workers is %d, but %d answered", count, len(found)))
		case <-enough:
			slices.SortStableFunc(found, func(a, b *workerInfo) int { return a.Jobs - b.Jobs })
			return found[:count], nil
		case m := <-d.answers:
			a := d.eligibleWorker(m)
			if a == nil || slices.ContainsFunc(found, func(b *workerInfo) bool { return b.ID == a.ID }) {
				continue
			}
			if found = append(found, a); len(found) == count {
				enough, deadline = time.After(stragglers), nil
			}
		}
	}
}
