//go:build unix

package cli_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const queuedRun = "-scenario privacy -rounds 5 -trials 12 "

// newAccount starts a server whose one account has these settings, and whose one user has those.
func newAccount(t *testing.T, ofServer, ofAccount, ofUser string) *server {
	s := newServer(t, fmt.Sprintf("jetstream {%s}\naccounts {LAB {\n%s\nusers: [{user: ada, password: pw\n%s}]}}\n", ofServer, ofAccount, ofUser))
	s.url = strings.Replace(s.url, "//", "//ada:pw@", 1)
	return s
}

// makeStream does what an operator would. The stream has one consumer, if that is named.
func (s *server) makeStream(config jetstream.StreamConfig, consumer string) {
	t := s.place.t
	conn, err := nats.Connect(s.url)
	check(t, err)
	defer conn.Close()
	js, err := jetstream.New(conn)
	check(t, err)
	stored, err := js.CreateStream(t.Context(), config)
	check(t, err)
	if consumer != "" {
		_, err = stored.CreateConsumer(t.Context(), jetstream.ConsumerConfig{Durable: consumer, FilterSubject: "starling.work." + consumer})
		check(t, err)
	}
}

func operatorsQueue(maxBytes int64) jetstream.StreamConfig {
	return jetstream.StreamConfig{
		Name: "STARLING", Subjects: []string{"starling.work.*"}, Retention: jetstream.WorkQueuePolicy, Discard: jetstream.DiscardNew, MaxBytes: maxBytes,
	}
}

func TestQueueKeepsWithinAnAccountsLimits(t *testing.T) {
	t.Parallel()
	local := newPlace(t)
	local.run(queuedRun + "-out local")
	for name, c := range map[string]struct {
		server, account string
		madeWithBytes   int64
	}{
		"a size is required":     {account: "jetstream {max_bytes_required: true}"},
		"a small size":           {account: "jetstream {max_bytes_required: true, disk_max_stream_bytes: 500}"},
		"a size on a small disk": {account: "jetstream {max_bytes_required: true, max_file: 100KB}"},
		"a small disk":           {account: "jetstream {max_file: 600}"},
		"no disk":                {account: "jetstream {max_bytes_required: true, max_file: 0, max_mem: 1MB}"},
		"the operator's stream":  {account: "jetstream {max_bytes_required: true, max_streams: 1, max_file: 1MB}", madeWithBytes: 1 << 20},
		"the account's pending":  {account: "jetstream {max_ack_pending: 1000}"},
		"the server's pending":   {server: "limits {max_ack_pending: 2, max_request_batch: 1, duplicate_window: 1s}", account: "jetstream: enabled"},
		"a small payload":        {account: "jetstream: enabled, limits {max_payload: 1024}"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s, p := newAccount(t, c.server, c.account, ""), newPlace(t)
			if c.madeWithBytes > 0 {
				s.makeStream(operatorsQueue(c.madeWithBytes), "")
			}
			s.worker("")
			p.copyIn(local.dir)
			p.run(queuedRun + "-out queued -nats " + s.url)
			p.sameBits("local", "queued")
		})
	}
}

func TestAnAccountsRefusalNamesTheSetting(t *testing.T) {
	t.Parallel()
	for fix, c := range map[string]struct {
		account string
		prepare func(*server)
	}{
		"jetstream: enabled": {"", func(*server) {}},
		"max_streams":        {"jetstream {max_streams: 1}", func(s *server) { s.makeStream(jetstream.StreamConfig{Name: "OTHER"}, "") }},
		"max_consumers":      {"jetstream {max_consumers: 1}", func(s *server) { s.makeStream(operatorsQueue(0), "other") }},
		"max_connections":    {"limits {max_connections: 1}", func(s *server) { s.worker("") }},
		"max_file": {"jetstream {max_bytes_required: true, max_file: 1MB}", func(s *server) {
			s.makeStream(jetstream.StreamConfig{Name: "OTHER", MaxBytes: 1 << 20}, "")
		}},
	} {
		t.Run(fix, func(t *testing.T) {
			t.Parallel()
			s := newAccount(t, "", c.account, "")
			c.prepare(s)
			// The wait outlasts the test, so the refusal must come at once.
			r := newPlace(t).start(queuedRun+"-nats-wait 1h -nats "+s.url).expect(1, fix)
			if strings.Contains(r.stderr.String(), "nats-server -js") {
				t.Errorf("the server has JetStream:\n%s", &r.stderr)
			}
		})
	}
}

func TestTheDocumentedPermissionsSuffice(t *testing.T) {
	t.Parallel()
	list := regexp.MustCompile("needs the subjects((?:(?:,|\\s|and)+`[^`]+`)+)").FindStringSubmatch(place{t, repository}.read("docs/cluster.md"))
	if list == nil {
		t.Fatal("docs/cluster.md lists no subjects")
	}
	subjects := strings.NewReplacer("`", `"`, " and", ",").Replace(list[1])
	s, p := newAccount(t, "", "jetstream: enabled", fmt.Sprintf("permissions {publish: [%s], subscribe: [%[1]s]}", subjects)), newPlace(t)
	s.worker("")
	s.worker("")
	p.run(queuedRun + "-out local")
	p.run(queuedRun + "-out queued -nats " + s.url)
	p.run(queuedRun + "-out split -workers 2 -nats " + s.url)
	p.sameBits("local", "queued")
	p.sameBits("local", "split")
	// A refused acknowledgement or clean-up would not fail a run.
	if strings.Contains(s.stderr.String(), "Violation") {
		t.Errorf("the server refused a subject:\n%s", &s.stderr)
	}
}
