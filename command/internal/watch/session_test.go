package watch

import (
	"context"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"
)

func TestFlagsText(t *testing.T) {
	for text, want := range map[string]string{"": "127.0.0.1:2112", "off": "", "9000": "127.0.0.1:9000", ":9000": "127.0.0.1:9000", "[::1]:80": "[::1]:80"} {
		if got, err := (Options{Listen: text}).address(); got != want || err != nil {
			t.Errorf("-listen %q is %q (%v)", text, got, err)
		}
	}
	for _, bad := range []Options{{Listen: "localhost"}, {Listen: "70000"}, {Listen: "http://localhost:80"}, {Pace: "30"}, {Pace: "-1s"}, {Pace: "fast"}} {
		if _, err := Start(t.Context(), bad, planOf(t)); err == nil || !strings.Contains(err.Error(), bad.Listen+bad.Pace) {
			t.Errorf("%+v: %v", bad, err)
		}
	}
}

func TestTakenPort(t *testing.T) {
	other, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	defer func(usual string) { defaultAddress, _ = usual, other.Close() }(defaultAddress)
	defaultAddress = other.Addr().String()
	plan := planOf(t)

	for _, watching := range []bool{false, true} {
		var log strings.Builder
		s, err := Start(t.Context(), Options{Log: &log, Watch: watching, Terminal: true, Pace: "0"}, plan)
		check(t, err)
		follow(t.Context(), s, plan, "", 0, nil, nil)
		if !strings.Contains(log.String(), "warning: Cannot listen on "+defaultAddress) || strings.Contains(log.String(), "Live page") != watching {
			t.Errorf("with -watch=%v it said %q", watching, &log)
		}
		s.Close(cancelled())
	}
	if _, err := Start(t.Context(), Options{Listen: defaultAddress}, plan); err == nil {
		t.Error("a port that was asked for is taken, and that is no error")
	}
}

func TestWhoIsPaced(t *testing.T) {
	plan := planOf(t)
	for _, c := range []struct {
		Options
		paced bool
		says  string
	}{
		{Options{Listen: "0"}, false, "Live page"},
		{Options{Listen: "0", Terminal: true}, false, "Live page"},
		{Options{Listen: "0", Watch: true}, true, "two minutes"},
		{Options{Listen: "0", Watch: true, Pace: "0"}, false, ""},
		{Options{Listen: "off", Watch: true}, false, "-watch has no effect"},
		{Options{Listen: "off", Pace: "1m"}, true, ""},
	} {
		var log strings.Builder
		c.Log = &log
		s, err := Start(t.Context(), c.Options, plan)
		check(t, err)
		if (s.length > 0) != c.paced || !strings.Contains(log.String(), c.says) {
			t.Errorf("%+v takes %v, and said %q", c.Options, s.length, &log)
		}
		s.Close(cancelled())
	}
}

// scrapingLog scrapes as soon as it is told where, which is before Start waits for anyone.
type scrapingLog struct{ strings.Builder }

func (l *scrapingLog) Write(line []byte) (int, error) {
	if _, url, ok := strings.Cut(string(line), "metrics at "); ok {
		if response, err := http.Get(strings.TrimSpace(url)); err == nil {
			_ = response.Body.Close()
		}
	}
	return l.Builder.Write(line)
}

func TestScraperSlowsARunOnlyInATerminal(t *testing.T) {
	for _, terminal := range []bool{true, false} {
		var log scrapingLog
		s := start(t, Options{Terminal: terminal, Log: &log}, planOf(t))
		if (s.length > 0) != terminal || strings.Contains(log.String(), "two minutes") != terminal {
			t.Errorf("in a terminal (%v) it said %q", terminal, &log)
		}
	}
}

// stalledClient takes no byte of an answer until the test ends.
type stalledClient struct {
	*httptest.ResponseRecorder
	ctx   context.Context
	stuck chan struct{}
}

func (c stalledClient) Write([]byte) (int, error) {
	select {
	case c.stuck <- struct{}{}:
	case <-c.ctx.Done():
	}
	<-c.ctx.Done()
	return 0, c.ctx.Err()
}

func TestStalledClientHoldsUpNobody(t *testing.T) {
	plan := planOf(t)
	s := start(t, Options{}, plan)
	for _, path := range []string{"/metrics", "/page/state"} {
		client := stalledClient{httptest.NewRecorder(), t.Context(), make(chan struct{})}
		go s.server.http.Handler.ServeHTTP(client, httptest.NewRequest(http.MethodGet, s.server.url+path, nil))
		<-client.stuck
	}
	mute, err := net.Dial("tcp", strings.TrimPrefix(s.server.url, "http://"))
	check(t, err)
	defer func() { _ = mute.Close() }()
	_, err = mute.Write([]byte("GET /metr"))
	check(t, err)

	follow(t.Context(), s, plan, "", 0, nil, nil)
	if rounds, status := s.scrape(t)["rounds_total"], s.state(t).Status; rounds != 20 || status != "finished" {
		t.Errorf("other clients see %g rounds, and the status %q", rounds, status)
	}
	s.Close(cancelled())
}

func TestRoutes(t *testing.T) {
	s := start(t, Options{}, planOf(t))
	for _, c := range []struct {
		host, path string
		status     int
	}{
		{"localhost:1", "/", http.StatusOK},
		{"[::1]:1", "/page/live.js", http.StatusOK},
		{"host.docker.internal:2112", "/metrics", http.StatusOK},
		{"example.com", "/page/state", http.StatusForbidden},
		{"localhost.example.com", "/metrics", http.StatusForbidden},
		{"", "/debug/pprof/", http.StatusNotFound},
	} {
		if status, _ := s.ask(t, c.host, c.path); status != c.status {
			t.Errorf("%s%s gives %d", c.host, c.path, status)
		}
	}
}

func TestCloseWaitsForAScraperToSeeTheEnd(t *testing.T) {
	s := start(t, Options{}, planOf(t))
	s.server.scrapers.lastVisit.Store(new(time.Now().Add(time.Hour))) // so that its patience does not run out
	closed := make(chan struct{})
	go func() {
		s.Close(cancelled()) // as after Ctrl-C
		close(closed)
	}()
	for !s.board.read().over {
		time.Sleep(time.Millisecond)
	}
	time.Sleep(20 * time.Millisecond)
	s.scrape(t)
	<-closed
}
