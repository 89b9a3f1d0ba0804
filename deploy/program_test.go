// Package deploy_test runs the whole program against a real Prometheus and a real browser.
package deploy_test

import (
	"bytes"
	"encoding/json"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"example.com/starling/internal/cli"
	"example.com/starling/scenarios"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path ...string) []byte {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	check(t, err)
	return content
}

func toolOrSkip(t *testing.T, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skipf("%s is not installed", names[0])
	return ""
}

func freeAddress(t *testing.T) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	check(t, listener.Close())
	return listener.Addr().String()
}

func get(url string) ([]byte, error) {
	response, err := (&http.Client{Timeout: 10 * time.Second}).Get(url)
	if err != nil {
		return nil, err
	}
	defer func() { _ = response.Body.Close() }()
	return io.ReadAll(response.Body)
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !holds(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("timed out waiting for ", what)
		}
	}
}

// run is one use of the program, in this process.
type run struct {
	dir    string
	done   chan struct{}
	status int
	stderr bytes.Buffer
}

// start splits flags at spaces, and takes each of more as it is.
func start(t *testing.T, flags string, more ...string) *run {
	r := &run{dir: t.TempDir(), done: make(chan struct{})}
	go func() {
		defer close(r.done)
		r.status = cli.Main(scenarios.Spec{}, append(append(strings.Fields(flags), more...), "-out", r.dir), io.Discard, &r.stderr)
	}()
	t.Cleanup(func() { <-r.done })
	return r
}

type summary struct {
	Evaluations       float64 `json:"evaluations"`
	Gap               float64 `json:"gap"`
	MessagesDelivered float64 `json:"messages_delivered"`
	MessagesDropped   float64 `json:"messages_dropped"`
}

func (r *run) wait(t *testing.T) (s summary) {
	t.Helper()
	if <-r.done; r.status != 0 {
		t.Fatalf("exit status %d: %s", r.status, &r.stderr)
	}
	check(t, json.Unmarshal(read(t, r.dir, "summary.json"), &s))
	return s
}

func TestWatchingChangesNoBit(t *testing.T) {
	t.Parallel()
	for _, mode := range []string{"sync", "async"} {
		flags, address := "-scenario privacy -rounds 3000 -trials 2 -delay uniform:0:3 -loss 0.1 -crash 1:50:90 -mode "+mode, freeAddress(t)
		unwatched, watched := start(t, flags+" -listen off"), start(t, flags+" -pace 1s -listen "+address)
		answers := 0
		for over := false; !over; {
			select {
			case <-watched.done:
				over = true
			case <-time.After(50 * time.Millisecond):
				for _, path := range []string{"/metrics", "/state"} {
					if _, err := get("http://" + address + path); err == nil {
						answers++
					}
				}
			}
		}
		unwatched.wait(t)
		if watched.wait(t); answers < 2 {
			t.Fatalf("%s: the run answered only %d times", mode, answers)
		}
		for _, file := range []string{"agents.csv", "trace.csv"} {
			if !bytes.Equal(read(t, unwatched.dir, file), read(t, watched.dir, file)) {
				t.Errorf("%s: watching changed %s", mode, file)
			}
		}
	}
}
