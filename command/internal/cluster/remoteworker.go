package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"slices"

	"example.com/starling/internal/input"
	"example.com/starling/scenarios"
)

// hirePrefix marks the lines that a worker accepts unasked.
const hirePrefix = "hire-"

// hired is a worker as the starting process sees it.
type hired struct {
	*conversation[order, reply]
	*answer
	specs []*scenarios.Spec
}

// hire opens a line to a worker, which may then ask for these specs and their files.
func (n *Node) hire(ctx context.Context, a *answer, specs []*scenarios.Spec, first order) *hired {
	l := n.open(ctx, a.ID, hirePrefix+rand.Text(), "the worker "+a.Name, n.wait)
	h := &hired{converse[order, reply](l), a, specs}
	first.Wait = n.wait
	_ = h.say(&first) // next reports a line that has ended
	return h
}

func (n *Node) callFor(specs []*scenarios.Spec) call {
	return call{Job: rand.Text(), Build: n.build, Exec: slices.ContainsFunc(specs, func(s *scenarios.Spec) bool { return s.Exec != "" })}
}

// next is the worker's next reply, after any requests for inputs have been met.
func (h *hired) next() (*reply, error) {
	for {
		r, err := h.listen()
		if err != nil || r.Kind != wantsScenario && r.Kind != wantsFile {
			return r, err
		}
		supplied := order{Kind: supply}
		if supplied.Content, err = h.input(r); err != nil {
			supplied.Failure = err.Error()
		}
		if err := h.say(&supplied); err != nil {
			return nil, err
		}
	}
}

// input gives out only the files that the specs record a hash of.
func (h *hired) input(r *reply) ([]byte, error) {
	if r.Kind == wantsScenario && r.Scenario >= 0 && r.Scenario < len(h.specs) {
		return h.specs[r.Scenario].YAML(), nil
	}
	for _, spec := range h.specs {
		for _, key := range []string{"data", "graph", "weights"} {
			if spec.Get(key+"-sha256") != "" && spec.Get(key) == r.Path {
				file, err := input.Load(r.Path)
				return file.Bytes, err
			}
		}
	}
	return nil, errors.New("that is not an input of this run")
}
