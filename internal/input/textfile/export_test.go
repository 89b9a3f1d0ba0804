package textfile

// Unpack is the first step of Decode, with a limit that a test can reach.
func Unpack(f File, mostBytes int64) (_ []byte, err error) {
	defer Catch(&err)
	return (&Source{name: f.Name}).unpack(f.Bytes, mostBytes), nil
}

// TryDecode is Decode with its refusal as an error.
func TryDecode(f File) (_ *Source, err error) {
	defer Catch(&err)
	return Decode(f), nil
}
