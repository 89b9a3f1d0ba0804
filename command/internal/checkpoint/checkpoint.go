// Package checkpoint stores the state of a run's trials, so that a kill or a damaged file loses little.
package checkpoint

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"example.com/starling/command/internal/results"
	"example.com/starling/internal/quantity"
	"example.com/starling/internal/trait"
	"example.com/starling/scenarios"
)

// A file is the magic text, the format as 4 bytes, the scenario's length as 4 bytes, the scenario,
// the payload, and the SHA-256 of all that. Numbers are big-endian.
const (
	magic  = "starling checkpoint\n"
	format = 1
)

var errDamaged = errors.New("its checksum does not match")

// Store is the checkpoints of one run. Different trials may use it at once.
type Store struct {
	dir      string
	scenario []byte
}

// NewStore returns the store of the run in dir, whose resolved spec is given.
func NewStore(dir string, spec scenarios.Spec) *Store {
	return &Store{dir: filepath.Join(dir, results.CheckpointDir), scenario: spec.YAML()}
}

func (s *Store) path(trial int, ending string) string {
	return filepath.Join(s.dir, fmt.Sprintf("trial-%d.%s", trial, ending))
}

// SaveState stores a running trial, and keeps the state before it.
func (s *Store) SaveState(trial int, state []byte) error {
	next, latest := s.path(trial, "next"), s.path(trial, "ckpt")
	if err := s.write(results.WriteDurably, next, state); err != nil {
		return err
	}
	if err := os.Rename(latest, s.path(trial, "prev")); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return os.Rename(next, latest)
}

// SaveResult stores a finished trial in place of its states. It does not wait for the disk: a
// result lost to a power cut is only computed again.
func (s *Store) SaveResult(trial *scenarios.Trial) error {
	var encoded bytes.Buffer
	encoder := gob.NewEncoder(&encoded)
	if err := errors.Join(encoder.Encode(trial), encoder.Encode(quantity.Rows())); err != nil {
		return err
	}
	if err := s.write(results.WriteFile, s.path(trial.Number, "done"), encoded.Bytes()); err != nil {
		return err
	}
	_ = os.Remove(s.path(trial.Number, "prev"))
	return nil
}

// Found is what a store holds of one trial: its result, or else its state, or neither.
type Found struct {
	Result *scenarios.Trial
	State  []byte
	// Damaged has a sentence for each file that was passed over.
	Damaged []string
}

// Load finds the newest sound file of a trial. It refuses one of another format or scenario.
func (s *Store) Load(trial int) (Found, error) {
	var found Found
	for _, ending := range []string{"done", "next", "ckpt", "prev"} {
		path := s.path(trial, ending)
		payload, err := s.read(path)
		switch {
		case errors.Is(err, fs.ErrNotExist):
		case errors.Is(err, errDamaged):
			found.Damaged = append(found.Damaged, fmt.Sprintf("The checkpoint %s is damaged (%v); going back to the one before, or else to the start.", path, err))
		case err != nil:
			return Found{}, fmt.Errorf("%s: %w", path, err)
		case ending == "done":
			if found.Result, err = decodeResult(payload); err != nil {
				return Found{}, fmt.Errorf("%s: %w", path, err)
			}
			return found, nil
		default:
			found.State = payload
			return found, nil
		}
	}
	return found, nil
}

// decodeResult leaves unknown the results that are newer than the program which saved it.
func decodeResult(payload []byte) (*scenarios.Trial, error) {
	decoder, trial, rows := gob.NewDecoder(bytes.NewReader(payload)), new(scenarios.Trial), 0
	if err := decoder.Decode(trial); err != nil {
		return nil, err
	}
	_ = decoder.Decode(&rows) // an older file ends before it
	results.OutcomeFields.Since(rows).Forget(&trial.Outcome)
	newer := results.SampleFields.Since(rows)
	for n := range trial.Trace {
		newer.Forget(&trial.Trace[n])
	}
	return trial, nil
}

// Remove deletes the checkpoints of the run in dir, whose results are written.
func Remove(dir string) error { return os.RemoveAll(filepath.Join(dir, results.CheckpointDir)) }

func (s *Store) write(writeFile func(string, func(io.Writer) error) error, path string, payload []byte) error {
	if err := os.MkdirAll(s.dir, 0o777); err != nil {
		return err
	}
	return writeFile(path, func(w io.Writer) error {
		header := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32([]byte(magic), format), uint32(len(s.scenario)))
		sum := sha256.New()
		for _, part := range [][]byte{header, s.scenario, payload} {
			if _, err := io.MultiWriter(w, sum).Write(part); err != nil {
				return err
			}
		}
		_, err := w.Write(sum.Sum(nil))
		return err
	})
}

func (s *Store) read(path string) (payload []byte, err error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	end := len(content) - sha256.Size
	if end < len(magic)+8 || [sha256.Size]byte(content[end:]) != sha256.Sum256(content[:end]) {
		return nil, errDamaged
	}
	header, body := content[len(magic):], content[len(magic)+8:end]
	if stored := binary.BigEndian.Uint32(header); stored != format {
		return nil, fmt.Errorf("it has format %d, and this starling reads format %d; use a newer starling", stored, format)
	}
	length := int64(binary.BigEndian.Uint32(header[4:]))
	if length > int64(len(body)) {
		return nil, errDamaged
	}
	return body[length:], s.checkScenario(body[:length], path)
}

// checkScenario compares settings and not text, so that an input file may move as long as its hash stays.
func (s *Store) checkScenario(scenario []byte, path string) error {
	if bytes.Equal(scenario, s.scenario) {
		return nil
	}
	stored, err := scenarios.Parse(scenario, path)
	if err != nil {
		return err
	}
	current, err := scenarios.Parse(s.scenario, path)
	if err != nil {
		return err
	}
	const fix = "put it back, or start a new run with -scenario"
	for _, key := range scenarios.Keys() {
		mayChange := stored.Get(key.Name+"-sha256") != "" || key.Has(trait.Revisable) ||
			key.Name == "on-failure" && stored.OnFailure != "skip" // which alone keeps more state
		if was, is := stored.Get(key.Name), current.Get(key.Name); was != is && !mayChange {
			return fmt.Errorf("it was saved with %s: %q, and scenario.yaml now gives %q; %s", key.Name, was, is, fix)
		}
	}
	if !slices.Equal(stored.Parameters, current.Parameters) {
		return errors.New("it was saved with other parameters than scenario.yaml now gives; " + fix)
	}
	if !slices.EqualFunc(stored.Links, current.Links, func(was, is scenarios.LinkFaults) bool {
		if was.DelaySHA256 != "" {
			was.Delay = is.Delay
		}
		return was == is
	}) {
		return errors.New("it was saved with other links than scenario.yaml now gives; " + fix)
	}
	return nil
}
