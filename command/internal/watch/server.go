package watch

import (
	"context"
	"embed"
	"io"
	"log"
	"net"
	"net/http"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"example.com/starling/command/internal/report"
)

//go:embed page
var pageFiles embed.FS

type server struct {
	url string
	// private says that it listens on loopback.
	private         bool
	scrapers, pages audience
	http            *http.Server
}

// serve answers on a listener that was opened for an address.
func serve(listener net.Listener, address string, b *board) *server {
	at := listener.Addr().(*net.TCPAddr)
	s := &server{url: "http://" + at.String(), private: at.IP.IsLoopback()}
	if at.IP.IsUnspecified() {
		s.url = "http://" + net.JoinHostPort(loopback, strconv.Itoa(at.Port))
	}
	registry := prometheus.NewRegistry()
	registry.MustRegister(collector{b})

	routes := http.NewServeMux()
	routes.Handle("GET /metrics", s.scrapers.counting(b, promhttp.HandlerFor(registry, promhttp.HandlerOpts{DisableCompression: true})))
	routes.HandleFunc("GET /{$}", func(w http.ResponseWriter, r *http.Request) { http.ServeFileFS(w, r, pageFiles, "page/live.html") })
	// What lies under /page/ is the live page's own, and may change.
	routes.Handle("GET /page/{file}", http.FileServerFS(pageFiles))
	routes.Handle("GET /page/state", s.pages.counting(b, &stateHandler{board: b}))
	routes.HandleFunc("GET /page/report.css", func(w http.ResponseWriter, r *http.Request) {
		http.ServeContent(w, r, "report.css", time.Time{}, strings.NewReader(report.Style))
	})

	named, _, _ := net.SplitHostPort(address)
	s.http = &http.Server{
		Handler:     s.guard(named, routes),
		ReadTimeout: 5 * time.Second, WriteTimeout: 10 * time.Second, IdleTimeout: time.Minute, MaxHeaderBytes: 64 << 10,
		ErrorLog: log.New(io.Discard, "", 0), // a client's faults are not the run's
	}
	go func() { _ = s.http.Serve(listener) }() // it ends only when stopped
	return s
}

func (s *server) guard(named string, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if s.private && !isLocalHost(r.Host, named) {
			http.Error(w, "starling answers only to localhost, an IP address or host.docker.internal", http.StatusForbidden)
			return
		}
		header := w.Header()
		header.Set("Content-Security-Policy", "default-src 'self'; img-src data:; frame-ancestors 'none'")
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Cache-Control", "no-store")
		next.ServeHTTP(w, r)
	})
}

// isLocalHost refuses the names that a web site could point at loopback in order to read the run.
func isLocalHost(header, named string) bool {
	host, _, err := net.SplitHostPort(header)
	if err != nil {
		host = strings.Trim(header, "[]")
	}
	if _, err := netip.ParseAddr(host); err == nil {
		return true
	}
	allowed := []string{"localhost", "host.docker.internal", "host.containers.internal", strings.ToLower(named)}
	return slices.Contains(allowed, strings.TrimSuffix(strings.ToLower(host), "."))
}

func (s *server) visited() bool {
	return s.scrapers.lastVisit.Load() != nil || s.pages.lastVisit.Load() != nil
}

// stop waits for its clients even after Ctrl-C, or they would take that for a kill.
func (s *server) stop() {
	const grace = 250 * time.Millisecond
	s.scrapers.awaitLastVisit()
	s.pages.awaitLastVisit()
	brief, cancel := context.WithTimeout(context.Background(), grace)
	defer cancel()
	if s.http.Shutdown(brief) != nil {
		_ = s.http.Close() // cuts off stalled clients
	}
}
