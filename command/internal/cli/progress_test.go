package cli

import (
	"testing"
	"time"
)

func TestTimeLeftLeavesOutWhatWasDoneBefore(t *testing.T) {
	at := func(seconds int64) time.Time { return time.Unix(seconds, 0) }
	resumed := forecast{began: at(0)}
	resumed.timeLeft(at(0), 0)
	resumed.timeLeft(at(1), 0.5)
	if left, known := resumed.timeLeft(at(11), 0.625); !known || left != 30*time.Second {
		t.Errorf("an eighth took 10 s, and three more are said to take %s", left)
	}
	paced := forecast{began: at(0), pacedUntil: at(120)}
	if left, _ := paced.timeLeft(at(12), 0.001); left != 108*time.Second {
		t.Errorf("a paced run has %s left", left)
	}
}
