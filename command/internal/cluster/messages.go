package cluster

import (
	"encoding/gob"
	"sync"
	"time"

	"example.com/starling/actor"
	"example.com/starling/scenarios"
)

// order is what the starting process says to a worker. Its kind says which fields count.
type order struct {
	Kind orderKind

	Call call
	Wait time.Duration
	// Trial, Parts and Own tell a worker of a split run its place.
	Trial int
	Parts []part
	Own   int

	Saved *actor.Saved
	To    int
	X     []float64

	Content []byte
	Failure string
}

type orderKind int

const (
	takeTrials orderKind = iota + 1 // Call and Wait
	takePart                        // the same, with Trial, Parts and Own
	meet                            // open the lines to the other workers
	start                           // Saved
	advance                         // To
	evaluate                        // X
	save
	finish
	supply // Content or Failure
)

// part is the agents From to To − 1, and the worker that runs them.
type part struct {
	From, To int
	ID, Name string
}

// reply is what a worker says to the starting process.
type reply struct {
	Kind replyKind

	Scenario int
	Path     string

	Task  int
	Trial *scenarios.Trial

	Snapshot *actor.Snapshot
	Values   []float64
	Saved    *actor.Saved

	Failure      string
	Agent, Round int
}

type replyKind int

const (
	wantsScenario replyKind = iota + 1 // Scenario
	wantsFile                          // Path
	ranTrial                           // Task and Trial
	obeyed                             // Snapshot, Values or Saved
	failed                             // Failure
	agentFailed                        // Failure, Agent and Round
)

// conversation carries messages over a line. Several goroutines may say at once, and one may listen.
type conversation[Said, Heard order | reply | batch] struct {
	*line
	saying  sync.Mutex
	encoder *gob.Encoder
	decoder *gob.Decoder
}

func converse[Said, Heard order | reply | batch](l *line) *conversation[Said, Heard] {
	return &conversation[Said, Heard]{line: l, encoder: gob.NewEncoder(l), decoder: gob.NewDecoder(l)}
}

func (c *conversation[Said, Heard]) say(message *Said) error {
	c.saying.Lock()
	defer c.saying.Unlock()
	return c.encoder.Encode(message)
}

func (c *conversation[Said, Heard]) listen() (*Heard, error) {
	message := new(Heard)
	return message, c.decoder.Decode(message)
}
