package actor

// Span is a stretch of time in an agent's life, or a message's way to that agent.
type Span struct {
	Kind SpanKind
	// Agent is the receiver of a message. Sender is Agent if the span is no message.
	Agent, Sender int
	Round         int
	Start, End    float64
}

// SpanKind says what happened in a span.
type SpanKind string

// The kinds of span. A message starts when it is sent, and ends when it arrives or would have.
const (
	Computing SpanKind = "computing"
	Waiting   SpanKind = "waiting"
	Crashed   SpanKind = "crashed"
	Delivered SpanKind = "delivered"
	// Late is a message that arrived after the step of its round began, or in Async after a newer message.
	Late SpanKind = "late"
	Lost SpanKind = "lost"
)
