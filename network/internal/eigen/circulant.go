package eigen

import "math"

// CirculantDeltas returns the eigenvalues of I − P in closed form, if P is circulant, or is block
// circulant with circulant blocks of the given width (0 for none). It leaves out the one at 0, and
// some conjugates.
func CirculantDeltas(p *Sparse, width int) (deltas []complex128, ok bool) {
	size := p.size()
	if width == 0 || size%width != 0 {
		width = size
	}
	blocks := size / width
	// offset is the column of row 0 that entry (i, j) must equal.
	offset := func(i, j int) int {
		return (j/width-i/width+blocks)%blocks*width + (j%width-i%width+width)%width
	}
	valueAt := make([]float64, size)
	offsets, top := p.row(0)
	for n, j := range offsets {
		valueAt[j] = top[n]
	}
	for i := range size {
		columns, values := p.row(i)
		if len(columns) != len(offsets) {
			return nil, false
		}
		for n, j := range columns {
			if values[n] != valueAt[offset(i, int(j))] {
				return nil, false
			}
		}
	}

	// chords[t] is 1 − exp(2πi·t/N), from half angles so that the small ones keep their digits.
	chords := make([]complex128, size)
	for t := 1; t <= size/2; t++ {
		sin, cos := math.Sincos(math.Pi * float64(t) / float64(size))
		chords[t], chords[size-t] = complex(2*sin*sin, -2*sin*cos), complex(2*sin*sin, 2*sin*cos)
	}
	for down := range blocks {
		for across := 0; across <= width/2; across++ {
			var delta complex128
			for _, j := range offsets {
				turns := down*(int(j)/width)*width + across*(int(j)%width)*blocks
				delta += complex(valueAt[j], 0) * chords[turns%size]
			}
			deltas = append(deltas, delta)
		}
	}
	return deltas[1:], true
}
