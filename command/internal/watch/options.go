package watch

import (
	"fmt"
	"io"
	"net"
	"strconv"
	"strings"
	"time"

	"example.com/starling/scenarios"
)

const loopback = "127.0.0.1"

// defaultAddress is a variable so that tests can keep off the real port.
var defaultAddress = loopback + ":2112"

// Options say how a run is watched.
type Options struct {
	// Listen and Pace are the flags' text, empty for the default.
	Listen, Pace string
	Watch        bool
	// Terminal says that Log is a terminal.
	Terminal bool
	// Jobs counts the trials that will be followed, and Parallel those that run at once.
	Jobs, Parallel int
	// Methods are the algorithms of a sweep's cells. If there are none, the first plan's stands for all.
	Methods []string
	// Earlier has the results from before a resume.
	Earlier []*scenarios.Result
	Log     io.Writer
}

// address is empty for off. Only naming a host takes it off loopback.
func (o Options) address() (string, error) {
	switch o.Listen {
	case "":
		return defaultAddress, nil
	case "off":
		return "", nil
	}
	text := o.Listen
	if !strings.Contains(text, ":") {
		text = ":" + text
	}
	host, port, err := net.SplitHostPort(text)
	if err == nil {
		_, err = strconv.ParseUint(port, 10, 16)
	}
	if err != nil || strings.ContainsAny(host, "/ ") {
		return "", fmt.Errorf("-listen: %q is not an address; write a port such as 9000, HOST:PORT, or off", o.Listen)
	}
	if host == "" {
		host = loopback
	}
	return net.JoinHostPort(host, port), nil
}

func (o Options) pace() (length time.Duration, auto bool, err error) {
	if o.Pace == "" || o.Pace == "auto" {
		return 0, true, nil
	}
	if length, err = time.ParseDuration(o.Pace); err != nil || length < 0 {
		return 0, false, fmt.Errorf("-pace: %q is not a length of time; write auto, 0 for full speed, or a duration such as 30s or 5m", o.Pace)
	}
	return length, false, nil
}
