package version

import (
	"runtime/debug"
	"testing"
)

func TestTheCommitIsStarlingsOwn(t *testing.T) {
	clean := []debug.BuildSetting{{Key: "vcs.revision", Value: "0123456789abcdef0123"}}
	changed := append([]debug.BuildSetting{{Key: "vcs.modified", Value: "true"}}, clean...)
	ours, theirs := debug.Module{Path: module}, debug.Module{Path: "example.org/study"}
	for want, info := range map[string]*debug.BuildInfo{
		"0123456789ab":       {Main: ours, Settings: clean},
		"0123456789ab-dirty": {Main: ours, Settings: changed},
		"v0.2.0":             {Main: theirs, Settings: clean, Deps: []*debug.Module{{Path: module, Version: "v0.2.0"}}},
		"":                   {Main: theirs, Settings: clean, Deps: []*debug.Module{{Path: module, Version: "v0.0.0", Replace: &debug.Module{Path: "../starling"}}}},
	} {
		if got := stamped(info); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
