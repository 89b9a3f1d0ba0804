package results

import "slices"

// privacyKeys set the defences and who breaches them, and leave the problem as it is.
var privacyKeys = []string{"mask", "mask-kind", "collude", "clip", "dp-noise", "dp-delta"}

// AboutPrivacy reports whether a sweep varies a defence.
func (s *Sweep) AboutPrivacy() bool {
	return slices.ContainsFunc(s.Axes, func(a Axis) bool { return slices.Contains(privacyKeys, a.Key) })
}
