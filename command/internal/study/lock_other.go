//go:build !unix || aix || solaris

package study

// lock has no means here to keep a second process out of a folder.
func lock(string) (unlock func(), err error) { return func() {}, nil }
