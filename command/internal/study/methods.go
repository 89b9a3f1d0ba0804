package study

import "slices"

// Methods are the cells' algorithms, each once.
func (s *Study) Methods() (methods []string) {
	for n, c := range s.cells {
		method := c.spec.Algorithm
		if complete := s.Cells[n].Result; complete != nil {
			method = complete.Spec.Algorithm
		}
		if !slices.Contains(methods, method) {
			methods = append(methods, method)
		}
	}
	return methods
}
