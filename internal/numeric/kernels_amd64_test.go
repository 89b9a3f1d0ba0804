package numeric

import "testing"

func TestBlocksAgreeWithTheirTwinsWithoutAVX512(t *testing.T) {
	defer func(was bool) { wide = was }(wide)
	wide = false
	TestBlocksAgreeWithTheirTwins(t)
}
