package guest

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"example.com/starling/algorithms"
	"example.com/starling/scenarios/internal/process"
)

// File is a Python file, or any program, that serves methods.
type File struct {
	Path, Content string
	// Elsewhere says that the path is another machine's, so that a copy must be run.
	Elsewhere bool
	Timeout   time.Duration
}

// children are shared by all the runs that name the same file, so that a sweep starts one.
var children = struct {
	sync.Mutex
	of map[File]*Guest
}{of: map[File]*Guest{}}

// Methods runs the file, unless it runs already. It is stopped whenever it has had nothing to do for its Timeout.
func (f File) Methods() ([]algorithms.Method, error) {
	children.Lock()
	defer children.Unlock()
	if g := children.of[f]; g != nil && !g.current().broken() {
		return g.Methods, nil
	}
	g, err := newGuest(f.start, f.Timeout)
	if err != nil {
		return nil, err
	}
	if children.of[f] = g; len(g.Methods) == 0 {
		delete(children.of, f)
		g.current().close()
		return nil, errors.New("it defines no method; add a line such as method = starling.Method(update)")
	}
	return g.Methods, nil
}

// StopChildren ends every file's process.
func StopChildren() {
	children.Lock()
	defer children.Unlock()
	for _, g := range children.of {
		g.current().close()
	}
	clear(children.of)
}

func (f File) start() (peer, error) {
	path, err := filepath.Abs(f.Path)
	tidy := func() {}
	if f.Elsewhere {
		var dir string
		if dir, err = os.MkdirTemp("", "starling-method-"); err != nil {
			return nil, err
		}
		path, tidy = filepath.Join(dir, filepath.Base(f.Path)), func() { _ = os.RemoveAll(dir) }
		err = os.WriteFile(path, []byte(f.Content), 0o700)
	} else if now, _ := os.ReadFile(path); string(now) != f.Content {
		err = errors.New("its file has changed since the run began; restore it")
	}
	words, fix := []string{path}, "name a .py file, or an executable one"
	if strings.EqualFold(filepath.Ext(path), ".py") {
		words, fix = []string{python(), "-c", pythonMain, path}, "install Python, or name it in STARLING_PYTHON"
	}
	if err != nil {
		tidy()
		return nil, err
	}
	child, err := process.StartChild(words, tidy)
	if err != nil {
		tidy()
		return nil, fmt.Errorf("%w; %s", err, fix)
	}
	return child, nil
}

// pythonMain first takes the working folder off the path, so that nothing in it is run unasked.
const pythonMain = `import os, sys
sys.path = [folder for folder in [*sys.path, os.environ.get("STARLING_PACKAGE")] if folder]
try:
    from starling._protocol import main
except ImportError as error:
    sys.exit(f"{sys.executable}: {error}; pip install starling's repository there, or name another Python in STARLING_PYTHON")
main(sys.argv[1])`

// python prefers the one beside this program, which is that of the environment that it was installed in.
func python() string {
	self, _ := os.Executable()
	beside, _ := exec.LookPath(filepath.Join(filepath.Dir(self), "python3"))
	return cmp.Or(os.Getenv("STARLING_PYTHON"), beside, "python3")
}
