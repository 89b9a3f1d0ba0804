package textfile

// Unpack is the first step of Decode, with a limit that a test can reach.
func Unpack(f File, mostBytes int64) ([]byte, error) {
	return (&Source{name: f.Name}).unpack(f.Bytes, mostBytes)
}
