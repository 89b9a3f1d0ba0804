package cluster

import "encoding/binary"

// frame is one NATS message of a stream.
type frame struct {
	kind frameKind
	// number counts a stream's data frames from 0, and taken is how many of the peer's have arrived in order.
	number, taken uint64
	data          []byte
}

type frameKind byte

const (
	dataFrame frameKind = iota + 1
	heartbeat
	goodbye
)

const frameHeader = 17

func (f frame) opens() bool { return f.kind == dataFrame && f.number == 0 && f.taken == 0 }

func (f frame) encode() []byte {
	encoded := append(make([]byte, 0, frameHeader+len(f.data)), byte(f.kind))
	encoded = binary.BigEndian.AppendUint64(encoded, f.number)
	encoded = binary.BigEndian.AppendUint64(encoded, f.taken)
	return append(encoded, f.data...)
}

func decodeFrame(encoded []byte) (frame, bool) {
	if len(encoded) < frameHeader {
		return frame{}, false
	}
	return frame{frameKind(encoded[0]), binary.BigEndian.Uint64(encoded[1:]), binary.BigEndian.Uint64(encoded[9:]), encoded[frameHeader:]}, true
}
