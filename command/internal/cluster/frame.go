package cluster

import "encoding/binary"

// frame is one NATS message of a stream. One with no data is a heartbeat, and an empty message is a goodbye.
type frame struct {
	// number counts a stream's frames with data from 0, and taken is how many of the peer's have arrived in order.
	number, taken uint64
	data          []byte
}

const frameHeader = 16

func (f frame) opens() bool { return len(f.data) > 0 && f.number == 0 && f.taken == 0 }

func (f frame) encode() []byte {
	encoded := binary.BigEndian.AppendUint64(make([]byte, 0, frameHeader+len(f.data)), f.number)
	encoded = binary.BigEndian.AppendUint64(encoded, f.taken)
	return append(encoded, f.data...)
}

func decodeFrame(encoded []byte) (f frame, goodbye bool) {
	if len(encoded) < frameHeader {
		return frame{}, true
	}
	return frame{binary.BigEndian.Uint64(encoded), binary.BigEndian.Uint64(encoded[8:]), encoded[frameHeader:]}, false
}
