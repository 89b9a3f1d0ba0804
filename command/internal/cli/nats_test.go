//go:build unix

package cli_test

import (
	"fmt"
	"net"
	"os/exec"
	"testing"
)

// server is a real nats-server on loopback.
type server struct {
	place
	*process
	port      int
	url       string
	arguments []string
}

func freePort(t *testing.T) int {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	check(t, listener.Close())
	return listener.Addr().(*net.TCPAddr).Port
}

// newServer starts one with this configuration. Its payloads are small, so that most messages must be split.
func newServer(t *testing.T, configuration string, arguments ...string) *server {
	t.Helper()
	if _, err := exec.LookPath("nats-server"); err != nil {
		t.Skip("nats-server is not installed")
	}
	s := &server{place: newPlace(t), port: freePort(t), arguments: arguments}
	s.url = fmt.Sprint("nats://127.0.0.1:", s.port)
	s.write("server.conf", "max_payload: 4096\n"+configuration)
	s.boot("store")
	return s
}

func (s *server) boot(store string) {
	s.process = s.launch("nats-server", append([]string{"-c", "server.conf", "-a", "127.0.0.1", "-p", fmt.Sprint(s.port), "-sd", store}, s.arguments...)...)
	s.await("Server is ready")
}

// worker starts one in an empty folder of its own.
func (s *server) worker(flags string) *process {
	w := newPlace(s.place.t).start("worker -nats " + s.url + " " + flags)
	w.await("waiting for work")
	return w
}
