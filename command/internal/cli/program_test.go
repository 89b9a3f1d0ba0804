// Package cli_test uses the built program as a user does.
package cli_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/shlex"

	_ "example.com/starling/command/internal/cli" // so that a change to the program outdates cached results
)

var program, repository string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "starling-test")
	if err != nil {
		panic(err)
	}
	program = filepath.Join(dir, "starling.exe")
	repository, _ = filepath.Abs("../../..")
	arguments := []string{"build", "-buildvcs=false", "-o", program}
	if info, _ := debug.ReadBuildInfo(); slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		arguments = append(arguments, "-race")
	}
	status := 1
	if output, err := exec.Command("go", append(arguments, repository)...).CombinedOutput(); err != nil {
		fmt.Printf("%v\n%s", err, output)
	} else {
		status = m.Run()
	}
	_ = os.RemoveAll(dir)
	os.Exit(status)
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// output can be read while a process writes it.
type output struct {
	mu      sync.Mutex
	content bytes.Buffer
}

func (o *output) Write(data []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.content.Write(data)
}

func (o *output) String() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.content.String()
}

type process struct {
	t              *testing.T
	cmd            *exec.Cmd
	stdout, stderr output
	done           chan struct{}
}

// place is a folder in which a test runs the program.
type place struct {
	t   *testing.T
	dir string
}

func newPlace(t *testing.T) place { return place{t, t.TempDir()} }

func (p place) launch(file string, arguments ...string) *process {
	p.t.Helper()
	r := &process{t: p.t, cmd: exec.Command(file, arguments...), done: make(chan struct{})}
	r.cmd.Dir, r.cmd.Stdout, r.cmd.Stderr = p.dir, &r.stdout, &r.stderr
	r.cmd.Env = append(os.Environ(), "GORACE=atexit_sleep_ms=0 halt_on_error=1")
	check(p.t, r.cmd.Start())
	go func() {
		_ = r.cmd.Wait()
		close(r.done)
	}()
	p.t.Cleanup(func() {
		if r.kill(); strings.Contains(r.stderr.String(), "DATA RACE") || strings.Contains(r.stderr.String(), "goroutine 1 [") {
			p.t.Errorf("%s\n%s", r.cmd, &r.stderr)
		}
	})
	return r
}

// words splits a command line, and keeps its run off the default port.
func words(line string) []string {
	arguments, _ := shlex.Split(line)
	switch {
	case strings.HasPrefix(line, "-"):
		return slices.Insert(arguments, 0, "-listen", "off")
	case strings.HasPrefix(line, "sweep"), strings.HasPrefix(line, "limit"), strings.HasPrefix(line, "resume"):
		return slices.Insert(arguments, 1, "-listen", "off")
	}
	return arguments
}

func (p place) start(line string) *process { return p.launch(program, words(line)...) }

// run runs the program to a good end.
func (p place) run(line string) *process {
	p.t.Helper()
	return p.start(line).expect(0)
}

func (r *process) kill() {
	_ = r.cmd.Process.Kill()
	<-r.done
}

func (r *process) ended() bool {
	select {
	case <-r.done:
		return true
	default:
		return false
	}
}

// expect waits for the exit status, and for standard error to have the phrases.
func (r *process) expect(status int, phrases ...string) *process {
	r.t.Helper()
	select {
	case <-r.done:
	case <-time.After(3 * time.Minute):
		r.t.Fatalf("%s hangs\n%s", r.cmd, &r.stderr)
	}
	if got := r.cmd.ProcessState.ExitCode(); got != status {
		r.t.Fatalf("%s\nexit status %d, want %d\n%s", r.cmd, got, status, &r.stderr)
	}
	mustMention(r.t, r.stderr.String(), phrases...)
	return r
}

func (r *process) await(phrase string) {
	r.t.Helper()
	eventually(r.t, phrase, func() bool {
		ended, said := r.ended(), strings.Contains(r.stderr.String(), phrase)
		if ended && !said {
			r.t.Fatalf("%s ended without saying %q\n%s", r.cmd, phrase, &r.stderr)
		}
		return said
	})
}

func mustMention(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("no %q in:\n%s", phrase, text)
		}
	}
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("timed out waiting for ", what)
		}
	}
}

func (p place) path(name string) string { return filepath.Join(p.dir, name) }

func (p place) glob(pattern string) []string {
	names, _ := fs.Glob(os.DirFS(p.dir), pattern)
	return names
}

func (p place) awaitFile(pattern string) {
	p.t.Helper()
	eventually(p.t, pattern, func() bool { return len(p.glob(pattern)) > 0 })
}

func (p place) read(name string) string {
	p.t.Helper()
	content, err := os.ReadFile(p.path(name))
	check(p.t, err)
	return string(content)
}

func (p place) write(name, content string) {
	p.t.Helper()
	check(p.t, os.WriteFile(p.path(name), []byte(content), 0o700))
}

func (p place) copyIn(dir string) {
	p.t.Helper()
	check(p.t, os.CopyFS(p.dir, os.DirFS(dir)))
}

// table is a CSV file's cells, by column.
func (p place) table(name string) map[string][]string {
	p.t.Helper()
	rows, err := csv.NewReader(strings.NewReader(p.read(name))).ReadAll()
	check(p.t, err)
	columns := map[string][]string{}
	for _, row := range rows[1:] {
		for n, cell := range row {
			columns[rows[0][n]] = append(columns[rows[0][n]], cell)
		}
	}
	return columns
}

type summary struct {
	Format, Agents, Rounds int
	Status                 string
	RoundsDone             float64 `json:"rounds_done"`
	X                      []float64
	Gap, Objective         *float64
	Evaluations            float64
	Warnings               []string
	Trials                 []summary
}

func (p place) summary(dir string) (s summary) {
	p.t.Helper()
	check(p.t, json.Unmarshal([]byte(p.read(dir+"/summary.json")), &s))
	return s
}

// resultTables names the full-precision tables of a run or sweep.
func (p place) resultTables(dir string) []string {
	p.t.Helper()
	names := slices.Concat(p.glob(dir+"/agents.csv"), p.glob(dir+"/trace.csv"), p.glob(dir+"/export-*.csv"), p.glob(dir+"/cells/*/*.csv"))
	if len(names) == 0 {
		p.t.Fatalf("%s has no results", dir)
	}
	return names
}

func (p place) sameBits(want, got string) {
	p.t.Helper()
	for _, name := range p.resultTables(want) {
		if other := got + strings.TrimPrefix(name, want); p.read(name) != p.read(other) {
			p.t.Errorf("%s differs from %s", other, name)
		}
	}
}

// long skips what the race detector would slow for nothing.
func long(t *testing.T) {
	if testing.Short() {
		t.Skip("a long test")
	}
}
