package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"

	"example.com/starling/internal/input/textfile"
	"example.com/starling/scenarios"
)

// assignmentPrefix marks the streams that a worker accepts unasked.
const assignmentPrefix = "hire-"

// remoteWorker is a worker as the starting process sees it.
type remoteWorker struct {
	*messageStream[order, reply]
	*workerInfo
	specs []*scenarios.Spec
}

// hire opens a stream to a worker, which may then ask for the job's specs and their files.
func (d *discovery) hire(ctx context.Context, a *workerInfo, first order) *remoteWorker {
	s := d.node.open(ctx, a.ID, assignmentPrefix+rand.Text(), "the worker "+a.Name, d.node.wait)
	w := &remoteWorker{newMessageStream[order, reply](s), a, d.specs}
	d.hired[a.ID], first.Offer, first.Wait = w, d.offer, d.node.wait
	_ = w.send(&first) // next reports a stream that has ended
	return w
}

// next is the worker's next reply, after any requests for inputs have been met. If it gives up, that is an error too.
func (w *remoteWorker) next() (*reply, error) {
	for {
		r, err := w.receive()
		if err == nil && r.Kind == failed {
			err = fmt.Errorf("on the worker %s: %s", w.Name, r.Failure)
		}
		if err != nil || r.Kind != wantsScenario && r.Kind != wantsFile {
			return r, err
		}
		supplied := order{Kind: supply}
		if supplied.Content, err = w.input(r); err != nil {
			supplied.Failure = err.Error()
		}
		if err := w.send(&supplied); err != nil {
			return r, err
		}
	}
}

// input gives out only the files that the specs record a hash of.
func (w *remoteWorker) input(r *reply) ([]byte, error) {
	if r.Kind == wantsScenario && r.Scenario >= 0 && r.Scenario < len(w.specs) {
		return w.specs[r.Scenario].YAML(), nil
	}
	for _, spec := range w.specs {
		if slices.Contains(spec.Inputs(), r.Path) {
			file, err := textfile.Load(r.Path)
			return file.Bytes, err
		}
	}
	return nil, errors.New("that is not an input of this run")
}
