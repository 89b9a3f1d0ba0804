package results

import (
	"fmt"
	"strings"

	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios"
)

// TraceColumn reads the named column of trace.csv from a sample. The reader is not for concurrent use.
func TraceColumn(name string) (func(*scenarios.Sample) float64, error) {
	var held scenarios.Sample
	columns := traceColumns(&held)
	for _, c := range columns {
		if c.name == name {
			return func(s *scenarios.Sample) float64 {
				held = *s
				return *c.value
			}, nil
		}
	}
	names := appendNames(nil, columns)
	return nil, fmt.Errorf("unknown column %.60q; did you mean %q? The trace has %s", name, syntax.Nearest(name, names), strings.Join(names, ", "))
}
