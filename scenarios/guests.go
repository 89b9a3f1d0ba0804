package scenarios

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"time"

	"example.com/starling/algorithms"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios/internal/guest"
	"example.com/starling/scenarios/internal/settings"
)

// LoadMethod runs the file that Method names, if any, and puts its methods first among Methods. Prepare does so itself;
// call it earlier to Override their parameters. The process ends with StopMethods, or after ExecTimeout with nothing to do.
func (s *Spec) LoadMethod() error {
	if s.Method == "" {
		return nil
	}
	if !s.mayRun("method") {
		return fmt.Errorf("the scenario runs the code in %s; if you trust it, add -allow-exec", s.Method)
	}
	file, err := new(*s).readInput(findKey("method"), new(syntax.Notes))
	if err != nil {
		return s.blame(err)
	}
	code := guest.File{Path: file.Name, Content: string(file.Bytes), Elsewhere: s.ReadFile != nil, Timeout: cmp.Or(s.ExecTimeout, 30*time.Second)}
	loaded, err := code.Methods()
	if err != nil {
		return s.blame(settings.Blame("method", fmt.Errorf("%s: %w", file.Name, err)))
	}
	others := slices.DeleteFunc(slices.Clone(s.Methods), func(old algorithms.Method) bool {
		return old.External && slices.ContainsFunc(loaded, func(m algorithms.Method) bool { return m.Name == old.Name })
	})
	s.Methods = slices.Concat(loaded, others)
	return nil
}

// mayRun reports whether the user chose the code that a key names, or allows a file to. A file's sweep is the file's choice.
func (s *Spec) mayRun(key string) bool {
	return s.AllowExec || s.layer(key) == settings.FromCaller && !s.origins.FileVaries(key)
}

// StopMethods ends the processes that LoadMethod has started, and so any run that still uses one.
func StopMethods() { guest.StopChildren() }

// Attach takes Costs and Methods from the process at the other end of in and out, as docs/protocol.md describes.
// A few seconds after ctx ends, they stop waiting for it.
func (s *Spec) Attach(ctx context.Context, in io.Reader, out io.Writer) error {
	host, err := guest.Host(ctx, in, out)
	if err == nil {
		s.Costs, s.Methods = slices.Concat(host.Costs, s.Costs), slices.Concat(host.Methods, s.Methods)
	}
	return err
}
