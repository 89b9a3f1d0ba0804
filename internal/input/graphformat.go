package input

func graphReader(string) func(*graphBuilder) error { return readEdgeList }
