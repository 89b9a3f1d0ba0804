// Package scenarios describes a run, checks it and runs it.
//
// Fill a Spec in Go or Load one, and pass it to Run. Prepare and Plan give finer control.
package scenarios

import (
	"time"

	"example.com/starling/algorithms"
	"example.com/starling/network"
	"example.com/starling/scenarios/internal/settings"
)

// Spec describes a run. Each field but the last few is a flag and a key of a scenario file, and takes
// the same text; see docs/reference.md. A zero field means the default.
type Spec struct {
	// Name titles reports and labels metrics.
	Name                        string
	Agents, Dim, Rounds, Trials int
	// Seed is 1 in a loaded spec unless the scenario says otherwise.
	Seed      uint64
	Target    *float64
	Budget    int
	Every     int
	Export    bool
	Tolerance float64
	Timeout   time.Duration

	Algorithm, Oracle                  string
	Step, Mu, Beta1, Beta2, Inexact    string
	Directions, Epsilon, Mirror, Query string
	Variance                           float64
	Robust                             bool
	Start                              string
	Rho, Gamma, Local, Compress        string
	Participation                      string
	// Method is a Python file, or a program, whose methods join Methods.
	Method, MethodSHA256 string
	// Parameters sets those that Methods declare.
	Parameters []Parameter
	// Steps gives a default step for some methods, by name. Step overrides it.
	Steps map[string]string

	Problem             string
	Rows, Support       int
	Set                 string
	L1, L2, Mask, Noise float64
	Eavesdrop           bool

	MaskKind, Collude      string
	Clip, DPNoise, DPDelta float64

	Data, Model, Label, Partition  string
	Ignore, Categorical            []string
	Missing, Test, Weigh           string
	Batch                          int
	Standardize, Intercept, Stream bool

	Cost, Exec, ExecDir string
	Curve               string
	ExecTimeout         time.Duration
	// AllowExec lets a command or Method from a scenario file run. No file can set it.
	AllowExec bool
	Optimum   *float64
	// LocalOptimum is -optimum local. An Optimum overrides it.
	LocalOptimum bool

	Lower, Upper, Scale, OnFailure string
	// Demand gives each agent an amount of its own, between its Lower and Upper, and is what they must add up to.
	Demand *float64

	Graph, Weights, Switching  string
	Directed, LargestComponent bool
	Latency, LatencySHA256     string
	LatencyScale               *float64
	Contacts, ContactsSHA256   string
	Slot                       float64

	Mode, Delay, Loss, Rates, Split string
	Duplicate, LinkNoise            float64
	Crash, Leave                    []string
	Available                       string
	Liars, Lie, Defence             string
	Heal                            int
	Tick                            time.Duration
	Links                           []LinkFaults
	// Compute is empty in a resolved spec if steps take no time.
	Compute, ComputePer     string
	Bandwidth, Resend, Time float64
	Queue                   string

	// The hashes, if set, must match the files.
	DataSHA256, GraphSHA256, WeightsSHA256, DelaySHA256, ComputeSHA256, TestSHA256 string

	// Command is read by the command line, and not by Run.
	Command CommandOptions

	// Costs gives each agent's cost as a Go function, and so sets Agents; Dim must be set too.
	// Each function is called by its own agent's goroutine, never twice at once.
	Costs []func(x []float64) float64
	// Methods are more choices for Algorithm. The first is the default.
	Methods []algorithms.Method
	// Lies and Defences are more choices for Lie and Defence.
	Lies     []algorithms.Lie
	Defences []algorithms.Defence
	// Network is a graph built in Go, in place of Graph.
	Network *network.Graph
	// ReadFile, if not nil, supplies the input files in place of the disk.
	ReadFile func(path string) ([]byte, error)

	// defaultStep and probeCalls are written by Prepare: the step that it chose, which alone may be shortened
	// if it diverges, and the evaluations of a probe that the resolved spec does not make again.
	defaultStep string
	probeCalls  int

	base    string // the built-in scenario that lies beneath
	origins settings.Origins
	home    settings.Home
}

// Parameter is the value of a method's parameter, as its flag would take it.
type Parameter struct{ Name, Value string }

// LinkFaults sets the delay and loss of one link. An empty field keeps the run's own.
type LinkFaults struct {
	// From and To are agents' numbers, or nodes' names in a graph file.
	From, To    string
	Delay, Loss string
	// OneWay leaves the other direction of an undirected link as it is.
	OneWay bool
	// DelaySHA256, if set, must match the file of a Delay of the form samples:FILE.
	DelaySHA256 string
}

// CommandOptions are the settings for output, watching, sweeps and the cluster.
type CommandOptions struct {
	Out, Listen, Pace                          string
	NATS, NATSCreds, NATSCA, NATSCert, NATSKey string
	JSON, Watch                                bool
	Workers                                    int
	Checkpoint, NATSWait                       time.Duration
	// Vary lists a sweep's settings, each as key=value,value.
	Vary []string
	// Over is the setting and range in which to search for a limit, as key=A..B.
	Over string
}
